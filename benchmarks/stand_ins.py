"""Test the projection, and the jobs' requests, on generated graphs of the catalog's sizes.

Each stand-in is predicted from the table of `python -m benchmarks`, and then run through the workflow.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.generated import road_arcs, skewed_arcs
from benchmarks.large_graphs import write_zip
from benchmarks.projection import run_seconds
from heavytail.bundle import ROOT
from heavytail.data.catalog import catalog
from heavytail.paper.sizing import cut_effort
from heavytail.search.solvers import solver
from heavytail.study.settings import load_settings
from heavytail.tables import read_table, write_table

NAMES = (
    *("rec-amazon", "ca-dblp-2010", "socfb-Texas84", "inf-roadNet-CA", "soc-flickr", "inf-italy-osm"),
    *("soc-flixster", "web-uk-2005", "ca-coauthors-dblp", "socfb-A-anon", "soc-livejournal"),
    "ca-hollywood-2009",
)
OPERATORS = load_settings()["operators"]


def run_study(name: str, runs: int, folder: Path) -> Path:
    """Run the operators on one stand-in, and return the folder of the results."""
    graph = catalog()[name]
    generate = road_arcs if name.startswith("inf-") else skewed_arcs
    write_zip(folder / "like.zip", graph.vertices, *generate(graph.vertices, graph.arcs, 2))
    (folder / "study.json").write_text(json.dumps({"dicut": {"graphs": ["like.zip"], "runs": runs}}))
    command = [sys.executable, "-m", "snakemake", "results/demo/tables/dicut_runs.csv", "--quiet", "all"]
    options = ["--cores", "1", "-s", str(ROOT / "Snakefile"), "--configfile", "study.json"]
    subprocess.run([*command, *options], cwd=folder, check=True)
    return folder / "results" / "demo"


def measure(name: str, seconds_a_job: float, together: pd.DataFrame) -> dict[str, object]:
    """One row: a run's CPU seconds in the mean, and the largest shares that jobs used of their requests."""
    graph = catalog()[name]
    predicted = run_seconds(together, pd.DataFrame({"vertices": [graph.vertices], "arcs": [graph.arcs]}))[0]
    runs = max(2, round(seconds_a_job / predicted))  # enough that loading the kernels hardly counts
    with tempfile.TemporaryDirectory() as folder:
        results, jobs = run_study(name, runs, Path(folder)), "run_dicut/stored/like"
        logs = [(results / "logs" / jobs / f"{operator}.log").read_text() for operator in OPERATORS]
        used = pd.concat(
            pd.read_table(results / "benchmarks" / jobs / f"{solver_name}.tsv") for solver_name in OPERATORS
        )
    seconds = pd.Series([float(re.findall(r"in kernels: ([\d.]+)", log)[0]) / runs for log in logs])
    effort = cut_effort(graph, "stored", {"runs": runs, "budgets": [100_000]})
    allowed = [effort.all_seconds(solver(None, operator)) / runs for operator in OPERATORS]
    return {
        "like": name,
        "vertices": graph.vertices,
        "arcs": graph.arcs,
        "runs": runs,
        "predicted": predicted,
        "measured": seconds.mean(),
        "measured_over_predicted": seconds.mean() / predicted,
        "megabytes": used["max_rss"].max(),
        "share_of_memory": used["max_rss"].max() / effort.megabytes,
        "share_of_estimate": (seconds / allowed).max(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.stand_ins", description=__doc__)
    parser.add_argument("--benchmark", type=Path, default=Path("results/benchmark.csv"))
    parser.add_argument(
        "--seconds", type=float, default=2, help="of runs for each operator, but two at least"
    )
    parser.add_argument("--output", type=Path, default=Path("results/stand_ins.csv"))
    arguments = parser.parse_args()
    together = read_table(arguments.benchmark).query("operator == 'together'")
    together = together.dropna(subset="arcs").eval("run_seconds = evaluations / ours")
    table = pd.DataFrame([measure(name, arguments.seconds, together) for name in NAMES])
    write_table(table, arguments.output)
    print(table.to_string(index=False, float_format="{:.3g}".format))


if __name__ == "__main__":
    main()
