"""What the axes of the footprints mean. Left and middle: the weight of each standardized feature (a graph's
counts as logarithms) in the first two principal components. An instance with a large value of a feature lies
towards the side that its bar points to. Right: the share of the features' variance in each component; the
footprints show the first two.
"""

import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("loadings and variance", {"loadings": "pca_loadings", "variance": "pca_variance"})

_BARS = "#44AA99"


def plot_pca_loadings(loadings: pd.DataFrame, variance: pd.DataFrame, path: PathLike) -> None:
    """Draw the tables `pca_loadings` and `pca_variance`."""
    is_narrow = style.width() < style.NARROW
    with style.canvas(path, height=5.8 if is_narrow else 3.3) as figure:
        figure.suptitle("Principal components of the features")
        if variance["explained"].isna().any():
            style.explain(figure.subplots(), variance["note"].iloc[0])
            return
        first, second, scree = figure.subplot_mosaic("ab;ab;cc" if is_narrow else "aabbccc").values()
        reach = 1.1 * loadings[["pc1", "pc2"]].abs().max(axis=None)
        for number, axes in enumerate((first, second), 1):
            axes.barh(
                loadings["feature"].str.replace("_", " ").map(style.plain),
                loadings[f"pc{number}"],
                color=_BARS,
            )
            axes.axvline(0, color="black", linewidth=0.6)
            axes.set(title=f"PC {number}", xlabel="loading", xlim=(-reach, reach))
            axes.set_ylim(len(loadings) - 0.5, -0.5)
            axes.grid(axis="y")
        second.tick_params(labelleft=False)
        _scree(scree, variance)


def _scree(axes: Axes, variance: pd.DataFrame) -> None:
    component, percent = variance["component"], 100 * variance["explained"]
    axes.bar(component, percent, color=_BARS, label="each")
    axes.plot(component, percent.cumsum(), color="black", marker=".", label="cumulative")
    axes.set(title="Explained variance", xlabel="component", ylabel="share of variance (%)", ylim=(0, 103))
    axes.set_xticks(component[:: 1 + len(component) // 8])
    axes.legend(loc="center right")
