# The paper's Tables 2 and 3 and Figures 1 to 3, in its own conventions.
FIVE = PLAN.five_results
FIVE_FIGURES = PLAN.five_figure_jobs()


rule rank_paper_graphs:
    """The paper's operators on each graph that may have been the paper's."""
    input:
        unpack(PLAN.cut_tables),
    output:
        ranks=f"{TABLES}/graph_ranks.csv",
    log:
        f"{LOGS}/rank_paper_graphs.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.five_results:rank_graphs", own_operators=PLAN.own_solvers()),
    shell:
        CALL


rule choose_paper_graphs:
    """The graphs of Tables 2 and 3, and the plane of Figure 2."""
    input:
        graphs=lambda wildcards: PLAN.cut_tables(wildcards)["graphs"],
        ranks=rules.rank_paper_graphs.output.ranks,
        features=rules.project_features.output.features,
    output:
        graphs=f"{TABLES}/paper_graphs.csv",
    log:
        f"{LOGS}/choose_paper_graphs.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "paper.jobs.five_results:choose_graphs",
            reads=PUBLISHED,
            direction=CUT.direction,
            left_out=CUT.left_out,
        ),
    shell:
        CALL


rule write_paper_table:
    """Table 2 or 3, with the published values beside ours."""
    input:
        unpack(PLAN.five_table_sources),
    output:
        table=f"{FIVE.folder}/{{table}}.{{kind}}",
    log:
        f"{LOGS}/write_paper_table/{{table}}.{{kind}}.log",
    wildcard_constraints:
        table="table2|table3",
        kind="csv|tex",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.five_results:write_result", reads=PUBLISHED, appearance=PLAN.five_appearance()),
    shell:
        CALL


rule draw_paper_figure:
    """Figure 1, 2 or 3, with the paper's panels."""
    input:
        unpack(FIVE_FIGURES.tables),
    output:
        figure=report(
            f"{FIVE.folder}/{{figure}}.{{ext}}",
            caption="../../report/figure.rst",
            category=FIVE_FIGURES.section,
            labels=FIVE_FIGURES.labels,
        ),
    log:
        f"{LOGS}/draw_paper_figure/{{figure}}.{{ext}}.log",
    wildcard_constraints:
        figure=FIVE_FIGURES.pattern,
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        **FIVE_FIGURES.params(call),
        caption=FIVE_FIGURES.caption,
    shell:
        CALL


rule five_results_section:
    """The five results, as the study's page starts with them."""
    input:
        unpack(PLAN.five_section_files),
    output:
        section=PLAN.five_section,
    log:
        f"{LOGS}/five_results_section.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.five_results:write_section", reads=[TEMPLATES / "five_results.html", *PUBLISHED]),
    shell:
        CALL


rule table2:
    """The paper's Table 2: the operators' average ranks on the directed cut."""
    input:
        FIVE.target("table2"),


rule table3:
    """The paper's Table 3: the gaps between the operators' cuts."""
    input:
        FIVE.target("table3"),


rule figure1:
    """The paper's Figure 1: Nemenyi diagrams of the ranks."""
    input:
        FIVE.target("figure1"),


rule figure2:
    """The paper's Figure 2: footprints and difficulty in the plane of the graphs' features."""
    input:
        FIVE.target("figure2"),


rule figure3:
    """The paper's Figure 3: the mutual information of the chosen stations."""
    input:
        FIVE.target("figure3"),
