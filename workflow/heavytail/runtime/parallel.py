"""Making a job's runs on several cores."""

import ctypes
import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from heavytail.errors import HeavytailError
from heavytail.runtime import user_code

Result = TypeVar("Result")

_SET_SIGNAL_ON_PARENTS_DEATH = 1

_function: Callable[[int], Any]  # forked processes inherit it, so it need not be pickled


def in_order(function: Callable[[int], Result], numbers: range, processes: int) -> Iterator[Result]:
    """As `map`, in forked copies of this process. Only Linux forks safely, so elsewhere there are none."""
    global _function
    if min(processes, len(numbers)) < 2 or sys.platform != "linux":
        yield from map(function, numbers)
        return
    _function = function
    pool = ProcessPoolExecutor(
        min(processes, len(numbers)), multiprocessing.get_context("fork"), _end_with_parent
    )
    try:
        for result, files in pool.map(_call, numbers):
            user_code.count_as_read(files)
            yield result
    except BrokenProcessPool:
        raise HeavytailError("a process that made runs was killed, perhaps for lack of memory") from None
    finally:
        for process in multiprocessing.active_children():
            process.kill()
        pool.shutdown(cancel_futures=True)


def _end_with_parent() -> None:
    ctypes.CDLL(None).prctl(_SET_SIGNAL_ON_PARENTS_DEATH, signal.SIGKILL)


def _call(number: int) -> tuple[Any, dict[str, str | None]]:
    return _function(number), user_code.files_read()
