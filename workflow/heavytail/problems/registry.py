"""Finding the problem of a suite's instance. `<kind>:<argument>` belongs to the module `problems/<kind>`.

That module has `load(argument, file, **parameters) -> Instance`. It may also have

- `needs(argument, mirror) -> Needs`,
- `check(argument, **parameters)`, which refuses wrong values before any job starts,
- `from_data(data, **parameters) -> Instance`, which serves `heavytail.instance`,
- `graph(argument, file, **parameters) -> Graph`, if its instances have the features of a graph,
- `EXAMPLES`, small instances as a suite names them, on which the tests and `heavytail check` try it, and
- `ARGUMENT`, which says in messages what follows the colon. If it is empty, the name is `<kind>` alone.
"""

import pkgutil
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from heavytail.core.memory import check_elements
from heavytail.core.parameters import named
from heavytail.data.catalog import GraphSource
from heavytail.data.limits import MAX_VERTICES, check_limit
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError, suggest, whole_number
from heavytail.problems.constraints.given import Constraints, check_use_of_costs, split_constraints

UNKNOWN_FRONT = (
    "`stop: front` needs its whole front, which is not known. It is known for oneminmax, lotz, cocz and "
    "ojzj, and for a Problem that declares its front, unless it has another constraint than start, or noise "
    "without a true_value."
)


class SeriesSource(NamedTuple):
    """The data of stations, named as in `mi.data`, and its files."""

    name: str
    files: list[Path]


class Needs(NamedTuple):
    """What the rules must know of a suite's instance before it is loaded."""

    file: Path | None = None  # an input of its jobs
    version: str = ""  # changes when anything else that it rests on does
    megabytes: int = 1000
    seconds: float = 1e-4  # for one evaluation
    graph: str = ""  # the name under which `dicut.read` applies to its file; `load` then gets `read`
    parameters: Mapping[str, Any] = {}  # the further arguments of `load`
    prepared: GraphSource | SeriesSource | None = None  # is read once, and `load` gets the result as its file
    has_features: bool = False  # those of its `graph`, or else `Instance.features`, or else its parameters
    has_cost: bool = False  # whether it may have a cost of its own
    has_front: bool = False  # whether its whole front may be known

    @property
    def is_slow(self) -> bool:
        """Whether its runs are worth spreading over several cores."""
        return self.seconds >= 1e-4


class Source(NamedTuple):
    """An instance of a suite, before it is loaded."""

    name: str  # as tables have it
    module: str
    argument: str
    needs: Needs
    parameters: Mapping[str, Any] = {}  # those of `load` that differ from their defaults
    constraints: Mapping[str, Any] = {}  # likewise, of `Constraints`


def source(name: str, mirror: Mirror, given: Mapping[str, Any] = {}, keeps_front: bool = False) -> Source:
    """Check an instance's name and parameters, as far as that is quick."""
    kind, argument = _split(name)
    module, needs = _module(kind), needs_of(name, mirror)
    parameters, constraints = split_constraints(given, needs.parameters, name)
    check_use_of_costs(Constraints(**constraints), needs.has_cost, keeps_front)
    if hasattr(module, "check"):
        module.check(argument, **parameters)
    shown = named(name, parameters | constraints)
    return Source(shown, f"problems.{kind}", argument, needs, parameters, constraints)


def needs_of(name: str, mirror: Mirror) -> Needs:
    kind, argument = _split(name)
    return _module(kind).needs(argument, mirror) if hasattr(_module(kind), "needs") else Needs()


def check_size(name: str, n: Any, least: int = 1) -> None:
    """Refuse a wrong value of the parameter n."""
    check_limit(whole_number(n, f"{name}: n", least), MAX_VERTICES, "elements", name)
    check_elements(int(n), name)


def _split(name: str) -> tuple[str, str]:
    """The kind and the argument."""
    if name.rpartition(":")[0].endswith(".py"):
        return "own", name
    kind, colon, argument = name.partition(":")
    if kind not in _modules() or kind == "own" or not hasattr(_module(kind), "load"):
        raise HeavytailError(
            f"unknown instance {name!r}.{suggest(kind, kinds())} An instance is "
            f"{', '.join(map(_form, kinds()))} or <file>.py:<function>."
        )
    if colon and _form(kind) == kind:
        raise HeavytailError(f"{name}: {kind} takes no colon. Write {{use: {kind}, with: {{n: …}}}}")
    return kind, argument


def _modules() -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]


def kinds() -> list[str]:
    """The built-in problems."""
    return [name for name in _modules() if name != "own" and hasattr(_module(name), "load")]


def examples(kind: str) -> list[tuple[str, dict[str, Any]]]:
    """The name and parameters of each small instance that a problem declares."""
    entries = getattr(_module(kind), "EXAMPLES", [])
    return [(entry, {}) if isinstance(entry, str) else (entry["use"], entry["with"]) for entry in entries]


def _module(kind: str) -> ModuleType:
    return import_module(f"heavytail.problems.{kind}")


def _form(kind: str) -> str:
    argument = getattr(_module(kind), "ARGUMENT", "name")
    return f"{kind}:<{argument}>" if argument else kind
