"""Checksums of code, so that editing a module repeats exactly the jobs and compilations that use it."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]

_IMPORT = re.compile(
    r"^\s*(?:from (heavytail[\w.]*) import (\([^)]*\)|.*)|import (heavytail[\w.]*))", re.MULTILINE
)
_LONG = r'"""(?:[^"\\]|\\.|"(?!""))*+"""'
_STRING = rf"""{_LONG}|"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""
# A docstring, a string (the group), a comment or blank lines. Parsing would take many times as long.
_PROSE = re.compile(rf"(?:\A|(?<=:)\n) *{_LONG}$|({_STRING})|\s*+#[^\n]*|\s+(?=\n)", re.DOTALL | re.MULTILINE)


def module_file(module: str) -> Path:
    """Where a module such as `heavytail.search.rng` is, if it exists."""
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _imports(source: Path) -> frozenset[Path]:
    modules = set()
    for parent, names, module in _IMPORT.findall(source.read_text(encoding="utf-8")):
        modules |= {module or parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))}
    return frozenset(file for file in map(module_file, modules) if file.is_file())


def sources(source: Path) -> set[Path]:
    """A Python file and every heavytail module that it imports, directly or not."""
    found, waiting = {source}, [source]
    while waiting:
        new = _imports(waiting.pop()) - found
        found |= new
        waiting += new
    return found


def without_prose(code: str) -> str:
    """One of the package's modules, less its comments, docstrings and blank lines."""
    return _PROSE.sub(r"\1", code)


@cache
def _digest(file: Path) -> bytes:
    return hashlib.sha256(without_prose(file.read_text(encoding="utf-8")).encode()).digest()


@cache
def fingerprint(source: Path) -> str:
    """Checksum of the code in `sources(source)`. It does not depend on where the files are."""
    return hashlib.sha256(b"".join(sorted(map(_digest, sources(source))))).hexdigest()[:16]
