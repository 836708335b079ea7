"""A built-in problem on data in memory."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

from heavytail.core.parameters import checked, declared_by
from heavytail.errors import HeavytailError, suggest
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.labels import Labels
from heavytail.problems.interface import Instance
from heavytail.problems.registry import kinds


class DataProblem:
    """What `instance` returns."""

    def __init__(self, kind: str, made: Instance) -> None:
        self._kind, self._instance, self._labels = kind, made, Labels(made.labels, made.n)

    @property
    def elements(self) -> list[Any]:
        return list(self._labels.all)

    def value(self, chosen: Iterable[Any]) -> Any:
        if isinstance(chosen, str) or not isinstance(chosen, Iterable):
            raise HeavytailError(f"value takes a set or a list of labels, not {chosen!r}")
        return self._instance.function(self._labels.set_of(chosen, "value"))

    def instance(self) -> Instance:
        return self._instance

    def __repr__(self) -> str:
        return f"<heavytail.instance: {self._kind} with {self._instance.n:,} elements>"


def instance(kind: str, data: Any, **parameters: Any) -> DataProblem:
    """Make a built-in problem from data in memory, for `maximize` or for your function to return to a study.

    - `kind`: One of `"dicut"`, `"maxcut"`, `"coverage"`, `"mi"` and `"facility"`.
    - `data`: A graph, a mapping, a frame or a matrix, as the page [Data from memory](../solve/data.md) lists.
    - `parameters`: How to read the data, such as `weight="length"`. Constraints go to `maximize`, or to the
      suite's entry.

    The result has the labels as its `elements`, and its method `value(chosen)` scores any set of them.

    >>> from heavytail import instance, maximize
    >>> readers = instance("coverage", {"Times": {1, 2, 3}, "Post": {3, 4}, "Herald": {4, 5, 6}})
    >>> sorted(maximize(readers, k=2).best), readers.value({"Times", "Post"})
    (['Herald', 'Times'], 4)
    """
    modules = {name: import_module(f"heavytail.problems.{name}") for name in kinds()}
    makers = {name: module.from_data for name, module in modules.items() if hasattr(module, "from_data")}
    if not isinstance(kind, str) or kind not in makers:
        shown = repr(kind) if isinstance(kind, str) else f"a {type(kind).__name__}"
        hint = suggest(kind, makers) if isinstance(kind, str) else ""
        raise HeavytailError(f"instance: the kind must be one of {', '.join(makers)}, and not {shown}.{hint}")
    for name in parameters.keys() & Constraints._fields:
        raise HeavytailError(
            f"instance: {name} is a constraint. Give it to maximize, or to the suite's entry."
        )
    own = checked(parameters, declared_by(makers[kind], skip=1), kind)
    try:
        return DataProblem(kind, makers[kind](data, **own))
    except HeavytailError as error:
        raise HeavytailError(f"{kind}: {error}") from None
    except MemoryError:
        raise HeavytailError(f"{kind}: the data do not fit into this machine's memory") from None
