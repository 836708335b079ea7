# The suite `dicut`. Most of these are the tool's rules, under the paper's names and paths.
CUT = PLAN.cut


wildcard_constraints:
    direction="stored|both",


use rule prepare_suite_graph as prepare_graph with:
    """Read or generate one graph of the directed cut."""
    input:
        file=PLAN.cut_graph_jobs.file,
    output:
        graph=f"{PREPARED}/graphs/{{graph}}.graph",
    log:
        f"{LOGS}/prepare_graph/{{graph}}.log",
        f"{BENCHMARKS}/prepare_graph/{{graph}}.tsv",
    resources:
        **PLAN.cut_graph_jobs.resources(),
    params:
        **PLAN.cut_graph_jobs.params(call),


use rule measure_instance as graph_features with:
    """Degrees, triangles, cores and a clique of one graph of the directed cut."""
    input:
        file=rules.prepare_graph.output.graph,
    output:
        features=f"{PREPARED}/features/{{graph}}.json",
    log:
        f"{LOGS}/graph_features/{{graph}}.log",
        f"{BENCHMARKS}/graph_features/{{graph}}.tsv",
    resources:
        **needing(PLAN.cut_graph_jobs.by_size(500, 16, 120), PLAN.cut_graph_jobs.by_size(5, 0.3, 0.1)),
    params:
        **PLAN.run_jobs["run_dicut"].feature_params(call),


use rule run_suite as run_dicut with:
    """All runs of one solver on one graph of the directed cut."""
    input:
        unpack(PLAN.run_jobs["run_dicut"].inputs),
    output:
        runs=update(f"{RUNS}/dicut/{{direction}}/{{graph}}/{{operator}}.npz"),
    log:
        f"{LOGS}/run_dicut/{{direction}}/{{graph}}/{{operator}}.log",
        f"{BENCHMARKS}/run_dicut/{{direction}}/{{graph}}/{{operator}}.tsv",
    priority: PLAN.run_jobs["run_dicut"].priority
    threads: 1
    resources:
        **PLAN.run_jobs["run_dicut"].resources(),
    params:
        **PLAN.run_jobs["run_dicut"].params(call),


use rule collect_suite_runs as collect_dicut_runs with:
    """Each run's cut at each budget."""
    input:
        runs=CUT.run_files(),
    output:
        table=f"{TABLES}/dicut_runs.csv",
    log:
        f"{LOGS}/collect_dicut_runs.log",
        f"{BENCHMARKS}/collect_dicut_runs.tsv",
    params:
        **call("paper.jobs.tables:collect_cuts"),


use rule trace_suite as anytime_tables with:
    """Mean cuts, ranks and reached targets at every recorded number of evaluations."""
    input:
        runs=CUT.run_files(),
        optima=[],
    output:
        convergence=f"{TABLES}/convergence.csv",
        ranks=f"{TABLES}/ranks_over_budget.csv",
        shares=f"{TABLES}/target_shares.csv",
    log:
        f"{LOGS}/anytime_tables.log",
        f"{BENCHMARKS}/anytime_tables.tsv",
    params:
        **call("jobs.suites:trace", measure=[], kind="graph", percents=[80, 90, 95, 99]),


rule rank_operators:
    """The ranks of all solvers on all graphs, the gaps between them, and the tests of the ranks."""
    input:
        runs=rules.collect_dicut_runs.output.table,
    output:
        means=f"{TABLES}/mean_cuts.csv",
        average_ranks=f"{TABLES}/average_ranks.csv",
        gaps=f"{TABLES}/gaps.csv",
        friedman=f"{TABLES}/friedman.csv",
        nemenyi=f"{TABLES}/nemenyi.csv",
    log:
        f"{LOGS}/rank_operators.log",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.ranks:rank"),
    shell:
        CALL


use rule rank_operators as test_pairs with:
    """Wilcoxon's test of each pair of solvers on the directed cut."""
    output:
        wilcoxon=f"{TABLES}/wilcoxon.csv",
    log:
        f"{LOGS}/test_pairs.log",


rule latex_tables:
    """Those ranks and gaps as LaTeX."""
    input:
        ranks=rules.rank_operators.output.average_ranks,
        gaps=rules.rank_operators.output.gaps,
    output:
        ranks=f"{TABLES}/average_ranks.tex",
        gaps=f"{TABLES}/gaps.tex",
    log:
        f"{LOGS}/latex_tables.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.tables:latex_tables", synthetic=CUT.is_synthetic, appearance=PLAN.appearance()),
    shell:
        CALL


rule graph_table:
    """The size and origin of each graph, and what was dropped from it."""
    input:
        graphs=expand(rules.prepare_graph.output.graph, graph=CUT.graphs),
    output:
        table=f"{TABLES}/graphs.csv",
    log:
        f"{LOGS}/graph_table.log",
        f"{BENCHMARKS}/graph_table.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(500 + max([10 * graph.arcs / 1e6 for graph in CUT.graphs.values()], default=0), 10),
    params:
        **call("paper.jobs.tables:list_graphs"),
    shell:
        CALL


use rule project_suite as project_features with:
    """Each graph's features, and its place in the plane of the footprints."""
    input:
        features=expand(rules.graph_features.output.features, graph=CUT.graphs),
    output:
        features=f"{TABLES}/graph_features.csv",
        loadings=f"{TABLES}/pca_loadings.csv",
        variance=f"{TABLES}/pca_variance.csv",
    log:
        f"{LOGS}/project_features.log",
    params:
        **call("jobs.features:project", kind="graph"),
