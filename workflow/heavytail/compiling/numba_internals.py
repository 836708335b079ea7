"""numba's private options and modules, here and in `numba_parts.py`. So `pyproject.toml` caps its version.

Code that never allocates is compiled without numba's runtime (`_nrt`), and so counts no references to its
arrays. Small functions are inlined by LLVM (`forceinline`), which compiles faster than numba's own inlining.
"""

import gc
import logging
import re
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from pathlib import Path
from typing import Any

import numba.extending
from numba.core import caching, cgutils, compiler, event, serialize
from numba.core.typing.templates import AttributeTemplate, builtin_registry

from heavytail.compiling.cache import entry_file, in_turn, read_entry, write_entry
from heavytail.errors import HeavytailError

__all__ = [
    "cgutils",
    "event",
    "intrinsic",
    "jit",
    "mistake_in",
    "overload",
    "overload_method",
    "resolve_attributes",
]

_numba: Any = numba  # its annotations lack some options
intrinsic = _numba.extending.intrinsic

Function = Callable[..., Any]

_ADVICE = {
    "spelling_of": "problem.record takes a name in quotes, which is written out in the call, and then a "
    "number",
    "NRT required|Only accept returning of array": (
        "it makes or returns an array or a list, which only a state's `reset` and an algorithm may; keep the "
        "array in a field"
    ),
    r"Untyped global name '(\w+)'.*<class 'function'>": (
        "it calls `{}`, which needs the decorator `@helper` in a state, and else `@compiled`"
    ),
    r"Unknown attribute '(\w+)' of type (\w+)": "numba knows no `{}` of this {}",
    r"(?s)<function (\w+\.\w+) at .*?(missing a required argument: '\w+'|too many positional arguments)": (
        "its call of {} has wrong arguments ({})"
    ),
    r"Type of variable '([\w$]+)[.\d]*' cannot be determined": (
        "numba cannot tell the type of `{}`; it fails so on `:=`, here or a little above"
    ),
    r"No definition for lowering .*\.(\w+) =": "it assigns to the field `{}`; change an array instead",
}
_mistakes: list[str] = []  # found by the compilations that are under way


log = logging.getLogger(__name__)

USERS_OPTIONS: dict[str, Any] = {"boundscheck": True, "error_model": "python"}
MADE_IN_PYTHON: set[type] = set()  # see `decorators.made_in_python`
_quick: dict[str, Any] = {}  # the compilers of `numba_parts.py`, as long as they fit this version of numba


def _give_up_parts(error: Exception) -> None:
    _quick.clear()
    log.warning(
        "heavytail's quicker way to compile does not fit numba %s (%r), so numba's own is used. That takes "
        "about twice as long, and gives the same runs.",
        numba.__version__,
        error,
    )


try:
    from heavytail.compiling import numba_parts

    _quick.update(numba_parts.install(MADE_IN_PYTHON))
except Exception as error:
    _give_up_parts(error)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Python's garbage collector would go through numba's many objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Compiler:
    """For a function that Python calls. It notes the innermost function that fails, which numba's message
    buries among all its callers.
    """

    kind = "kernel"

    def __init__(self, *arguments: Any) -> None:
        self._arguments = arguments

    def compile_extra(self, function: Function) -> Any:
        before = len(_mistakes)
        try:
            with _without_collecting():
                result = self._compile(function)
        except HeavytailError:
            raise
        except Exception as error:
            _mistakes[before:] = [_mistakes[before] if _mistakes[before:] else _sentence(function, error)]
            vars(error)["mistake"] = _mistakes[before]
            raise
        del _mistakes[before:]  # numba tried other types first
        return result

    def _compile(self, function: Function) -> Any:
        if not _quick:
            return compiler.Compiler(*self._arguments).compile_extra(function)
        try:
            arguments = (
                item.copy() if isinstance(item, compiler.Flags) else item for item in self._arguments
            )
            return _quick[self.kind](*arguments).compile_extra(function)
        except (HeavytailError, _numba.core.errors.TypingError):
            raise
        except Exception as error:
            # This fails too if the code is at fault.
            result = compiler.Compiler(*self._arguments).compile_extra(function)
            if _quick:  # else a function that this one calls has given up already
                _give_up_parts(error)
            return result


class _PartCompiler(_Compiler):
    """For a function that other compiled code calls."""

    kind = "part"


def _sentence(function: Function, error: Exception) -> str:
    code, text = function.__code__, re.sub(r"\x1b\[\d*m|Failed in \w+ mode pipeline.*", "", str(error))
    # An error that names no line comes from the last one that numba worked on.
    place = rf'\b{re.escape(Path(code.co_filename).name)}(?:", line | \()(\d+)'
    line = re.search(place, f"{text} {_numba.core.errors.loc_info.get('loc')}")
    first_words = re.split(r'There are \d|File "|During:|Raised from', text)[0]
    advice = (
        say.format(*match.groups()) for sign, say in _ADVICE.items() if (match := re.search(sign, text))
    )
    return (
        f"{code.co_filename}, line {line[1] if line else code.co_firstlineno}: {function.__qualname__} "
        f"cannot be compiled: {next(advice, textwrap.shorten(first_words, 200).rstrip('.'))}."
    )


def mistake_in(error: Exception) -> str | None:
    """A sentence with file and line, if the error is one of compiling."""
    return getattr(error, "mistake", None)


def _options(allocates: bool | None, inlined: bool) -> dict[str, Any]:
    runtime = {} if allocates is None else {"_nrt": allocates}
    # Without an error model of its own, a part would be compiled again for a user's algorithm.
    fixed = {"error_model": "numpy", "pipeline_class": _PartCompiler, "no_cfunc_wrapper": True}
    return runtime | fixed | {"forceinline": inlined}


def jit(
    function: Function, folder: Path | None, allocates: bool, inlined: bool = False, **options: Any
) -> Any:
    """`numba.njit`, cached in the folder if there is one."""
    if _numba.config.DISABLE_JIT:
        return function
    njit = partial(_numba.njit, function, **_options(allocates, inlined) | options)
    dispatcher, part = njit(pipeline_class=_Compiler), njit()  # for Python, and for other kernels
    dispatcher.get_overload = part.get_overload
    # A constant argument would have the function compiled once more.
    dispatcher.get_call_template = lambda types, named: part.get_call_template(
        tuple(map(_numba.types.unliteral, types)), named
    )
    if folder is not None and not function.__closure__:
        dispatcher._cache = _Cache(function, folder, repr((allocates, inlined, options)))
        dispatcher.compile = partial(in_turn, folder, dispatcher.compile)
    return dispatcher


class _Cache(caching.NullCache):
    """In place of numba's own, which loads a damaged file and crashes, and goes by its source's date."""

    def __init__(self, function: Function, folder: Path, options: str) -> None:
        self._file = partial(entry_file, folder, function, options)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        stored = read_entry(self._file(signature, ".kernel"))
        return stored and compiler.CompileResult._rebuild(context, *stored)

    def save_overload(self, signature: Any, result: Any) -> None:
        if not (result.library.has_dynamic_globals or result.lifted):  # they hold this process's addresses
            write_entry(serialize.dumps(result._reduce()), self._file(signature, ".kernel"))


def overload(
    function: Function, choose: Function, allocates: bool | None = None, prefer_literal: bool = False
) -> None:
    """In kernels, replace the function by the one that `choose` gives for its arguments' types.

    Unless `allocates` says otherwise, that may allocate if its caller may.
    """
    options = _options(allocates, inlined=True)
    _numba.extending.overload(function, strict=False, jit_options=options, prefer_literal=prefer_literal)(
        choose
    )


def overload_checked(function: Function) -> None:
    """Let kernels call a user's function, which may allocate, and checks indices and divisors."""
    options = _options(allocates=True, inlined=True) | USERS_OPTIONS
    choose = wraps(function)(lambda *types, **named_types: function)
    _numba.extending.overload(function, strict=False, jit_options=options)(choose)


def users_overload(is_users: Callable[[str], bool]) -> str:
    """The name of a function by which a user's file tells numba how to compile another; else nothing."""
    for template in (*builtin_registry.functions, *builtin_registry.attributes):
        choose = vars(template).get("_overload_func")
        choose = getattr(choose, "__func__", choose)
        if (code := getattr(choose, "__code__", None)) and is_users(code.co_filename):
            return code.co_name
    return ""


def options_of(dispatcher: Any) -> str:
    """All that was given to numba's own decorator."""
    return repr((sorted(dispatcher.targetoptions.items()), dispatcher.locals, _signatures(dispatcher)))


def jitted_like(dispatcher: Any, function: Function) -> Any:
    """Another function under the same decorator, without its cache and, so far, its signatures."""
    return type(dispatcher)(function, dict(dispatcher.locals), dict(dispatcher.targetoptions))


def fix_signatures(copy: Any, dispatcher: Any) -> None:
    if signatures := _signatures(dispatcher):
        for signature in signatures:
            copy.compile(signature)
        copy.disable_compile()


def _signatures(dispatcher: Any) -> list[Any]:
    return [] if dispatcher._can_compile else dispatcher.nopython_signatures


@contextmanager
def generators_restored() -> Iterator[None]:
    """Undo what compiled code draws from `np.random` and `random` meanwhile."""
    helpers = _numba._helperlib
    pointers = helpers.rnd_get_np_state_ptr(), helpers.rnd_get_py_state_ptr()
    states = list(map(helpers.rnd_get_state, pointers))
    try:
        yield
    finally:
        for pointer, state in zip(pointers, states, strict=True):
            helpers.rnd_set_state(pointer, state)


@intrinsic
def borrowed(typing_context: Any, value: Any) -> Any:
    """The same arrays, generators and tuples, whose references are not counted. The caller keeps them alive.

    In a function that may allocate, counting would take several times as long as an evaluation.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def without_owners(kind: Any, part: Any) -> Any:
            if isinstance(kind, numba.types.Array | numba.types.NumPyRandomGeneratorType):
                owned = context.make_helper(builder, kind, part)
                owned.meminfo, owned.parent = owned.meminfo.type(None), owned.parent.type(None)
                return owned._getvalue()
            for index, inner in enumerate(kind) if isinstance(kind, _numba.types.BaseTuple) else ():
                part = builder.insert_value(
                    part, without_owners(inner, builder.extract_value(part, index)), index
                )
            return part

        return without_owners(value, arguments[0])

    return value(value), generate


def overload_method(
    name: str, choose: Function, allocates: bool, returns_array: bool, takes_literals: bool, is_users: bool
) -> None:
    """`overload` for a method of named tuples. One that allocates stays a call, away from the hot loops."""
    # Without the runtime a function cannot return an array, unless numba itself inlines it.
    _numba.extending.overload_method(
        numba.types.BaseNamedTuple,
        name,
        strict=False,
        inline="always" if returns_array else "never",
        prefer_literal=takes_literals,
        jit_options=_options(allocates or returns_array, inlined=not allocates)
        | (USERS_OPTIONS if is_users else {}),
    )(choose)


def overload_property(kind: Any, name: str, alias: str, read: Function, is_users: bool) -> None:
    """Let kernels read a property of one type of named tuples, whose own name other tuples may use too."""
    options = _options(allocates=None, inlined=True) | (USERS_OPTIONS if is_users else {})
    _numba.extending.overload_attribute(numba.types.BaseNamedTuple, alias, strict=False, jit_options=options)(
        lambda owner: read
    )

    @_numba.extending.lower_getattr(kind, name)
    def lower(context: Any, builder: Any, kind: Any, owner: Any) -> Any:
        return context.get_getattr(kind, alias)(context, builder, kind, owner, alias)


def resolve_attributes(overloaded_as: Callable[[Any, str], str | None]) -> None:
    """In kernels, look up a named tuple's attribute under the name that this gives for its type, if any."""

    @_numba.extending.infer_getattr
    class Attributes(AttributeTemplate):
        key, is_method = numba.types.BaseNamedTuple, True

        def generic_resolve(self, owner: Any, name: str) -> Any:  # type: ignore[override]
            if alias := overloaded_as(owner, name):
                self.context.refresh()  # the overload may be new
                return self.context.resolve_getattr(owner, alias)
            return None
