"""Time and memory of preparing large graphs from zipped text: `python -m benchmarks.large_graphs`.

Each step runs in a process of its own, as in the workflow, and is charged its CPU time and peak memory.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.io
from scipy.io import _fast_matrix_market

from benchmarks.generated import road_arcs, skewed_arcs
from heavytail.core.files import atomic_write
from heavytail.data.graph_file.detect import detect_layout
from heavytail.data.graph_file.parse.arcs import ArcReader
from heavytail.data.graph_file.text import GraphText
from heavytail.runtime.command import Call

GRAPHS = {"skewed": (skewed_arcs, 1_100_000, 56_000_000), "road": (road_arcs, 6_700_000, 7_000_000)}

# A child starts with its parent's peak memory, so a small process starts the job and reports on it.
_METER = """
import os, subprocess, sys
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
sys.exit(bool(status))
"""


def arc_lines(tails: np.ndarray, heads: np.ndarray) -> bytes:
    """Lines `u v` with labels from 1."""
    labels = np.stack([tails, heads], axis=1).reshape(-1, 1) + 1
    powers = 10 ** np.arange(len(str(labels.max())), dtype=labels.dtype)[::-1]
    digits = np.where(labels >= powers, labels // powers % 10 + ord("0"), 0).astype(np.uint8)
    text = np.hstack([digits, np.tile(np.frombuffer(b" \n", np.uint8), len(tails))[:, None]])
    return text[text != 0].tobytes()


def write_zip(path: Path, vertices: int, tails: np.ndarray, heads: np.ndarray) -> None:
    """A Matrix Market file in a zip, as Network Repository serves them."""
    with (
        atomic_write(path) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(f"{path.stem}.mtx", "w", force_zip64=True) as member,
    ):
        member.write(b"%%MatrixMarket matrix coordinate pattern general\n")
        member.write(f"{vertices} {vertices} {len(tails)}\n".encode())
        for start in range(0, len(tails), 2**18):
            member.write(arc_lines(tails[start : start + 2**18], heads[start : start + 2**18]))


def run_job(call: Call) -> tuple[float, float]:
    """CPU seconds and peak megabytes of one of the workflow's jobs."""
    job = ["bash", "-c", f"{call.command(sys.executable)} {os.devnull}"]
    done = subprocess.run([sys.executable, "-c", _METER, *job], check=True, text=True, stdout=subprocess.PIPE)
    seconds, megabytes = map(float, done.stdout.split())
    return seconds, megabytes


def cpu_seconds(action: Callable[[], object]) -> float:
    """The better of two calls, so that loading code does not count."""

    def once() -> float:
        start = time.process_time()
        action()
        return time.process_time() - start

    return min(once(), once())


def compare_parsers(packed: Path) -> tuple[float, float]:
    """CPU seconds for us and for SciPy, on one thread each, to parse the unpacked file into arrays."""
    _fast_matrix_market.PARALLELISM = 1
    with tempfile.TemporaryDirectory(dir=packed.parent) as folder:
        shutil.unpack_archive(packed, folder)
        text = GraphText(Path(folder, f"{packed.stem}.mtx"))
        ours = cpu_seconds(lambda: ArcReader(text, detect_layout(text)).read())
        return ours, cpu_seconds(lambda: scipy.io.mmread(text.path))


def measure(family: str, scale: float, folder: Path) -> dict[str, object]:
    """One row of the table. A zip that is in the folder already is used again."""
    generate, *full = GRAPHS[family]
    vertices, arcs = (round(scale * count) for count in full)
    packed = folder / f"{family}-{arcs}.zip"
    if not packed.exists():
        write_zip(packed, vertices, *generate(vertices, arcs, 1))
    recipe = {"name": packed.stem, "source": "generated", "edges": arcs, "read": {}}
    prepared, features = {"graph": str(packed.with_suffix(".graph"))}, str(packed.with_suffix(".json"))
    row: dict[str, object] = {"graph": family, "vertices": vertices, "arcs": arcs}
    row["prepare_s"], row["prepare_mb"] = run_job(
        Call("jobs.graphs:prepare", {"file": str(packed)}, prepared, {"recipe": recipe, "show": False})
    )
    row["features_s"], row["features_mb"] = run_job(
        Call("jobs.features:measure", prepared, {"features": features})
    )
    row["parse_s"], row["mmread_s"] = compare_parsers(packed)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--scale", type=float, default=1, help="a share of the full size, from 0.01 (default: 1)"
    )
    parser.add_argument("--folder", type=Path, help="keep the zips and the prepared graphs here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure("skewed", 0.003, Path(scratch))  # compiles the kernels
        scales = (arguments.scale / 10, arguments.scale)
        folder = arguments.folder or Path(scratch)
        table = pd.DataFrame([measure(family, scale, folder) for family in GRAPHS for scale in scales])
    table["parse_over_mmread"] = table["parse_s"] / table["mmread_s"]
    print(table.to_string(index=False, float_format="{:.2f}".format))
    costs = table.groupby("graph")[["prepare_s", "prepare_mb", "features_s", "features_mb"]]
    print("\nCost at ten times the size:")
    print((costs.last() / costs.first()).to_string(float_format="{:.1f}".format))


if __name__ == "__main__":
    main()
