import os
import sys
from pathlib import Path

WORKFLOW = Path(str(workflow.current_basedir)).resolve().parent

# In a checkout, this Snakefile and its jobs use the package beside them, whatever else is installed.
if (WORKFLOW / "heavytail").is_dir():
    sys.path.insert(0, str(WORKFLOW))
    search_path = [str(WORKFLOW), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, dict.fromkeys(search_path))))

from heavytail.config.file import read_config
from heavytail.errors import HeavytailError
from heavytail.core.fingerprint import fingerprint, module_file
from heavytail.config.study import load_study

try:
    for path in workflow.configfiles:
        read_config(path)  # Snakemake has read it already, but less strictly
    STUDY = load_study(config)
except HeavytailError as error:
    raise WorkflowError(str(error)) from None

SETTINGS = STUDY.settings
DICUT = SETTINGS["dicut"]
MI = SETTINGS["mi"]
GRAPHS = STUDY.graphs
OPERATORS = STUDY.operators

RESULTS = f"results/{SETTINGS['study']}"
TABLES = f"{RESULTS}/tables"
FIGURES = f"{RESULTS}/figures"
LOGS = f"{RESULTS}/logs"
BENCHMARKS = f"{RESULTS}/benchmarks"

PREPARED_GRAPH = f"{RESULTS}/prepared/graphs/{{graph}}.graph"
PREPARED_SIGMA = f"{RESULTS}/prepared/correlation.sigma"
DICUT_RUNS = f"{RESULTS}/runs/dicut/{{direction}}/{{graph}}/{{operator}}.npz"
MI_RUNS = f"{RESULTS}/runs/mi/{{k}}/{{operator}}.npz"

CONDA_ENV = str(WORKFLOW.parent / "envs" / "environment.yaml")
USES_CONDA = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)
PYTHON = "python" if USES_CONDA else sys.executable


wildcard_constraints:
    budget=r"\d+",
    direction="stored|both",
    ext="pdf|png|svg",
    graph=r"[\w.-]+",
    k=r"\d+",
    operator=r"[\w.]+",


def code(name):
    """A `params` value that changes with a script or job module, and with every module that it imports.

    Snakemake by itself does not notice edits to imported code.
    """
    return fingerprint(
        module_file(name) if name.startswith("heavytail.") else WORKFLOW / "scripts" / f"{name}.py"
    )


def python_command(wildcards, output):
    """PYTHON as a `params` value. Taking `output` keeps it untracked, so a moved environment repeats nothing."""
    return PYTHON


def figures(*stems):
    """The files of these figures, in each of the study's formats."""
    return [f"{FIGURES}/{stem}.{ext}" for stem in stems for ext in SETTINGS["formats"]]


def dicut_run_files(operators=OPERATORS, direction=DICUT["direction"]):
    return expand(DICUT_RUNS, direction=direction, graph=GRAPHS, operator=operators)


def mi_run_files():
    return expand(MI_RUNS, k=MI["k"], operator=OPERATORS)


def operator_spec(wildcards):
    return STUDY.operator_spec(wildcards.operator)


def operator_version(wildcards):
    return STUDY.operator_version(wildcards.operator)


def growing(amount):
    """A resource, given as a number or a function of the wildcards, that doubles with each retry."""

    def for_attempt(wildcards, attempt):
        return int(amount(wildcards) if callable(amount) else amount) * 2 ** (attempt - 1)

    return for_attempt
