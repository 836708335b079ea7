from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.guarantee_evaluations import plot_guarantee_evaluations
from heavytail.plots.guarantee_ratios import plot_guarantee_ratios
from heavytail.plots.lemma_constants import plot_lemma_constants
from heavytail.plots.runtime_jump import plot_runtime_jump
from heavytail.plots.runtime_onemax import plot_runtime_onemax
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

PLOTS = {
    "runtime_onemax": (plot_runtime_onemax, "runtimes"),
    "runtime_jump": (plot_runtime_jump, "jump_sweep"),
    "lemma_constants": (plot_lemma_constants, "lemma_constants"),
    "guarantee_ratios": (plot_guarantee_ratios, "guarantee_summary"),
    "guarantee_evaluations": (plot_guarantee_evaluations, "guarantee_summary"),
}

with job(snakemake.log[0]):
    for name, path in snakemake.output.items():
        plot, table = PLOTS[name]
        plot(read_table(snakemake.input[table]), path)
