"""Running any solver on any instance: compiled where the problem has a state, and else in Python."""

import logging
import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from copy import copy
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import CompileError, classes_in, compiled_for
from heavytail.compiling.interrupts import ended_by_interrupt
from heavytail.compiling.marking import MARKED, compiled_part
from heavytail.core.memory import check_elements
from heavytail.core.values import ROUNDING
from heavytail.errors import HeavytailError
from heavytail.search.contract import Instance, around_run
from heavytail.search.contract_checks import fitness_type, new_state, where
from heavytail.search.from_scratch import FromScratch, Remembering
from heavytail.search.front import Archive, Front, KeepingFront, new_archive
from heavytail.search.judged import Judged
from heavytail.search.mutation import new_chance, sampler
from heavytail.search.oracle import failure, serve
from heavytail.search.population import new_population
from heavytail.search.quantities import Quantities, new_quantities
from heavytail.search.solvers import Algorithm, Solver
from heavytail.search.user_kernel import CompiledAlgorithm
from heavytail.search.view import Misuse, View, view_of
from heavytail.search.walker import NEVER, Ledger, NotSubmodular, Walker, new_ledger, new_walker
from heavytail.search.watching import Watch

__all__ = ["MOST_EVALUATIONS", "WHOLE_FRONT", "Engine", "NotSubmodular", "Run"]

log = logging.getLogger(__name__)

WHOLE_FRONT = object()  # as a goal
VARIES = "If the function is meant to vary, give the Problem noisy=True"
LONG_DRIFT = 1000  # times its tolerance, by which a user's state may have drifted at the end of a run
RESCORED = 4  # sets of a front
MOST_EVALUATIONS = 10**18  # so that counts fit into 64 bits
REPEATED_EVALUATIONS = 100_000  # a few seconds in Python


class Run(NamedTuple):
    """What one run found."""

    fitness: np.ndarray  # the best, after each recorded number of evaluations
    size: np.ndarray  # of that set
    final: np.ndarray  # the best set, as booleans
    improvements: tuple[np.ndarray, np.ndarray]  # their evaluations and values; see `Trace`
    spent: int
    spacing: float = 0.0  # of the improvements, if they were thinned
    read_budget: bool = False  # if so, a run with a smaller budget need not be the start of this one
    finished: bool | None = None  # for an algorithm that has an end of its own: whether it came to that
    seconds: float = 0.0  # of CPU time
    current: Any = None  # the set at which the algorithm ended
    draws: Any = None  # differs between two runs that drew different amounts of random numbers
    front: Front | None = None
    has_reached_goal: bool = False
    recorded: Mapping[str, np.ndarray] = {}  # by the algorithm, like `fitness`; NaN before the first number


class States(NamedTuple):
    """An instance's state for each walker of an algorithm."""

    states: list[Any]
    dtype: Any
    keeps_tables: bool


def _states_for(instance: Instance, walkers: int, jumps: bool, remembers: bool, has_visitor: bool) -> States:
    """The visitor serves `problem(bits)`, which gives no value that rounding has touched."""
    tableless = jumps and instance.tableless_state
    if (make := tableless or instance.state) is None:
        states: list[Any] = [(Remembering if remembers else FromScratch)(instance)] * walkers
        dtype = instance.dtype or object
    else:
        states = [new_state(instance, make) for _ in range(walkers)]
        dtype = instance.dtype or fitness_type(states[0], instance.n)
    if has_visitor:
        states.append(make() if make and not instance.tolerance else FromScratch(instance))
    return States(states, dtype, make is not None and not tableless)


class Engine:
    """Makes runs of one solver on one instance. Each is recorded after the ascending `evaluations`, and ends
    at the last of them, or once it has reached the `goal`: a fitness, or `WHOLE_FRONT`.
    """

    def __init__(
        self,
        instance: Instance,
        solver: Solver,
        evaluations: Sequence[int] | np.ndarray,
        goal: Any = None,
        keeps_front: bool = False,
    ) -> None:
        self.instance, self.solver, self.algorithm = instance, solver, solver.definition()
        check_elements(instance.n, str(instance.facts.get("instance", "the instance")))
        self.checkpoints = np.array(evaluations, np.int64)
        self.budget = int(self.checkpoints[-1])  # as the algorithm is told it
        self.watch: Watch | None = None
        self.law = sampler("cmut_1" if solver.operator is None else solver.operator, instance.n)
        is_public = not isinstance(self.algorithm, Algorithm)
        marked, self.is_compiled = is_public and compiled_part(self.algorithm), instance.state is not None
        self.compiled_algorithm = None
        if not self.is_compiled:
            say = log.warning if marked and not solver.is_built_in else log.info
            say("%s runs in Python, as the problem is not compiled", solver.name)
        elif marked:
            self.compiled_algorithm = CompiledAlgorithm(marked, solver.parameters)
        walkers = 1 if is_public else self.algorithm.walkers
        jumps = bool(marked and MARKED[marked].jumps) if is_public else self.algorithm.jumps
        self._states = _states_for(instance, walkers, jumps, is_public or bool(instance.shown), is_public)
        self._shown = instance.shown and _states_for(instance.shown, walkers, jumps, is_public, is_public)
        self.states, self.dtype = self._states.states, self._states.dtype
        keeps_sets, shown_dtype = is_public or self.algorithm.keeps_sets, (self._shown or self._states).dtype
        self._population = new_population(instance.n, shown_dtype) if keeps_sets else None
        self.ends_at_front = goal is WHOLE_FRONT
        self._front = new_population(instance.n, self.dtype) if keeps_front or self.ends_at_front else None
        if goal is not None and not self.ends_at_front and np.dtype(self.dtype).kind == "i":
            goal = math.ceil(min(max(goal, -(2**63)), NEVER))
        self.goal: np.ndarray = np.array([] if goal is None or self.ends_at_front else [goal], self.dtype)

    def with_budget(self, budget: int) -> "Engine":
        """The same engine, for runs that end at this budget and are recorded only there."""
        other = copy(self)
        other.checkpoints, other.budget = np.array([budget], np.int64), budget
        return other

    def up_to(self, evaluations: int) -> "Engine":
        """The same engine, for the starts of its runs. An algorithm is still told the whole budget."""
        other, last = copy(self), min(evaluations, int(self.checkpoints[-1]))
        other.checkpoints, other.watch = np.append(self.checkpoints[self.checkpoints < last], last), None
        return other

    def in_python(self, algorithm: Callable[..., Any], parameters: Mapping[str, Any]) -> "Engine":
        """The same engine, with this function of `(problem, rng)` in the compiled algorithm's place."""
        other = copy(self)
        other.algorithm, other.solver = algorithm, self.solver._replace(parameters=parameters)
        other.compiled_algorithm = None
        return other

    def run(self, stream: np.ndarray, *arguments: Any, chance: Any = None) -> Run:
        """One run. `arguments` go to the algorithm, and `chance` replaces its source of mutations."""
        run: Callable[[], Run] = partial(self._run, stream, arguments, chance)
        if isinstance(self.algorithm, Algorithm) and chance is None:  # the stream alone decides such a run
            for state in self.states:
                run = partial(around_run, state, run)
        try:
            began = time.process_time()
            return run()._replace(seconds=time.process_time() - began)
        except CompileError:
            fitness_type(self.states[0], self.instance.n)  # a wrong result shows only where it is used
            raise
        except Exception as error:
            if self.instance.users_function and (cause := self.instance.users_function.explain(error)):
                raise HeavytailError(cause) from error
            raise

    def _run(self, stream: np.ndarray, arguments: tuple[Any, ...], chance: Any) -> Run:
        ledger = new_ledger(self.instance, self.dtype, self.checkpoints, self.goal)
        archive = self._front and new_archive(self.instance, self._front, ledger, self.ends_at_front)
        quantities = new_quantities(ledger.checkpoints)
        walkers = self._as_shown(judges := self._walkers(ledger, quantities, archive))
        chance = chance or new_chance(stream.copy(), self.law, self.instance.n, self.instance.first_set)
        read_budget, finished, draws = np.zeros(1, bool), None, None
        if self._population:
            self._population.clear()
        watched = self.watch.over(self.instance, ledger, read_budget) if self.watch else nullcontext()
        with ended_by_interrupt(ledger.limit), watched:
            if isinstance(self.algorithm, Algorithm):
                given = (*walkers, chance, *([self._population] if self._population else []))
                search = self.algorithm.function
                if self.is_compiled:
                    search = compiled_for(search, _classes_of(given), self.algorithm.allocates)
                finished = search(*given, *arguments, **self.solver.parameters)
            else:
                shown, rng = self.instance.shown or self.instance, np.random.default_rng(stream)
                view = view_of(walkers[0], chance, self._population, shown, self.budget, read_budget)
                self._serve(view, walkers[1], rng, stream)
                draws = repr((chance.stream, rng.bit_generator.state))
        for judge in judges:
            judge.store_best()
        ledger.values[ledger.passed[0] :], ledger.sizes[ledger.passed[0] :] = ledger.best, ledger.best_size
        has_reached_goal = self._has_reached_goal(ledger, archive)
        return Run(
            fitness=ledger.values,
            size=ledger.sizes,
            final=ledger.best_set.view(bool),
            improvements=ledger.trace.arrays(),
            spent=ledger.evaluations(),
            spacing=float(ledger.trace.spacing[0]),
            read_budget=bool(read_budget[0]),
            finished=None if has_reached_goal else finished,
            current=walkers[0].bits,
            draws=draws,
            front=archive and archive.front(),
            has_reached_goal=has_reached_goal,
            recorded=quantities.by_name(),
        )

    def _has_reached_goal(self, ledger: Ledger, archive: Archive | None) -> bool:
        if archive and self.ends_at_front:
            return not archive.missing[0]
        return bool(len(self.goal) and ledger.best[0] >= self.goal[0])

    def _serve(self, view: View, visitor: Walker, rng: np.random.Generator, stream: np.ndarray) -> None:
        """Run a function of `(problem, rng)`."""
        if self.compiled_algorithm is None:
            serve(self.algorithm, view, visitor, rng, self.solver.parameters)
        else:
            try:
                self.compiled_algorithm(view, rng)
            except CompileError:
                raise
            except Exception as error:
                if not visitor.ledger.limit[0]:  # by Ctrl-C, or by the watch
                    raise
                self._find_line(error, view.spent(), stream)
        if view.spent() == 0:
            raise failure(self.algorithm, Misuse("it returned without ever calling problem(bits) or start"))

    def _find_line(self, error: Exception, spent: int, stream: np.ndarray) -> None:
        """Compiled code cannot say where it failed, so make the same run in Python if that is quick."""
        if spent <= REPEATED_EVALUATIONS:
            self.in_python(self.algorithm, self.solver.parameters).up_to(spent + 1).run(stream)
        raise failure(self.algorithm, error) from error

    def checked(self, run: Run) -> Run:
        """The run, if its final set has the reported size and, scored from scratch, the reported fitness.

        Some sets of its front are scored too.
        """
        if self.instance.noisy:
            return run
        self._rescore(
            run.final, run.fitness[-1], "its final set", run.size[-1] == np.count_nonzero(run.final)
        )
        if run.front and (count := len(run.front.final)):
            for place in np.unique(np.linspace(0, count - 1, RESCORED, dtype=int)):
                self.rescored(run.front, place)
        return run

    def rescored(self, front: Front, place: int) -> tuple[Any, Any]:
        """The cost and the fitness of a set of the front from scratch, if they are what the run reports."""
        bits, change = front.set_at(place, self.instance.n), front.final[place]
        value = self._rescore(bits, front.changes.values[change], "a set of its front")
        cost, reported = (self.instance.cost or np.count_nonzero)(bits), front.changes.costs[change]
        if not math.isclose(cost, reported, abs_tol=ROUNDING * self.instance.cost_unit):
            raise HeavytailError(
                f"a run of {self.solver.name} reports the cost {reported} for a set of its front, which "
                f"costs {cost} from scratch"
            )
        return cost, value

    def _rescore(self, bits: np.ndarray, reported: Any, what: str, has_its_size: bool = True) -> Any:
        scored, users = self.instance.function(bits), self.instance.users_function
        tolerance = self.instance.tolerance * (LONG_DRIFT if users else 1)
        if has_its_size and (reported == scored or abs(reported - scored) <= tolerance):
            return scored
        cause = (
            f"The state in {where(type(self.states[0]))} is at fault; unless it is your own, please report it"
            if self.is_compiled and not users
            else users.drift_cause
            if users
            else VARIES
        )
        raise HeavytailError(
            f"a run of {self.solver.name} on {self.instance.facts.get('instance', 'a small instance')} "
            f"reports {reported} for {what}, which scores {scored} from scratch. {cause}."
        )

    def _walkers(self, ledger: Ledger, quantities: Quantities, archive: Archive | None) -> list[Walker]:
        """Those that keep the ledger."""
        states, keeps_tables = self._states.states, self._states.keeps_tables
        walkers = [
            new_walker(self.instance, state, ledger, quantities, at, keeps_tables)
            for at, state in enumerate(states)
        ]
        if archive is None:
            return walkers
        return [walker._replace(state=KeepingFront(walker.state, archive, walker.size)) for walker in walkers]

    def _as_shown(self, judges: list[Walker]) -> list[Walker]:
        """Those that the algorithm gets."""
        if self._shown is None:
            return judges
        dtype, shown = self._shown.dtype, self.instance.shown
        ledger = new_ledger(shown, dtype, self.checkpoints[-1:], np.array([], dtype))
        ledger = ledger._replace(limit=judges[0].ledger.limit)
        return [
            new_walker(shown, Judged(state, judge), ledger, judge.quantities, judge.number, keeps_tables=True)
            for state, judge in zip(self._shown.states, judges, strict=True)
        ]


def _classes_of(arguments: tuple[Any, ...]) -> tuple[type, ...]:
    return tuple(dict.fromkeys(classes_in(arguments)))
