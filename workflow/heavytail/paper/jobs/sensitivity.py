"""The jobs of the target `sensitivity`."""

import pandas as pd

from heavytail.core.runfile import read_runs
from heavytail.paper.sensitivity.pca_comparison import pca_comparison_table
from heavytail.paper.sensitivity.ranks import sensitivity_fit_table, sensitivity_ranks_table
from heavytail.paper.sensitivity.ranks_by_size import ranks_by_size_table
from heavytail.paper.sensitivity.rate_sweep import rate_tables
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table


def rank_readings(job: Job) -> None:
    ranks = sensitivity_ranks_table(map(read_runs, job.input.runs))
    write_table(ranks, job.output.ranks)
    write_table(sensitivity_fit_table(ranks), job.output.fit)


def sweep_rates(job: Job) -> None:
    cut_runs, mi_runs = map(read_runs, job.input.cut_runs), map(read_runs, job.input.mi_runs)
    stations = {"stations": read_table(job.input.stations)} if job.input.stations else {}
    graphs = pd.concat(map(read_table, job.input.graphs))
    fit, tests = rate_tables(cut_runs, mi_runs, job.params.mi_data, graphs, **stations)
    write_table(fit, job.output.fit)
    write_table(tests, job.output.tests)


def rank_by_size(job: Job) -> None:
    table = ranks_by_size_table(read_table(job.input.runs), read_table(job.input.graphs))
    write_table(table, job.output.table)


def compare_pca(job: Job) -> None:
    write_table(pca_comparison_table(read_table(job.input.features)), job.output.table)
