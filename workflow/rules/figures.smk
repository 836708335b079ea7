for name, jobs in or_stop(PLAN.figure_jobs)().items():

    rule:
        name:
            name
        input:
            unpack(jobs.tables),
        output:
            figure=report(
                f"{FIGURES}/{{figure}}.{{ext}}",
                caption="../report/figure.rst",
                category=jobs.section,
                labels=jobs.labels,
            ),
        log:
            f"{LOGS}/{name}/{{figure}}.{{ext}}.log",
        wildcard_constraints:
            figure=jobs.pattern,
        group:
            "figures"
        conda:
            ENVIRONMENT
        params:
            **jobs.params(call),
            caption=jobs.caption,
        shell:
            CALL

    snakemake_internals.describe_rule(workflow, jobs.description)
