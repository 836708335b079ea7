"""Showing the progress of a run on standard error."""

import mmap
import multiprocessing
import os
import sys
import threading
from typing import Any

import numpy as np

from heavytail.core.values import number_of
from heavytail.search.engine import Engine, Run
from heavytail.search.walker import Ledger

EVERY_SECONDS = 2.0


class WatchedEngine(Engine):
    """Compiled code lets no other thread run, so a forked process reads its counters from shared memory."""

    _spent: np.ndarray
    _best: np.ndarray

    def run(self, stream: np.ndarray, *arguments: Any, chance: Any = None) -> Run:
        if self.is_trial:
            return super().run(stream, *arguments, chance=chance)
        forks = self.instance.state is not None and sys.platform == "linux"
        self._spent, self._best = (
            _shared(dtype) if forks else np.zeros(1, dtype) for dtype in (np.int64, self.dtype)
        )
        context: Any = multiprocessing.get_context("fork") if forks else threading
        has_ended = context.Event()
        watcher = (context.Process if forks else context.Thread)(
            target=self._watch, args=(has_ended, os.getpid()), daemon=True
        )
        watcher.start()
        try:
            run = super().run(stream, *arguments, chance=chance)
        finally:
            has_ended.set()
            watcher.join()
        self._say(run.spent, run.fitness[-1])
        return run

    def _ledger(self) -> Ledger:
        if self.is_trial:
            return super()._ledger()
        self._spent[0] = 0
        return super()._ledger()._replace(spent=self._spent, best=self._best)

    def _watch(self, has_ended: Any, runner: int) -> None:
        is_announced = False
        while not has_ended.wait(EVERY_SECONDS) and runner in (os.getpid(), os.getppid()):
            if self._spent[0]:
                self._say(self._spent[0], self._best[0])
            elif self.instance.state and not is_announced:
                print(f"{self.solver.name}: compiling, which later calls skip", file=sys.stderr, flush=True)
                is_announced = True

    def _say(self, spent: int, best: Any) -> None:
        standing = f"best {shown(number_of(best))}" if self.instance.feasible(best) else "no feasible set yet"
        line = f"{self.solver.name}: {spent:,} of at most {self.checkpoints[-1]:,} evaluations, {standing}"
        print(line, file=sys.stderr, flush=True)


def shown(number: Any) -> str:
    return f"{number:.10g}" if isinstance(number, float) else str(number)


def _shared(dtype: Any) -> np.ndarray:
    return np.frombuffer(mmap.mmap(-1, np.dtype(dtype).itemsize), dtype)
