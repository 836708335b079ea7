"""The jobs that rank solvers and test their differences."""

from heavytail.analysis.gaps import gaps_table, mean_cuts_table
from heavytail.analysis.pairwise import wilcoxon_table
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.significance import friedman_table, nemenyi_table
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table


def rank_operators(job: Job) -> None:
    runs = read_table(job.input.runs)
    write_table(mean_cuts_table(runs), job.output.means)
    write_table(average_ranks_table(runs), job.output.ranks)
    write_table(gaps_table(runs), job.output.gaps)
    write_table(friedman_table(runs), job.output.friedman)
    write_table(nemenyi_table(runs), job.output.nemenyi)


def test_pairs(job: Job) -> None:
    write_table(wilcoxon_table(read_table(job.input.runs)), job.output.table)


def rank_suite(job: Job) -> None:
    runs = read_table(job.input.runs)
    write_table(average_ranks_table(runs), job.output.average_ranks)
    write_table(friedman_table(runs), job.output.friedman)
    write_table(nemenyi_table(runs), job.output.nemenyi)
    write_table(wilcoxon_table(runs), job.output.wilcoxon)
