"""Reading a foreign format in a process of its own, with caps: bad bytes can crash or hang a library."""

import io
import json
import os
import resource
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.foreign import read_foreign
from heavytail.data.graph_file.listing import Layout, Listing
from heavytail.data.graph_file.text import FORMATS, GraphText
from heavytail.data.streams import byte_chunks
from heavytail.errors import HeavytailError

SERVER = "from heavytail.data.graph_file.isolated import serve; serve()"


def read_isolated(text: GraphText, layout: Layout) -> Listing:
    megabytes = sum(map(len, byte_chunks(text.path, limits.MAX_TABLE_BYTES))) // 10**6
    caps = limits.LIBRARY_SECONDS + 20 * megabytes, limits.LIBRARY_BYTES + 200 * 10**6 * megabytes
    request = json.dumps([asdict(text), layout.format, caps], default=str)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-c", SERVER]
    done = subprocess.run(command, input=request.encode(), capture_output=True, env=environment)
    if done.returncode:
        cause = f"its reader stopped with code {done.returncode}: it crashed, or ran past {caps[0]} s"
        raise _unreadable(text, layout.format, cause)
    reply = io.BytesIO(done.stdout)
    if isinstance(found := json.loads(reply.readline()), str):
        raise HeavytailError(found)
    kind, labels, notes, settings = found
    ends, weights = np.load(reply), np.load(reply)
    labels = range(labels) if isinstance(labels, int) else labels
    return Listing(kind, labels, ends, weights if len(weights) else None, notes, settings)


def read_guarded(text: GraphText, layout: Layout) -> Listing:
    """`read_foreign`, with a refusal for whatever a library raises."""
    try:
        return read_foreign(text, layout)
    except Exception as error:
        if isinstance(error, HeavytailError) and str(error).startswith(str(text.path)):
            raise
        cause = str(error).rpartition("Parse error in ")[2][:300] or type(error).__name__
        raise _unreadable(text, layout.format, cause) from None


def _unreadable(text: GraphText, kind: str, cause: str) -> HeavytailError:
    name = "XML" if kind == "graphml" else FORMATS[kind]
    return text.refusal(None, f"cannot be read as {name}: {cause.rstrip('.')}")


def serve() -> None:
    """Answer the request on standard input: a line of JSON, which is a refusal or precedes two arrays."""
    settings, kind, (seconds, size) = json.load(sys.stdin)
    caps = {resource.RLIMIT_CPU: seconds, resource.RLIMIT_AS: size, resource.RLIMIT_CORE: 0}
    for cap, value in caps.items():
        with suppress(ValueError, OSError):  # a lower cap holds already, or the system has none
            resource.setrlimit(cap, (value, value))
    sys.modules["matplotlib"] = None  # type: ignore[assignment]  # igraph would spend half a second on it
    try:
        found = read_guarded(GraphText(**settings), Layout(kind))
    except HeavytailError as error:
        return print(json.dumps(str(error)))
    labels = len(found.labels) if isinstance(found.labels, range) else found.labels
    reply = io.BytesIO()
    head = json.dumps([found.format, labels, found.notes, found.settings], default=np.ndarray.tolist)
    reply.write(head.encode() + b"\n")
    np.save(reply, found.ends)
    np.save(reply, [] if found.weights is None else found.weights)
    sys.stdout.buffer.write(reply.getbuffer())
