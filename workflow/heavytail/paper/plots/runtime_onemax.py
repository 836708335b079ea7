"""Expected evaluations until the optimum of OneMax, the start included. Lines are exact, from the Markov
chain. Markers are means of simulated runs, with two standard errors. On the right, a curve that levels off
means Θ(n log n).
"""

import numpy as np
import pandas as pd

from heavytail.core.files import PathLike
from heavytail.paper.plots.theory_panels import infinite_note, size_axis
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("Time on OneMax", {"runtimes": "runtimes"}, section="Theory")


def plot_runtime_onemax(runtimes: pd.DataFrame, path: PathLike) -> None:
    """Exact times as lines and simulated means as markers: as they are, and over n ln n."""
    times = runtimes[runtimes["problem"] == "onemax"]
    with style.canvas(path, height=3.4) as figure:
        absolute, relative = figure.subplots(1, 2)
        for name, rows in times.groupby("operator"):
            look = style.look(str(name))
            for axes, unit in ((absolute, 1), (relative, rows["n"] * np.log(rows["n"]))):
                exact = rows["exact"].where(rows["log10_exact"] < 100) / unit
                axes.plot(rows["n"], exact, color=look.color, linestyle=look.linestyle, marker="_")
                error = 2 * rows["standard_error"].fillna(0) / unit
                simulated = style.line(str(name)) | {"linestyle": "none", "elinewidth": 0.6}
                axes.errorbar(rows["n"], rows["mean"] / unit, error, **simulated)
        for axes, label in (
            (absolute, "Expected evaluations"),
            (relative, "Expected evaluations / (n ln n)"),
        ):
            size_axis(axes, times["n"])
            axes.set_ylabel(label)
            axes.grid()
        if (times["log10_exact"] < 100).any():
            absolute.set_yscale("log")
        relative.set_ylim(bottom=0)
        title = "OneMax: exact times (lines) and simulated means ± 2 standard errors (markers)"
        figure.suptitle(title + infinite_note(times[times["log10_exact"] >= 100], "above 10¹⁰⁰ or infinite"))
        style.operator_legend(figure, times["operator"].unique())
