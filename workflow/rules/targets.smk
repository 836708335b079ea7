DICUT_TARGETS = [
    *made_by("graph_table", "collect_dicut_runs", "rank_operators", "latex_tables"),
    *made_by("test_pairs", "project_features", "anytime_tables", "optimum_tables"),
    *figures("dicut", budget=DICUT["budgets"], operator=SOLVERS),
]
MI_TARGETS = [
    table("stations"),
    *made_by("mi_baselines", "collect_mi_runs", "best_stations"),
    *figures("mi", budget=MI["budgets"]),
]
SENSITIVITY_TARGETS = [
    *made_by("rank_readings", "rank_by_size", "compare_pca"),
    *(made_by("sweep_rates") if SWEPT_GRAPHS else []),
    *figures("sensitivity"),
]


rule dicut:
    """Every table and figure on the directed cut (§6.1)."""
    input:
        DICUT_TARGETS if GRAPHS else [],


rule mi:
    """Every table and figure on mutual information (§6.2)."""
    input:
        MI_TARGETS if MI["k"] else [],


rule suites:
    """The tables and figures of every suite."""
    input:
        expand(made_by("collect_suite_runs", "best_of_suite", "rank_suite"), suite=SUITES),
        [figures("suites", suite=name, budget=SETTINGS["suites"][name]["budgets"]) for name in SUITES],


rule theory:
    """Every table and figure on the paper's theory."""
    input:
        [table(name) for name in [*THEORY_TABLES, *LARGE_GUARANTEES]],
        figures("theory"),


rule claims:
    """The verdicts, and the pages that `snakemake --report` needs beside the figures."""
    input:
        made_by("judge_claims", "report_pages"),


rule sensitivity:
    """How the results depend on what the paper leaves open. Not part of `all`."""
    input:
        SENSITIVITY_TARGETS if GRAPHS else [],


rule iohanalyzer:
    """The study's runs for IOHanalyzer and iohinspector. Not part of `all`."""
    input:
        expand(
            rules.export_iohanalyzer.output, problem=[name for name, runs in EXPORTED_RUNS.items() if runs]
        ),


rule download:
    """Fetch what the study needs and the mirror lacks into resources/, which is laid out as a mirror."""
    input:
        graphs=[
            DOWNLOADED_GRAPH.format(graph=name)
            for name, graph in GRAPHS.items()
            if graph.url and not graph.path
        ],
        series=SERIES_FILES if MI["k"] else [],
        suites=[
            str(each.needs.file)
            for name in SUITES
            for each in STUDY.suites[name].values()
            if each.needs.file
        ],
    localrule: True
