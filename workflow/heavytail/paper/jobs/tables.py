"""The jobs for the further tables of the paper's two suites."""

from heavytail.analysis import anytime, latex
from heavytail.analysis.appearance import Appearance
from heavytail.core.files import write_text
from heavytail.core.runfile import read_runs
from heavytail.data.prepared import read_correlation
from heavytail.paper import best_stations, optima
from heavytail.paper.graph_table import graph_table
from heavytail.paper.mi_summary import mi_summary_table
from heavytail.paper.run_tables import cuts_table, information_table
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table


def list_graphs(job: Job) -> None:
    write_table(graph_table(job.input.graphs), job.output.table)


def collect_cuts(job: Job) -> None:
    write_table(cuts_table(map(read_runs, job.input.runs)), job.output.table)


def collect_mi_runs(job: Job) -> None:
    files = list(map(read_runs, job.input.runs))
    table, synthetic = information_table(files), any(runs.settings["synthetic"] for runs in files)
    write_table(table, job.output.table)
    write_table(mi_summary_table(table, synthetic), job.output.summary)


def latex_tables(job: Job) -> None:
    ranks, appearance = read_table(job.input.ranks), Appearance(**job.params.appearance)
    write_text(latex.ranks_latex(ranks, job.params.synthetic, appearance), job.output.ranks)
    write_text(latex.gaps_latex(read_table(job.input.gaps), job.params.synthetic), job.output.gaps)


def store_best_set(job: Job) -> None:
    optima.store_best_set(job.input.searched, map(read_runs, job.input.runs), job.output.optimum)


def optimum_tables(job: Job) -> None:
    at_budgets = anytime.traces(map(read_runs, job.input.runs), at_budgets=True)
    best = optima.optima_table(job.input.optima, at_budgets)
    write_table(best, job.output.optima)
    write_table(optima.ratios_table(best, at_budgets), job.output.ratios)
    write_table(
        optima.ratios_table(best, anytime.traces(map(read_runs, job.input.runs))), job.output.over_budget
    )


def name_best_stations(job: Job) -> None:
    files, others = list(map(read_runs, job.input.runs)), job.params.algorithms
    stations = read_correlation(job.input.sigma)[1]["stations"]
    of_all = best_stations.best_run_stations(files, stations, others)
    greedy, baselines = read_table(job.input.greedy), read_table(job.input.baselines)
    write_table(best_stations.best_stations_table(of_all, greedy, baselines), job.output.table)
    of_ea = [runs for runs in files if runs.settings["operator"] not in others]
    write_table(best_stations.best_run_stations(of_ea, stations), job.output.ea)
