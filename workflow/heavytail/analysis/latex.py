"""Tables as LaTeX, for the booktabs package."""

from collections.abc import Iterable, Sequence
from itertools import chain
from textwrap import wrap

import pandas as pd

from heavytail.analysis.appearance import Appearance
from heavytail.analysis.labels import parts_of
from heavytail.analysis.latex_text import escape, typeset, warn_of_unprintable
from heavytail.analysis.printed import Cell, Printed, Row

ONE_LINE = 4  # solvers; with more, a cell of the summary has two lines
_NAME_LENGTH = 16  # letters; there, a longer name of an instance takes both lines
_FITTED = r"""% Needs \usepackage{booktabs} and \usepackage{graphicx}. It shrinks to fit the page.
\par\smallskip\begingroup\footnotesize\setlength{\tabcolsep}{SPACINGpt}\sbox0{%
TABLE}%
\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dimexpr\ht0+\dp0>.82\textheight\sbox0{\resizebox*{!}{.82\textheight}{\usebox0}}\fi
\noindent\makebox[\linewidth]{\usebox0}\par
NOTE\endgroup
"""


def label_of(name: str, appearance: Appearance) -> str:
    """Only a label can have formulas, and a name is always text."""
    warn_of_unprintable(appearance.labels.get(name, name))
    return (
        typeset(parts_of(appearance.labels[name]))
        if name in appearance.labels
        else escape(appearance.spelled(name))
    )


def _mark(row: Row) -> str:
    return rf"\,{escape(row.mark)}" if row.mark else ""


def ranks_latex(average_ranks: pd.DataFrame, synthetic: bool, appearance: Appearance) -> str:
    """A row for each operator and a column for each budget, the best rank in bold."""
    ranks = average_ranks.pivot(index="operator", columns="evaluations", values="average_rank")
    best = ranks.min()
    rows = [
        [label_of(str(operator), appearance)]
        + [rf"\textbf{{{rank:.2f}}}" if rank == best[at] else f"{rank:.2f}" for at, rank in row.items()]
        for operator, row in ranks.loc[appearance.shown(ranks.index)].iterrows()
    ]
    notes = [f"All {average_ranks['graphs'].iloc[0]} graphs; ties share the mean rank."]
    return _plain(
        "l" + "r" * len(best), ["operator", *map(budget_of, ranks.columns)], [rows], notes, synthetic
    )


def gaps_latex(gaps: pd.DataFrame, synthetic: bool = False) -> str:
    """A block for each budget, with a row for each comparison."""
    blocks = [
        [
            ["" if place else budget_of(budget), escape(name), *(rf"${gap:z.1f}$\%" for gap in values)]
            for place, (name, *values) in enumerate(rows[["comparison", "min", "mean", "max"]].to_numpy())
        ]
        for budget, rows in gaps.groupby("evaluations")
    ]
    notes = [f"All {gaps[['wins', 'ties', 'losses']].iloc[0].sum()} graphs; in percent of the better cut."]
    return _plain(
        "llrrr", ["budget", "comparison", "min gap", "mean gap", "max gap"], blocks, notes, synthetic
    )


def summary_latex(tables: list[Printed], synthetic: bool, appearance: Appearance) -> str:
    """Each has a row for each instance and a column for each solver."""
    return "".join(_summary(table, synthetic, appearance, len(tables) > 1) for table in tables)


def _summary(table: Printed, synthetic: bool, appearance: Appearance, has_heading: bool) -> str:
    names = {letter: label_of(name, appearance) for letter, name in table.solvers.items()}
    if len(names) > ONE_LINE:
        columns = "l" + "r" * len(names)
        head = [["", *(rf"\rotatebox{{90}}{{{name}}}" for name in names.values())], ["instance", *names]]
        rows = [line for row in table.rows for line in _two_lines(row, appearance)]
    else:
        columns = "l" + r"@{\quad}r@{\,}l" * len(names)
        head = [["instance", *(rf"\multicolumn{{2}}{{c}}{{{name} ({at})}}" for at, name in names.items())]]
        rows = [
            row_of([label_of(row.instance, appearance) + _mark(row), *chain(*map(_cell, row.cells))])
            for row in table.rows
        ]
    if has_heading:
        width = 1 + len(names) * (1 if len(names) > ONE_LINE else 2)
        head.insert(0, [rf"\multicolumn{{{width}}}{{c}}{{{table.heading.capitalize()}}}"])
    sentences = [table.key if appearance.notes else "", table.caveat, "Synthetic data." if synthetic else ""]
    return fitted(tabular(columns, list(map(row_of, head)), [rows], []), " ".join(filter(None, sentences)))


def fitted(table: str, note: str, spacing: int = 2) -> str:
    """A `tabular` that shrinks to the page, with a note below it. `spacing` is in points."""
    below = rf"\smallskip\noindent\parbox{{\linewidth}}{{\scriptsize {escape(note)}}}\par" if note else ""
    before, after = _FITTED.replace("SPACING", str(spacing)).split("TABLE")
    return before + table + after.replace("NOTE", below)


def _two_lines(row: Row, appearance: Appearance) -> list[str]:
    name, rest = label_of(row.instance, appearance), ""
    if row.instance not in appearance.labels and len(text := appearance.spelled(row.instance)) > _NAME_LENGTH:
        name, *others = map(escape, wrap(text, max(_NAME_LENGTH, len(text) * 2 // 3)))
        rest = " ".join(others)
    values, details = zip(*map(_cell, row.cells), strict=True)
    name, rest = (name, rest + _mark(row)) if rest else (name + _mark(row), "")
    lower = [rest, *(rf"\scriptsize {detail}" for detail in details)]
    return [row_of([name, *values]) + "[-2pt]", row_of(lower)]


def _cell(cell: Cell) -> tuple[str, str]:
    value, spread = (escape(text).replace(",", r"\,") for text in (cell.value or "–", cell.spread))
    details = [rf"$\pm${spread}" if spread else "", f"({cell.counted})" if cell.counted else ""]
    beats = rf"\textsuperscript{{{escape(cell.beats)}}}" if cell.beats else ""
    return rf"\textbf{{{value}}}" if cell.is_best else value, r"\,".join(filter(None, details)) + beats


def budget_of(evaluations: int) -> str:
    return f"$t = {evaluations:,}$".replace(",", r"\,")


def _plain(
    columns: str, header: list[str], blocks: Iterable[Sequence[list[str]]], notes: list[str], synthetic: bool
) -> str:
    notes = [*notes, "Synthetic data."] if synthetic else notes
    foot = [row_of([rf"\multicolumn{{{len(columns)}}}{{l}}{{\footnotesize {note}}}"]) for note in notes]
    table = tabular(columns, [row_of(header)], (list(map(row_of, block)) for block in blocks), foot)
    return f"% Needs \\usepackage{{booktabs}}.\n{table}\n"


def tabular(columns: str, head: list[str], blocks: Iterable[list[str]], foot: list[str]) -> str:
    body = [line for block in blocks for line in (r"\midrule", *block)]
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", *head, *body, r"\bottomrule", *foot]
    return "\n".join([*lines, r"\end{tabular}"])


def row_of(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"
