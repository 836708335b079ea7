"""The jobs that measure one graph, and place all in a plane."""

import json

from heavytail.analysis.features import graph_features
from heavytail.analysis.pca import pca_tables, read_features
from heavytail.core.files import write_text
from heavytail.data.prepared import read_graph
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def measure(job: Job) -> None:
    graph, info = read_graph(job.input.graph)
    features = {"graph": info["name"], **graph_features(graph)}
    write_text(json.dumps(features, indent=1, allow_nan=False) + "\n", job.output.features)


def project(job: Job) -> None:
    features, loadings, variance = pca_tables(read_features(job.input.features))
    write_table(features, job.output.features)
    write_table(loadings, job.output.loadings)
    write_table(variance, job.output.variance)
