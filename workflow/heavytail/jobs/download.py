"""The job that downloads one file. Its arguments: the file, a `Request` as JSON, and the log."""

import json
import sys

from heavytail.data.download import Patience, download
from heavytail.errors import HeavytailError
from heavytail.jobs.log import job


def main(path: str, order: str, log: str) -> None:
    request = json.loads(order)
    with job(log):
        try:
            download(request["url"], path, Patience(**request["patience"]), request["sha256"])
        except HeavytailError as error:
            raise HeavytailError(f"{error} {request['advice']}") from error


if __name__ == "__main__":
    main(*sys.argv[1:])
