from heavytail.analysis import readings
from heavytail.analysis.readings import DIRECTIONS, READINGS, rivals

SWEPT = [*rivals(readings.OPERATORS), *readings.RATES.values()]
SWEPT_GRAPHS, SWEPT_K = readings.swept(GRAPHS, OPERATORS, DICUT["budgets"], MI["k"])

job(
    "rank_readings",
    "Table 2 under each reading of unif_1 and each direction. The study's own runs are among the inputs.",
    "jobs.tables:rank_readings",
    input={"files": dicut_run_files([*rivals(OPERATORS), *READINGS], DIRECTIONS)},
    output=tables(ranks="sensitivity_ranks", fit="sensitivity_fit"),
    reads=[RESOURCES / "paper_average_ranks.csv"],
    megabytes=1000,
    minutes=15,
)
job(
    "sweep_rates",
    "Other mutation rates in the place of unif_1: fitted to Table 2, and tested on the rest.",
    "analysis.rate_sweep:rate_tables",
    input={
        "cut_files": expand(DICUT_RUNS, direction="stored", graph=SWEPT_GRAPHS, operator=SWEPT),
        "mi_files": mi_run_files(SWEPT, SWEPT_K),
        **tables(graphs="graphs"),
        **(tables(stations="stations") if SWEPT_K else {}),
    },
    output=tables(fit="rate_fit", tests="rate_tests"),
    params={"mi_data": MI["data"]},
    reads=[*RESOURCES.glob("paper_*.csv"), RESOURCES / "graph_catalog.csv"],
    megabytes=1000 + 2 * len(GRAPHS),
    minutes=15,
)
job(
    "rank_by_size",
    "Table 2 for each class of graph sizes.",
    "analysis.ranks_by_size:ranks_by_size_table",
    input=tables(dicut_runs="dicut_runs", graphs="graphs"),
    output=tables(table="ranks_by_size"),
)
job(
    "compare_pca",
    "The PCA of the site's published features, and of the study's. It needs no runs.",
    "analysis.pca_comparison:pca_comparison_table",
    input=tables(own_features="graph_features"),
    output=tables(table="pca_comparison"),
    reads=[RESOURCES / "published_graph_features.csv"],
)
