"""Where the reference snapshot is, and whether a study may replace it. Rules import this, so it is light."""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from heavytail import bundle
from heavytail.core.files import sha256
from heavytail.core.schema import complete, schema
from heavytail.errors import HeavytailError, suggest
from heavytail.reporting.settings import portable

FOLDER = Path("results", "reference")
MANIFEST = "provenance.json"
FORMAT = 1
_REDRAWN = re.compile(r"(^|/)\.|^(figures|paper)/.*\.(pdf|svg)$|^report/verdicts\.html$")

# They grow with the runs, or with the graphs times the recorded evaluations. A snapshot has only those that a
# figure needs, compressed.
LARGE_TABLES = (
    "dicut_runs",
    "extra_runs",
    "mi_runs",
    "guarantees",
    "convergence",
    "hitting_times",
)


def changed_settings(reference: Any, study: Any, path: str = "") -> dict[str, tuple[Any, Any]]:
    """Each setting that differs, by its dotted name, with both values."""
    if not path:  # a setting that is newer than a snapshot had its default there
        reference, study = (portable(complete(settings, schema())) for settings in (reference, study))
    if not (isinstance(reference, dict) and isinstance(study, dict)):
        return {} if reference == study else {path[1:]: (reference, study)}
    changed: dict[str, tuple[Any, Any]] = {}
    for key in reference | study:
        changed |= changed_settings(reference.get(key), study.get(key), f"{path}.{key}")
    return changed


def read_manifest(folder: Path) -> dict[str, Any]:
    """A snapshot's provenance, and the `files` that belong to it."""
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] > FORMAT:
            raise ValueError("it was made by a newer heavytail")
        return manifest | {key: dict(manifest[key]) for key in ("settings", "files")}
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise HeavytailError(f"{path}: not a snapshot that can be read ({error}).") from error


def _contents(folder: Path) -> list[str]:
    """Without the figures and the page that were drawn again from the snapshot, and their records."""
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return sorted(name for name in names if not _REDRAWN.search(name))


def check_replaceable(folder: Path, settings: Mapping[str, Any]) -> None:
    """Refuse to replace the snapshot of other settings, or files that no snapshot put there."""
    if not (present := _contents(folder)):
        return
    manifest = read_manifest(folder) if MANIFEST in present else None
    known = {MANIFEST, *manifest["files"]} if manifest else set()
    if foreign := [name for name in present if name not in known]:
        raise HeavytailError(
            f"{folder / foreign[0]} is no part of a snapshot, and would be lost. Move it away."
        )
    if manifest and (changed := changed_settings(manifest["settings"], portable(settings))):
        raise HeavytailError(
            f"{folder} holds the snapshot of study {manifest['settings'].get('study')!r}, with other "
            f"settings: {', '.join(changed)}. Give the config file that made it, or delete the folder to "
            "replace it."
        )


def find_snapshot() -> Path:
    """The working folder's snapshot, or else the one that comes with heavytail."""
    places = [FOLDER, bundle.ROOT / FOLDER]
    for folder in places:
        if (folder / MANIFEST).is_file():
            return folder
    where = " or ".join(dict.fromkeys(str(folder.absolute()) for folder in places))
    raise HeavytailError(f"there is no snapshot in {where}. The target `reference` makes one.")


def check_figure(stem: str) -> None:
    """Refuse a figure that the snapshot does not have."""
    files = map(Path, read_manifest(folder := find_snapshot())["files"])
    if stem not in (stems := [file.stem for file in files if file.suffix == ".png"]):
        raise HeavytailError(f"the snapshot in {folder} has no figure {stem!r}.{suggest(stem, stems)}")


def find_table(name: str) -> Path:
    """A table of the snapshot."""
    plain = find_snapshot() / "tables" / f"{name}.csv"
    if not (file := plain.with_suffix(".csv.xz") if name in LARGE_TABLES else plain).is_file():
        raise HeavytailError(
            f"the snapshot lacks {file}. Restore it, or renew it with the target `reference`."
        )
    return file


def snapshot_checksum(folder: Path) -> str:
    """Changes with any file of a snapshot."""
    listing = [(name, sha256(folder / name)) for name in _contents(folder)]
    return hashlib.sha256(json.dumps(listing).encode()).hexdigest()[:16]
