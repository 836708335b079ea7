from heavytail.runtime.fingerprint import module_file
from heavytail.data.catalog import RECORDED
from heavytail.data.series_sources import input_files

SERIES_FILES = or_stop(input_files, MI["data"], STUDY.mirror, Path(DOWNLOADED_DAY).parent)
KNOWN_NAMES = module_file("heavytail.data.series").with_name("known.yaml")


rule prepare_graph:
    """Read or generate a graph once, and store it in the form that jobs map into memory."""
    input:
        file=graph_file,
    output:
        graph=f"{RESULTS}/prepared/graphs/{{graph}}.graph",
    log:
        f"{LOGS}/prepare_graph/{{graph}}.log",
        f"{BENCHMARKS}/prepare_graph/{{graph}}.tsv",
    priority: 50
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(by_graph_size(500, 35, 50)),
        runtime=growing(by_graph_size(5, 0.1, 0.1)),
    params:
        **call(
            "jobs.graphs:prepare",
            reads=[RECORDED],
            recipe=lambda wildcards: STUDY.graph_recipe(wildcards.graph),
            show=is_own_graph,
        ),
    shell:
        CALL


use rule prepare_graph as prepare_suite_graph with:
    """The same for a graph of a suite, which keeps its labels."""
    input:
        file=suite_graph_file,
    output:
        graph=f"{RESULTS}/prepared/suites/graphs/{{graph}}.graph",
    log:
        f"{LOGS}/prepare_suite_graph/{{graph}}.log",
        f"{BENCHMARKS}/prepare_suite_graph/{{graph}}.tsv",
    resources:
        mem_mb=growing(by_graph_size(500, 35, 150, SUITE_GRAPHS)),
        runtime=growing(by_graph_size(5, 0.1, 0.1, SUITE_GRAPHS)),
    params:
        **call(
            "jobs.suite_graphs:prepare",
            reads=[RECORDED],
            recipe=lambda wildcards: STUDY.suite_graph_recipe(SUITE_GRAPHS[wildcards.graph]),
            show=is_own_suite_graph,
        ),


rule graph_features:
    """Degrees, triangles, cores and a clique of one graph, taken as undirected."""
    input:
        graph=rules.prepare_graph.output.graph,
    output:
        features=f"{RESULTS}/prepared/features/{{graph}}.json",
    log:
        f"{LOGS}/graph_features/{{graph}}.log",
        f"{BENCHMARKS}/graph_features/{{graph}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(by_graph_size(500, 16, 120)),
        runtime=growing(by_graph_size(5, 0.3, 0.1)),
    params:
        **call("jobs.features:measure"),
    shell:
        CALL


rule graph_table:
    """The size and origin of each graph, and what was dropped from it."""
    input:
        graphs=expand(rules.prepare_graph.output.graph, graph=GRAPHS),
    output:
        table=f"{TABLES}/graphs.csv",
    log:
        f"{LOGS}/graph_table.log",
        f"{BENCHMARKS}/graph_table.tsv",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(500 + max([10 * source.arcs / 1e6 for source in GRAPHS.values()], default=0)),
        runtime=growing(10),
    params:
        **call("jobs.tables:list_graphs"),
    shell:
        CALL


rule prepare_correlation:
    """Σ, the correlation of the stations' changes from hour to hour, and why stations were dropped."""
    input:
        # A function, because the report prints a rule's plain inputs without escaping them.
        series=lambda wildcards: SERIES_FILES,
    output:
        sigma=f"{RESULTS}/prepared/correlation.sigma",
        stations=f"{TABLES}/stations.csv",
    log:
        f"{LOGS}/prepare_correlation.log",
        f"{BENCHMARKS}/prepare_correlation.tsv",
    priority: 50
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(sizing.series_megabytes(MI["data"], SERIES_FILES)),
        runtime=growing(15),
    params:
        **call(
            "jobs.series:prepare",
            reads=[KNOWN_NAMES],
            seed=SETTINGS["seed"] if MI["data"] == "demo" else None,
            **{key: MI[key] for key in ("data", "read", "min_coverage", "shrinkage")},
        ),
    shell:
        CALL


use rule prepare_correlation as prepare_suite_correlation with:
    """The same for the stations of a suite."""
    input:
        series=lambda wildcards: SUITE_SERIES[wildcards.data].files,
    output:
        sigma=f"{RESULTS}/prepared/suites/series/{{data}}/correlation.sigma",
        stations=f"{RESULTS}/prepared/suites/series/{{data}}/stations.csv",
    log:
        f"{LOGS}/prepare_suite_correlation/{{data}}.log",
        f"{BENCHMARKS}/prepare_suite_correlation/{{data}}.tsv",
    resources:
        mem_mb=growing(suite_series_megabytes),
        runtime=growing(15),
    params:
        **call(
            "jobs.series:prepare",
            reads=[KNOWN_NAMES],
            seed=lambda wildcards: SETTINGS["seed"] if wildcards.data == "demo" else None,
            data=lambda wildcards: SUITE_SERIES[wildcards.data].name,
            **{key: MI[key] for key in ("read", "min_coverage", "shrinkage")},
        ),
