"""The folder for what can be made again, and is shared by all studies."""

import os
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

from heavytail.errors import HeavytailError


@cache
def cache_root() -> Path:
    """`$HEAVYTAIL_CACHE`, else the user's cache folder, else (without a writable home) a hidden one here."""
    chosen = os.environ.get("HEAVYTAIL_CACHE")
    folders = [Path(chosen)] if chosen else [platformdirs.user_cache_path("heavytail"), Path(".heavytail")]
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder.resolve()
    raise HeavytailError(
        f"{folders[0]}: cannot store compiled kernels here. Set HEAVYTAIL_CACHE to a folder."
    )
