"""The constant that each bound of §3 needs: pmut's exact time, divided by the bound without its O(). On Jump
it is the largest over the gaps m. A bound holds if its curves stay below a constant as n grows. H is the sum
of k^−β over 1..n. The repaired Lemma 2 is not in the paper: it has 2ⁿ in place of e^(n/e).
"""

import math

import pandas as pd
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from heavytail.core.files import PathLike
from heavytail.paper.plots.theory_panels import panels, size_axis
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("Constants of the lemmas", {"constants": "lemma_constants"}, section="Theory")

_TITLES = {
    "lemma_2": r"Lemma 2: $H\,e^{n/e}\,n^\beta$",
    "lemma_2_repaired": r"Lemma 2, repaired: $H\,2^n\,n^\beta$",
    "lemma_3": r"Lemma 3: $H\,n\,\ln n$",
    "lemma_4": r"Lemma 4: $H\,C(n,m)\,m^\beta$",
    "corollary_1": r"Corollary 1: $H\,m^{\beta-0.5}\,T_\mathrm{opt}$",
}


def plot_lemma_constants(constants: pd.DataFrame, path: PathLike) -> None:
    """One panel for each statement. A bound holds if its curves stay below some constant."""
    statements = [name for name in _TITLES if name in set(constants["statement"])]
    with style.canvas(path, height=0.9 + 1.9 * math.ceil(len(statements) / 3)) as figure:
        if not statements:
            style.explain(figure.subplots(), "The lemmas are about pmut, and theory.operators has none.")
            return
        for axes, statement in zip(panels(figure, len(statements), 3), statements, strict=True):
            cases, wide = constants[constants["statement"] == statement], statement.startswith("lemma_2")
            for (problem, name), rows in cases.groupby(["problem", "operator"]):
                look = style.line(name)
                if problem == "needle":
                    look.update(linestyle=":", markerfacecolor="white")
                axes.plot(rows["n"], rows["log10_constant" if wide else "constant"], **look)
            size_axis(axes, cases["n"], most=7)
            axes.set_title(_TITLES[statement])
            if wide:
                axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
                axes.yaxis.set_major_formatter(lambda power, _: f"$10^{{{power:g}}}$")
            else:
                axes.set_ylim(0, 1.1 * cases["constant"].max())
        figure.supylabel("Constant needed: exact time / bound")
        figure.suptitle("The bounds of §3 on OneMax (Lemma 3) and on the worst Jump")
        key = Line2D([], [], color=style.GREY, linestyle=":", marker="o", mfc="white", label="on a needle")
        style.operator_legend(
            figure, constants["operator"].unique(), [key] if "lemma_2" in statements else []
        )
