"""Where Figure 2's outlier comes from. The first three rows project the features that Network Repository
published for the 67 graphs that stand for the paper's: as they are, without web-BerkStan, and with the
features of web-webbase-2001, a web graph of about the size of the sample that the site delivers, in its
place. The last row projects this study's graphs. The paper does not say that it took logarithms, so both
scales are shown. An outlier lies far from all other points.
"""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.paper.sensitivity.pca_comparison import OUTLIER
from heavytail.plots import plane, style
from heavytail.plots.figure import Figure

FIGURE = Figure("Published features", {"comparison": "pca_comparison"}, section="Sensitivity")

_VARIANTS = {
    "published": "Published features",
    "published_without": f"Published, without {OUTLIER}",
    "published_sample": f"Published, a sample-sized {OUTLIER}",
    "ours": "This study's graphs and features",
}
_SCALES = {"raw": "counts as they are", "log": "logarithms of counts"}
_GROUPS: dict[str, dict[str, Any]] = {
    "socfb-*": {"color": "#44AA99", "marker": "o", "markersize": 3},
    "other graphs": {"color": style.GREY, "marker": "s", "markersize": 3, "fillstyle": "none"},
    OUTLIER: {"color": "#AA4499", "marker": "*", "markersize": 8},
}


def plot_pca_comparison(comparison: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `pca_comparison`. Only the last row shows the study's own graphs."""
    titles = _VARIANTS | ({"ours": "This study's graphs (synthetic data)"} if style.is_synthetic() else {})
    drawn = []
    with style.canvas(path, height=9.0, synthetic=False) as figure:
        panels = figure.subplots(len(_VARIANTS), len(_SCALES))
        for axes, ((variant, scale), points) in zip(
            panels.flat, comparison.groupby(["variant", "scale"], sort=False), strict=True
        ):
            axes.set_title(f"{titles[variant]}\n{_SCALES[scale]}")
            if points["pc1"].isna().any():
                style.explain(axes, points["note"].iloc[0], 35)
            else:
                _panel(axes, points)
                drawn.append((axes, points))
        style.legend_below(figure, panels[0, 0].get_lines())
        plane.name_points(drawn, most=4)


def _panel(axes: Axes, points: pd.DataFrame) -> None:
    facebook, outlier = points["graph"].str.startswith("socfb-"), points["graph"] == OUTLIER
    for (name, look), members in zip(_GROUPS.items(), (facebook, ~facebook & ~outlier, outlier), strict=True):
        rows = points[members]
        axes.plot(rows["pc1"], rows["pc2"], linestyle="", markeredgewidth=0.6, label=name, **look)
    plane.label_components(axes, *points[["pc1_explained", "pc2_explained"]].iloc[0])
