"""Value over proven optimum on the largest synthetic instances, for the EA's operators and for baselines
(hollow) with the same budget. Markers are means, and bars reach from the worst run to the best. The dashed
line is the ratio of Theorems 4.2 (top row) and 5.2. The star has a local optimum of ratio 1/4, which only
many flips at once can leave.
"""

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.paper.plots.theory_panels import PROBLEM_TITLES, algorithm_line, algorithms, panels
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("Ratios to the optimum", {"summary": "guarantee_summary"}, section="Theory")


def plot_guarantee_ratios(summary: pd.DataFrame, path: PathLike) -> None:
    """Mean and range over runs and instances at the largest n, one panel for each problem."""
    largest = summary[summary["n"] == summary["n"].max()]
    names, first = algorithms(largest), largest.iloc[0]
    with style.canvas(path, height=1.4 + 0.42 * len(names), synthetic=True) as figure:
        grid = panels(figure, len(PROBLEM_TITLES), 3, sharex=True)
        for row in range(0, len(grid), 3):
            problems = list(PROBLEM_TITLES)[row : row + 3]
            shown = algorithms(largest[largest["problem"].isin(problems)])
            for axes, problem in zip(grid[row : row + 3], problems, strict=True):
                for case in largest[largest["problem"] == problem].to_dict("records"):
                    place, look = shown.index(case["operator"]), algorithm_line(case["operator"])
                    axes.plot([case["min_ratio"], case["max_ratio"]], [place, place], color=look["color"])
                    axes.plot(case["mean_ratio"], place, **look)
                axes.axvline(first["target"], color="#CC3311", linestyle="--", linewidth=0.8)
                axes.set(title=PROBLEM_TITLES[problem], xlim=(-0.03, 1.05), ylim=(len(shown) - 0.4, -0.6))
                axes.set_yticks([])
            grid[row].set_yticks(range(len(shown)), map(style.label, shown), fontsize=7)
            grid[row].yaxis.grid(False)
        figure.supxlabel("Value / optimum: mean and range of all runs. Dashed: the theorems' 1/3 − ε/n")
        figure.suptitle(f"Ratios within {first['budget']:,} evaluations, n = {first['n']}")
