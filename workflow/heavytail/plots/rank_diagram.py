"""The diagram of average ranks, with a bar over those that are within the critical distance."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes

from heavytail.plots import style

_ROW = 0.19  # inches to one unit of y, which runs downwards from the rank axis at 0
_BAR = 0.45  # units of y between bars


def cliques(ranks: Sequence[float], distance: float) -> list[tuple[float, float]]:
    """The first and last rank of each longest stretch of operators within the critical distance."""
    bars: list[tuple[float, float]] = []
    ordered, reached = sorted(ranks), 0
    for first, rank in enumerate(ordered):
        last = sum(other - rank <= distance for other in ordered) - 1
        if last > max(first, reached):
            bars.append((rank, ordered[last]))
            reached = last
    return bars


class RankDiagram(NamedTuple):
    ranks: pd.Series  # of the solvers that are shown, the best first
    solvers: int  # that were ranked
    distance: float  # NaN without a test
    decimals: int = 2  # of a rank

    @property
    def inches(self) -> float:
        """Its height."""
        return _ROW * (self._bottom - self._top)

    @property
    def _bars(self) -> list[tuple[float, float]]:
        return cliques(list(self.ranks), self.distance)

    @property
    def _on_left(self) -> int:
        """In a narrow figure, names on both sides would leave no room for the axis."""
        return len(self.ranks) if style.width() < style.NARROW else (len(self.ranks) + 1) // 2

    @property
    def _first_label(self) -> float:
        return 1.1 + _BAR * len(self._bars)

    @property
    def _top(self) -> float:
        return -3.0 if pd.notna(self.distance) else -1.8

    @property
    def _bottom(self) -> float:
        return self._first_label + self._on_left - 0.4

    def draw(self, axes: Axes) -> None:
        axes.set_axis_off()
        end, distance = max(self.solvers, 2), self.distance
        # With few instances, the ruler is longer than the axis.
        axes.set_xlim(1, max(end, 1 + distance) if pd.notna(distance) else end)
        axes.set_ylim(self._bottom, self._top)
        _rank_axis(axes, end)
        if pd.notna(distance):
            axes.plot([1, 1 + distance], [-1.9, -1.9], color="black", marker="|", clip_on=False)
            axes.text(1 + distance / 2, -2.1, f"CD = {distance:.2f}", ha="center", va="bottom")
        for place, (solver, rank) in enumerate(self.ranks.items()):
            edge, row = (1, place) if place < self._on_left else (end, len(self.ranks) - 1 - place)
            self._solver(axes, str(solver), rank, edge, self._first_label + row)
        for row, bar in enumerate(self._bars):
            ends = (bar[0] - 0.004 * end, bar[1] + 0.004 * end)  # so that a bar over tied solvers shows
            axes.plot(ends, [0.7 + _BAR * row] * 2, color="black", linewidth=2.5, clip_on=False, zorder=3)

    def _solver(self, axes: Axes, solver: str, rank: float, edge: int, y: float) -> None:
        """Its marker is in its own row, where that of a solver with nearly the same rank cannot hide it."""
        look = style.look(solver)
        axes.plot([rank, rank, edge], [0, y, y], color=look.color, clip_on=False)
        axes.plot(rank, y, **look._replace(linestyle="")._asdict(), clip_on=False, zorder=4)
        axes.annotate(
            f"{style.label(solver, 28)} ({rank:.{self.decimals}f})",
            (edge, y),
            (-7 if edge == 1 else 7, 0),
            textcoords="offset points",
            ha="right" if edge == 1 else "left",
            va="center",
        )


def _rank_axis(axes: Axes, end: int) -> None:
    axes.plot([1, end], [0, 0], color="black", linewidth=0.8, clip_on=False)
    axes.vlines(range(1, end + 1), -0.35, 0, color="black", linewidth=0.8, clip_on=False)
    for rank in range(1, end + 1, 1 + int(end / (3 * style.width()))):
        axes.text(rank, -0.5, str(rank), ha="center", va="bottom")
