"""A clock that stands still while numba compiles, or loads what it has compiled."""

import time
from typing import Any

from heavytail.compiling.numba_internals import event


class _Pauses(event.Listener):
    depth = 0
    state: tuple[float, float | None] = (0.0, None)  # the seconds of past pauses, and the start of this one

    def on_start(self, happening: Any) -> None:
        self.depth += 1
        if self.depth == 1:
            self.state = self.state[0], time.monotonic()

    def on_end(self, happening: Any) -> None:
        self.depth -= 1
        past, start = self.state
        if self.depth == 0 and start is not None:
            self.state = past + time.monotonic() - start, None


_pauses = _Pauses()
event.register("numba:compiler_lock", _pauses)


def now() -> float:
    """In seconds, from any start."""
    past, start = _pauses.state
    return (time.monotonic() if start is None else start) - past


def is_compiling() -> bool:
    return _pauses.depth > 0
