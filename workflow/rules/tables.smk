from heavytail.data import gset


rule collect_suite_runs:
    """Each run's fitness at each budget, on the instances of one suite."""
    input:
        unpack(PLAN.suite_inputs),
    output:
        table=f"{TABLES}/{{suite}}/runs.csv",
    log:
        f"{LOGS}/collect_suite_runs/{{suite}}.log",
        f"{BENCHMARKS}/collect_suite_runs/{{suite}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(1000, 15),
    params:
        **call("jobs.suites:collect", measure=PLAN.measure),
    shell:
        CALL


rule rank_suite:
    """The solvers' ranks on one suite, and the tests of their differences."""
    input:
        runs=rules.collect_suite_runs.output.table,
    output:
        average_ranks=f"{TABLES}/{{suite}}/average_ranks.csv",
        friedman=f"{TABLES}/{{suite}}/friedman.csv",
        nemenyi=f"{TABLES}/{{suite}}/nemenyi.csv",
        wilcoxon=f"{TABLES}/{{suite}}/wilcoxon.csv",
    log:
        f"{LOGS}/rank_suite/{{suite}}.log",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.ranks:rank"),
    shell:
        CALL


rule best_of_suite:
    """The best fitness on each instance of one suite, beside the best that is known."""
    input:
        runs=rules.collect_suite_runs.output.table,
    output:
        table=f"{TABLES}/{{suite}}/best_found.csv",
    log:
        f"{LOGS}/best_of_suite/{{suite}}.log",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.suites:find_best", reads=[gset.FACTS]),
    shell:
        CALL


rule summarize_suite:
    """Each solver's mean on each instance, and the tests over runs."""
    input:
        runs=rules.collect_suite_runs.output.table,
    output:
        summary=f"{TABLES}/{{suite}}/summary.csv",
        tests=f"{TABLES}/{{suite}}/instance_tests.csv",
    log:
        f"{LOGS}/summarize_suite/{{suite}}.log",
        f"{BENCHMARKS}/summarize_suite/{{suite}}.tsv",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.suites:summarize"),
    shell:
        CALL


rule typeset_suite:
    """The summary at the largest budget, as LaTeX."""
    input:
        **rules.summarize_suite.output,
    output:
        latex=f"{TABLES}/{{suite}}/summary.tex",
    log:
        f"{LOGS}/typeset_suite/{{suite}}.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.suites:typeset",
            synthetic=PLAN.of_suite(lambda suite: suite.is_synthetic),
            appearance=PLAN.appearance(),
        ),
    shell:
        CALL


use rule typeset_suite as typeset_budget with:
    """The summary at any budget, as LaTeX."""
    output:
        latex=f"{TABLES}/{{suite}}/summary_{{budget}}.tex",
    log:
        f"{LOGS}/typeset_budget/{{suite}}/{{budget}}.log",


rule project_suite:
    """The features of a suite's instances, and their places in a plane."""
    input:
        features=PLAN.of_suite(Suite.feature_files),
    output:
        features=f"{TABLES}/{{suite}}/features.csv",
        loadings=f"{TABLES}/{{suite}}/pca_loadings.csv",
        variance=f"{TABLES}/{{suite}}/pca_variance.csv",
    log:
        f"{LOGS}/project_suite/{{suite}}.log",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.features:project", kind="instance"),
    shell:
        CALL


rule measure_gaps:
    """How far each solver is from the best one, on each instance of a suite."""
    input:
        summary=rules.summarize_suite.output.summary,
    output:
        table=f"{TABLES}/{{suite}}/footprints.csv",
    log:
        f"{LOGS}/measure_gaps/{{suite}}.log",
    conda:
        ENVIRONMENT
    params:
        **call("jobs.features:measure_gaps"),
    shell:
        CALL


rule time_suite:
    """The evaluations that each run took to reach each target, and the expected running times."""
    input:
        unpack(PLAN.suite_inputs),
    output:
        times=f"{TABLES}/{{suite}}/hitting_times.csv",
        ert=f"{TABLES}/{{suite}}/ert.csv",
    log:
        f"{LOGS}/time_suite/{{suite}}.log",
        f"{BENCHMARKS}/time_suite/{{suite}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(2000, 15),
    params:
        **call(
            "jobs.suites:time_targets",
            measure=PLAN.measure,
            targets=PLAN.of_suite(lambda suite: suite.settings.get("targets", [])),
        ),
    shell:
        CALL


rule trace_suite:
    """Mean values, ranks and reached targets at every recorded number of evaluations."""
    input:
        unpack(PLAN.suite_inputs),
    output:
        convergence=f"{TABLES}/{{suite}}/convergence.csv",
        ranks=f"{TABLES}/{{suite}}/ranks_over_budget.csv",
        shares=f"{TABLES}/{{suite}}/target_shares.csv",
    log:
        f"{LOGS}/trace_suite/{{suite}}.log",
        f"{BENCHMARKS}/trace_suite/{{suite}}.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(2000, 15),
    params:
        **call("jobs.suites:trace", measure=PLAN.measure, kind="instance", percents=[80, 90, 95, 99, 100]),
    shell:
        CALL


rule collect_fronts:
    """Each run's last front, and its hypervolume at each budget."""
    input:
        unpack(PLAN.suite_inputs),
    output:
        fronts=f"{TABLES}/{{suite}}/fronts.csv",
        hypervolume=f"{TABLES}/{{suite}}/hypervolume.csv",
        reference=f"{TABLES}/{{suite}}/reference_points.csv",
    log:
        f"{LOGS}/collect_fronts/{{suite}}.log",
        f"{BENCHMARKS}/collect_fronts/{{suite}}.tsv",
    wildcard_constraints:
        suite=any_of(PLAN.suites_with("fronts")),
    conda:
        ENVIRONMENT
    resources:
        **needing(2000, 15),
    params:
        **call("jobs.suites:collect_fronts", measure=PLAN.measure),
    shell:
        CALL


rule collect_recorded:
    """The numbers that the algorithms have recorded, at every recorded number of evaluations."""
    input:
        unpack(PLAN.suite_inputs),
    output:
        table=f"{TABLES}/{{suite}}/recorded.csv",
    log:
        f"{LOGS}/collect_recorded/{{suite}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needing(2000, 15),
    params:
        **call("jobs.suites:collect_recorded"),
    shell:
        CALL


rule sweep_suite:
    """The summary beside each parameter that the study sweeps, and exact times where there are any."""
    input:
        summary=rules.summarize_suite.output.summary,
    output:
        table=f"{TABLES}/{{suite}}/by_parameter.csv",
    log:
        f"{LOGS}/sweep_suite/{{suite}}.log",
        f"{BENCHMARKS}/sweep_suite/{{suite}}.tsv",
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.sweeps:by_parameter",
            points=PLAN.of_suite(lambda suite: list(map(list, suite.sweeps))),
            exact=PLAN.of_suite(Suite.for_exact_times),
            seed=SETTINGS["seed"],
        ),
    shell:
        CALL


rule compare_published_times:
    """A suite's times to the optimum, beside those that others have published."""
    input:
        times=rules.time_suite.output.times,
        published=PLAN.of_suite(Suite.published_files),
    output:
        table=f"{TABLES}/{{suite}}/published_times.csv",
    log:
        f"{LOGS}/compare_published_times/{{suite}}.log",
    wildcard_constraints:
        suite=any_of(PLAN.suites_with("published_times")),
    conda:
        ENVIRONMENT
    params:
        **call(
            "jobs.published_times:compare_times",
            matching=PLAN.of_suite(Suite.published_rows),
            exact=PLAN.of_suite(Suite.for_exact_times),
            seed=SETTINGS["seed"],
        ),
    shell:
        CALL
