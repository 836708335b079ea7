rule suites:
    """The tables and figures of every suite in the setting `suites`."""
    input:
        [PLAN.suite_files(suite) for suite in PLAN.own_suites],


rule iohanalyzer:
    """The study's runs for IOHanalyzer and iohinspector. Not part of `all`."""
    input:
        expand(rules.export_iohanalyzer.output, suite=PLAN.suites),


rule download:
    """Fetch what the study needs and the mirror lacks into resources/, which is laid out as a mirror."""
    input:
        lambda wildcards: PLAN.data_files(),
    localrule: True
