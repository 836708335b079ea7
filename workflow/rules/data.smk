rule prepare_suite_graph:
    """Read or generate a graph once, and store it in the form that jobs map into memory."""
    input:
        file=PLAN.graph_jobs.file,
    output:
        graph=f"{PREPARED}/suites/graphs/{{graph}}.graph",
    log:
        f"{LOGS}/prepare_suite_graph/{{graph}}.log",
        f"{BENCHMARKS}/prepare_suite_graph/{{graph}}.tsv",
    priority: 50
    conda:
        ENVIRONMENT
    resources:
        **PLAN.graph_jobs.resources(),
    params:
        **PLAN.graph_jobs.params(call),
    shell:
        CALL


rule prepare_suite_correlation:
    """Σ, the correlation of the stations' changes from step to step, and why stations were dropped."""
    input:
        series=PLAN.series_jobs.files,
    output:
        sigma=f"{PREPARED}/suites/series/{{data}}/correlation.sigma",
        stations=f"{PREPARED}/suites/series/{{data}}/stations.csv",
    log:
        f"{LOGS}/prepare_suite_correlation/{{data}}.log",
        f"{BENCHMARKS}/prepare_suite_correlation/{{data}}.tsv",
    priority: 50
    conda:
        ENVIRONMENT
    resources:
        **PLAN.series_jobs.resources(),
    params:
        **PLAN.series_jobs.params(call),
    shell:
        CALL


rule measure_instance:
    """The features of one instance, such as a graph's degrees, triangles and cores."""
    input:
        file=lambda wildcards: PLAN.run_jobs["run_suite"].inputs(wildcards)["file"],
    output:
        features=f"{PREPARED}/suites/features/{{suite}}/{{instance}}.json",
    log:
        f"{LOGS}/measure_instance/{{suite}}/{{instance}}.log",
        f"{BENCHMARKS}/measure_instance/{{suite}}/{{instance}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        **PLAN.run_jobs["run_suite"].feature_resources(),
    params:
        **PLAN.run_jobs["run_suite"].feature_params(call),
    shell:
        CALL
