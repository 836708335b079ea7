rule dicut:
    """Every table and figure on the directed cut (§6.1)."""
    input:
        (
            [
                rules.graph_table.output,
                rules.collect_dicut_runs.output,
                rules.rank_operators.output,
                rules.latex_tables.output,
                rules.test_pairs.output,
                rules.project_features.output,
                rules.anytime_tables.output,
                rules.optimum_tables.output,
                PLAN.figures_of("dicut"),
            ]
            if CUT.graphs
            else []
        ),
        PLAN.suite_files(CUT),


rule mi:
    """Every table and figure on mutual information (§6.2)."""
    input:
        (
            [
                rules.prepare_correlation.output.stations,
                rules.mi_baselines.output,
                rules.collect_mi_runs.output,
                rules.best_stations.output,
                PLAN.figures_of("mi"),
            ]
            if INFORMATION.sizes
            else []
        ),
        PLAN.suite_files(INFORMATION),


rule theory:
    """Every table and figure on the paper's theory."""
    input:
        [PLAN.table(name) for name in (*THEORY.tables, *THEORY.large_tables)],
        PLAN.figures_of("theory"),


rule claims:
    """The verdicts, and the pages that `snakemake --report` needs beside the figures."""
    input:
        rules.judge_claims.output,
        rules.rank_paper_graphs.output if PLAN.repeats_table_2 else [],
        rules.extra_graph_table.output if PLAN.extra_graphs else [],
        rules.compare_controls.output if SETTINGS["extra"]["controls"] else [],
        PLAN.figures_of("claims"),
        rules.report_pages.output,


rule paper:
    """`dicut`, `mi` and `theory`; and `claims` and the five results, unless the settings say `paper: false`."""
    input:
        FIVE.files(),
        rules.choose_paper_graphs.output if "table2" in FIVE.names else [],
        rules.dicut.input,
        rules.mi.input,
        rules.theory.input,
        rules.claims.input if SETTINGS["paper"] else [],


rule sensitivity:
    """How the results depend on what the paper leaves open. Not part of `all`."""
    input:
        (
            [
                rules.rank_readings.output,
                rules.rank_by_size.output,
                rules.compare_pca.output,
                rules.sweep_rates.output if PLAN.swept_graphs else [],
                PLAN.figures_of("sensitivity"),
            ]
            if CUT.graphs
            else []
        ),
