from heavytail.analysis.readings import DIRECTIONS, READINGS, rivals
from heavytail.bundle import RESOURCES
from heavytail.core.files import sha256


rule rank_readings:
    """Table 2 under each reading of unif_1 and each direction. The study's own runs are among the inputs."""
    input:
        runs=dicut_run_files([*rivals(OPERATORS), *READINGS], DIRECTIONS),
    output:
        ranks=f"{TABLES}/sensitivity_ranks.csv",
        fit=f"{TABLES}/sensitivity_fit.csv",
    log:
        f"{LOGS}/rank_readings.log",
    benchmark:
        f"{BENCHMARKS}/rank_readings.tsv"
    conda:
        CONDA_ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(15),
    params:
        published=sha256(RESOURCES / "paper_average_ranks.csv"),
        code=code("rank_readings"),
    script:
        "../scripts/rank_readings.py"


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
        CONDA_ENV
    params:
        code=code("rank_by_size"),
    script:
        "../scripts/rank_by_size.py"


rule compare_pca:
    """The PCA of the site's published features, and of the study's. It needs no runs."""
    input:
        features=rules.project_features.output.features,
    output:
        table=f"{TABLES}/pca_comparison.csv",
    log:
        f"{LOGS}/compare_pca.log",
    conda:
        CONDA_ENV
    params:
        published=sha256(RESOURCES / "published_graph_features.csv"),
        code=code("compare_pca"),
    script:
        "../scripts/compare_pca.py"


rule plot_sensitivity_ranks:
    """Average ranks under each reading and direction, beside Table 2."""
    input:
        table=rules.rank_readings.output.ranks,
    output:
        figure=report(
            f"{FIGURES}/sensitivity_ranks.{{ext}}",
            caption="../report/sensitivity_ranks.rst",
            category="Sensitivity",
            labels={"figure": "Readings and directions", "format": "{ext}"},
        ),
    log:
        f"{LOGS}/plot_sensitivity_ranks/{{ext}}.log",
    conda:
        CONDA_ENV
    params:
        synthetic=SYNTHETIC_GRAPHS,
        code=code("plot_sensitivity_ranks"),
    script:
        "../scripts/plot_sensitivity_ranks.py"


rule plot_ranks_by_size:
    """Average rank over graph size."""
    input:
        table=rules.rank_by_size.output.table,
    output:
        figure=report(
            f"{FIGURES}/ranks_by_size.{{ext}}",
            caption="../report/ranks_by_size.rst",
            category="Sensitivity",
            labels={"figure": "Graph size", "format": "{ext}"},
        ),
    log:
        f"{LOGS}/plot_ranks_by_size/{{ext}}.log",
    conda:
        CONDA_ENV
    params:
        synthetic=SYNTHETIC_GRAPHS,
        code=code("plot_ranks_by_size"),
    script:
        "../scripts/plot_ranks_by_size.py"


rule plot_pca_comparison:
    """Where the outlier of Figure 2 comes from."""
    input:
        table=rules.compare_pca.output.table,
    output:
        figure=report(
            f"{FIGURES}/pca_comparison.{{ext}}",
            caption="../report/pca_comparison.rst",
            category="Sensitivity",
            labels={"figure": "Published features", "format": "{ext}"},
        ),
    log:
        f"{LOGS}/plot_pca_comparison/{{ext}}.log",
    conda:
        CONDA_ENV
    params:
        synthetic=SYNTHETIC_GRAPHS,
        code=code("plot_pca_comparison"),
    script:
        "../scripts/plot_pca_comparison.py"


SENSITIVITY_TARGETS = [
    *rules.rank_readings.output,
    *rules.rank_by_size.output,
    *rules.compare_pca.output,
    *figures("sensitivity_ranks", "ranks_by_size", "pca_comparison"),
]


rule sensitivity:
    """How the results depend on what the paper leaves open. Not part of `all`."""
    input:
        SENSITIVITY_TARGETS if GRAPHS else [],
