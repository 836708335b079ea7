"""Figure 2 of the paper, after 100,000 evaluations. Each point is a graph, placed by the first two principal
components of its features, and its shape is its family. (a) and (b) show how far an operator's mean cut is
from the best of the seven; the paper marks all that are within 1%, which are the warm colours here. (c)
counts the operators within 1%. The paper's graphs are placed by the features that Network Repository
publishes, as in the paper, and the axes are then compressed away from 0.
"""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from heavytail.analysis.gaps import difficulty, gaps_to_best
from heavytail.core.files import PathLike
from heavytail.paper.five_results.graphs import caveats, is_synthetic
from heavytail.paper.readings import LONG, OPERATORS, UNIF
from heavytail.plots import plane, standings, style
from heavytail.plots.figure import Figure

FIGURE = Figure("Figure 2", {"ranks": "graph_ranks", "graphs": "paper_graphs"}, section="Five results")

_FOOTPRINTS = UNIF, "pmut_3.5"
_NOT_RUN = {"marker": ".", "linestyle": "", "color": "#999999", "label": "not run"}


def plot_figure2(ranks: pd.DataFrame, graphs: pd.DataFrame, path: PathLike) -> None:
    """Two footprints, and the difficulty."""
    means = ranks[ranks["evaluations"] == LONG].pivot(index="graph", columns="operator", values="mean")
    gaps = pd.DataFrame(gaps_to_best(means), means.index, means.columns).assign(good=difficulty(means))
    placed, is_narrow = graphs.dropna(subset="pc1"), style.width() < style.NARROW
    points, not_run = placed.join(gaps, on="graph", how="inner"), placed[placed["runs"] == 0]
    with style.canvas(
        path, style.width(), 8.6 if is_narrow else 4.0, synthetic=is_synthetic(graphs)
    ) as figure:
        if points.empty:
            return style.explain(figure.subplots(), "No PCA: it needs 3 graphs whose features differ.")
        panels = figure.subplots(*((3, 1) if is_narrow else (1, 3)), sharex=True, sharey=True)
        for axes, letter, operator in zip(panels, "ab", _FOOTPRINTS, strict=False):
            counts = standings.count_of_good(points[operator])
            axes.set_title(f"({letter}) {style.label(operator)} footprint\n{counts}", size=7.5)
            plane.draw_points(axes, points, standings.gap_colours(points[operator]), size=18)
        panels[2].set_title("(c) Instance difficulty" + ("" if is_narrow else "\n"), size=7.5)
        colours = standings.count_colours(panels[2], points["good"], len(OPERATORS), "operators within 1%")
        families = plane.draw_points(panels[2], points, colours, size=18)
        for axes in panels:
            axes.plot(not_run["pc1"], not_run["pc2"], **_NOT_RUN)  # type: ignore[arg-type]
            _label(axes, placed)
        keys = standings.gap_keys(points[list(_FOOTPRINTS)].stack())
        absent = [Line2D([], [], **_NOT_RUN)] if len(not_run) else []  # type: ignore[arg-type]
        style.legend_below(figure, [*keys, *families, *absent], note=_note(graphs, len(points)))
        plane.name_points([(axes, placed) for axes in panels], most=3)


def _label(axes: Axes, placed: pd.DataFrame) -> None:
    if (placed["features"] == "published").all():  # the outlier would leave no room for the others
        axes.set_xscale("asinh", linear_width=0.8)
        axes.set_yscale("asinh", linear_width=0.5)
        axes.set_xticks([-1, 0, 1, 3, 10])
        axes.set_yticks([-10, -3, -1, 0, 1, 3])
        axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}".replace("-", "−"))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}".replace("-", "−"))
        axes.minorticks_off()
    plane.label_components(axes, *placed[["pc1_explained", "pc2_explained"]].iloc[0])
    axes.margins(0.06)
    axes.label_outer()


def _note(graphs: pd.DataFrame, count: int) -> str:
    sentence = (
        f"{count} graph{'s' if count > 1 else ''} after {LONG:,} evaluations, placed by the features that "
    )
    if (graphs["features"] == "published").all():
        sentence += "Network Repository publishes for our catalog. The axes are compressed away from 0."
    else:
        sentence += "we compute."
    return f"{sentence} {caveats(graphs)}".strip()
