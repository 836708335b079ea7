"""Taking the reference snapshot."""

import hashlib
import io
import json
import logging
import lzma
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from PIL import Image

from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError
from heavytail.paper.reference.files import FORMAT, LARGE_TABLES, MANIFEST, check_replaceable, portable

logger = logging.getLogger(__name__)

LIMIT = 5_000_000  # bytes


def take_snapshot(
    paths: Iterable[PathLike], provenance: Mapping[str, Any], folder: Path, limit: int = LIMIT
) -> None:
    """Make `folder` hold these tables and figures, and their provenance. After a failure it is as before.

    If they are too large, figures are reduced to 256 colours, the largest first, until they fit.
    """
    check_replaceable(folder, provenance["settings"])
    files = {f"{path.parent.name}/{path.name}": path.read_bytes() for path in sorted(map(Path, paths))}
    for name in [name for name in files if name.endswith(".csv") and Path(name).stem in LARGE_TABLES]:
        files[f"{name}.xz"] = lzma.compress(files.pop(name))
    record = {"format": FORMAT, **provenance, "settings": portable(provenance["settings"])}
    room = limit - len(_manifest(record, files))
    for name in sorted(files, key=lambda name: -len(files[name])):
        if name.endswith(".png") and _size(files) >= room:
            files[name] = min(files[name], _with_palette(files[name]), key=len)
            logger.info("%s is reduced to 256 colours", name)
    files[MANIFEST] = _manifest(record, files)
    if _size(files) >= limit:
        largest = sorted(files, key=lambda name: -len(files[name]))[:3]
        raise HeavytailError(
            f"{folder}: the snapshot would take {_size(files):,} bytes, and must stay under {limit:,}. "
            f"The largest files are {', '.join(largest)}. Use a smaller study."
        )
    _replace(folder, files)
    logger.info("%s has %d files, of %d bytes", folder, len(files), _size(files))


def _size(files: Mapping[str, bytes]) -> int:
    return sum(map(len, files.values()))


def _manifest(record: Mapping[str, Any], files: Mapping[str, bytes]) -> bytes:
    checksums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    return json.dumps({**record, "files": checksums}, indent=1).encode() + b"\n"


def _with_palette(png: bytes) -> bytes:
    reduced = io.BytesIO()
    with Image.open(io.BytesIO(png)) as image:
        # Maximum coverage keeps rare colours, such as one marker's; k-means then makes white white again.
        palette = image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1)
        palette.save(reduced, "PNG", optimize=True, dpi=image.info.get("dpi"))
    return reduced.getvalue()


def _replace(folder: Path, files: Mapping[str, bytes]) -> None:
    folder = folder.resolve()
    new, old = (folder.with_name(f".{folder.name}.{age}") for age in ("new", "old"))
    shutil.rmtree(new, ignore_errors=True)
    try:
        for name, content in files.items():
            with atomic_write(new / name) as file:
                file.write(content)
        if folder.exists():
            shutil.rmtree(old, ignore_errors=True)
            folder.rename(old)
        new.rename(folder)
        shutil.rmtree(old, ignore_errors=True)
    finally:
        shutil.rmtree(new, ignore_errors=True)
