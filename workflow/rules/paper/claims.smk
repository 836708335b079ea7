from heavytail.paper import readings
from heavytail.paper.plan import CONTROLLED, PUBLISHED
from heavytail.paper.reference.plan import shown_snapshot


use rule graph_table as extra_graph_table with:
    """The size and origin of the graphs that only the verdicts use."""
    input:
        graphs=expand(rules.prepare_graph.output.graph, graph=PLAN.extra_graphs),
    output:
        table=f"{TABLES}/extra_graphs.csv",
    log:
        f"{LOGS}/extra_graph_table.log",


use rule collect_dicut_runs as collect_extra_runs with:
    """The cuts of the paper's operators on the graphs that only the verdicts use."""
    input:
        runs=CUT.run_files(readings.OPERATORS, graphs=PLAN.extra_graphs),
    output:
        table=f"{TABLES}/extra_runs.csv",
    log:
        f"{LOGS}/collect_extra_runs.log",


rule compare_controls:
    """pmut against fmut without wasted evaluations, and against fixed mutation rates."""
    input:
        runs=CUT.run_files(CONTROLLED),
    output:
        table=f"{TABLES}/controls.csv",
    log:
        f"{LOGS}/compare_controls.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.claims:compare_controls"),
    shell:
        CALL


rule judge_claims:
    """A verdict on each checkable statement of the paper, and the few findings that they add up to."""
    input:
        **PLAN.evidence(),
    output:
        claims=f"{TABLES}/claims.csv",
        parts=f"{TABLES}/claim_parts.csv",
        findings=f"{TABLES}/findings.csv",
    log:
        f"{LOGS}/judge_claims.log",
        f"{BENCHMARKS}/judge_claims.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(1000 + 2 * len(CUT.all_graphs), 15),
    params:
        **call(
            "paper.jobs.claims:judge_claims",
            reads=PUBLISHED,
            direction=CUT.direction,
            mi_data=INFORMATION.series.name,
            own_operators=PLAN.own_solvers(),
        ),
    shell:
        CALL


rule report_pages:
    """The verdicts on one page. The report has it if the study tests the paper."""
    input:
        claims=rules.judge_claims.output.claims,
        parts=rules.judge_claims.output.parts,
        findings=rules.judge_claims.output.findings,
        provenance=rules.provenance_page.output.page,
    output:
        verdicts=(
            report(
                f"{REPORT}/verdicts.html", "../../report/verdicts.rst", "Claims", labels={"page": "Verdicts"}
            )
            if PLAN.has_verdicts
            else f"{REPORT}/verdicts.html"
        ),
    log:
        f"{LOGS}/report_pages.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "paper.jobs.claims:report_pages",
            reads=[TEMPLATES / "verdicts.html", TEMPLATES / "pages.css"],
            study=SETTINGS["study"],
            snapshot=lambda wildcards: shown_snapshot(PLAN),
        ),
    shell:
        CALL
