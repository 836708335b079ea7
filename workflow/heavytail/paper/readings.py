"""The paper's experiments, and the ways to read them that `sensitivity` tries. Rules import this."""

from collections.abc import Collection, Iterable, Mapping

from heavytail.data import china2019
from heavytail.data.catalog import GraphSource
from heavytail.data.series_sources import DEMO
from heavytail.errors import HeavytailError
from heavytail.paper.graphs import candidates, paper_graphs

BETAS = ("1.5", "2.5", "3.5")
FMUT = tuple(f"fmut_{beta}" for beta in BETAS)
PMUT = tuple(f"pmut_{beta}" for beta in BETAS)
UNIF = "unif_1"  # as §6.1 has it, with at least one flip
PLAIN = "unif_1_plain"  # as §2.1 defines it
OPERATORS = (*FMUT, *PMUT, UNIF)
SHORT, LONG = 10_000, 100_000
MI_BUDGETS = (1000, 2500, 5000)

READINGS = (UNIF, "unif_1_shift", PLAIN)
DIRECTIONS = ("stored", "both")
RATES = {rate: f"unif_{rate}" for rate in (1, 2, 3, 4, 5, 6, 8)}  # each bit flips with probability rate/n

# Each pmut, and an operator that lacks one thing which may explain its lead: the tail, or the wasted steps.
CONTROLS = [
    *((pmut, fmut + kind) for pmut, fmut in zip(PMUT, FMUT, strict=True) for kind in ("", "_redraw")),
    *((PMUT[0], unif) for unif in RATES.values()),
]
CONTROL_BUDGETS = (1_000, SHORT, LONG)


def repeats_table_2(operators: Collection[str], budgets: Collection[int]) -> bool:
    """Whether a study has the paper's operators and budgets."""
    return {*OPERATORS, SHORT, LONG} <= {*operators, *budgets}


def check_extra(graphs: Collection[str], controls: bool, has_table_2: bool) -> None:
    """Refuse settings under `extra` that would cost runs and change no verdict."""
    if (graphs or controls) and not has_table_2:
        raise HeavytailError(
            "settings extra.graphs and extra.controls: they need a study of the directed cut with the "
            "paper's seven operators, and the budgets 10000 and 100000."
        )
    if unused := sorted(set(graphs).difference(*candidates(graphs))):
        raise HeavytailError(
            f"setting extra.graphs: {unused[0]} cannot have been among the paper's 67 graphs, so no verdict "
            "would use it. Name it under dicut.graphs."
        )


def with_both_readings(solvers: list[str]) -> list[str]:
    """Those of Figure 3. Beside the paper's seven, it has standard mutation as the paper defines it."""
    return list(dict.fromkeys([*solvers, PLAIN])) if set(OPERATORS) <= set(solvers) else solvers


def is_tested(graphs: Mapping[str, GraphSource], operators: Collection[str], mi_data: str | None) -> bool:
    """Whether a study runs the paper's operators on the paper's data, or on the demo's in their place."""
    has_graphs = any(graph.synthetic or graph.name in paper_graphs() for graph in graphs.values())
    return set(OPERATORS) <= set(operators) and (has_graphs or mi_data in (DEMO, china2019.NAME))


def swept(
    graphs: Mapping[str, GraphSource],
    operators: Collection[str],
    budgets: Collection[int],
    k: Collection[int],
) -> tuple[list[str], list[int]]:
    """The graphs and the k at which the rate is swept: none, unless the study repeats the paper's Table 2."""
    if not repeats_table_2(operators, budgets):
        return [], []
    others, facebook = candidates(graph.name for graph in graphs.values() if not graph.synthetic)
    papers = [slug for slug, graph in graphs.items() if graph.name in others + facebook]
    synthetic = [slug for slug, graph in graphs.items() if graph.synthetic]
    enough_stations = max(k, default=0) >= max(RATES)  # else a rate could exceed 1
    return papers or synthetic, sorted({min(k), max(k)}) if enough_stations else []


def rivals(operators: Iterable[str]) -> list[str]:
    """The operators that each reading of unif_1 is ranked against."""
    return [name for name in operators if name not in READINGS]
