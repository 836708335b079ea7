import math

DICUT_RUNS = f"{RESULTS}/runs/dicut/{{direction}}/{{graph}}/{{operator}}.npz"
MI_RUNS = f"{RESULTS}/runs/mi/{{k}}/{{operator}}.npz"


def dicut_run_files(operators=OPERATORS, direction=DICUT["direction"]):
    return expand(DICUT_RUNS, direction=direction, graph=GRAPHS, operator=operators)


def mi_run_files(operators=OPERATORS, k=MI["k"]):
    return expand(MI_RUNS, k=k, operator=operators)


def operator_spec(wildcards):
    return STUDY.operator_spec(wildcards.operator)


def operator_version(wildcards):
    return STUDY.operator_version(wildcards.operator)


def stations():
    """From the size of Σ's file; until it is there, as many as china2019 has."""
    sigma = Path(PREPARED_SIGMA)
    return math.isqrt(sigma.stat().st_size // 8) if sigma.exists() else 1500


def run_params(part, module):
    return {
        "spec": operator_spec,
        "code": lambda wildcards: f"{orders.version(module)}+{operator_version(wildcards)}",
        "seed": SETTINGS["seed"],
        "runs": part["runs"],
        "budgets": part["budgets"],
    }


job(
    "run_dicut",
    "All runs of one operator on one graph.",
    "jobs.run_dicut:run",
    input={"prepared": PREPARED_GRAPH},
    output={"runs": DICUT_RUNS},
    params=run_params(DICUT, "jobs.run_dicut:run"),
    megabytes=lambda wildcards: sizing.dicut_megabytes(GRAPHS[wildcards.graph], DICUT["runs"]),
    minutes=lambda wildcards: sizing.dicut_minutes(
        GRAPHS[wildcards.graph], operator_spec(wildcards), DICUT["runs"], max(DICUT["budgets"])
    ),
)
job(
    "run_mi",
    "All runs of one operator under one cardinality constraint.",
    "jobs.run_mi:run",
    input={"prepared": PREPARED_SIGMA},
    output={"runs": MI_RUNS},
    params=run_params(MI, "jobs.run_mi:run"),
    untracked={"largest_k": max(MI["k"], default=1)},
    megabytes=lambda wildcards: sizing.mi_megabytes(stations()),
    minutes=lambda wildcards: sizing.mi_minutes(stations(), MI["runs"], max(MI["budgets"])),
    priority=10,  # the longest jobs start first, so that no core idles at the end
)
job(
    "mi_baselines",
    "Greedy selection and random sets, for each k.",
    "problems.mi.baselines:baseline_tables",
    input={"prepared": PREPARED_SIGMA},
    output={"table": table("mi_baselines"), "greedy": f"{RESULTS}/prepared/greedy_stations.csv"},
    params={"sizes": MI["k"], "seed": SETTINGS["seed"]},
    megabytes=lambda wildcards: sizing.mi_megabytes(stations()),
    minutes=10,
)
