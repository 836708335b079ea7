# Snakemake leaves the earlier file of an `update` output in place, and the job keeps the runs that still hold.
rule run_suite:
    """All runs of one solver on one instance of a suite."""
    input:
        unpack(PLAN.run_jobs["run_suite"].inputs),
    output:
        runs=update(f"{RUNS}/{{suite}}/{{instance}}/{{operator}}.npz"),
    log:
        f"{LOGS}/run_suite/{{suite}}/{{instance}}/{{operator}}.log",
        f"{BENCHMARKS}/run_suite/{{suite}}/{{instance}}/{{operator}}.tsv",
    wildcard_constraints:
        suite=any_of(suite.name for suite in PLAN.own_suites),
    priority: PLAN.run_jobs["run_suite"].priority
    conda:
        ENVIRONMENT
    threads: lambda wildcards: PLAN.threads(wildcards, snakemake_internals.local_cores(workflow))
    resources:
        **PLAN.run_jobs["run_suite"].resources(),
    params:
        **PLAN.run_jobs["run_suite"].params(call),
    shell:
        CALL
