"""The job for all runs of one solver on one instance. Finished runs are kept until its file is whole."""

import logging
import math
import time
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.core.runfile import (
    read_runs,
    recorded_evaluations,
    unfinished_file,
    write_runs,
)
from heavytail.core.values import ROUNDING, as_number, number_of
from heavytail.errors import HeavytailError
from heavytail.jobs.stored_runs import Done, joined, split, stored
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.costed import default_reference
from heavytail.problems.registry import UNKNOWN_FRONT
from heavytail.runtime import global_random, user_code
from heavytail.runtime.job import Job
from heavytail.runtime.parallel import in_order
from heavytail.runtime.records import changes
from heavytail.search.algorithm_check import check_algorithm
from heavytail.search.engine import WHOLE_FRONT, Engine, Run
from heavytail.search.rng import stream
from heavytail.search.solvers import Solver

SAVE_EVERY_SECONDS = 5.0
HARMLESS = ("runs",)  # the only setting that leaves each run as it is
LEAST_REPEATED = 100  # evaluations of an earlier run that are made again; or a tenth of the budget

log = logging.getLogger(__name__)


def run(job: Job) -> None:
    """`RunJobs.params` says what the job is given."""
    params, instance, solver = job.params, job.params.instance, Solver(*job.params.solver)
    user_code.begin_job(params.seed)
    load = import_module(f"heavytail.{instance['module']}").load
    with user_code.noting_reads(file for file in vars(job.input).values() if file):
        original = load(instance["argument"], job.input.file or None, **instance["options"], **params.checks)
    facts = {"problem": instance["module"].rpartition(".")[2], "synthetic": False, "input": None}
    settings = {**facts, **original.facts, **params.header, "n": original.n, "operator": solver.name}
    settings |= {"seed": params.seed, "runs": params.runs, "budgets": params.budgets}
    try:
        constraints = Constraints(**instance["constraints"])
        checks = CheckedRuns(
            Constrained(original._replace(facts=settings), constraints), settings["instance"]
        )
    except HeavytailError as error:
        if str(error).startswith("instance "):
            raise
        raise HeavytailError(f"instance {settings['instance']}: {error}") from error
    if (optimum := as_number(number_of(checks.instance.optimum))) is not None and math.isfinite(optimum):
        settings["optimum"] = optimum if isinstance(optimum, int) and abs(optimum) < 2**63 else float(optimum)
    if original.noisy:
        settings["noisy"] = True
    if original.shown:
        settings["true_value"] = True
    goal = checks.optimum_goal if settings.get("stop") == "optimum" else None
    if keeps_front := settings.pop("front", False):
        settings["reference"] = default_reference(checks.instance)
    if settings.get("stop") == "front":
        if not checks.instance.front:
            raise HeavytailError(f"instance {settings['instance']}: {UNKNOWN_FRONT}")
        goal = WHOLE_FRONT
    engine = checks.engine(solver, recorded_evaluations(params.budgets), goal, keeps_front)
    run_batch(engine, settings, Path(job.output.runs), job.threads, checks, job.identity)


def run_batch(
    engine: Engine,
    settings: dict[str, Any],
    output: Path,
    threads: int = 1,
    checks: CheckedRuns | None = None,
    identity: Mapping[str, Any] = {},
) -> None:
    """Make the runs that are still missing, check each, and write the run file."""
    batch = Batch(engine, settings, checks or CheckedRuns(Constrained(engine.instance, Constraints())))
    check_algorithm(engine, batch.stream(0))
    done = _kept(unfinished_file(output), identity, batch) or _kept(output, identity, batch)

    points = (engine.instance.front or []) if "reference" in settings else []
    whole_front = np.array([(cost, number_of(value)) for cost, value in points], float).reshape(-1, 2)

    def save(path: Path) -> None:
        files = user_code.files_read()
        known = {"code": identity.get("code"), "files": files, "identity": {**identity, "files": files}}
        write_runs(
            joined(settings | known | {"runs": len(done)}, engine.checkpoints, done, whole_front), path
        )

    in_kernels, next_save = 0.0, time.monotonic() + SAVE_EVERY_SECONDS
    for made, seconds in in_order(batch.make, range(len(done), settings["runs"]), threads):
        done.append(made)
        in_kernels += seconds
        if (now := time.monotonic()) >= next_save:
            save(unfinished_file(output))
            log.info("%d of %d runs done", len(done), settings["runs"])
            # Final sets of huge graphs are slow to write: spend at most a twentieth of the time on it.
            next_save = time.monotonic() + max(SAVE_EVERY_SECONDS, 20 * (time.monotonic() - now))
    if settings.get("problem") == "own" and (values := batch.checks.sample_values()):
        settings = settings | {"sample_values": values}
    save(output)
    unfinished_file(output).unlink(missing_ok=True)
    if any(len(run.separate) for run in done):
        log.info(
            "%s reads problem.budget, so each budget got runs of its own. Curves over evaluations show the "
            "runs with the largest budget.",
            engine.solver.name,
        )
    log.info("all %d runs done; CPU seconds in kernels: %.3f", len(done), in_kernels)


class Batch:
    """Makes any of a job's runs, by its number."""

    def __init__(self, engine: Engine, settings: Mapping[str, Any], checks: CheckedRuns) -> None:
        self.engine, self.settings, self.checks = engine, settings, checks
        self._names = [settings[name] for name in ("instance", "operator", "k") if name in settings]
        self._budgets = sorted(set(settings.get("budgets", [engine.budget])))

    def stream(self, index: int) -> np.ndarray:
        return stream(self.settings["seed"], *self._names, index)

    def make(self, index: int) -> tuple[Done, float]:
        """The run with its shorter ones, if it needs any, and the CPU seconds that the engine took."""
        run = self._run(index, self.engine)
        if index == 0:
            self.checks.warn_if_unfinished(self.engine.solver, run, self._budgets)
        seconds, done = run.seconds, stored(run, self.engine, self.checks.constrained)
        for budget in self._budgets[:-1] if run.read_budget else ():
            shorter = self._run(index, engine := self.engine.with_budget(budget))
            done = done.with_shorter(stored(shorter, engine, self.checks.constrained), budget)
            seconds += shorter.seconds
        return done, seconds

    def _run(self, index: int, engine: Engine) -> Run:
        global_random.seed(self.settings["seed"], *self._names, index)
        run = self.checks.run(engine, self.stream(index))
        if (stop := self.settings.get("stop")) in self.checks.withdrawn:
            raise HeavytailError(
                f"instance {self.settings['instance']}: `stop: {stop}` ends its runs at what is not the "
                f"{stop}. Correct the {stop}, or leave that setting out."
            )
        return run

    def repeats(self, index: int, earlier: Done) -> bool:
        """Whether this run starts as the earlier one did, and that one's final set still has its value."""
        checkpoints, constrained = self.engine.checkpoints, self.checks.constrained
        last = max(LEAST_REPEATED, self.engine.budget // 10, checkpoints[0])
        engine = self.engine.up_to(checkpoints[checkpoints <= last][-1])
        start = stored(self._run(index, engine), engine, constrained)
        if not self._start_alike(start, earlier):
            if self._start_alike(start, stored(self._run(index, engine), engine, constrained)):
                return False
            log.warning(
                "%s on %s makes other runs each time, so its earlier runs cannot be checked",
                *(self.settings[name] for name in ("operator", "instance")),
            )
        if engine.instance.noisy:
            return True
        final = np.unpackbits(earlier.final, count=constrained.original.n).astype(bool)[constrained.is_free]
        value = constrained.readable(np.array([number_of(engine.instance.function(final))]))
        return self._are_close(value, earlier.fitness[-1:])

    def _start_alike(self, start: Done, other: Done) -> bool:
        count = len(start.fitness)
        sizes = start.size[:-1], other.size[: count - 1]  # a run that ends may leave a tie unsettled
        early = other.front_changes[other.front_changes["budget"] == self.engine.budget]
        costs = start.front_changes["cost"], early["cost"][early["evaluation"] <= start.spent]
        has_front = len(costs[0]) == len(costs[1]) and np.allclose(*costs, ROUNDING, 0)
        return has_front and np.array_equal(*sizes) and self._are_close(start.fitness, other.fitness[:count])

    def _are_close(self, values: np.ndarray, others: np.ndarray) -> bool:
        """Another machine may round differently."""
        if values.dtype.kind == others.dtype.kind == "i":
            return np.array_equal(values, others)
        return np.allclose(values.astype(float), others, ROUNDING, 2 * self.engine.instance.tolerance)


def _kept(path: Path, identity: Mapping[str, Any], batch: Batch) -> list[Done]:
    """The runs of an interrupted job, or of an earlier run file, if they are what this job would find."""
    if not path.exists():
        return []
    try:
        saved = read_runs(path)
    except HeavytailError as error:
        log.warning("starting over: %s", error)
        return []
    count, earlier = saved.settings["runs"], saved.settings.get("identity", {})
    files = earlier.get("files", {})
    unused = [f"{file} was not used" for file in user_code.files_read().keys() - files.keys()]
    if reasons := changes(earlier, identity, HARMLESS) or unused:
        log.info("replacing %d finished runs: %s", count, "; ".join(reasons))
        return []
    done = split(saved)[: batch.settings["runs"]]
    if not batch.repeats(len(done) - 1, done[-1]):
        log.warning(
            "replacing the %d finished runs in %s: one of them now comes out differently. Something that "
            "heavytail cannot see has changed, such as a library or an environment variable, so other runs "
            "may be stale too. --forceall repeats them all.",
            count,
            path,
        )
        return []
    log.info("resuming after %d finished runs", count)
    user_code.count_as_read(files)
    return done
