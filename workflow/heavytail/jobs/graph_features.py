"""Write one graph's features as JSON. Arguments: the log, the output, and the prepared graph."""

import json
import logging
import sys

from heavytail.analysis.features import graph_features
from heavytail.core.files import atomic_write
from heavytail.data.prepared import read_graph
from heavytail.jobs.log import job

if __name__ == "__main__":
    log, output, prepared = sys.argv[1:]
    with job(log):
        graph, info = read_graph(prepared)
        logging.getLogger("heavytail").info("%s: %d vertices, %d arcs", prepared, graph.vertices, graph.arcs)
        text = json.dumps({"graph": info["name"], **graph_features(graph)}, indent=1, allow_nan=False)
        with atomic_write(output) as file:
            file.write(f"{text}\n".encode())
