from heavytail.paper.sizing import optimum_megabytes


rule find_optimum:
    """The largest cut of one graph, and an upper bound that proves it if they meet."""
    input:
        graph=rules.prepare_graph.output.graph,
    output:
        optimum=f"{PREPARED}/optima/{{direction}}/{{graph}}.npz",
    log:
        f"{LOGS}/find_optimum/{{direction}}/{{graph}}.log",
        f"{BENCHMARKS}/find_optimum/{{direction}}/{{graph}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(
            lambda wildcards: optimum_megabytes(CUT.graphs[wildcards.graph], wildcards.direction),
            lambda wildcards: min(30, PLAN.cut_graph_jobs.by_size(10, 2, 2)(wildcards)),
        ),
    params:
        **call("paper.jobs.optimum:find"),
    shell:
        CALL


rule store_best_set:
    """The best set of one graph that the search for its optimum or any run found."""
    input:
        searched=rules.find_optimum.output.optimum,
        runs=PLAN.runs_on_graph,
    output:
        optimum=f"{RESULTS}/optima/{{direction}}/{{graph}}.npz",
    log:
        f"{LOGS}/store_best_set/{{direction}}/{{graph}}.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.tables:store_best_set"),
    shell:
        CALL


rule optimum_tables:
    """Each graph's optimum, and the solvers' ratios to it."""
    input:
        optima=expand(rules.store_best_set.output.optimum, direction=CUT.direction, graph=CUT.graphs),
        runs=CUT.run_files(),
    output:
        optima=f"{TABLES}/optima.csv",
        ratios=f"{TABLES}/ratios.csv",
        over_budget=f"{TABLES}/ratios_over_budget.csv",
    log:
        f"{LOGS}/optimum_tables.log",
        f"{BENCHMARKS}/optimum_tables.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(2000, 15),
    params:
        **call("paper.jobs.tables:optimum_tables"),
    shell:
        CALL
