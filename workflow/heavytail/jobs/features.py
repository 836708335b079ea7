"""The job that measures one graph."""

import json

from heavytail.analysis.features import graph_features
from heavytail.core.files import write_text
from heavytail.data.prepared import read_graph
from heavytail.runtime.job import Job


def measure(job: Job) -> None:
    graph, info = read_graph(job.input.graph)
    features = {"graph": info["name"], **graph_features(graph)}
    write_text(json.dumps(features, indent=1, allow_nan=False) + "\n", job.output.features)
