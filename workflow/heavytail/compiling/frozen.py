"""A copy of a user's function that holds all that it refers to, and the key under which it is cached.

numba takes the global values that a function names as constants. One walk both copies them and adds them to
the key, and only the copy is compiled. So a kernel cannot rest on anything that its key lacks. A value that
the walk cannot describe keeps the kernel off the disk.
"""

import builtins
import cmath
import dis
import enum
import hashlib
import heapq
import inspect
import logging
import math
import operator
import random
import sys
from collections import namedtuple
from collections.abc import Iterator
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple
from uuid import uuid4

import numba
import numba.typed
import numpy as np

from heavytail.compiling import numba_internals, seeding  # noqa: F401, as users' code may draw
from heavytail.compiling.decorators import methods
from heavytail.compiling.marking import MARKED
from heavytail.runtime.fingerprint import fingerprint
from heavytail.runtime.user_files import is_users

# The versions of Python, NumPy and numba are in the name of the cache's folder, and stand for these.
_LIBRARIES = (builtins, cmath, heapq, math, operator, random, np, np.linalg, np.random, numba, numba.typed)
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice)
_LOOKUPS = ("LOAD_ATTR", "LOAD_METHOD")
_OPEN_ORDER = {"argsort", "argpartition", "partition", "set", "BUILD_SET"}

log = logging.getLogger(__name__)


class Frozen(NamedTuple):
    function: Any  # kernels can call it, and so can Python
    arguments: tuple[Any, ...]  # with classes that another process can find by their names
    key: str
    unknown: str  # a value that keeps it off the disk, if there is one
    is_checked: bool  # False if it, or a function that it calls, has `check=False`
    has_narrow_floats: bool  # which round more than Python's
    has_open_order: bool  # whether it uses something whose order numba and Python may choose differently
    draws_at_random: bool  # whether it names `random`, as in `np.random`

    @property
    def cache_key(self) -> str | None:
        return None if self.unknown else self.key


_by_key: dict[str, Any] = {}  # keeps alive the large arrays, to which a kernel only points


def freeze(function: Any, arguments: tuple[Any, ...] = (), widened: bool = False) -> Frozen:
    """The function with its globals as they are now. `widened` gives all numbers in arrays 64 bits."""
    walk = _Walk(widened)
    copy, arguments = walk.constant(function, ()), walk.argument(arguments)
    key, unknown = _key_of(walk, function)
    if key not in _by_key:
        walk.register()
        _by_key[key] = copy
    traits = walk.is_checked, walk.has_narrow_floats, bool(walk.names & _OPEN_ORDER), "random" in walk.names
    return Frozen(_by_key[key], arguments, key, unknown, *traits)


def frozen_class(cls: Any) -> Any:
    """A named tuple with the same fields, whose methods and properties are such copies."""
    walk = _Walk(widened=False)
    walk.note(cls._fields)
    attributes: dict[str, Any] = {}
    for name, method in methods(cls).items():
        walk.note(name)
        attributes[name] = walk.method(method)
    for name, attribute in inspect.getmembers(cls, lambda member: isinstance(member, property)):
        walk.note("property", name)
        attributes[name] = property(walk.method(attribute.fget))
    key, unknown = _key_of(walk, cls)
    if key not in _by_key:
        walk.register()
        attributes |= {"__slots__": (), "code_key": None if unknown else key}
        _by_key[key] = _registered(
            type(f"{cls.__name__}_{key}", (namedtuple(cls.__name__, cls._fields),), attributes)
        )
    return _by_key[key]


def _key_of(walk: "_Walk", defined: Any) -> tuple[str, str]:
    if unknown := walk.unknown or numba_internals.users_overload(is_users):
        log.info("%s uses %s, so it is compiled anew each time", defined.__name__, unknown)
    return uuid4().hex[:16] if unknown else walk.digest.hexdigest()[:16], unknown


def with_globals(function: Any, key: str, **values: Any) -> Any:
    """A copy that sees these globals. numba can cache that, but not a closure over a user's function."""
    copy = FunctionType(function.__code__, function.__globals__ | values)
    copy.__qualname__ = f"{function.__name__}_{key}"
    return copy


class _Walk:
    def __init__(self, widened: bool) -> None:
        self.digest, self.widened, self.unknown = hashlib.sha256(), widened, ""
        self.is_checked, self.has_narrow_floats, self.names = True, False, set[str]()
        self.marked: list[Any] = []
        self.dispatchers: list[tuple[Any, Any]] = []
        self._copies: dict[Any, Any] = {}

    def note(self, *facts: Any) -> None:
        self.digest.update(f"{facts!r}\n".encode())

    def register(self) -> None:
        """Let kernels call the copies."""
        for marked in self.marked:
            numba_internals.overload_checked(marked)
        for dispatcher, original in self.dispatchers:
            numba_internals.fix_signatures(dispatcher, original)

    def method(self, function: Any) -> Any:
        return self._function(function, function)

    def argument(self, value: Any) -> Any:
        """A kernel is handed it, so only its type is fixed, and that is part of the signature."""
        if isinstance(value, tuple):
            return self._tuple(value, [self.argument(item) for item in value])
        if isinstance(value, enum.Enum):
            return self._enum(type(value))[value.name]
        if isinstance(value, np.ndarray | np.generic):
            return self._numbers(value)
        if not isinstance(value, (*_PLAIN, np.random.Generator, numba.typed.List, numba.typed.Dict)):
            self.unknown = self.unknown or f"an argument of the type {type(value).__name__}"
        return value

    def constant(self, value: Any, attributes: tuple[str, ...]) -> Any:
        """`attributes` are the names that the code at hand may look up in a module."""
        if type(value) in _PLAIN or isinstance(value, np.dtype | numba.types.Number | numba.types.Boolean):
            self.note(type(value), value)
            return value
        if isinstance(value, enum.Enum):
            self.note("member", value.name)
            return self._enum(type(value))[value.name]
        if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
            copy = self._numbers(value).copy(order="K")
            self.note(type(copy), copy.dtype, copy.shape, copy.strides, copy.dtype.descr)
            self.digest.update(copy.tobytes())
            return copy
        if isinstance(value, tuple):
            self.note("tuple", len(value))
            return self._tuple(value, [self.constant(item, attributes) for item in value])
        if isinstance(value, ModuleType):
            return self._module(value, attributes)
        if isinstance(value, type) and issubclass(value, enum.Enum):
            return self._enum(value)
        if isinstance(value, type) and issubclass(value, tuple) and hasattr(value, "_fields"):
            return self._tuple_class(value)
        if isinstance(value, FunctionType) and value in MARKED:
            self.is_checked &= MARKED[value].check
            return self._function(value, value)
        if name := _library_name(value):
            self.note("library", name)
        elif numba.extending.is_jitted(value):
            return self._function(value.py_func, value)
        else:
            self.unknown = self.unknown or getattr(value, "__name__", f"a {type(value).__name__}")
        return value

    def _numbers(self, value: Any) -> Any:
        is_narrow = value.dtype.kind in "iuf" and value.dtype.itemsize < 8
        self.has_narrow_floats |= is_narrow and value.dtype.kind == "f"
        if is_narrow and self.widened:
            self.note("widened")
            return value.astype(float if value.dtype.kind == "f" else np.int64)
        return value

    def _tuple(self, original: Any, items: list[Any]) -> Any:
        if hasattr(original, "_fields"):
            return self._tuple_class(type(original))._make(items)
        return tuple(items)

    def _tuple_class(self, cls: Any) -> Any:
        description = _Walk(self.widened)
        description.note(cls._fields)
        defaults = description.constant(tuple(cls._field_defaults.values()), ())
        name = self._class_name(cls, description)
        return globals().get(name) or _registered(
            namedtuple(name, cls._fields, defaults=defaults, rename=True)
        )

    def _enum(self, cls: Any) -> Any:
        base: Any = enum.IntEnum if issubclass(cls, enum.IntEnum) else enum.Enum
        description, names = _Walk(widened=False), tuple(cls.__members__)
        description.note(base, names)
        values = description.constant(tuple(cls[name].value for name in names), ())
        name = self._class_name(cls, description)
        return globals().get(name) or _registered(base(name, list(zip(names, values, strict=True))))

    def _class_name(self, cls: type, description: "_Walk") -> str:
        """numba tells classes apart by their names, so the name holds the description's checksum."""
        self.unknown = self.unknown or description.unknown
        self.note(name := f"{cls.__name__}_{description.digest.hexdigest()[:16]}")
        return name

    def _module(self, module: ModuleType, attributes: tuple[str, ...]) -> ModuleType:
        self.note("module", module.__name__, attributes)
        if any(module.__name__.partition(".")[0] == library.__name__ for library in _LIBRARIES):
            return module
        if (module, attributes) not in self._copies:
            copy = self._copies[module, attributes] = ModuleType(module.__name__)
            for name in attributes:
                if hasattr(module, name):
                    self.note(name)
                    setattr(copy, name, self.constant(getattr(module, name), attributes))
        return self._copies[module, attributes]

    def _function(self, function: Any, original: Any) -> Any:
        """`original` is the function itself, or what numba's own decorator has made of it."""
        if original in self._copies:
            self.note("again", list(self._copies).index(original))
            return self._copies[original]
        # numba's cache names the module of each function, and a user's file cannot be imported by its name.
        # NumPy's methods import what they need on their first call, through the caller's `__builtins__`.
        namespace: dict[str, Any] = {"__name__": __name__, "__frozen__": True, "__builtins__": builtins}
        cells = tuple(CellType() for _ in function.__closure__ or ())
        copy = self._copies[original] = FunctionType(function.__code__, namespace, closure=cells)
        if original is function:
            self.marked.append(copy)
        else:
            self.note(numba_internals.options_of(original))
            self._copies[original] = numba_internals.jitted_like(original, copy)
            self.dispatchers.append((self._copies[original], original))
        steps = list(self._instructions(function.__code__))
        attributes = tuple(sorted({step.argval for step in steps if step.opname in _LOOKUPS}))
        used = sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})
        self.names |= {*attributes, *used, *(step.opname for step in steps)}
        for name in filter(function.__globals__.__contains__, used):
            self.note(name)
            namespace[name] = self.constant(function.__globals__[name], attributes)
        for cell, source in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = self.constant(source.cell_contents, attributes)
        copy.__defaults__ = self.constant(function.__defaults__, attributes)
        keywords = self.constant(tuple((function.__kwdefaults__ or {}).items()), attributes)
        copy.__kwdefaults__ = dict(keywords) or None
        return self._copies[original]

    def _instructions(self, code: CodeType) -> Iterator[dis.Instruction]:
        """Of the code and the functions inside it. All but their place in the file is noted."""
        self.note(code.co_code, code.co_exceptiontable, code.co_names, code.co_varnames, code.co_freevars)
        self.note(inspect.getargs(code), code.co_argcount, code.co_flags, code.co_cellvars)
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from self._instructions(constant)
            else:
                self.note(sorted(map(repr, constant)) if isinstance(constant, frozenset) else constant)
        yield from dis.get_instructions(code)


def _registered(cls: Any) -> Any:
    cls.__module__ = __name__
    globals()[cls.__name__] = cls
    return cls


def _library_name(value: Any) -> str:
    """Of a function or class that cannot change unless the cache's folder, or this name, does."""
    name, home = getattr(value, "__name__", ""), getattr(value, "__module__", None) or ""
    if home.startswith("heavytail.") and getattr(sys.modules[home], name, None) is value:
        return f"{home}.{name} {fingerprint(Path(str(sys.modules[home].__file__)))}"
    homes = [library for library in _LIBRARIES if vars(library).get(name) is value]
    return f"{homes[0].__name__}.{name}" if homes else ""
