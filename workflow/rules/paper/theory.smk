from heavytail.paper.theory.files import BASELINES

THEORY = PLAN.theory


rule theory_operator:
    """One operator's exact and simulated times on OneMax and Jump, and its runs on the small instances."""
    output:
        rows=f"{RUNS}/theory/operators/{{operator}}.json",
    log:
        f"{LOGS}/theory_operator/{{operator}}.log",
        f"{BENCHMARKS}/theory_operator/{{operator}}.tsv",
    priority: THEORY.priority
    conda:
        ENVIRONMENT
    resources:
        **needing(THEORY.megabytes + 400, 30),
    params:
        **call(
            "paper.jobs.theory:store_rows",
            uses=["search.algorithms.one_plus_one"],
            operator=lambda wildcards: PLAN.study.solver(wildcards.operator).operator,
            theory={key: value for key, value in THEORY.settings.items() if key != "operators"},
            seed=SETTINGS["seed"],
        ),
    shell:
        CALL


rule theory_baselines:
    """What the operators are compared with: the best static rate on Jump, and the other algorithms."""
    output:
        rows=f"{RUNS}/theory/baselines.json",
    log:
        f"{LOGS}/theory_baselines.log",
        f"{BENCHMARKS}/theory_baselines.tsv",
    priority: 60  # it has the most to compile
    conda:
        ENVIRONMENT
    resources:
        **needing(THEORY.megabytes, 30),
    params:
        **call(
            "paper.jobs.theory:store_rows",
            uses=[f"search.algorithms.{name}" for name in BASELINES],
            operator=None,
            theory={key: THEORY.settings[key] for key in ("jump", "guarantees", "runs")},
            seed=SETTINGS["seed"],
        ),
    shell:
        CALL


rule large_guarantees:
    """pmut's time to the guaranteed ratio, on instances where uniform guessing misses the theorems' bounds."""
    output:
        table=f"{TABLES}/large_guarantees.csv",
    log:
        f"{LOGS}/large_guarantees.log",
    conda:
        ENVIRONMENT
    params:
        **call(
            "paper.jobs.large_guarantees:write_guarantees",
            uses=["search.algorithms.one_plus_one"],
            operators=THEORY.pmut,
            runs=THEORY.settings["runs"],
            epsilon=THEORY.settings["guarantees"]["epsilon"],
            seed=SETTINGS["seed"],
        ),
    shell:
        CALL


rule theory_tables:
    """Optimization times, the constants that the lemmas need, and ratios against the theorems' guarantees."""
    input:
        rows=[
            *expand(rules.theory_operator.output.rows, operator=THEORY.slugs),
            rules.theory_baselines.output.rows,
        ],
    output:
        **{name: f"{TABLES}/{name}.csv" for name in THEORY.tables},
    log:
        f"{LOGS}/theory_tables.log",
    conda:
        ENVIRONMENT
    params:
        **call("paper.jobs.theory_tables:write_tables"),
    shell:
        CALL
