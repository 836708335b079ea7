from heavytail.theory import files as theory_files

THEORY = SETTINGS["theory"]
THEORY_TABLES = {
    name: f"{TABLES}/{name}.csv" for name in theory_files.wanted(theory_files.TABLE_PARTS, THEORY)
}
THEORY_FIGURES = theory_files.wanted(theory_files.FIGURE_PARTS, THEORY)
THEORY_MEMORY = 600 + 2 ** max([0, *THEORY["guarantees"]["n"]]) // 10_000


rule theory_operator:
    """One operator's exact and simulated times on OneMax and Jump, and its runs on the small instances."""
    output:
        rows=f"{RESULTS}/runs/theory/operators/{{operator}}.json",
    log:
        f"{LOGS}/theory_operator/{{operator}}.log",
    benchmark:
        f"{BENCHMARKS}/theory_operator/{{operator}}.tsv"
    conda:
        CONDA_ENV
    resources:
        mem_mb=growing(THEORY_MEMORY + 400),
        runtime=growing(30),
    params:
        operator=operator_spec,
        version=operator_version,
        settings=lambda wildcards: theory_files.job_settings(
            THEORY, "onemax", "jump", "guarantees", "runs", "simulation_limit"
        ),
        seed=SETTINGS["seed"],
        python=python_command,
        code=code("heavytail.jobs.theory_runs"),
    shell:
        "{params.python:q} -m heavytail.jobs.theory_runs --operator={params.operator:q}"
        " --settings {params.settings:q} --seed {params.seed} --output {output.rows:q} --log {log:q}"


rule theory_baselines:
    """What the operators are compared with: the best static rate on Jump, and the other algorithms."""
    output:
        rows=f"{RESULTS}/runs/theory/baselines.json",
    log:
        f"{LOGS}/theory_baselines.log",
    benchmark:
        f"{BENCHMARKS}/theory_baselines.tsv"
    conda:
        CONDA_ENV
    resources:
        mem_mb=growing(THEORY_MEMORY),
        runtime=growing(30),
    params:
        settings=lambda wildcards: theory_files.job_settings(THEORY, "jump", "guarantees", "runs"),
        seed=SETTINGS["seed"],
        python=python_command,
        code=code("heavytail.jobs.theory_runs"),
    shell:
        "{params.python:q} -m heavytail.jobs.theory_runs"
        " --settings {params.settings:q} --seed {params.seed} --output {output.rows:q} --log {log:q}"


rule theory_tables:
    """Optimization times, the constants that the lemmas need, and ratios against the theorems' guarantees."""
    input:
        operators=expand(rules.theory_operator.output.rows, operator=STUDY.theory_operators),
        baselines=rules.theory_baselines.output.rows,
    output:
        **THEORY_TABLES,
    log:
        f"{LOGS}/theory_tables.log",
    conda:
        CONDA_ENV
    params:
        code=code("theory_tables"),
    script:
        "../scripts/theory_tables.py"


if THEORY_FIGURES:

    rule plot_theory:
        """The figures of §3 to §5, in one format."""
        input:
            **THEORY_TABLES,
        output:
            **{
                name: report(
                    f"{FIGURES}/{name}.{{ext}}",
                    caption=f"../report/{name}.rst",
                    category="Theory",
                    labels={"figure": name.replace("_", " "), "format": "{ext}"},
                )
                for name in THEORY_FIGURES
            },
        log:
            f"{LOGS}/plot_theory/{{ext}}.log",
        conda:
            CONDA_ENV
        params:
            code=code("plot_theory"),
        script:
            "../scripts/plot_theory.py"


rule theory:
    """Every table and figure on the paper's theory."""
    input:
        list(THEORY_TABLES.values()),
        figures(*THEORY_FIGURES),
