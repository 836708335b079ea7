"""The job that downloads one file."""

import logging
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from heavytail.core.files import write_text
from heavytail.data.download import RetryPolicy, download
from heavytail.data.download_requests import Source
from heavytail.errors import HeavytailError
from heavytail.runtime.job import Job

logger = logging.getLogger(__name__)


def fetch(job: Job) -> None:
    """The params are a `Request`."""
    request, (path,) = job.params, vars(job.output).values()
    policy, errors = RetryPolicy(**request.policy), []
    for source in request.sources:
        # Of a server that is down, only the first downloads sit out all retries before they try another.
        failed = Path(f"{source['pause']}.failed")
        is_doubted = failed.exists() and source is not request.sources[-1]
        try:
            _fetch(source, Path(path), replace(policy, retries=0) if is_doubted else policy, request.sha256)
        except HeavytailError as error:
            logger.info("%s", error)
            errors.append(str(error))
            write_text("", failed)
        else:
            if errors:
                message = "one source has failed, so another is used. The downloads' logs say why."
                logger.info(message, extra={"show": "once"})
            return
    raise HeavytailError(f"{' Then '.join(errors)} {request.advice}")


def _fetch(source: Source, path: Path, policy: RetryPolicy, sha256: str | None) -> None:
    if source["restore"] is None:
        return download(source["url"], path, policy, sha256, source["pause"])
    from heavytail.data.copies import store_copy  # the readers are slow to import

    with TemporaryDirectory() as folder:
        copy = Path(folder, path.stem + Path(source["url"]).suffix)
        download(source["url"], copy, policy, pause=source["pause"])
        store_copy(copy, source["url"], source["restore"], path)
