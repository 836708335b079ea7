"""The files that the setting `mi.data` stands for."""

import re
from pathlib import Path

from heavytail.core.files import PathLike
from heavytail.core.names import checked_input, may_be_data
from heavytail.data import china2019
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError, suggest

DEMO = "demo"

_TABLE = re.compile(r".*\.(csv|tsv|tab|txt|dat|xlsx?|xlsm|ods|gz|xz|bz2|zip)", re.IGNORECASE)


def series_files(path: PathLike) -> list[Path]:
    """A file itself, or the tables directly in a folder, sorted by name."""
    path = Path(path).expanduser()
    if path.is_file():
        return [path]
    if not path.is_dir():
        nearby = [DEMO, china2019.NAME, *map(str, path.parent.glob("*"))]
        cause = f"{str(path)!r} is not {DEMO}, {china2019.NAME}, a file or a folder"
        raise HeavytailError(f"mi.data: {cause}.{suggest(str(path), nearby)}")
    files = [file for file in sorted(path.iterdir()) if file.is_file() and may_be_data(file.name)]
    if tables := [file for file in files if _TABLE.fullmatch(file.name)]:
        return tables
    raise HeavytailError(f"mi.data: the folder {path} holds no .csv, .tsv, .txt or .xlsx, packed or not.")


def input_files(data: str, mirror: Mirror, downloads: Path) -> list[Path]:
    """What preparing `data` reads. Daily files that the mirror lacks are expected in `downloads`."""
    if data == DEMO:
        return []
    if data == china2019.NAME:
        files = [china2019.in_mirror(name, mirror) or downloads / name for name in china2019.checksums()]
    else:
        files = series_files(data)
    return [checked_input(file, "mi.data") for file in files]
