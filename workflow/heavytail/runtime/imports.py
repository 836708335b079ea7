"""Importing a job's modules. What they read meanwhile is in no record, since one import serves many jobs."""

import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import Any

from heavytail.errors import HeavytailError
from heavytail.runtime.fingerprint import PACKAGE
from heavytail.runtime.user_files import is_users

_is_importing = False


def import_modules(modules: Iterable[str]) -> None:
    """Those of the package. One that reads a file of data as it is imported is refused."""
    global _is_importing
    if absent := [name for module in modules if (name := f"heavytail.{module}") not in sys.modules]:
        _listen()
        _is_importing = True
        try:
            for name in absent:
                import_module(name)
        finally:
            _is_importing = False


@cache
def _listen() -> None:
    sys.addaudithook(_hear)


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or not _is_importing or isinstance(arguments[0], int):
        return
    frame: Any = sys._getframe(1)
    while frame and frame.f_code.co_name != "<module>" and "importlib" not in frame.f_code.co_filename:
        frame = frame.f_back
    source, path = frame.f_code.co_filename if frame else "", os.fsdecode(arguments[0])
    if (
        source.startswith(str(PACKAGE))
        and not path.endswith(".py")
        and is_users(path)
        and os.path.isfile(path)
    ):
        raise HeavytailError(
            f"{source}, line {frame.f_lineno}: it reads {path} as it is imported, so an edit there would go "
            "unnoticed. Read the file in `load` or in the figure's function, or make its content a parameter."
        )
