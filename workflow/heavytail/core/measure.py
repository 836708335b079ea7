"""What a suite's solvers are compared by."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from heavytail.errors import HeavytailError


class Measure(NamedTuple):
    """The settings of a suite that decide it. Jobs get them as a list."""

    name: str = "auto"
    keeps_front: bool = False
    is_hypervolume: bool = (
        False  # whether that takes the place of the fitness, and the whole front the optimum's
    )
    reference: Any = (None, None)  # the cost and the fitness, where the settings give them


def measure_of(settings: Mapping[str, Any]) -> Measure:
    """Those of a suite."""
    name, stop = settings.get("measure", "auto"), settings.get("stop")
    keeps_front = settings.get("front", False) or stop == "front" or name == "hypervolume"
    reference = [settings.get("reference", {}).get(key) for key in ("cost", "fitness")]
    if keeps_front and stop == "optimum":
        raise HeavytailError(
            "`stop: optimum` would end a run before its front is complete. Use budget or front."
        )
    if reference != [None, None] and not keeps_front:
        raise HeavytailError("`reference` is for hypervolumes, so it needs `front: true`.")
    is_hypervolume = keeps_front and (name in ("hypervolume", "time") or (name, stop) == ("auto", "front"))
    return Measure(name, keeps_front, is_hypervolume, reference)
