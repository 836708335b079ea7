"""Evaluations a second of each operator, beside the limit, the plain references and peers."""

import argparse
import platform
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from llvmlite import binding

from benchmarks import contenders, instances, large_graphs
from benchmarks.projection import cut_hours, project
from heavytail.problems.cut.plain import cut_function
from heavytail.problems.cut.state import cut_instance
from heavytail.problems.mi.plain import MutualInformation
from heavytail.problems.mi.state import mi_instance
from heavytail.search.mutation import sampler
from heavytail.study.settings import load_settings
from heavytail.tables import write_table

OPERATORS = load_settings()["operators"]
CUT_BUDGET, MI_BUDGET = 100_000, 5_000
SIZES = (200, 500, 850)
CONTENDERS = ["ours", "limit", "plain", "ioh", "deap"]

Row = dict[str, Any]


def cut_rows(instance: instances.CutInstance) -> Iterator[Row]:
    name, graph, direction, problem = instance
    n, fast, cut = graph.vertices, cut_instance(graph, direction), cut_function(graph, direction)
    fewer = int(np.clip(1e8 // graph.arcs, 3, 2000))  # the others' cost is the same at every step
    check = contenders.check(fast)
    for operator in OPERATORS:
        law = sampler(operator, n)
        row = {"instance": name, "vertices": n, "arcs": graph.arcs, "operator": operator}
        row |= {"evaluations": CUT_BUDGET, "evaluations_of_others": fewer, "check": check}
        row["ours"] = contenders.ours(fast, operator, CUT_BUDGET)
        if problem:
            row["ioh"] = contenders.ioh(problem, n, law, fewer)
        row["plain"] = contenders.recounting(cut, n, law, fewer)
        row["limit"] = contenders.limit(n, law, CUT_BUDGET)
        if find_spec("deap") and graph.arcs <= 1e6:
            row["deap"] = contenders.deap(cut, n, law, fewer)
        yield row


def mi_rows(sigma: np.ndarray) -> Iterator[Row]:
    information, n = MutualInformation(sigma), len(sigma)
    for k in SIZES:
        fast = mi_instance(information, k)
        for operator in OPERATORS:
            law = sampler(operator, n)
            yield {
                "instance": f"MI, k = {k}",
                "k": k,
                "operator": operator,
                "evaluations": MI_BUDGET,
                "evaluations_of_others": MI_BUDGET // contenders.CHOLESKY_EVERY,
                "ours": contenders.ours(fast, operator, MI_BUDGET),
                "plain": contenders.cholesky(fast, k, operator, MI_BUDGET),
                "limit": contenders.limit(n, law, MI_BUDGET),
            }


def mean_costs(costs: pd.DataFrame) -> pd.DataFrame:
    """The operators together: the mean of their seconds an evaluation, on each instance."""
    return costs.groupby("instance", sort=False).mean(numeric_only=True).reset_index()


def speeds(costs: pd.DataFrame) -> pd.DataFrame:
    """Evaluations a second and ratios, for each operator and for all together."""
    all_k = costs.dropna(subset="k").assign(instance="MI, all k", k=np.nan)
    together = mean_costs(pd.concat([costs, all_k])).assign(operator="together")
    table = pd.concat([costs, together], ignore_index=True)
    table = table.iloc[pd.factorize(table["instance"])[0].argsort(kind="stable")]
    table[CONTENDERS] = 1 / table[CONTENDERS]
    return table.drop(columns="k").assign(
        ours_over_plain=table["ours"] / table["plain"],
        ours_over_peer=table["ours"] / table[["ioh", "deap"]].max(axis="columns"),
        limit_over_ours=table["limit"] / table["ours"],
    )


def projections(costs: pd.DataFrame) -> pd.DataFrame:
    together = mean_costs(costs).eval("run_seconds = ours * evaluations")
    with tempfile.TemporaryDirectory() as folder:
        measured = [large_graphs.measure("skewed", scale, Path(folder)) for scale in (0.003, 0.003, 0.1)]
    _, small, large = (row for _, row in pd.DataFrame(measured).iterrows())  # the first may compile
    per_arc = (large["prepare_s"] + large["features_s"]) / large["arcs"]
    return pd.DataFrame([project(name, together, per_arc, small["prepare_s"]) for name in ("paper", "full")])


def show(table: pd.DataFrame) -> None:
    def digits(value: float) -> str:
        return f"{float(f'{value:.3g}'):,.10g}"

    print(table.to_string(index=False, na_rep="", float_format=digits), end="\n\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--mirror", type=Path, default=Path("resources"), help="folder with graphs/ and no2/")
    parser.add_argument("--most-arcs", type=float, default=np.inf, help="skip generated graphs above this")
    parser.add_argument("--output", type=Path, default=Path("results/benchmark.csv"))
    arguments = parser.parse_args()
    rows: list[Row] = []
    for instance in instances.graphs(arguments.mirror, arguments.most_arcs):
        instances.note(f"measuring {instance.name}")
        rows += cut_rows(instance)
    if (sigma := instances.real_sigma(arguments.mirror)) is not None:
        instances.note("measuring mutual information")
        rows += mi_rows(sigma)
    sizes = ["vertices", "arcs", "k", "evaluations", "evaluations_of_others", "check", *CONTENDERS]
    costs = pd.DataFrame(rows, columns=["instance", "operator", *sizes]).astype(dict.fromkeys(sizes, float))
    write_table(table := speeds(costs), arguments.output)
    print(f"Evaluations a second on one core of {binding.get_host_cpu_name()}, {platform.platform()}.")
    print(
        "`plain` is NumPy recounting, or two Cholesky factorizations. It and the peers get fewer evaluations."
    )
    show(table)
    if sigma is not None and costs["arcs"].max() > 5e7:
        print("Projected hours on two cores, without downloads:")
        show(projections(costs))
        print("The hours of the cut runs of full.yaml:")
        show(cut_hours("full", costs))


if __name__ == "__main__":
    main()
