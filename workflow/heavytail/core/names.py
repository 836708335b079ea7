"""Names that come from users' files, and the paths that stand for them."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from heavytail.core.files import PathLike
from heavytail.errors import HeavytailError

_PACKING = re.compile(r"(\.(gz|xz|bz2|zip))+$", re.IGNORECASE)
_FORMAT = re.compile(r"(\.(mtx|edges|txt|csv|tsv))*\.[a-z][a-z0-9]{0,7}$", re.IGNORECASE)
_BESIDE_DATA = re.compile(
    r"(^|/)(__MACOSX/|\.[^/.]|~\$|read_?me[^/]*$|(licen[cs]e|sha256sums|sources)\b[^/]*$|"
    r"(copying|citation)(\.(txt|cff))?$|thumbs\.db$|desktop\.ini$)|\.(html?|md|pdf|bib|png|jpe?g)$",
    re.IGNORECASE,
)

NOT_FEATURES = ("graph", "instance", "pc1", "pc2", "note")  # the other columns of a table of features


def may_be_data(name: str) -> bool:
    """False for what lies beside data in a folder or an archive: notes, checksums, pictures, hidden files."""
    return not _BESIDE_DATA.search(name.replace("\\", "/"))


def name_of(path: PathLike) -> str:
    """A file's name without its suffixes. The dot of `run-1.5.txt` and KONECT's `out.<name>` start none."""
    name = unicodedata.normalize("NFC", Path(path).name)
    unpacked = _PACKING.sub("", name)
    if unpacked.startswith("out.") and not re.fullmatch(r"out\.(mtx|edges|txt|csv|tsv|xlsx)", unpacked):
        return unpacked
    return _FORMAT.sub("", unpacked) or name


def checked_input(path: Path, setting: str) -> Path:
    """The path itself, unless Snakemake would take a part of it for a placeholder."""
    if match := re.search(r"\{.*\}|<[a-z][a-z0-9_]*>", str(path)):
        raise HeavytailError(
            f"{setting}: Snakemake takes braces and <words> for placeholders, and {path} has {match[0]!r}. "
            "Rename it."
        )
    return path


def enumerated(names: Sequence[str], most: int = 6) -> str:
    """For a sentence: the first names, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def slug(name: str) -> str:
    """A name that is safe as one part of a path. Plain names stay; others get a checksum to stay apart."""
    if re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9._-]{0,99}", name):
        return name
    plain = re.sub(
        r"[^A-Za-z0-9]+", "-", unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    )
    return f"{plain.strip('-')[:40]}_{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:8]}"
