"""Prepare one graph. Arguments: the log, the output, the recipe as JSON, and the file unless it is a demo."""

import json
import sys

from heavytail.data.graph_preparation import generate_graph, prepare_graph
from heavytail.data.prepared import write_graph
from heavytail.jobs.log import job

if __name__ == "__main__":
    log, output, recipe, *file = sys.argv[1:]
    with job(log):
        arguments = json.loads(recipe)
        graph, info = prepare_graph(file[0], **arguments) if file else generate_graph(**arguments)
        write_graph(graph, info, output)
