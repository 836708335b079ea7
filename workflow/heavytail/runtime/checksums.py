"""Checksums of what files hold. A large file is read again only after the file system has seen it change."""

import hashlib
import os
import stat
import time
from contextlib import suppress
from pathlib import Path

from heavytail.core.files import PathLike, sha256

CACHE = Path(".snakemake", "checksums")
CACHED_BYTES = 2**16  # a smaller file is as quick to read as its cached checksum
CLOCK_TICK = 2e9  # nanoseconds; within one tick, a second change may leave a file's times as they are

_known: dict[str, str] = {}


def stamp(status: os.stat_result) -> str:
    """Differs after any write or replacement: `mv`, `unzip` and `rsync` can set a date, but not `ctime`."""
    return f"{status.st_ino}-{status.st_size}-{status.st_mtime_ns}-{status.st_ctime_ns}"


def checksum(path: PathLike) -> str | None:
    """Of a file's bytes, or of the visible names in a folder. None if there is nothing to read."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            names = sorted(name for name in os.listdir(path) if name[0] != "." and name != "__pycache__")
            names += (
                [os.readlink(path)] if os.path.islink(path) else []
            )  # two folders may have the same names
            return hashlib.sha256(os.fsencode("/".join(names))).hexdigest()
        if not stat.S_ISREG(status.st_mode):
            return None
        if time.time_ns() - status.st_ctime_ns < CLOCK_TICK:
            return sha256(path)
        if (key := stamp(status)) not in _known:
            _known[key] = _cached(path, status) if status.st_size > CACHED_BYTES else sha256(path)
        return _known[key]
    except OSError:
        return None


def _cached(path: PathLike, status: os.stat_result) -> str:
    entry = CACHE / hashlib.sha256(os.fsencode(path)).hexdigest()
    with suppress(OSError, ValueError):  # not there yet, or being written
        then, digest, _ = entry.read_text().split("\n")
        if then == stamp(status):
            return digest
    digest = sha256(path)
    with suppress(OSError):
        CACHE.mkdir(exist_ok=True)
        entry.write_text(f"{stamp(status)}\n{digest}\n")
    return digest
