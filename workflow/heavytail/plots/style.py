"""What all figures share: the setting `figures`, names as plain text, legends, and saving.

with canvas("figure.pdf") as figure:
    axes = figure.subplots()
    axes.plot(x, y, **line("pmut_1.5"))
    operator_legend(figure, ["pmut_1.5"])
"""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from textwrap import fill, wrap
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cbook import is_math_text
from matplotlib.colors import is_color_like
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.mathtext import MathTextParser

from heavytail.analysis.appearance import Appearance
from heavytail.analysis.labels import code_point, parts_of, warn_of_missing
from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError
from heavytail.plots.looks import Look, Looks

WIDTH = 6.5  # inches: the text width of a page
MOST_PANELS = 12
GREY = "#666666"

_SYMBOLS = {"beta": "β", "lambda": "λ", "mu": "μ"}
_FONT = "DejaVu Sans"  # comes with matplotlib, so every machine draws the same
_FORMULA_FONT = "STIXGeneral"  # where matplotlib finds the signs of a formula that the other lacks
_SETTINGS: dict[Any, Any] = {
    "font.family": _FONT,
    "font.size": 8,
    "axes.titlesize": 8.5,
    "figure.titlesize": 9.5,
    "figure.labelsize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.8,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "figure.dpi": 200,
    "text.hinting": "none",  # so that text measures the same in every format
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "heavytail",
}
_UNDATED: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}

NARROW = 5.0  # inches; a narrower figure gets smaller text
_SMALLER: dict[Any, Any] = {"font.size": 7, "axes.titlesize": 7, "figure.titlesize": 8, "figure.labelsize": 7}

_appearance, _looks, _caveat, _is_synthetic = Appearance(), Looks(), "", False
_warned: set[str] = set()  # the names and labels with missing characters, so that a figure names each once


@contextmanager
def using(appearance: Appearance, caveat: str = "", synthetic: bool = False) -> Iterator[None]:
    """Draw as the setting `figures` says. The caveat stands above each figure, whatever that setting says."""
    global _appearance, _looks, _caveat, _is_synthetic
    for name, colour in appearance.colours.items():
        if not is_color_like(colour):
            raise HeavytailError(
                f"setting figures.colours.{name}: {colour!r} is no colour, such as '#0072B2'."
            )
    for name, text in appearance.labels.items():
        try:
            for formula in (part.text for part in parts_of(text) if part.is_formula):
                MathTextParser("path").parse(f"${_without_missing(formula, _FORMULA_FONT)}$")
        except ValueError as error:
            cause = str(error).strip().splitlines()[-1]
            raise HeavytailError(f"setting figures.labels.{name}: cannot draw {text}: {cause}") from error
    before = _appearance, _looks, _caveat, _is_synthetic
    _appearance, _looks, _caveat, _is_synthetic = (
        appearance,
        Looks(appearance.solvers or appearance.order),
        caveat,
        synthetic,
    )
    _warned.clear()
    try:
        yield
    finally:
        _appearance, _looks, _caveat, _is_synthetic = before


def is_synthetic() -> bool:
    """Whether the data of the job's suite are made up."""
    return _is_synthetic


def shown(solvers: Iterable[str]) -> list[str]:
    """Those of these solvers that figures show, in their order."""
    return _appearance.shown(solvers)


def in_order(instances: Iterable[str]) -> list[str]:
    return _appearance.in_order(instances)


def width() -> float:
    """Of a figure, in inches."""
    return _appearance.width or WIDTH


def look(solver: str) -> Look:
    return _looks[solver]._replace(color=_appearance.colours.get(solver, _looks[solver].color))


def quantity(name: str) -> str:
    """The name of a parameter, or of a recorded number."""
    return plain(_SYMBOLS.get(name, name))


def has_label(name: str) -> bool:
    return name in _appearance.labels


def spelled(name: str) -> str:
    """With the defaults in which it differs from other names."""
    return _appearance.spelled(name)


def label(name: str, longest: int = 40, is_family: bool = False) -> str:
    """A solver's or an instance's name in a figure. Parameters are cut last: a sweep differs in them."""
    if name in _appearance.labels:
        return _with_formulas(_appearance.labels[name])
    stem, parameters = _stem_and_parameters(_drawable(name if is_family else spelled(name)))
    return plain(stem, max(longest - len(parameters), longest // 3)) + plain(
        parameters, max(40, longest - 20)
    )


def _with_formulas(label: str) -> str:
    """A user's label, which may also have several lines."""
    drawn, missing = "", []
    for text, is_formula in parts_of(label):
        if is_formula:
            drawn += f"${_without_missing(text, _FORMULA_FONT)}$"
            missing += _missing(text, _FORMULA_FONT)
        else:
            drawn += "\n".join(plain(_without_missing(line)) for line in text.split("\n"))
            missing += _missing(text.replace("\n", ""))
    _warn(label, missing)
    return drawn


def panel_title(name: str, is_family: bool = False) -> str:
    """An instance's name above its panel. Parameters that would make it too wide get lines of their own."""
    if name in _appearance.labels or len(text := name if is_family else spelled(name)) <= 20:
        return label(name, is_family=is_family)
    stem, parameters = _stem_and_parameters(_drawable(text))
    return "\n".join([plain(stem, 30), *map(plain, wrap(parameters, 30))])


def _stem_and_parameters(name: str) -> tuple[str, str]:
    stem = name.partition("(")[0]
    return stem, name[len(stem) :]


def line(solver: str) -> dict[str, Any]:
    """Keywords for `Axes.plot` and `Axes.errorbar`: colour, marker, dashes and label."""
    return look(solver)._asdict() | {"label": label(solver)}


def plain(text: str, longest: int | None = None) -> str:
    """Text that matplotlib draws as it is, never as mathtext; cut in the middle if longer than `longest`."""
    text = _drawable(text)
    if longest and len(text) > longest:
        text = f"{text[: longest // 2]}…{text[len(text) - (longest - 1) // 2 :]}"
    return text.replace("$", r"\$")


def _drawable(text: str) -> str:
    """With code points, and a warning, for the characters that the font lacks."""
    text = unicodedata.normalize("NFC", text)
    _warn(text, _missing(text))
    return _without_missing(text)


def _missing(text: str, *more_fonts: str) -> list[str]:
    fonts = [get_font(findfont(name)) for name in (_FONT, *more_fonts)]
    return [
        character
        for character in text
        if unicodedata.category(character) in ("Cc", "Co", "Zl", "Zp")  # controls, private signs, line ends
        or not any(font.get_char_index(ord(character)) for font in fonts)
    ]


def _without_missing(text: str, *more_fonts: str) -> str:
    return text.translate(
        {ord(character): code_point(character) for character in _missing(text, *more_fonts)}
    )


def _warn(text: str, missing: list[str]) -> None:
    if missing and text not in _warned:
        _warned.add(text)
        warn_of_missing(text, missing, "A figure")


def key(solver: str) -> Line2D:
    """For a legend."""
    return Line2D([], [], **line(solver))


def operator_legend(figure: Figure, operators: Iterable[str], extra: Sequence[Artist] = ()) -> None:
    """One legend below all panels: the operators, then any other labelled artists."""
    legend_below(figure, [*map(key, shown(operators)), *extra])


def legend_below(figure: Figure, handles: Sequence[Artist], note: str = "") -> None:
    """A legend below all panels, in as few rows as fit, and a note below that. The figure grows as needed."""
    if not handles:
        return
    size = matplotlib.rcParams["font.size"] / 72
    inches = np.array([size * (4.4 + 0.58 * len(str(handle.get_label()))) for handle in handles])
    for rows in range(1, len(handles) + 1):
        columns = math.ceil(len(handles) / rows)
        if sum(column.max() for column in np.array_split(inches, columns)) < figure.get_figwidth():
            break
    legend = figure.legend(handles=handles, loc="outside lower center", ncols=columns, columnspacing=1.2)
    figure.set_figheight(figure.get_figheight() + 1.35 * size * max(0, rows - 2))
    if note and _appearance.notes:
        lines = _wrapped(plain(note), figure.get_figwidth(), 72 * size)
        height = 1.3 * size * len(lines.splitlines())
        figure.set_figheight(figure.get_figheight() + height)
        share = height / figure.get_figheight()
        figure.text(0.5, share, lines, color=GREY, ha="center", va="top")
        legend.set(bbox_to_anchor=(0, share, 1, 1 - share), in_layout=False)
        top = legend.get_window_extent().y1 / figure.bbox.height
        figure.set_layout_engine("constrained", rect=(0, top, 1, 1 - top))


def note(figure: Figure, text: str) -> None:
    """Grey text below a figure without a legend, unless notes are turned off. The figure grows by it."""
    if text and _appearance.notes:
        size = matplotlib.rcParams["figure.labelsize"]
        figure.supxlabel(lines := _wrapped(text, figure.get_figwidth(), size), color=GREY)
        figure.set_figheight(figure.get_figheight() + 1.3 * size / 72 * len(lines.splitlines()))


def _wrapped(text: str, inches: float, size: Any) -> str:
    if is_math_text(text):
        return text
    letters = int(inches * 72 / (0.55 * float(size)))
    return "\n".join(fill(part, letters, break_long_words=False) for part in text.splitlines())


def panels(figure: Figure, count: int, **shared: Any) -> list[Axes]:
    """A grid of as many columns as suit the width. It sets the figure's height."""
    columns = min(math.ceil(math.sqrt(count)), 3, int(figure.get_figwidth() / 1.6) if count > 2 else 2)
    columns = 1 if count == 2 and figure.get_figwidth() < NARROW else columns
    rows = math.ceil(count / columns)
    figure.set_figheight(1.1 + rows * np.clip(0.75 * figure.get_figwidth() / columns, 1.3, 2.9))
    grid = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for spare in grid[count:]:
        spare.remove()
    return grid[:count]


def explain(axes: Axes, reason: str, width: int = 60) -> None:
    """Say why there is nothing to draw."""
    axes.set_axis_off()
    text = "\n".join(map(plain, fill(reason, width).splitlines()))
    axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes)


@contextmanager
def blank(width: float, height: float) -> Iterator[Figure]:
    """A figure in the shared style, whatever a matplotlibrc says."""
    with matplotlib.style.context(["default", _SETTINGS, _SMALLER if width < NARROW else {}]):
        figure = Figure(figsize=(width, height), layout="constrained")
        FigureCanvasAgg(figure)  # which remembers how large texts are
        yield figure


@contextmanager
def canvas(
    path: PathLike, width: float = WIDTH, height: float = 4.0, *, synthetic: bool | None = None
) -> Iterator[Figure]:
    """A blank figure that is saved when the block ends. A width in the settings replaces this one.

    `synthetic` says whether its data are made up, if that is not as for the job's suite.
    """
    chosen = _appearance.width or width
    with blank(chosen, height * (chosen / width) ** 0.15) as figure:
        yield figure
        _fit_texts(figure, _is_synthetic if synthetic is None else synthetic)
        save(figure, path)


def _fit_texts(figure: Figure, synthetic: bool) -> None:
    """Wrap titles and labels. That the data are synthetic is said even where titles are turned off."""
    title, inches = figure.get_suptitle() if _appearance.titles else "", figure.get_figwidth()
    if synthetic:
        title = f"{title} (synthetic data)" if title else "Synthetic data"
    size = matplotlib.rcParams["figure.titlesize"]
    caveat = _wrapped(_caveat, inches, size)
    title = "\n".join(filter(None, [_wrapped(title, inches, size), caveat]))
    figure.suptitle(title, in_layout=bool(title))
    figure.set_figheight(figure.get_figheight() + 1.2 * size / 72 * len(caveat.splitlines()))
    if (inches < NARROW or len(figure.axes) > 2) and (engine := figure.get_layout_engine()):
        engine.execute(figure)
        for axes in figure.axes:
            across, down = (pixels / figure.dpi + 0.1 for pixels in (axes.bbox.width, axes.bbox.height))
            for text, room in ((axes.title, across), (axes.xaxis.label, across), (axes.yaxis.label, down)):
                text.set_text(_wrapped(text.get_text(), room, text.get_fontsize()))


def save(figure: Figure, path: PathLike) -> None:
    """Write a figure whole or not at all, with text as text, and the same bytes on a rerun."""
    kind = Path(path).suffix.removeprefix(".").lower()
    if kind not in _UNDATED:
        raise HeavytailError(f"{path}: a figure's name ends in .pdf, .png or .svg")
    with matplotlib.rc_context(_SETTINGS), atomic_write(path) as file:
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)  # or else `savefig` draws everything twice
        figure.savefig(file, format=kind, metadata=_UNDATED[kind])
