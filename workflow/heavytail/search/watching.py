"""Showing the progress of a run on standard error, and ending the run when its time is up."""

import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from heavytail.compiling import clock
from heavytail.core.values import number_of
from heavytail.search.contract import Instance
from heavytail.search.walker import Ledger

EVERY_SECONDS = 2.0
TICK_SECONDS = 0.002
ENDLESS = 10**17  # a budget that is not worth showing


@dataclass
class Watch:
    """A thread beside the run reads its ledger. The first evaluation is always made."""

    name: str
    seconds: float
    seconds_if_planned: float  # the limit, once the algorithm has read its budget
    shows_progress: bool
    seconds_used: float = 0.0

    @contextmanager
    def over(self, instance: Instance, ledger: Ledger, read_budget: np.ndarray) -> Iterator[None]:
        has_ended, began = threading.Event(), clock.now()
        thread = threading.Thread(target=self._watch, args=(instance, ledger, read_budget, began, has_ended))
        thread.start()
        try:
            yield
        finally:
            has_ended.set()
            thread.join()
            self.seconds_used = max(clock.now() - began, 1e-6)
        if self.shows_progress:
            self._say(instance, ledger)

    def _watch(
        self, instance: Instance, ledger: Ledger, read_budget: np.ndarray, began: float, has_ended: Any
    ) -> None:
        said, is_announced = time.monotonic(), False
        while not has_ended.wait(TICK_SECONDS if self.seconds < math.inf else EVERY_SECONDS):
            seconds = self.seconds_if_planned if read_budget[0] else self.seconds
            if ledger.spent[0] and clock.now() - began >= seconds:
                ledger.limit[0] = 0  # as Ctrl-C does
            if self.shows_progress and time.monotonic() - said >= EVERY_SECONDS:
                said = time.monotonic()
                if ledger.spent[0]:
                    self._say(instance, ledger)
                elif clock.is_compiling() and not is_announced:
                    print(f"{self.name}: compiling, which later calls skip", file=sys.stderr, flush=True)
                    is_announced = True

    def _say(self, instance: Instance, ledger: Ledger) -> None:
        best = number_of(ledger.best[0]) if instance.feasible(ledger.best[0]) else None
        say(self.name, ledger.evaluations(), ledger.checkpoints[-2], best)


def say(name: str, spent: int, budget: int, best: Any) -> None:
    standing = "no feasible set yet" if best is None else f"best {shown(best)}"
    most = f" of at most {budget:,}" if budget < ENDLESS else ""
    print(f"{name}: {spent:,}{most} evaluations, {standing}", file=sys.stderr, flush=True)


def shown(number: Any) -> str:
    return f"{number:.10g}" if isinstance(number, float) else str(number)
