from heavytail.paper.reference.files import FOLDER as SNAPSHOT
from heavytail.paper.reference.plan import STORED_LOOK, ReferencePlan, snapshot_checksum

REFERENCE = ReferencePlan(PLAN, [*rules.paper.input, *rules.suites.input], rules.sensitivity.input, ancient)
REDRAWN, FIVE_REDRAWN = REFERENCE.figure_jobs(), REFERENCE.five_figure_jobs()


# No other target depends on the snapshot, so their options never delete or rebuild it.
rule reference:
    """Copy the study's small tables and PNG figures to results/reference/. Not part of `all`."""
    input:
        files=REFERENCE.snapshot_files,
        record=rules.record_provenance.output.record,
    log:
        f"{LOGS}/reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.reference:renew_reference", synthetic=CUT.is_synthetic),
    shell:
        CALL


rule redraw_reference:
    """A figure of the snapshot, from its tables."""
    input:
        unpack(REDRAWN.tables),
    output:
        figure=f"{SNAPSHOT}/figures/{{figure}}.{{kind}}",
    log:
        f"{LOGS}/redraw_reference/{{figure}}.{{kind}}.log",
    wildcard_constraints:
        kind="pdf|svg",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **REDRAWN.params(call),
    shell:
        CALL


use rule redraw_reference as restore_reference with:
    """A PNG is a part of the snapshot, so it is drawn only if it is missing."""
    wildcard_constraints:
        kind="png",
    params:
        **REFERENCE.as_stored(REDRAWN).params(call) | {"heavytail_code": ""},


use rule redraw_reference as redraw_paper_figure with:
    """Figure 1, 2 or 3 of the snapshot, from its tables."""
    input:
        unpack(FIVE_REDRAWN.tables),
    output:
        figure=f"{SNAPSHOT}/paper/{{figure}}.{{kind}}",
    params:
        **FIVE_REDRAWN.params(call),


use rule redraw_paper_figure as restore_paper_figure with:
    """The snapshot's Figure 1, 2 or 3 as a PNG, if it is missing."""
    wildcard_constraints:
        kind="png",
    params:
        **REFERENCE.as_stored(FIVE_REDRAWN).params(call) | {"heavytail_code": ""},


use rule write_paper_table as restore_paper_table with:
    """The snapshot's Table 2 or 3, if it is missing."""
    input:
        unpack(REFERENCE.five_table_sources),
    output:
        table=f"{SNAPSHOT}/paper/{{table}}.{{kind}}",
    log:
        f"{LOGS}/restore_paper_table/{{table}}.{{kind}}.log",
    localrule: True
    params:
        **call("paper.jobs.five_results:write_result", appearance=STORED_LOOK) | {"heavytail_code": ""},


rule reference_verdicts:
    """The snapshot's page of verdicts, from its tables."""
    output:
        page=f"{SNAPSHOT}/report/verdicts.html",
    log:
        f"{LOGS}/reference_verdicts.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **call(
            "paper.jobs.claims:reference_page",
            reads=[TEMPLATES / "verdicts.html", TEMPLATES / "pages.css"],
            snapshot=snapshot_checksum,
        ),
    shell:
        CALL


rule compare:
    """How the study differs from the snapshot in results/reference/. Not part of `all`."""
    input:
        files=REFERENCE.compared_tables,
    output:
        summary=f"{RESULTS}/comparison/summary.txt",
        differences=f"{RESULTS}/comparison/differences.csv",
    log:
        f"{LOGS}/compare.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **call(
            "paper.jobs.reference:compare_with_reference",
            settings=portable(SETTINGS),
            snapshot=snapshot_checksum,
        ),
    shell:
        CALL
