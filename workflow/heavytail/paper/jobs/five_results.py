"""The jobs for the paper's five results, but for its figures."""

from pathlib import Path

import pandas as pd

from heavytail.analysis.appearance import Appearance
from heavytail.core.files import write_text
from heavytail.paper.claims.claim import Evidence
from heavytail.paper.claims.graph_ranks import graph_ranks_table
from heavytail.paper.five_results.graphs import paper_graphs_table
from heavytail.paper.five_results.latex import latex_of
from heavytail.paper.five_results.tables import TABLES
from heavytail.reporting.pages import TEMPLATES, write_page
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table


def _joined(paths: list[str]) -> pd.DataFrame:
    return pd.concat(map(read_table, paths), ignore_index=True)


def rank_graphs(job: Job) -> None:
    tables = {"graphs": _joined(job.input.graphs), "dicut_runs": _joined(job.input.runs)}
    write_table(graph_ranks_table(Evidence(tables, own_operators=job.params.own_operators)), job.output.ranks)


def choose_graphs(job: Job) -> None:
    tables = _joined(job.input.graphs), read_table(job.input.ranks), read_table(job.input.features)
    write_table(paper_graphs_table(*tables, job.params.direction, job.params.left_out), job.output.graphs)


def write_result(job: Job) -> None:
    table, shown = TABLES[job.wildcards.table]
    sources, path = (read_table(job.input.ranks), read_table(job.input.graphs)), job.output.table
    if Path(path).suffix == ".csv":
        write_table(table(*sources), path)
    else:
        write_text(latex_of(shown(*sources), Appearance(**job.params.appearance)), path)


def write_section(job: Job) -> None:
    """The start of the study's page."""
    sources = list(map(read_table, job.input.sources))
    tables = {name: shown(*sources) for name, (_, shown) in TABLES.items()} if sources else {}
    figures = [Path(file).name for file in job.input.figures]
    page = TEMPLATES.get_template("five_results.html").render(tables=tables, figures=figures)
    write_page(page, job.output.section)
