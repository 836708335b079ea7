"""What a rule hands to its function."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any, NamedTuple


class Job(NamedTuple):
    """As the object `snakemake` in a rule's script: `job.input.graph`, `job.params.seed`, and so on."""

    input: SimpleNamespace  # each is a path, or a list of paths
    output: SimpleNamespace
    params: SimpleNamespace
    wildcards: SimpleNamespace
    threads: int = 1
    identity: Mapping[str, Any] = {}  # see `records.py`; the job adds the files that it opens by itself
