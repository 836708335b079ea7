from heavytail.reporting.settings import portable

TEMPLATES = ROOT / "workflow" / "report"


report: "../report/workflow.rst"


rule study_page:
    """The study's solvers on its instances, on one page."""
    input:
        unpack(PLAN.page_files),
    output:
        page=report(
            f"{REPORT}/study.html",
            caption="../report/study.rst",
            category="Results",
            labels={"page": "Study"},
        ),
    log:
        f"{LOGS}/study_page.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.study_page:write",
            reads=[TEMPLATES / "study.html", TEMPLATES / "pages.css"],
            study=SETTINGS["study"],
            appearance=PLAN.appearance(),
            parts=PLAN.page_parts(),
            has_verdicts=PLAN.has_verdicts,
        ),
    shell:
        CALL


rule record_provenance:
    """Settings, versions, input checksums and time spent. It waits for the tables, whose jobs it times."""
    input:
        unpack(PLAN.provenance_inputs),
    output:
        record=f"{REPORT}/provenance.json",
    log:
        f"{LOGS}/record_provenance.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.report:record_provenance",
            settings=portable(SETTINGS),
            benchmarks=PLAN.benchmarks,
            run_code=PLAN.code_versions,
        ),
    shell:
        CALL


rule provenance_page:
    """The provenance, as the report shows it."""
    input:
        record=rules.record_provenance.output.record,
    output:
        page=report(
            f"{REPORT}/provenance.html",
            caption="../report/provenance.rst",
            category="What made the study",
            labels={"page": "Provenance"},
        ),
    log:
        f"{LOGS}/provenance_page.log",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.report:show_provenance", reads=[TEMPLATES / "provenance.html", TEMPLATES / "pages.css"]),
    shell:
        CALL


rule export_iohanalyzer:
    """One suite's runs, as a zip file in IOHprofiler's format."""
    input:
        runs=PLAN.of_suite(lambda suite: suite.run_files()),
    output:
        archive=f"{RESULTS}/iohanalyzer/{{suite}}.zip",
    log:
        f"{LOGS}/export_iohanalyzer/{{suite}}.log",
        f"{BENCHMARKS}/export_iohanalyzer/{{suite}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(2000, PLAN.of_suite(lambda suite: 15 + len(suite.run_files()) // 10)),
    params:
        **call("jobs.export:export_iohanalyzer", algorithms=PLAN.study.algorithms),
    shell:
        CALL
