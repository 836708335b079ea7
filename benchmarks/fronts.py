"""The speed of populations and fronts, and NSGA-II beside pymoo's. `python -m benchmarks.fronts <mirror>`."""

import sys
import time
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy.stats import mannwhitneyu

from benchmarks import instances
from benchmarks.own_code import nanoseconds
from heavytail import compiled
from heavytail.analysis.hypervolume import hypervolumes
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.standalone import load_instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver


@compiled
def own_gsemo(problem: Any, rng: np.random.Generator, operator: str = "unif_1_plain") -> None:
    problem.start(problem.first_set())
    problem.keep()
    while problem.remains():
        members = problem.members()
        problem.go_to(members[rng.integers(0, len(members))])
        flips = problem.mutation()
        value = problem.evaluate(flips)
        if not problem.is_dominated(value, problem.cost_after(flips)):
            problem.move(flips, value)
            problem.keep()
            problem.drop_dominated()


def pymoo_on_lotz(n: int, mu: int, budget: int, seed: int) -> tuple[float, float]:
    """The hypervolume of all that its NSGA-II evaluates, and the CPU seconds. It has `nsga2`'s operators."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling
    from pymoo.optimize import minimize

    seen = []

    class Lotz(Problem):
        def _evaluate(self, sets: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            seen.append(np.c_[np.cumprod(sets, 1).sum(1), np.cumprod(~sets[:, ::-1], 1).sum(1)])
            out["F"] = -seen[-1].astype(float)

    algorithm = NSGA2(
        pop_size=mu,
        sampling=BinaryRandomSampling(),
        crossover=UniformCrossover(prob=0.9),
        mutation=BitflipMutation(prob=1.0, prob_var=1 / n),
        eliminate_duplicates=False,
    )
    algorithm.tournament_type = "comp_by_rank_and_crowding"
    began = time.process_time()
    minimize(Lotz(n_var=n, n_obj=2, xl=0, xu=1, vtype=bool), algorithm, ("n_eval", budget), seed=seed)
    seconds, (ones, zeros) = time.process_time() - began, np.concatenate(seen).astype(float).T
    return hypervolumes(n - zeros, ones.copy(), n + 1.0, -1.0)[-1], seconds


def ours_on_lotz(n: int, mu: int, budget: int, seed: int) -> tuple[float, float]:
    engine = Engine(load_instance("lotz", {"n": n}), solver("nsga2", mu=mu), [budget], keeps_front=True)
    run: Any = engine.run(stream(seed))
    _, costs, values = run.front.points()
    return hypervolumes(costs, values.astype(float), n + 1.0, -1.0)[-1], run.seconds


def beside_pymoo() -> None:
    for n, mu, budget, runs in (100, 100, 20_000, 20), (30, 20, 2000, 100):
        ours, theirs = (
            np.array([contender(n, mu, budget, seed) for seed in range(runs)])
            for contender in (ours_on_lotz, pymoo_on_lotz)
        )
        (volume, fast), (their_volume, slow) = np.median(ours, axis=0), np.median(theirs, axis=0)
        print(
            f"LOTZ, n = {n}, mu = {mu}, {runs} runs of {budget:,} evaluations: nsga2 is {slow / fast:.0f} "
            f"times as fast as pymoo's. Median hypervolumes: {volume:g} and {their_volume:g}, "
            f"p = {mannwhitneyu(ours[:, 0], theirs[:, 0]).pvalue:.2f}."
        )


def main() -> None:
    mirror = sys.argv[1]
    limited = Constraints(k=100, start="empty")
    coverage = Constrained(load_instance("coverage:ca-GrQc", mirror=mirror), limited).instance
    ours, own = nanoseconds((coverage, "gsemo", 10**5), (coverage, own_gsemo, 10**5))
    print(f"Coverage of ca-GrQc, k = 100: gsemo {ours:,.0f} ns, a user's {own:,.0f} ns ({own / ours:.2f}×).")
    for name, instance in ("that coverage", coverage), ("G55", load_instance("maxcut:G55", mirror=mirror)):
        times = nanoseconds(*((instance, "sliding_window_gsemo", 10**power) for power in (4, 5, 6)))
        ratios = " and ".join(f"{10 * ratio:.1f}" for ratio in np.divide(times[1:], times[:-1]))
        print(f"The sliding window on {name}: from 10⁴ to 10⁵ to 10⁶ evaluations, {ratios} times the time.")
    if find_spec("pymoo"):
        beside_pymoo()
    else:
        instances.note("pymoo is not installed")


if __name__ == "__main__":
    main()
