"""What the figures in the plane of the instances' features share."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from heavytail.analysis.pca import PLANE, feature_names, kind_of
from heavytail.plots import style

SIZE = (5.2, 4.4)  # inches
_FONT_SIZE = 6
_CLEARANCE = 4.5  # points around a marker's centre
_SIDES = (
    (1, 0, "left", "center"),
    (-1, 0, "right", "center"),
    (0, 1, "center", "bottom"),
    (0, -1, "center", "top"),
)
_GOLDEN_ANGLE = 2.39996
_FAMILY_MARKERS = "os^DPXv*"


def placed(axes: Axes, features: pd.DataFrame, variance: pd.DataFrame) -> pd.DataFrame | None:
    """The instances with `pc1` and `pc2` as they are drawn, or None. It labels the axes, or says why not.

    If only one or two features vary, they are the axes themselves.
    """
    kind = kind_of(features)
    values = features[feature_names(features)].astype(float)
    varying = list(values.columns[values.max() - values.min() > 1e-6 * values.abs().max()])  # beyond rounding
    if not varying:
        style.explain(axes, f"No feature tells the {kind}s apart. A Problem takes features={{name: number}}.")
        return None
    if len(varying) > 2 and variance["explained"].notna().all():
        label_components(axes, *variance["explained"].iloc[:2])
        return _side_by_side(axes, features[[kind, *PLANE]])
    across, *upward = varying[:2]
    values = values.fillna(values.mean())
    points = features[[kind]].assign(pc1=values[across], pc2=values[upward[0]] if upward else 0.0)
    axes.set(xlabel=style.plain(across), ylabel=style.plain("".join(upward)))
    if not upward:
        axes.set(yticks=[], ylim=(-0.5, 0.5))
    for column, set_scale in zip(PLANE, (axes.set_xscale, axes.set_yscale), strict=True):
        if 0 < 30 * points[column].min() < points[column].max():
            set_scale("log")
    axes.margins(0.15)
    return _side_by_side(axes, points)


def _side_by_side(axes: Axes, points: pd.DataFrame) -> pd.DataFrame:
    """Instances with the same features get a tight spiral around their place, so that none hides another."""
    repeats = points.groupby(PLANE).cumcount()
    if not repeats.any():
        return points
    axes.set_xlabel(f"{axes.get_xlabel()} (equal points are spread a little)")
    offsets = (
        np.sqrt(repeats)
        * np.exp(1j * _GOLDEN_ANGLE * repeats.to_numpy())
        * min(0.015, 0.04 / repeats.max() ** 0.5)
    )
    spread = {}
    for column, shift, axis in zip(
        PLANE, (np.real(offsets), np.imag(offsets)), (axes.xaxis, axes.yaxis), strict=True
    ):
        scale = axis.get_transform()
        drawn = scale.transform(points[column].to_numpy(float))
        spread[column] = scale.inverted().transform(drawn + shift * (np.ptp(drawn) or 1))
    return points.assign(**spread)


def with_columns(points: pd.DataFrame, columns: pd.DataFrame) -> pd.DataFrame:
    return points.merge(columns, on=kind_of(points))


def draw_points(axes: Axes, points: pd.DataFrame, colours: Any, size: float = 34) -> list[Line2D]:
    """Each family has its marker. Returns their keys for a legend, if there are several."""
    names = _short_names(points)
    family = families(names)[names].to_numpy()
    markers = family_markers(pd.Series(family)) if set(family) != {"other"} else {"other": "o"}
    for name, marker in markers.items():
        rows, shades = points[family == name], np.asarray(colours)[family == name]
        axes.scatter(rows["pc1"], rows["pc2"], size, shades, marker=marker, edgecolor="black", linewidth=0.3)
    keys = [
        Line2D([], [], color=style.GREY, linestyle="", marker=marker, label=style.plain(name, 16))
        for name, marker in markers.items()
    ]
    return keys if len(keys) > 1 else []


def label_components(axes: Axes, first: float, second: float) -> None:
    """Name both components, with their shares of the variance."""
    axes.set(xlabel=f"PC 1 ({first:.0%} of variance)", ylabel=f"PC 2 ({second:.0%})")
    axes.margins(0.1)


def families(graphs: Iterable[str]) -> pd.Series:
    """The part of each name before a hyphen, colon or bracket. The rarest families are `other`."""
    prefixes = pd.Series({graph: re.split("[-:(=]", graph)[0] or "other" for graph in graphs})
    counts = prefixes.value_counts().sort_index().sort_values(ascending=False, kind="stable")
    return prefixes.where(prefixes.isin(counts[counts > 1].index[: len(_FAMILY_MARKERS)]), "other")


def family_markers(family: pd.Series) -> dict[str, str]:
    """A marker for each family that occurs. The largest get the plainest."""
    by_size = sorted(set(family) - {"other"}, key=lambda name: (-(family == name).sum(), name))
    markers = dict(zip(by_size, _FAMILY_MARKERS, strict=False))
    return markers | ({"other": "p"} if "other" in set(family) else {})


def name_points(panels: Sequence[tuple[Axes, pd.DataFrame]], most: int = 25) -> None:
    """Name graphs, the most isolated first, where a name covers no marker and no other name.

    Call it last: it lays the figure out.
    """
    figure = panels[0][0].get_figure(root=True)
    assert figure is not None
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    for axes, points in (panel for panel in panels if len(panel[1]) > 1):
        _name_panel(axes, points, most, _CLEARANCE * figure.dpi / 72)


def _name_panel(axes: Axes, points: pd.DataFrame, most: int, radius: float) -> None:
    spots = axes.transData.transform(points[["pc1", "pc2"]].to_numpy())
    # A name keeps further from other markers than from its own, so that it is clear whose it is.
    markers = [Bbox([spot - 1.4 * radius, spot + 1.4 * radius]) for spot in spots]
    names: list[Bbox] = []
    short = _short_names(points)
    nearest = np.sort(np.linalg.norm(spots[:, None] - spots, axis=-1), axis=1)[:, 1]
    for index in np.argsort(-nearest, kind="stable")[:most]:
        graph, x, y = points.iloc[index][[kind_of(points), *PLANE]]
        taken = [*markers[:index], *markers[index + 1 :], *names]
        text = style.label(graph if style.has_label(graph) else short[index], 26)
        if (box := _place(axes, text, (x, y), taken)) is not None:
            names.append(box.padded(0.6 * radius))


def _short_names(points: pd.DataFrame) -> list[str]:
    """Without the problem or file before a colon, if all instances share it."""
    names = list(map(style.spelled, points[kind_of(points)]))
    starts = {match[0] if (match := re.match(r"[^(]*:(?=\D)", name)) else "" for name in names}
    return [name.removeprefix(min(starts)) for name in names] if len(starts) == 1 else names


def _place(axes: Axes, name: str, point: tuple[float, float], taken: list[Bbox]) -> Bbox | None:
    text = axes.annotate(name, point, (0, 0), textcoords="offset points", size=_FONT_SIZE, in_layout=False)
    for dx, dy, ha, va in _SIDES:
        text.set(position=(dx * _CLEARANCE, dy * _CLEARANCE), ha=ha, va=va)
        box = text.get_window_extent()
        if all(axes.bbox.contains(*corner) for corner in box.corners()) and not box.count_overlaps(taken):
            return box
    text.remove()
    return None
