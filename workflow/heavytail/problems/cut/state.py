"""The directed cut as the algorithms see it, with the same values as recounting."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, inlined
from heavytail.compiling.instructions import prefetch
from heavytail.data.graph import Graph
from heavytail.problems.cut.plain import recount_function
from heavytail.problems.cut.presumption import Presumed, presumed_on, run_presuming
from heavytail.problems.cut.pricing import FEW, cut_after, few_flips_bound
from heavytail.problems.cut.table import (
    CACHED,
    Arcs,
    Cut,
    arcs_of,
    empty_cut,
    fill,
    flip,
    look_up,
    prefetch_neighbours,
    prefetch_row,
    prefetch_vertex,
    row_sum,
)
from heavytail.problems.interface import Instance
from heavytail.search import rng
from heavytail.search.mutation import Chance, draw_count, draw_flips, likely_place


class CutState(NamedTuple):
    arcs: Arcs
    cut: Cut
    presumed: Presumed

    def reset(self, bits: np.ndarray) -> int:
        return fill(self.arcs, self.cut, bits)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        if len(flips) == 1:
            return value + look_up(self.cut, flips[0])[1]
        if len(flips) == 0:
            return value
        if len(flips) <= FEW:
            bound = value + few_flips_bound(self.arcs, self.cut, flips, len(flips))
            if bound < floor:
                return bound
        return cut_after(self.arcs, self.cut, self.presumed, flips, value, float(floor))

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        if len(flips) == 1:
            flip(self.arcs, self.cut, flips[0])
        else:
            _flip_many(self.arcs, self.cut, flips)

    def around_run(self, run: Callable[[], Any]) -> Any:
        return run_presuming(self.arcs, self.presumed, run)

    def skip_losers(self, chance: Chance, most: int) -> tuple[int, int]:
        """Most steps end here, and in a loop of their own the random state stays in a register."""
        state, first, permutation = rng.load(chance.stream), chance.step[0], chance.permutation
        step, last = first, first + most
        while True:
            count, state = draw_count(state, chance.law, step)
            state = draw_flips(state, permutation, count)
            if len(permutation) > CACHED:
                _prefetch_steps(self.arcs, self.cut, state, permutation)
            step += 1
            if ((count > FEW) | (step > last)) or (
                (few_flips_bound(self.arcs, self.cut, permutation, count) >= 0) & (count > 0)
            ):
                break
        prefetch(self.arcs.neighbours, self.arcs.offsets[permutation[0]])
        rng.store(state, chance.stream)
        chance.step[0] = step
        return step - first - 1, count


@inlined
def _prefetch_steps(arcs: Arcs, cut: Cut, state: rng.State, permutation: np.ndarray) -> None:
    """A flip reads the permutation, then the tables, then a row. Ask for each a step before the next."""
    prefetch_vertex(arcs, cut, permutation[0])
    prefetch_vertex(arcs, cut, permutation[1])
    prefetch(permutation, likely_place(state, len(permutation), 3))
    prefetch_vertex(arcs, cut, permutation[likely_place(state, len(permutation), 2)])
    prefetch_neighbours(arcs, permutation[likely_place(state, len(permutation), 1)])


@helper
def _flip_many(arcs: Arcs, cut: Cut, flips: np.ndarray) -> None:
    for index in range(len(flips)):
        prefetch_row(arcs, cut, flips, index)
        flip(arcs, cut, flips[np.uint64(index)])


class TablelessCut(NamedTuple):
    """Prices each flip from its row, and so has nothing to keep true."""

    arcs: Arcs
    cut: Cut

    def reset(self, bits: np.ndarray) -> int:
        return fill(self.arcs, self.cut, bits)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        for vertex in flips:
            bits[vertex] ^= 1
            value += (2 * np.int64(bits[vertex]) - 1) * (
                self.arcs.out[vertex] - row_sum(self.arcs, vertex, bits)
            )
        for vertex in flips:
            bits[vertex] ^= 1
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        pass


def cut_instance(graph: Graph, direction: str, arcs: Arcs | None = None) -> Instance:
    form = arcs or arcs_of(graph, direction)
    return Instance(
        graph.vertices,
        recount_function(graph, direction),
        lambda: CutState(form, empty_cut(form), presumed_on(form)),
        np.int64,
        tableless_state=lambda: TablelessCut(form, empty_cut(form)),
        submodular=True,
        structure=cache(partial(_form, graph, direction)),
        effort=min(2000 * graph.vertices, 10**7),
    )


def _form(graph: Graph, direction: str) -> Any:
    from heavytail.problems import structure  # SciPy is slow to import
    from heavytail.problems.cut.sweeps import rows_of

    n, edges = graph.vertices, int(graph.degree.sum(dtype=np.int64)) // 2
    if 2 * edges > structure.MOST_ENTRIES:
        cover = structure.at_most(edges, n)
    else:
        tails, heads = graph.arc_list(direction)
        cover = structure.cover_of_arcs(n, tails, heads, np.ones(len(tails)))
    return structure.CutForm(cover, rows_of(graph, direction))
