report: "../report/workflow.rst"


rule record_provenance:
    """Settings, versions, input checksums and time spent. It waits for the tables, whose jobs it times."""
    input:
        claims=rules.judge_claims.output.claims,
        code=lambda wildcards: STUDY.own_files(),
        anytime=rules.anytime_tables.output.ranks if GRAPHS else [],
        baselines=rules.mi_baselines.output.table if MI["k"] else [],
        graphs=rules.graph_table.output.table if GRAPHS else [],
        sigma=rules.prepare_correlation.output.sigma if MI["k"] else [],
    output:
        record=f"{REPORT}/provenance.json",
    log:
        f"{LOGS}/record_provenance.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.report:record_provenance",
            settings=reference.portable(SETTINGS),
            benchmarks=study_benchmarks,
            run_code=lambda wildcards: {
                "code of run_dicut": code_version(run_modules("problems.cut.state", STUDY.solver("unif_1"))),
                "code of run_mi": code_version(run_modules("problems.mi.state", STUDY.solver("unif_1"))),
                "code of theory_runs": code_version(["paper.jobs.theory"]),
            },
        ),
    shell:
        CALL


rule study_page:
    """The study's solvers on its instances, on one page."""
    input:
        unpack(page_files),
    output:
        page=page("study", "Results"),
    log:
        f"{LOGS}/study_page.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.study_page:write",
            reads=[ROOT / "workflow" / "report" / name for name in ("study.html", "pages.css")],
            study=SETTINGS["study"],
            appearance=appearance(),
            synthetic={name: STUDY.is_synthetic(name) for name in COMPARED},
            tests_paper=TESTS_PAPER,
        ),
    shell:
        CALL


rule report_pages:
    """The verdicts and the provenance, as the report shows them."""
    input:
        claims=rules.judge_claims.output.claims,
        parts=rules.judge_claims.output.parts,
        findings=rules.judge_claims.output.findings,
        record=rules.record_provenance.output.record,
    output:
        verdicts=page("verdicts", "Claims") if TESTS_PAPER else f"{REPORT}/verdicts.html",
        provenance=page("provenance", "What made the study"),
    log:
        f"{LOGS}/report_pages.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "paper.jobs.claims:report_pages",
            reads=[
                ROOT / "workflow" / "report" / name
                for name in ("verdicts.html", "provenance.html", "pages.css")
            ],
            snapshot=shown_snapshot,
        ),
    shell:
        CALL
