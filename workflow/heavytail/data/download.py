"""Fetching one file over HTTP, whole and verified or not at all."""

import glob
import hashlib
import logging
import lzma
import time
import zipfile
import zlib
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import BinaryIO

import requests
from urllib3.exceptions import InvalidHeader, ReadTimeoutError
from urllib3.util import Retry

from heavytail.core.files import PathLike, atomic_write
from heavytail.data import limits
from heavytail.errors import HeavytailError

_PASSING_STATUS = {408, 425, 429, *range(500, 600)} - {501, 505}

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Patience:
    """How long to wait, in seconds, and how often to try again. The fields are settings under `download`."""

    timeout: float
    retries: int
    backoff: float
    max_wait: float


@dataclass
class _Fault(Exception):
    cause: str
    passing: bool = True
    retry_after: float = 0
    received: str | None = None  # the checksum of a body that arrived whole, but is wrong


def download(url: str, path: PathLike, patience: Patience, sha256: str | None = None) -> None:
    """Fetch `url` to `path`. The bytes must have the checksum `sha256`, and a `.zip` must unpack whole."""
    path = Path(path)
    for leftover in path.parent.glob(f".{glob.escape(path.name)}.*.part"):  # of a killed download
        leftover.unlink(missing_ok=True)
    wrong_bodies = set()
    for attempt in count(1):
        try:
            with atomic_write(path) as file:
                received = _fetch(url, file, patience.timeout)
                _verify(file, received, sha256, is_zip=path.suffix == ".zip")
        except _Fault as fault:
            # The same wrong bytes twice are what the server has, and no accident on the way.
            if not fault.passing or fault.received in wrong_bodies or attempt > patience.retries:
                attempts = f" after {attempt} attempts" if attempt > 1 else ""
                raise HeavytailError(f"could not download {url}{attempts}: {fault.cause}.") from None
            if fault.received:
                wrong_bodies.add(fault.received)
            _wait(url, fault, attempt, patience)
        else:
            logger.info("%s: %d bytes with SHA-256 %s", url, path.stat().st_size, received)
            return


def _wait(url: str, fault: _Fault, attempt: int, patience: Patience) -> None:
    if fault.retry_after > patience.max_wait:
        raise HeavytailError(
            f"could not download {url}: {fault.cause}, and asks to wait {fault.retry_after:.0f} s, which is "
            "more than download.max_wait. Try again later."
        ) from None
    seconds = max(fault.retry_after, min(patience.backoff * 2 ** (attempt - 1), patience.max_wait))
    logger.warning("%s: %s; trying again in %.3g s", url, fault.cause, seconds)
    time.sleep(seconds)


def _fetch(url: str, file: BinaryIO, timeout: float) -> str:
    """Write the body to `file`, and give its checksum."""
    digest = hashlib.sha256()
    try:
        with requests.get(url, stream=True, timeout=timeout, headers={"User-Agent": "heavytail"}) as response:
            _check_status(response)
            declared = response.headers.get("Content-Length", "")
            _check_size(int(declared) if declared.isdecimal() else 0)
            for chunk in response.iter_content(2**20):
                _check_size(file.tell() + len(chunk))
                digest.update(chunk)
                file.write(chunk)
    except requests.RequestException as error:
        raise _network_fault(error, timeout) from None
    file.flush()
    return digest.hexdigest()


def _check_status(response: requests.Response) -> None:
    if response.status_code == 200:
        return
    try:
        retry_after = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (InvalidHeader, ValueError, OverflowError):
        retry_after = 0
    server = f"it leads to {response.url}, which" if response.history else "the server"
    cause = f"{server} answered {response.status_code} {response.reason}"
    raise _Fault(cause, response.status_code in _PASSING_STATUS, retry_after)


def _check_size(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        raise _Fault(f"it is larger than the limit of {limits.MAX_UNPACKED_BYTES:,} bytes", passing=False)


def _network_fault(error: requests.RequestException, timeout: float) -> _Fault:
    kinds = requests.exceptions
    if isinstance(error, kinds.Timeout) or any(isinstance(part, ReadTimeoutError) for part in error.args):
        return _Fault(f"the server was silent for {timeout:g} s (download.timeout)")
    if isinstance(error, kinds.ChunkedEncodingError | kinds.ContentDecodingError):
        return _Fault("the body was cut off")
    if isinstance(error, kinds.TooManyRedirects):
        return _Fault("it redirects without end", passing=False)
    if not isinstance(error, kinds.ConnectionError):
        return _Fault(str(error), passing=False)
    root: BaseException = error
    while root.__context__:
        root = root.__context__
    return _Fault(f"the connection failed ({root})", passing="CERTIFICATE_VERIFY_FAILED" not in str(error))


def _verify(file: BinaryIO, received: str, expected: str | None, is_zip: bool) -> None:
    if expected and received != expected:
        raise _Fault(f"wrong bytes: their SHA-256 is {received}, not {expected}", received=received)
    if is_zip and (damage := _zip_damage(file.name)):
        raise _Fault(f"wrong bytes: they are no whole zip archive ({damage})", received=received)


def _zip_damage(path: PathLike) -> str | None:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            _check_size(size)
            if damaged := archive.testzip():
                return f"{damaged!r} is damaged"
            return None if size else "it is empty"
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
    ) as error:
        return str(error)
