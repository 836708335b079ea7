for name, jobs in or_stop(PLAN.figure_jobs)().items():

    rule:
        """Draw a figure from the study's tables. Its file in `plots/` says what it shows."""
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
