"""The job that downloads one file."""

from heavytail.data.download import Patience, download
from heavytail.data.download_requests import Request
from heavytail.errors import HeavytailError


def fetch(request: Request, path: str) -> None:
    try:
        download(request["url"], path, Patience(**request["patience"]), request["sha256"], request["pause"])
    except HeavytailError as error:
        raise HeavytailError(f"{error} {request['advice']}") from error
