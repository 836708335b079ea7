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
_MESSAGE = re.compile(
    rf"{_STRING}|#[^\n]*|([()])|((?<!class )\b(?:HeavytailError|log(?:ger)?\.(?:info|warning))\()", re.DOTALL
)


def module_file(module: str) -> Path:
    """Where a module such as `heavytail.search.rng` is, if it exists."""
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def _statements(source: Path) -> list[tuple[str, list[str]]]:
    """The module of each import from the package, and the names that are taken from it."""
    found = _IMPORT.findall(source.read_text(encoding="utf-8"))
    return [(module or parent, re.findall(r"\w+", names)) for parent, names, module in found]


@cache
def _imports(source: Path) -> frozenset[Path]:
    modules = set()
    for module, names in _statements(source):
        modules |= {f"{module}.{name}" for name in names}
        if module == "heavytail" and names:  # it loads only the module that defines a name
            modules |= {home for home, its in _statements(module_file(module)) if set(its) & set(names)}
        else:
            modules.add(module)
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


def without_messages(code: str) -> str:
    """Code less what it gives to `HeavytailError` and to the log, which no result holds."""
    kept, since, depth = [], 0, 0
    for token in _MESSAGE.finditer(code):
        if token[2] and not depth:
            kept.append(code[since : token.end()])
            depth = 1
        elif depth and token.lastindex:
            depth += -1 if token[1] == ")" else 1
            since = token.start()
    return "".join([*kept, code[since:]])


@cache
def _digest(file: Path) -> bytes:
    code = without_messages(without_prose(file.read_text(encoding="utf-8")))
    return hashlib.sha256(code.encode()).digest()


@cache
def fingerprint(*modules: Path) -> str:
    """Checksum of the code in the modules' `sources`. It does not depend on where the files are."""
    files = {file for module in modules for file in sources(module)}
    return hashlib.sha256(b"".join(sorted(map(_digest, files)))).hexdigest()[:16]
