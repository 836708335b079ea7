"""Checksums of code, so that editing a module repeats exactly the jobs and compilations that use it.

A module counts by its syntax tree, less the messages of its errors and logs, and less its docstrings unless
it reads `__doc__`. Parsing is slow, so the result is kept in the cache, under the checksum of its bytes.
"""

import ast
import hashlib
import json
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from heavytail.core.cache_root import cache_root
from heavytail.core.files import atomic_write
from heavytail.errors import HeavytailError
from heavytail.runtime.user_files import CACHES

PACKAGE = Path(__file__).parents[1]

_METHOD = hashlib.sha256(Path(__file__).read_bytes()).digest()  # an edit here voids what is kept
_MESSAGES = {
    "HeavytailError",
    *(f"{log}.{level}" for log in ("log", "logger") for level in ("info", "warning")),
}


class Outline(NamedTuple):
    digest: str
    imports: list[tuple[str, list[str]]]  # the module of each import from the package, and the names taken


def outline(code: str | bytes) -> Outline:
    tree = ast.parse(code)
    imports: list[tuple[str, list[str]]] = []
    nodes: list[Any] = list(ast.walk(tree))
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            imports.append((node.module or "", [alias.name for alias in node.names]))
        elif isinstance(node, ast.Import):
            imports += [(alias.name, []) for alias in node.names]
    ours = [(module, names) for module, names in imports if module.partition(".")[0] == "heavytail"]
    names = {getattr(node, "id", getattr(node, "attr", "")) for node in nodes}
    texts = [node.value.value for node in nodes if _is_docstring(node)] if "__doc__" in names else []
    return Outline(hashlib.sha256(ascii((_behaviour(tree), texts)).encode()).hexdigest(), ours)


def _behaviour(node: Any) -> Any:
    """Without empty fields, in which versions of Python differ: a cluster's jobs may have another."""
    if isinstance(node, list):
        return [_behaviour(item) for item in node if not _is_docstring(item)]
    if isinstance(node, ast.Constant) or not isinstance(node, ast.AST):
        return (node.value,) if isinstance(node, ast.Constant) else node
    if isinstance(node, ast.Call) and _is_message(node):
        return "message", _behaviour(node.func)
    parts = [(name, _behaviour(value)) for name, value in ast.iter_fields(node)]
    if isinstance(node, ast.JoinedStr):  # some versions leave empty pieces of text there
        parts = [("values", [piece for piece in parts[0][1] if piece != ("",)])]
    return type(node).__name__, [(name, part) for name, part in parts if part not in (None, [])]


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _is_message(call: ast.Call) -> bool:
    """One that assigns to a variable on the way is more than a message."""
    function = call.func
    owner = f"{getattr(function.value, 'id', '')}." if isinstance(function, ast.Attribute) else ""
    name = owner + getattr(function, "attr", getattr(function, "id", ""))
    return name in _MESSAGES and not any(isinstance(node, ast.NamedExpr) for node in ast.walk(call))


@cache
def _outline_of(file: Path) -> Outline:
    code = file.read_bytes()
    try:
        folder = cache_root() / "outlines"
    except HeavytailError:
        return outline(code)
    CACHES.add(f"{folder}/")
    kept = folder / hashlib.sha256(_METHOD + code).hexdigest()
    with suppress(OSError, ValueError):
        seal, _, text = kept.read_bytes().partition(b" ")
        if seal.decode() == hashlib.sha256(text).hexdigest():
            return Outline(*json.loads(text))
    text = json.dumps(made := outline(code)).encode()
    with suppress(HeavytailError), atomic_write(kept, durable=False) as stream:
        stream.write(hashlib.sha256(text).hexdigest().encode() + b" " + text)
    return made


def module_file(module: str) -> Path:
    """Where a module such as `heavytail.search.rng` is, if it exists."""
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _imports(source: Path) -> frozenset[Path]:
    modules = set()
    for module, names in _outline_of(source).imports:
        modules |= {f"{module}.{name}" for name in names}
        if module == "heavytail" and names:  # it loads only the module that defines a name
            homes = _outline_of(module_file(module)).imports
            modules |= {home for home, defined in homes if set(defined) & set(names)}
        else:
            modules.add(module)
    return frozenset(file for file in map(module_file, modules) if file.is_file())


def sources(source: Path) -> set[Path]:
    """A Python file and every heavytail module that it imports, directly or not."""
    files, waiting = {source}, [source]
    while waiting:
        new = _imports(waiting.pop()) - files
        files |= new
        waiting += new
    return files


@cache
def fingerprint(*modules: Path) -> str:
    """Checksum of the code in the modules' `sources`. It does not depend on where the files are."""
    files = {file for module in modules for file in sources(module)}
    digests = sorted(_outline_of(file).digest for file in files)
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]
