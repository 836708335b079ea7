"""All runs of one job: progress in the log, and finished runs kept until the run file is whole."""

import logging
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.core.runfile import Runs, read_runs, recorded_evaluations, write_runs
from heavytail.errors import HeavytailError
from heavytail.search.ea import Run
from heavytail.search.operators import split_spec
from heavytail.search.rng import random_bits, stream

SAVE_EVERY_SECONDS = 5.0

log = logging.getLogger(__name__)


def run_settings(info: dict[str, Any], spec: str, **others: Any) -> dict[str, Any]:
    """Everything that decides a job's results."""
    facts = {"instance": info["name"], "synthetic": info["synthetic"], "input": info["checksum"]}
    return facts | {"operator": split_spec(spec)[1]} | others


def unfinished_file(output: Path) -> Path:
    """Where a job keeps its finished runs. Snakemake does not know this file, so it never removes it."""
    return output.with_suffix(".unfinished")


def run_batch(run: Callable[[np.ndarray, np.ndarray], Run], settings: dict[str, Any], output: Path) -> None:
    """Call `run(stream, evaluations)` for each run that is still missing, and write the run file."""
    evaluations = recorded_evaluations(settings["budgets"])
    names = [settings[name] for name in ("instance", "operator", "k") if name in settings]
    done = _resume(unfinished_file(output), settings)

    def save(path: Path) -> None:
        arrays = (np.array(column) for column in zip(*done, strict=True))
        write_runs(Runs(settings | {"runs": len(done)}, evaluations, *arrays), path)

    random_bits(stream(0), 1)  # numba's first call is start-up, and must not count as time in kernels
    in_kernels, next_save = 0.0, time.monotonic() + SAVE_EVERY_SECONDS
    for index in range(len(done), settings["runs"]):
        began = time.process_time()
        fitness, size, final = run(stream(settings["seed"], *names, index), evaluations)
        in_kernels += time.process_time() - began
        done.append((fitness, size, np.packbits(final)))
        if (now := time.monotonic()) >= next_save:
            save(unfinished_file(output))
            log.info("%d of %d runs done", len(done), settings["runs"])
            # Final sets of huge graphs are slow to write: spend at most a twentieth of the time on it.
            next_save = time.monotonic() + max(SAVE_EVERY_SECONDS, 20 * (time.monotonic() - now))
    save(output)
    unfinished_file(output).unlink(missing_ok=True)
    log.info("all %d runs done; CPU seconds in kernels: %.3f", len(done), in_kernels)


def _resume(path: Path, settings: dict[str, Any]) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    if not path.exists():
        return []
    try:
        saved = read_runs(path)
    except HeavytailError as error:
        log.warning("starting over: %s", error)
        return []
    if saved.settings | {"runs": settings["runs"]} != settings:
        log.info("starting over: %s was made with other settings, data or code", path)
        return []
    log.info("resuming after %d finished runs", saved.settings["runs"])
    return list(zip(saved.fitness, saved.size, saved.final, strict=True))[: settings["runs"]]
