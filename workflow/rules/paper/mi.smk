# The suite `mi`.
from heavytail.study.sizing import mi_megabytes, stations

INFORMATION = PLAN.information


use rule prepare_suite_correlation as prepare_correlation with:
    """The correlation of the stations in `mi.data`."""
    input:
        series=PLAN.station_jobs.files,
    output:
        sigma=INFORMATION.sigma,
        stations=f"{TABLES}/stations.csv",
    log:
        f"{LOGS}/prepare_correlation.log",
        f"{BENCHMARKS}/prepare_correlation.tsv",
    resources:
        **PLAN.station_jobs.resources(),
    params:
        **PLAN.station_jobs.params(call),


use rule run_suite as run_mi with:
    """All runs of one solver with one limit on the number of stations."""
    input:
        unpack(PLAN.run_jobs["run_mi"].inputs),
    output:
        runs=update(f"{RUNS}/mi/{{k}}/{{operator}}.npz"),
    log:
        f"{LOGS}/run_mi/{{k}}/{{operator}}.log",
        f"{BENCHMARKS}/run_mi/{{k}}/{{operator}}.tsv",
    wildcard_constraints:
        k=r"\d+",
    priority: PLAN.run_jobs["run_mi"].priority
    threads: 1
    resources:
        **PLAN.run_jobs["run_mi"].resources(),
    params:
        **PLAN.run_jobs["run_mi"].params(call),


rule mi_baselines:
    """Greedy selection and random sets, for each k."""
    input:
        sigma=rules.prepare_correlation.output.sigma,
    output:
        table=f"{TABLES}/mi_baselines.csv",
        greedy=f"{PREPARED}/greedy_stations.csv",
    log:
        f"{LOGS}/mi_baselines.log",
        f"{BENCHMARKS}/mi_baselines.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(lambda wildcards: mi_megabytes(stations(INFORMATION.sigma)), 10),
    params:
        **call("paper.jobs.baselines:mi_baselines", sizes=INFORMATION.sizes, seed=SETTINGS["seed"]),
    shell:
        CALL


rule collect_mi_runs:
    """Each run's fitness at each budget, and the means that Figure 3 shows."""
    input:
        runs=INFORMATION.run_files(INFORMATION.figure3_slugs),
    output:
        table=f"{TABLES}/mi_runs.csv",
        summary=f"{TABLES}/mi_summary.csv",
    log:
        f"{LOGS}/collect_mi_runs.log",
        f"{BENCHMARKS}/collect_mi_runs.tsv",
    conda:
        ENVIRONMENT
    resources:
        **needing(1000, 15),
    params:
        **call("paper.jobs.tables:collect_mi_runs"),
    shell:
        CALL


rule best_stations:
    """The best set that was found for each k, by station name."""
    input:
        runs=INFORMATION.run_files(),
        sigma=rules.prepare_correlation.output.sigma,
        greedy=rules.mi_baselines.output.greedy,
        baselines=rules.mi_baselines.output.table,
    output:
        table=f"{TABLES}/best_stations.csv",
        ea=f"{TABLES}/best_ea_stations.csv",
    log:
        f"{LOGS}/best_stations.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.tables:name_best_stations", algorithms=PLAN.study.algorithms),
    shell:
        CALL
