"""Running any solver on any instance: compiled where the problem has a state, and else in Python."""

import logging
import math
import time
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import CompileError, classes_in, compiled_for
from heavytail.compiling.interrupts import ended_by_interrupt
from heavytail.compiling.marking import compiled_part
from heavytail.core.memory import check_elements
from heavytail.errors import HeavytailError
from heavytail.search.contract import Instance, around_run
from heavytail.search.contract_checks import fitness_type, new_state, where
from heavytail.search.from_scratch import FromScratch, Remembering
from heavytail.search.mutation import new_chance, sampler
from heavytail.search.oracle import failure, serve
from heavytail.search.solvers import Algorithm, Solver
from heavytail.search.trace import empty_trace
from heavytail.search.user_kernel import CompiledAlgorithm
from heavytail.search.view import Misuse, View, view_of
from heavytail.search.walker import NOBODY, Ledger, NotSubmodular, Walker

__all__ = ["MOST_EVALUATIONS", "Engine", "NotSubmodular", "Run"]

log = logging.getLogger(__name__)

_NEVER = 2**63 - 1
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


class Engine:
    """Makes runs of one solver on one instance. Each is recorded after the ascending `evaluations`, and ends
    at the last of them, or once its fitness is at least `goal`.
    """

    def __init__(
        self, instance: Instance, solver: Solver, evaluations: Sequence[int] | np.ndarray, goal: Any = None
    ) -> None:
        self.instance, self.solver, self.algorithm = instance, solver, solver.definition()
        check_elements(instance.n, str(instance.facts.get("instance", "the instance")))
        self.checkpoints = np.array(evaluations, np.int64)
        self.budget = int(self.checkpoints[-1])  # as the algorithm is told it
        self.is_trial = False  # whether its runs serve only a check
        self.law = sampler("cmut_1" if solver.operator is None else solver.operator, instance.n)
        is_built_in = isinstance(self.algorithm, Algorithm)
        tableless = is_built_in and self.algorithm.jumps and instance.tableless_state
        make, count = tableless or instance.state, self.algorithm.walkers if is_built_in else 1
        marked = None if is_built_in else compiled_part(self.algorithm)
        self.compiled_algorithm = CompiledAlgorithm(marked, solver.parameters) if marked and make else None
        if make is None:
            say = log.warning if marked and not solver.is_built_in else log.info
            say("%s runs in Python, as the problem is not compiled", solver.name)
            self.states: list[Any] = [(FromScratch if is_built_in else Remembering)(instance)] * count
            self.dtype = instance.dtype or object
        else:
            self.states = [new_state(instance, make) for _ in range(count)]
            self.dtype = instance.dtype or fitness_type(self.states[0], instance.n)
        if not is_built_in:  # for `problem(bits)`, which gives no value that rounding has touched
            self.states.append(make() if make and not instance.tolerance else FromScratch(instance))
        if goal is not None and np.dtype(self.dtype).kind == "i":
            goal = math.ceil(min(max(goal, -(2**63)), _NEVER))
        self.goal: np.ndarray = np.array([] if goal is None else [goal], self.dtype)
        self._keeps_tables = make is not None and not tableless
        self._compiled_classes = () if make is None else classes_in(self.states[0])

    def with_budget(self, budget: int) -> "Engine":
        """The same engine, for runs that end at this budget and are recorded only there."""
        other = copy(self)
        other.checkpoints, other.budget = np.array([budget], np.int64), budget
        return other

    def up_to(self, evaluations: int) -> "Engine":
        """The same engine, for the starts of its runs. An algorithm is still told the whole budget."""
        other, last = copy(self), min(evaluations, int(self.checkpoints[-1]))
        other.checkpoints, other.is_trial = np.append(self.checkpoints[self.checkpoints < last], last), True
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

    def _run(self, stream: np.ndarray, arguments: tuple[Any, ...], chance: Any) -> Run:
        ledger = self._ledger()
        walkers = [self._walker(number, ledger) for number in range(len(self.states))]
        chance = chance or new_chance(stream.copy(), self.law, self.instance.n, self.instance.first_set)
        read_budget, finished, draws = False, None, None
        with ended_by_interrupt(ledger.limit):
            if isinstance(self.algorithm, Algorithm):
                search = self._compiled(
                    self.algorithm.function, type(chance), allocates=self.algorithm.allocates
                )
                finished = search(*walkers, chance, *arguments, **self.solver.parameters)
            else:
                view, rng = (
                    view_of(walkers[0], chance, self.instance, self.budget),
                    np.random.default_rng(stream),
                )
                self._serve(view, walkers[1], rng, stream)
                read_budget, draws = (
                    bool(view.read_budget_[0]),
                    repr((chance.stream, rng.bit_generator.state)),
                )
        for walker in walkers:
            walker.store_best()
        ledger.values[ledger.passed[0] :], ledger.sizes[ledger.passed[0] :] = ledger.best, ledger.best_size
        spent = int(min(ledger.spent[0], ledger.limit[0]))
        return Run(
            fitness=ledger.values,
            size=ledger.sizes,
            final=ledger.best_set.view(bool),
            improvements=ledger.trace.arrays(),
            spent=spent,
            spacing=float(ledger.trace.spacing[0]),
            read_budget=read_budget,
            finished=None if len(self.goal) and ledger.best[0] >= self.goal[0] else finished,
            current=walkers[0].bits,
            draws=draws,
        )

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
                if not visitor.ledger.limit[0]:  # by Ctrl-C
                    raise
                self._find_line(error, view.spent(), stream)
        if view.spent() == 0:
            raise failure(self.algorithm, Misuse("it returned without ever calling problem(bits) or start"))

    def _find_line(self, error: Exception, spent: int, stream: np.ndarray) -> None:
        """Compiled code cannot say where it failed, so make the same run in Python if that is quick."""
        if spent <= REPEATED_EVALUATIONS:
            self.in_python(self.algorithm, self.solver.parameters).up_to(spent + 1).run(stream)
        raise failure(self.algorithm, error) from error

    def _compiled(self, function: Callable[..., Any], *classes: type, allocates: bool = False) -> Any:
        """The function as a kernel, if the state is compiled. It may use these further classes."""
        if not self._compiled_classes:
            return function
        return compiled_for(function, (*self._compiled_classes, *classes), allocates)

    def checked(self, run: Run) -> Run:
        """The run, if its final set has the reported size and, scored from scratch, the reported fitness."""
        if self.instance.noisy:
            return run
        reported, scored = run.fitness[-1], self.instance.function(run.final)
        agree = reported == scored or abs(reported - scored) <= self.instance.tolerance
        if agree and run.size[-1] == np.count_nonzero(run.final):
            return run
        cause = (
            f"The state in {where(type(self.states[0]))} is at fault; unless it is your own, please report it"
            if self._compiled_classes and not self.instance.users_function
            else "If the function is meant to vary, give the Problem noisy=True"
        )
        raise HeavytailError(
            f"a run of {self.solver.name} on {self.instance.facts.get('instance', 'a small instance')} "
            f"reports {reported} for its final set, which scores {scored} from scratch. {cause}."
        )

    def _walker(self, number: int, ledger: Ledger) -> Walker:
        return Walker(
            state=self.states[number],
            bits=np.zeros(self.instance.n, np.uint8),
            value=np.zeros(1, self.dtype),
            size=np.zeros(1, np.int64),
            ledger=ledger,
            number=number,
            keeps_tables=self._keeps_tables,
            least_feasible=self.instance.least_feasible,
            submodular=self.instance.submodular,
            linear_cost=self.instance.linear_cost,
            noisy=bool(self.instance.noisy),
        )

    def _ledger(self) -> Ledger:
        n, dtype, checkpoints = self.instance.n, self.dtype, self.checkpoints
        spent, best_size, journaled, passed = np.zeros((4, 1), np.int64)
        return Ledger(
            spent=spent,
            limit=checkpoints[-1:].copy(),
            goal=self.goal,
            best=np.zeros(1, dtype),
            best_size=best_size,
            best_set=np.empty(n, np.uint8),
            owner=np.array([NOBODY]),
            journal=np.empty(2 * n, np.uint32),
            journaled=journaled,
            checkpoints=np.append(checkpoints, _NEVER),
            passed=passed,
            values=np.zeros(len(checkpoints), dtype),
            sizes=np.zeros(len(checkpoints), np.int64),
            trace=empty_trace(dtype),
            tolerance=float(self.instance.tolerance),
            improved_to=np.zeros(1, dtype),
        )
