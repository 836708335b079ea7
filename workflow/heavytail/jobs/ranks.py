"""The job that ranks solvers and tests their differences."""

from heavytail.analysis.basis import basis_of, marked
from heavytail.analysis.gaps import gaps_table, mean_cuts_table
from heavytail.analysis.pairwise import wilcoxon_table
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.significance import friedman_table, nemenyi_table
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table

TABLES = {
    "means": mean_cuts_table,
    "average_ranks": average_ranks_table,
    "gaps": gaps_table,
    "friedman": friedman_table,
    "nemenyi": nemenyi_table,
    "wilcoxon": wilcoxon_table,
}


def rank(job: Job) -> None:
    """The names of the rule's outputs say which of the `TABLES` it makes."""
    runs = read_table(job.input.runs)
    for name, path in vars(job.output).items():
        write_table(marked(TABLES[name](runs), basis_of(runs)), path)
