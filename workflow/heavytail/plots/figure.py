"""How a figure declares itself. Planning reads this, so it imports no library.

The file `plots/<name>.py` is a figure if it sets `FIGURE`. Its docstring is the caption, and its function
`plot_<name>` takes the tables, the value of the wildcard `per` if it has one, and `path`.
"""

import ast
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from heavytail.errors import HeavytailError
from heavytail.runtime.fingerprint import PACKAGE


class Figure(NamedTuple):
    """Write its arguments as plain values. They are read without importing the file, which would be slow."""

    title: str  # in the report; like the caption, it may hold the wildcard in braces
    tables: Mapping[str, str]  # argument of the function → name of a suite's table
    per: str = ""  # `budget`, `operator` or `parameter`, if there is one figure for each
    section: str = "Suites"  # of the report. Every suite gets the figures of this one, if it has their tables


class Declared(NamedTuple):
    name: str
    module: str
    caption: str
    figure: Figure


@cache
def declared_figures(package: str) -> dict[str, Declared]:
    """Those in a folder of the package, such as `plots`, by name."""
    figures = {}
    for file in sorted(PACKAGE.joinpath(*package.split(".")).glob("*.py")):
        if "FIGURE" not in (text := file.read_text(encoding="utf-8")):
            continue
        for statement in (tree := ast.parse(text, file)).body:
            if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "FIGURE":
                figure = _evaluated(statement.value, f"{file}, line {statement.lineno}")
                caption = ast.get_docstring(tree) or ""
                figures[file.stem] = Declared(file.stem, f"{package}.{file.stem}", caption, figure)
    return figures


def _evaluated(call: Any, where: str) -> Figure:
    try:
        keywords = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        figure = Figure(*map(ast.literal_eval, call.args), **keywords)
    except (AttributeError, TypeError, ValueError) as error:
        raise HeavytailError(f"{where}: write FIGURE = Figure(…) with plain values ({error}).") from None
    if figure.per not in ("", "budget", "operator", "parameter"):
        raise HeavytailError(f"{where}: per is budget, operator or parameter, not {figure.per!r}.")
    return figure
