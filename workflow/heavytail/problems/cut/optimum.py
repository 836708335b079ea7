"""The largest directed cut of a graph, with a proof where the limits on work allow one.

Roof duality fixes most vertices. Annealing chooses among the rest, which fall into components, and an integer
program settles each component in which that choice is below the bound.
"""

import logging

import numpy as np
from scipy.sparse.csgraph import connected_components

from heavytail.data.graph import Graph
from heavytail.errors import HeavytailError
from heavytail.problems.cut import optimum_limits as limits
from heavytail.problems.cut.optimum_file import Optimum
from heavytail.problems.cut.optimum_kernels import annealed, rough_bound
from heavytail.problems.cut.optimum_program import program, solve
from heavytail.problems.cut.optimum_roof import Quadratic, persistent, quadratic
from heavytail.problems.cut.plain import recount_function

logger = logging.getLogger(__name__)


def optimum(graph: Graph, direction: str = "stored") -> Optimum:
    """The best set that can be found, its cut, and a bound that no cut exceeds."""
    n = graph.vertices
    arcs = int(graph.degree.sum(dtype=np.int64)) if direction == "both" else graph.arcs
    if n + arcs > limits.FLOW_SIZE:
        logger.info("too large for a maximum flow: the bound is a rough one")
        inside = annealed(graph, direction, np.zeros(n, bool), np.ones(n, bool))
        bound = rough_bound(graph, direction)
    else:
        cut = quadratic(graph, direction)
        fixed, undecided = persistent(cut)
        inside, rest = annealed(graph, direction, fixed, undecided), np.flatnonzero(undecided)
        logger.info("roof duality leaves %d of %d vertices open", len(rest), n)
        inside[rest], added = _settle(cut.given(fixed).among(rest), inside[rest])
        bound = cut.value(fixed) + added
    value = int(recount_function(graph, direction)(inside))
    if value > bound:
        raise HeavytailError(
            f"a cut of {value} exceeds the bound {bound}. This is a fault of heavytail; please report it."
        )
    return Optimum(inside, value, bound)


def _settle(cut: Quadratic, inside: np.ndarray) -> tuple[np.ndarray, int]:
    """Improve a set of open vertices and bound its value, a component at a time, from the smallest."""
    count, component = connected_components(cut.weights)
    doubled = inside * (cut.gains + cut.given(inside).gains)
    values, bounds = (np.bincount(component, terms, count) // 2 for terms in (doubled, cut.gains))
    sizes = np.bincount(component, minlength=count)
    members, ends = np.argsort(component, kind="stable"), np.cumsum(sizes)
    ordered, left = cut.among(members), limits.ALL_ROWS
    for index in sorted(np.flatnonzero(values < bounds), key=sizes.__getitem__):
        if left <= 0:
            break
        span = slice(ends[index] - sizes[index], ends[index])
        part, vertices = ordered.among(span), members[span]
        model = program(part)
        left -= max(limits.LEAST_ROWS, model[1].shape[0]) if model else limits.ROWS
        if model:
            inside[vertices], bounds[index] = solve(part, *model, inside[vertices], int(bounds[index]))
    return inside, int(bounds.sum())
