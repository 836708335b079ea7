"""Each folder of a user's files imports on its own, so that two of them can both have a `helper`."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, ClassVar

from heavytail.runtime.checksums import checksum
from heavytail.runtime.user_files import is_users

PACKAGE = "_folder"  # what a user's file finds as `.` in `from .inner import weights`
_stock_code = SourceFileLoader.get_code


class Imports:
    """The search path and the user's modules that the code of one folder sees, while it runs."""

    active: ClassVar["Imports | None"] = None

    def __init__(self, folder: Path) -> None:
        self.folders = [str(folder), os.getcwd()]
        self.path = [*sys.path, *self.folders]
        self.modules = {PACKAGE: ModuleType(PACKAGE)}
        self.modules[PACKAGE].__path__ = [str(folder)]

    def call(self, function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        outer, path = Imports.active, sys.path
        if outer is self:
            return function(*arguments, **keywords)
        _switch(self, self.path)
        try:
            return function(*arguments, **keywords)
        finally:
            _switch(outer, path)


def _switch(new: Imports | None, path: list[str]) -> None:
    if old := Imports.active:
        old.path = sys.path
        old.modules = {name: sys.modules.pop(name) for name in old.modules if name in sys.modules}
    sys.modules.update(new.modules if new else {})
    Imports.active, sys.path = new, path


@cache
def imports_of(folder: Path, working_folder: Path) -> Imports:
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
        SourceFileLoader.get_code = _code  # type: ignore[assignment]
    return Imports(folder)


def _code(loader: Any, fullname: str) -> CodeType | None:
    """A user's module never comes from bytecode, which misses an edit that keeps its size and second."""
    if Imports.active and is_users(loader.path):
        return loader.source_to_code(loader.get_data(loader.path), loader.path)
    return _stock_code(loader, fullname)


class _Finder:
    """Finds modules as Python does, and notes those of the user with the folder that imports them."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        if not (imports := Imports.active):
            return None
        specs = (finder.find_spec(name, path, target) for finder in sys.meta_path if finder is not _Finder)
        spec = next(filter(None, specs), None)
        places = (
            []
            if spec is None
            else [spec.origin]
            if spec.has_location
            else spec.submodule_search_locations or []
        )
        if spec and not any(is_users(str(place)) for place in places):
            return spec
        if spec:
            imports.modules.setdefault(name, ModuleType(name))
            if isinstance(spec.loader, SourceFileLoader):
                spec.loader = _Loader(name, str(spec.origin))
        elif not _user_is_importing():  # libraries try many optional modules
            return None
        # Opened, they count as read or as absent, and a module that is added in its place is noticed.
        stem = name.rpartition(".")[2]
        rivals = [f"{at}/{stem}{end}" for at in path or imports.folders for end in (".py", "/__init__.py")]
        for file in [*places, *rivals]:
            with suppress(OSError):
                open(str(file), "rb").close()
        return spec


def _user_is_importing() -> bool:
    frame: Any = sys._getframe(2)
    while frame and "importlib" in frame.f_code.co_filename:
        frame = frame.f_back
    return frame is not None and os.path.isfile(file := frame.f_code.co_filename) and is_users(file)


def forget_edited_modules() -> None:
    """If a user's module was edited since it was imported, import all of them anew on their next use."""
    if Imports.active is None and any(checksum(path) != then for path, then in _Loader.checksums.items()):
        _Loader.loaded.clear()
        _Loader.checksums.clear()
        imports_of.cache_clear()


class _Loader(SourceFileLoader):
    """Folders that find the same file share its module."""

    loaded: ClassVar[dict[tuple[str, str], ModuleType]] = {}
    checksums: ClassVar[dict[str, str | None]] = {}

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return self.loaded.get((self.name, os.path.abspath(self.path)))

    def exec_module(self, module: ModuleType) -> None:
        if (key := (self.name, os.path.abspath(self.path))) not in self.loaded:
            self.checksums[key[1]] = checksum(key[1])
            super().exec_module(module)
            self.loaded[key] = module
