"""The colours of footprints: how far a solver is from the best, and how many solvers are good."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from heavytail.analysis.gaps import GOOD_GAP

# The largest gap of each class, in percent. They grow darker, so that they also differ in grey.
_CLASSES = {
    0.0: ("best", "#FFD75E"),
    0.1: ("up to 0.1% behind", "#F98E3C"),
    GOOD_GAP: ("up to 1% behind", "#D7191C"),
    10.0: ("up to 10% behind", "#3A3A8C"),
    np.inf: ("over 10% behind", "#000000"),
}
_NO_GAP = "infeasible runs", "#FFFFFF"


def _classes(gaps: pd.Series) -> list[tuple[str, str]]:
    return [next((look for most, look in _CLASSES.items() if gap <= most), _NO_GAP) for gap in gaps.round(9)]


def gap_colours(gaps: pd.Series) -> list[str]:
    return [colour for _, colour in _classes(gaps)]


def gap_keys(gaps: pd.Series) -> list[Patch]:
    """For a legend: the classes up to the furthest that occurs, and at least one beyond 1%."""
    looks = list(_CLASSES.values())
    present = set(_classes(gaps))
    shown = [look for look in (*looks, _NO_GAP) if look in present or look in looks[:4]]
    return [Patch(facecolor=colour, edgecolor="black", linewidth=0.4, label=text) for text, colour in shown]


def count_of_good(gaps: pd.Series) -> str:
    gaps = gaps.round(9)
    return f"best on {(gaps == 0).sum()}, within 1% on {(gaps <= GOOD_GAP).sum()}"


def count_colours(axes: Axes, counts: pd.Series, solvers: int, label: str) -> Any:
    """The colours of these counts of good solvers. It also draws their scale beside the axes."""
    least = min(1, counts.min())
    steps = int(solvers - least + 1)
    scale = ScalarMappable(
        BoundaryNorm(np.arange(steps + 1) + least - 0.5, steps), colormaps["Blues_r"].resampled(steps)
    )
    ticks = MaxNLocator(8, integer=True, min_n_ticks=1)
    axes.figure.colorbar(scale, ax=axes, ticks=ticks, aspect=30, label=label).minorticks_off()
    return scale.to_rgba(counts.to_numpy())
