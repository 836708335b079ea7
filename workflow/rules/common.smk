import atexit
import gc
import os
import re
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import snakemake.cli

# Snakemake's imports leave very many objects that never die. Searching them for garbage is a fifth of an idle run.
gc.freeze()
atexit.register(gc.freeze)

WORKFLOW = Path(str(workflow.current_basedir)).resolve().parent

# In a checkout, this Snakefile and its jobs use the package beside them, whatever else is installed.
if (WORKFLOW / "heavytail").is_dir():
    sys.path.insert(0, str(WORKFLOW))

if not find_spec("heavytail"):
    raise WorkflowError(
        "Used by its address, this workflow needs its package: pip install git+<that repository>"
    )

from heavytail.reporting.ending import end_interrupts_without_trace

end_interrupts_without_trace()  # before the slow imports

from heavytail.bundle import RESOURCES, ROOT
from heavytail.study import sizing
from heavytail.study.from_snakemake import written_config
from heavytail.study.study import load_study
from heavytail.core.names import slug
from heavytail.data.catalog import GraphSource
from heavytail.errors import HeavytailError
from heavytail.runtime import snakemake_internals
from heavytail.runtime.command import Call, as_text, code_version, module_of, record_of, run_modules
from heavytail.paper import readings
from heavytail.problems.registry import SeriesSource

try:
    STUDY = load_study(written_config(config, workflow.configfiles, workflow, snakemake))
except HeavytailError as error:
    sys.exit(f"heavytail: {error}")

SETTINGS = STUDY.settings
DICUT = SETTINGS["dicut"]
MI = SETTINGS["mi"]
EXTRA = SETTINGS["extra"]
GRAPHS = STUDY.graphs
ALL_GRAPHS = STUDY.all_graphs
OPERATORS = list(map(slug, STUDY.operators))  # as paths have them
SOLVERS = [*OPERATORS, *map(slug, STUDY.algorithms)]
CUT_SOLVERS = list(map(slug, STUDY.suite_solvers("dicut")))
MI_SOLVERS = readings.with_both_readings(SOLVERS)
SUITES = [name for name, instances in STUDY.suites.items() if instances]
COMPARED = ["dicut"] * bool(GRAPHS) + ["mi"] * bool(MI["k"]) + SUITES  # all get the tables of a suite
SUITE_GRAPHS = STUDY.suite_data(GraphSource)
SUITE_SERIES = STUDY.suite_data(SeriesSource)

RESULTS = f"results/{SETTINGS['study']}"
TABLES = f"{RESULTS}/tables"
FIGURES = f"{RESULTS}/figures"
LOGS = f"{RESULTS}/logs"
BENCHMARKS = f"{RESULTS}/benchmarks"  # a rule's second log gets the time and memory that its job took
REPORT = f"{RESULTS}/report"

DOWNLOADED_GRAPH = "resources/graphs/{graph}.zip"
DOWNLOADED_DAY = "resources/no2/{day}"
DICUT_RUNS = f"{RESULTS}/runs/dicut/{{direction}}/{{graph}}/{{operator}}.npz"
MI_RUNS = f"{RESULTS}/runs/mi/{{k}}/{{operator}}.npz"
SUITE_RUNS = f"{RESULTS}/runs/{{suite}}/{{instance}}/{{operator}}.npz"

USES_CONDA = snakemake_internals.uses_conda(workflow)
PYTHON = "python" if USES_CONDA else sys.executable
ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
CALL = "{params.command} {log:q}"


wildcard_constraints:
    budget=r"\d+",
    data=r"[\w.-]+",
    direction="stored|both",
    ext="pdf|png|svg",
    graph=r"[\w.-]+",
    instance=r"[\w.-]+",
    k=r"\d+",
    operator=r"[\w.-]+",
    parameter=r"[\w-]+",
    suite="|".join(COMPARED) or "(?!)",


def call(function, /, uses=[], reads=[], untracked={}, **settings):
    """The `params` with which `shell: CALL` runs a function of the package, as `script:` would run a file.

    The function gets the rule's input, output and wildcards, and the `settings` as its params. The job is
    repeated when a setting changes, or the function's code, or a further module that it `uses`, or one of
    the package's files that it `reads`. Each argument may be a function of the wildcards.
    """

    def modules(wildcards):
        return [module_of(function), *for_job(uses, wildcards)]

    def params(wildcards, given=settings):
        return {name: for_job(value, wildcards) for name, value in given.items()}

    def tracked(wildcards):
        return as_text(params(wildcards), sort_keys=True)

    def code(wildcards):
        return code_version(modules(wildcards), reads)

    def command(wildcards, input, output, threads):
        """Snakemake does not track a param that takes `output`, so a moved environment repeats nothing."""
        return Call(
            function,
            dict(input.items()),
            dict(output.items()),
            params(wildcards, settings | untracked),
            dict(wildcards.items()),
            record_of(code(wildcards), tracked(wildcards), input),
            modules(wildcards),
            list(map(str, reads)),
            snakemake_internals.goes_by_dates(workflow),
            threads,
        ).command(PYTHON)

    return {
        "settings": tracked,
        "heavytail_code": code,
        "command": command,
    }


def for_job(value, wildcards):
    return value(wildcards) if callable(value) else value


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def or_stop(function, *arguments):
    """Call a function while the jobs are planned. Bad input ends the run with its message, not a trace."""
    try:
        return function(*arguments)
    except HeavytailError as error:
        sys.exit(f"heavytail: {error}")
