"""Tables 2 and 3 as LaTeX, with our values beside the paper's."""

from itertools import groupby

from heavytail.analysis.appearance import Appearance
from heavytail.analysis.latex import budget_of, fitted, label_of, row_of, tabular
from heavytail.paper.five_results.tables import Shown


def latex_of(table: Shown, appearance: Appearance) -> str:
    columns, head = list(table.cells.columns), []
    for level in range(len(columns[0]) - 1):
        spans = [(key[-1], len(list(same))) for key, same in groupby(heads[: level + 1] for heads in columns)]
        texts = [rf"\multicolumn{{{width}}}{{c}}{{{_head(name, appearance)}}}" for name, width in spans]
        ends = [1 + sum(width for _, width in spans[: place + 1]) for place in range(len(spans))]
        rules = (
            rf"\cmidrule(lr){{{end - width + 1}-{end}}}" for end, (_, width) in zip(ends, spans, strict=True)
        )
        head += [row_of(["", *texts]), "".join(rules)]
    head.append(row_of([table.corner, *(heads[-1] for heads in columns)]))
    rows = [
        row_of(
            [label_of(str(name), appearance), *(f"${value:z.1f}$".replace("inf", r"\infty") for value in row)]
        )
        for name, row in table.cells.iterrows()
    ]
    sentences = ["Synthetic data." if table.synthetic else "", table.note if appearance.notes else ""]
    return fitted(
        tabular("l" + "r" * len(columns), head, [rows], []), " ".join(filter(None, sentences)), spacing=5
    )


def _head(name: int | str, appearance: Appearance) -> str:
    if isinstance(name, str):
        return " vs ".join(label_of(part, appearance) for part in name.split(" vs "))
    return budget_of(name)
