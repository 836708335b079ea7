from heavytail.paper.plan import SWEPT
from heavytail.paper.readings import DIRECTIONS, READINGS, rivals


rule rank_readings:
    """Table 2 under each reading of unif_1 and each direction. The study's own runs are among the inputs."""
    input:
        runs=CUT.run_files([*rivals(PLAN.operator_slugs), *READINGS], DIRECTIONS),
    output:
        ranks=f"{TABLES}/sensitivity_ranks.csv",
        fit=f"{TABLES}/sensitivity_fit.csv",
    log:
        f"{LOGS}/rank_readings.log",
        f"{BENCHMARKS}/rank_readings.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(1000, 15),
    params:
        **call("paper.jobs.sensitivity:rank_readings", reads=PUBLISHED),
    shell:
        CALL


rule sweep_rates:
    """Other mutation rates in the place of unif_1: fitted to Table 2, and tested on the rest."""
    input:
        cut_runs=CUT.run_files(SWEPT, ["stored"], PLAN.swept_graphs),
        mi_runs=INFORMATION.run_files(SWEPT, PLAN.swept_sizes),
        graphs=PLAN.evidence().get("graphs", []),
        stations=rules.prepare_correlation.output.stations if PLAN.swept_sizes else [],
    output:
        fit=f"{TABLES}/rate_fit.csv",
        tests=f"{TABLES}/rate_tests.csv",
    log:
        f"{LOGS}/sweep_rates.log",
        f"{BENCHMARKS}/sweep_rates.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(1000 + 2 * len(CUT.graphs), 15),
    params:
        **call("paper.jobs.sensitivity:sweep_rates", reads=PUBLISHED, mi_data=INFORMATION.series.name),
    shell:
        CALL


rule rank_by_size:
    """Table 2 for each class of graph sizes."""
    input:
        runs=rules.collect_dicut_runs.output.table,
        graphs=rules.graph_table.output.table,
    output:
        table=f"{TABLES}/ranks_by_size.csv",
    log:
        f"{LOGS}/rank_by_size.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.sensitivity:rank_by_size"),
    shell:
        CALL


rule compare_pca:
    """The PCA of the site's published features, and of the study's. It needs no runs."""
    input:
        features=rules.project_features.output.features,
    output:
        table=f"{TABLES}/pca_comparison.csv",
    log:
        f"{LOGS}/compare_pca.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.sensitivity:compare_pca", reads=PUBLISHED),
    shell:
        CALL
