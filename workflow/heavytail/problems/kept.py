"""Keeping prepared data in the cache, under a checksum of all that they come from."""

import hashlib
import json
import logging
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from heavytail.bundle import ROOT
from heavytail.core.cache_root import cache_root
from heavytail.core.files import sha256, write_text
from heavytail.errors import HeavytailError
from heavytail.runtime.fingerprint import PACKAGE

MOST_BYTES = 2**31  # beyond them, what was not used for longest is deleted
_LIBRARIES = ("numpy", "pandas", "scipy", "openpyxl", "igraph", "tzdata")

log = logging.getLogger(__name__)


class _Warnings(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


def kept(
    prepare: Callable[[Path], None], read: Callable[[Path], Any], files: Sequence[Path], settings: Any
) -> Path:
    """The file that `prepare` writes from these `files` and `settings`. Its warnings come again each time."""
    key = _key(files, settings)
    file = cache_root() / "prepared" / key
    with suppress(HeavytailError, OSError, ValueError):
        messages = json.loads(file.with_suffix(".json").read_bytes())
        read(file)
        for message in messages:
            log.warning("%s", message)
        os.utime(file)
        return file
    messages = _prepare(prepare, file)
    if _key(files, settings) != key:
        file.unlink()
        raise HeavytailError(f"{files[0]}: the data changed while they were read. Try again.")
    write_text(json.dumps(messages), file.with_suffix(".json"))
    _make_room(file)
    return file


def _prepare(prepare: Callable[[Path], None], file: Path) -> list[str]:
    """Returns the warnings that it gave."""
    logger, warnings = logging.getLogger("heavytail"), _Warnings()
    is_heard = logger.hasHandlers()
    logger.addHandler(warnings)
    try:
        prepare(file)
    finally:
        logger.removeHandler(warnings)
        for message in () if is_heard else warnings.messages:  # Python prints only what no handler takes
            log.warning("%s", message)
    return warnings.messages


def _key(files: Sequence[Path], settings: Any) -> str:
    """A file's name counts too, as it may give its format or its station."""
    folders = PACKAGE / "data", PACKAGE / "core", PACKAGE / "problems"
    readers = [*(file for folder in folders for file in folder.rglob("*")), *(ROOT / "resources").glob("*")]
    code = [sha256(file) for file in sorted(readers) if file.is_file() and file.suffix != ".pyc"]
    try:
        contents = [(str(file), sha256(file)) for file in files]
    except OSError as error:
        raise HeavytailError(f"{error.filename}: could not be read ({error.strerror})") from None
    return hashlib.sha256(repr((contents, settings, code, [*map(version, _LIBRARIES)])).encode()).hexdigest()


def _make_room(newest: Path) -> None:
    with suppress(OSError):  # another process may be at it too
        others = [file for file in newest.parent.iterdir() if not file.suffix and file != newest]
        total = newest.stat().st_size
        for file in sorted(others, key=lambda file: -file.stat().st_mtime):
            if (total := total + file.stat().st_size) > MOST_BYTES:
                file.with_suffix(".json").unlink(missing_ok=True)
                file.unlink()
