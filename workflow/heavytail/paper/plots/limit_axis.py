"""The x axis of the figures on mutual information."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator


def limit_axis(axes: Axes, k: pd.Series, ticks: int = 8) -> None:
    margin = max(0.04 * (k.max() - k.min()), 0.5)
    axes.set(xlabel="k (most stations allowed)", xlim=(k.min() - margin, k.max() + margin))
    axes.xaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    axes.grid(axis="y")
