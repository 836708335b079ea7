"""Prepared data on disk: a JSON header, then raw arrays that jobs share by memory mapping."""

import json
import mmap
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from heavytail.core.files import PathLike, atomic_write
from heavytail.data.graph import Graph
from heavytail.errors import HeavytailError

FORMAT = 1
_MAGIC = b"heavytail\n"
_ALIGNMENT = 64

Info = dict[str, Any]


def write_graph(graph: Graph, info: Info, path: PathLike) -> None:
    """Store a graph. `info` has its `name`, whether it is `synthetic`, and where it came from."""
    _write(graph._asdict(), info, path)


def read_graph(path: PathLike) -> tuple[Graph, Info]:
    """The `Graph` in the prepared file at `path`, and a dict with its `name` and `checksum`.

    A study keeps these files under `results/<study>/prepared/`. The graph is mapped into memory, and cannot
    be changed. For a graph file of your own, use `read_graph_file`.

    >>> from heavytail import read_graph
    >>> graph, info = read_graph("tests/formats/1/ring.graph")
    >>> info["name"], graph.vertices
    ('ring', 30)
    """
    arrays, info = _read(path, "heavytail.data.graph_file.read_graph_file")
    return Graph(**arrays), info


def write_correlation(sigma: np.ndarray, info: Info, path: PathLike) -> None:
    """Store Σ. `info` has the data's `name`, whether it is `synthetic`, and the `stations` in Σ's order."""
    _write({"sigma": sigma}, info, path)


def read_correlation(path: PathLike) -> tuple[np.ndarray, Info]:
    """The matrix Σ in the prepared file at `path`, and a dict whose `stations` are in Σ's order.

    A study keeps this file as `results/<study>/prepared/correlation.sigma`. The matrix is mapped into memory,
    and cannot be changed. The dict also has its `checksum`.

    >>> from heavytail import read_correlation
    >>> sigma, info = read_correlation("tests/formats/1/pair.sigma")
    >>> info["stations"], sigma.tolist()
    (['a', 'b'], [[1.0, 0.5], [0.5, 1.0]])
    """
    arrays, info = _read(path, "heavytail.data.series.read_series")
    return arrays["sigma"], info


def run_facts(info: Info) -> dict[str, Any]:
    """What a run file says of the prepared data that it was made on."""
    return {"instance": info["name"], "synthetic": info["synthetic"], "input": info["checksum"]}


def _layout(arrays: Mapping[str, np.ndarray]) -> list[tuple[str, str, tuple[int, ...]]]:
    return [(name, array.dtype.str, array.shape) for name, array in arrays.items()]


def _checksum(arrays: Mapping[str, np.ndarray], info: Info) -> tuple[int, int]:
    of_arrays = 0
    for array in arrays.values():
        of_arrays = zlib.crc32(array.data, of_arrays)
    return of_arrays, zlib.crc32(json.dumps([_layout(arrays), info], sort_keys=True).encode())


def _write(arrays: Mapping[str, np.ndarray], info: Info, path: PathLike) -> None:
    arrays = {name: np.ascontiguousarray(array) for name, array in arrays.items()}
    header = {"format": FORMAT, "info": info, "arrays": _layout(arrays), "crc32": _checksum(arrays, info)}
    with atomic_write(path) as file:
        file.write(_MAGIC + json.dumps(header, sort_keys=True).encode() + b"\n")
        for array in arrays.values():
            file.write(bytes(-file.tell() % _ALIGNMENT))
            file.write(array.data)


def _read(path: PathLike, raw: str) -> tuple[dict[str, np.ndarray], Info]:
    # Kernels do not check indices, so a damaged file must never reach them.
    try:
        with open(path, "rb") as file:
            start = file.read(len(_MAGIC))
            if sum(a != b for a, b in zip(start, _MAGIC, strict=False)) > 1:
                raise HeavytailError(f"{path}: heavytail did not prepare this file. Read it with {raw}.")
            if start != _MAGIC:
                raise ValueError("it does not start as one")
            header, position = json.loads(file.readline()), file.tell()
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        if (number := header["format"]) > FORMAT:
            raise HeavytailError(f"{path}: prepared by a newer heavytail (format {number}). Upgrade.")
        arrays = {}
        for name, dtype, shape in header["arrays"]:
            position += -position % _ALIGNMENT
            arrays[name] = np.frombuffer(mapped, dtype, int(np.prod(shape)), position).reshape(shape)
            position += arrays[name].nbytes
        if list(_checksum(arrays, header["info"])) != header["crc32"]:
            raise ValueError("wrong checksum")
    except HeavytailError:
        raise
    except FileNotFoundError as error:
        raise HeavytailError(f"{path}: there is no such prepared file") from error
    except (OSError, KeyError, SyntaxError, TypeError, ValueError) as error:
        raise HeavytailError(f"{path}: damaged prepared file ({error}). Delete it and run again.") from error
    return arrays, header["info"] | {"checksum": f"{header['crc32'][0]:08x}"}
