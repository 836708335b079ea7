"""Noting the files that a user's code really reads, through Python's audit events."""

import os
import re
import site
import sys
from collections.abc import Callable, Iterable
from functools import cache, wraps
from pathlib import Path
from typing import Any

from heavytail.bundle import RESOURCES, ROOT
from heavytail.runtime.checksums import checksum
from heavytail.runtime.records import UNSTEADY

_SYSTEM = ("/bin", "/usr/bin", "/etc", "/proc", "/sys", "/usr/lib", "/usr/share")
_COMPILED = (".pyc", ".nbi", ".nbc", ".numba_config.yaml")  # whether these are read depends on what is cached
CACHES: set[str] = set()  # of compiled kernels, which heavytail may load while a user's code runs
_OWN: set[str] = set()  # see `claim`
_PACKAGE = str(Path(__file__).parents[1])
_BUNDLED = (ROOT / "workflow" / "schemas", *RESOURCES.glob("*.*"))
_OWN_DATA = ("/bundled/", "/__pycache__/", "/data/series/known.yaml/", "/paper/defaults.yaml/")
_PROBE = "heavytail.probe"
_WRITING = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND


@cache
def _installed() -> tuple[str, ...]:
    libraries = [str(Path(os.__file__).parents[1]), *site.getsitepackages(), site.getusersitepackages()]
    folders = [*_SYSTEM, *libraries, _PACKAGE, *map(str, _BUNDLED), os.path.dirname(sys.executable)]
    return tuple({f"{form(folder)}/" for folder in folders for form in (os.path.abspath, os.path.realpath)})


def is_users(path: str) -> bool:
    """False for a file of the system, of Python, of an installed library or of heavytail.

    The working folder is the user's wherever it lies, and so is what `claim` was given.
    """
    full = f"{os.path.abspath(path)}/"
    if full.startswith(f"{_PACKAGE}/") and _is_added_data(full):
        return True
    depths = [
        max((len(folder) for folder in folders if full.startswith(folder)), default=0)
        for folders in ((*_installed(), *CACHES), (*_OWN, f"{os.getcwd()}/"))
    ]
    return (not depths[0] or depths[1] > depths[0]) and not path.endswith(_COMPILED)


def _is_added_data(full: str) -> bool:
    """Whether a file in the package is that of a problem or a figure which the user has added there."""
    is_code = os.path.splitext(full[:-1])[1] in ("", ".py", ".pyc", ".so")
    return not is_code and not any(part in full.removeprefix(_PACKAGE) for part in _OWN_DATA)


def claim(file: Path) -> None:
    """Count a file that the user names, and its folder, as theirs. Inside heavytail, only the file."""
    full = os.path.abspath(file)
    _OWN.add(f"{full}/")
    if not full.startswith(f"{_PACKAGE}/"):
        _OWN.add(f"{os.path.dirname(full)}/")


@cache
def _audit_probes() -> None:
    """Python has no audit event for these two, on which `os.path` and `pathlib` rest."""

    def audited(function: Callable[..., Any]) -> Any:
        @wraps(function)
        def probe(path: Any, **options: Any) -> Any:
            if options.get("dir_fd") is None:
                sys.audit(_PROBE, path)
            return function(path, **options)

        return probe

    os.stat, os.readlink = audited(os.stat), audited(os.readlink)


def _is_importing() -> bool:
    """Python's search for modules looks into folders, which must not tie a run to every name in them."""
    frame: Any = sys._getframe()
    while frame and not (os.path.isfile(file := frame.f_code.co_filename) and is_users(file)):
        if "importlib" in file:
            return True
        frame = frame.f_back
    return False


class Reads:
    """The checksums of the files and folders that were read while `is_watching()`.

    What the same code first writes, or changes after it has read it, such as a log or a cache, is no input.
    """

    def __init__(self, is_watching: Callable[[], bool]) -> None:
        self._is_watching, self._is_noting = is_watching, False
        self._read: dict[str, str | None] = {}
        self._written: set[str] = set()
        self._updatable: set[str] = set()
        self._appended: dict[str, str | None] = {}  # each one's checksum before that
        self._home = os.getcwd()
        self._bases = [self._home]
        sys.addaudithook(self._hear)
        _audit_probes()

    def checksums(self) -> dict[str, str | None]:
        """By path. A file that was looked for in vain has None."""
        updated = {path for path in self._updatable & self._read.keys() if checksum(path) != self._read[path]}
        # What was looked for in vain and then made, such as a file of defaults, will be read the next time.
        made = {path for path in updated - self._appended.keys() if self._read[path] is None}
        read = self._read | {path: checksum(path) for path in made if os.path.isfile(path)}
        updated -= {path for path in made if read[path]}
        return {path: read[path] for path in sorted(read.keys() - updated)}

    def moves_with_study(self, folder: Path) -> None:
        """Name the files in this folder by relative paths, as those in the working folder are."""
        self._bases += [os.path.abspath(folder), os.path.realpath(folder)]

    def leave_out(self, paths: Iterable[Any]) -> None:
        for path in paths:
            self._write(path)
            self._read.pop(self._name(path) or "", None)

    def add(self, name: str, now: str | None) -> None:
        if self._read.setdefault(name, now) != now:
            self._read[name] = UNSTEADY

    def _note(self, path: Any, updatable: bool = False) -> None:
        if (name := self._name(path)) is None:
            return
        if name in self._written and self._appended.get(name, UNSTEADY) != checksum(path):
            return
        self.add(name, checksum(path))
        if updatable:
            self._updatable.add(name)
        else:  # a file that was only looked at, and is now read
            self._updatable.discard(name)

    def _name(self, path: Any) -> str | None:
        if isinstance(path, int) or not is_users(path := os.fsdecode(path)):
            return None
        full = os.path.realpath(path) if ".." in path else os.path.abspath(path)
        moves = not os.path.isabs(path) or any(f"{full}/".startswith(f"{base}/") for base in self._bases)
        return os.path.relpath(full, self._home) if moves else full

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in _EVENTS or self._is_noting or not self._is_watching():
            return
        self._is_noting = True
        try:
            _EVENTS[event](self, *arguments)
        finally:
            self._is_noting = False

    def _open(self, path: Any, mode: str, flags: int) -> None:
        if isinstance(path, int):
            return
        if flags & os.O_RDWR and not flags & os.O_TRUNC and os.path.isfile(path):  # r+ and a+
            self._note(path, updatable=True)
        elif flags & _WRITING:
            if (name := self._name(path)) is not None and name not in self._written:
                if flags & os.O_APPEND:
                    self._appended[name] = checksum(path)
                elif mode and "x" in mode:  # it asks whether the file is there
                    self._note(path, updatable=True)
            elif name and flags & os.O_APPEND:
                self._appended.setdefault(name, UNSTEADY)
            self._write(path)
        elif not os.path.isdir(path):
            self._note(path)

    def _probe(self, path: Any) -> None:
        """Asking whether a file is there, how large it is or where a link leads counts as reading it."""
        if isinstance(path, int) or (name := self._name(path)) is None or name in self._read:
            return
        is_near = any(f"{os.path.abspath(os.fsdecode(path))}/".startswith(f"{base}/") for base in self._bases)
        if is_near and (os.path.islink(path) or not os.path.isdir(path)) and not _is_importing():
            self._note(path, updatable=True)

    def _write(self, path: Any, folder: int = -1) -> None:
        """A name within an open `folder`, as `shutil.rmtree` uses, is not the working folder's file."""
        if folder in (-1, None) and (name := self._name(path)) is not None:
            self._written.add(name)
            self._updatable.add(name)

    def _rename(self, source: Any, target: Any, source_folder: int, target_folder: int) -> None:
        self._write(source, source_folder)
        self._write(target, target_folder)

    def _list(self, path: Any) -> None:
        if not _is_importing():
            self._note(path or ".")

    def _start(self, program: Any, arguments: Any, *_: Any) -> None:
        """What another program reads cannot be seen, but for the files that its command names."""
        for word in (
            part for argument in arguments for part in re.split(r"""[\s<>|;&()='"]+""", os.fsdecode(argument))
        ):
            if os.path.isfile(word):
                self._note(word, updatable=True)


_EVENTS: dict[str, Callable[..., None]] = {
    "open": Reads._open,
    "os.listdir": Reads._list,
    "os.scandir": Reads._list,
    _PROBE: Reads._probe,
    "os.mkdir": lambda reads, path, mode, folder: reads._write(path, folder),
    "os.remove": Reads._write,
    "os.rmdir": Reads._write,
    "os.rename": Reads._rename,
    "subprocess.Popen": Reads._start,
    "os.system": lambda reads, command: reads._start(None, [command]),
    "ctypes.dlopen": lambda reads, name: reads._start(None, [name or ""]),
    "sqlite3.connect": lambda reads, name: reads._note(
        re.sub(r"^file:(//)?|\?.*", "", os.fsdecode(name)), updatable=True
    ),
}
