"""The jobs that measure one instance, and place all in a plane."""

import json
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from heavytail.analysis.features import graph_features
from heavytail.analysis.footprints import footprints_table
from heavytail.analysis.pca import pca_tables, read_features
from heavytail.core.files import write_text
from heavytail.core.names import NOT_FEATURES
from heavytail.errors import HeavytailError
from heavytail.runtime import user_code
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table

LIMITS = ("k", "capacity")  # constraints that set instances on the same data apart


def measure(job: Job) -> None:
    """`RunJobs.feature_params` says what the job is given."""
    instance = job.params.instance
    module, options = import_module(f"heavytail.{instance['module']}"), instance["options"]
    is_graph = hasattr(module, "graph")
    user_code.begin_job(job.params.seed)
    with user_code.noting_reads(file for file in vars(job.input).values() if file):
        load = module.graph if is_graph else module.load
        loaded = load(instance["argument"], job.input.file or None, **options)
    features = (
        graph_features(loaded)
        if is_graph
        else dict(loaded.features or _numbers(job.params.defaults | options))
    )
    for name, limit in _numbers({name: instance["constraints"].get(name) for name in LIMITS}).items():
        if features.setdefault(name, limit) != limit:
            raise HeavytailError(
                f"instance {job.params.name}: rename its feature {name}, which is also a constraint."
            )
    stored = {"graph" if is_graph else "instance": job.params.name, **features}
    write_text(json.dumps(stored, indent=1, allow_nan=False) + "\n", job.output.features)


def _numbers(parameters: Mapping[str, Any]) -> dict[str, float]:
    return {
        name: value + 0  # a boolean becomes 0 or 1
        for name, value in parameters.items()
        if isinstance(value, int | float) and abs(value) < 1e300 and name not in NOT_FEATURES
    }


def project(job: Job) -> None:
    table = read_features(job.input.features)
    tables = pca_tables(table.rename(columns={table.columns[0]: job.params.kind}), log="graph" in table)
    for made, path in zip(
        tables, (job.output.features, job.output.loadings, job.output.variance), strict=True
    ):
        write_table(made, path)


def measure_gaps(job: Job) -> None:
    write_table(footprints_table(read_table(job.input.summary)), job.output.table)
