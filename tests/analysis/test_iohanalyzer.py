import json
import zipfile

import numpy as np
import pytest

from heavytail.analysis.iohanalyzer import export_runs
from heavytail.bundle import ROOT
from heavytail.core.runfile import read_runs, recorded_evaluations, write_runs
from heavytail.data.graph import from_arcs
from heavytail.jobs.runs import run_batch
from heavytail.problems.cut.state import cut_instance
from heavytail.problems.interface import Instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver
from tests.analysis.made_up import cut_runs, mi_runs

CUTS = {"../a $x": [[1, 5, 5], [2, 3, 9]], "b": [[0, 0, 4], [7, 7, 7]]}
FILES = [cut_runs(graph, name, CUTS[graph], (1, 10, 100)) for graph in CUTS for name in ("pmut_1.5", "mine")]
MI_FILES = [mi_runs(2, "mine", [1.25e-5, -1], [[0], [0, 1, 2]])]


def stored(files, folder):
    for index, runs in enumerate(files):
        write_runs(runs, folder / f"{index}.npz")
    return [folder / f"{index}.npz" for index in range(len(files))]


def unpacked(files, folder, problem=None, algorithms=()):
    export_runs(
        stored(files, folder), problem or files[0].settings["problem"], folder / "runs.zip", algorithms
    )
    with zipfile.ZipFile(folder / "runs.zip") as archive:
        assert not any(".." in name for name in archive.namelist())
        archive.extractall(folder / "runs")
    return folder / "runs"


def test_index_files_lead_to_every_run(tmp_path):
    indexes = sorted(unpacked(FILES, tmp_path).glob("*/*.json"))
    assert len(indexes) == 4
    for path in indexes:
        index = json.loads(path.read_text())
        cuts, (scenario,) = CUTS[index["function_name"]], index["scenarios"]
        assert (
            index["function_id"] == sorted(CUTS).index(index["function_name"]) + 1 and index["maximization"]
        )
        assert [run["best"]["y"] for run in scenario["runs"]] == [run[-1] for run in cuts]
        text = "".join(f"evaluations raw_y\n1 {a}\n10 {b}\n100 {c}\n" for a, b, c in cuts)
        assert (path.parent / scenario["path"]).read_text() == text


def test_runs_without_a_first_evaluation_start_at_a_lower_bound(tmp_path):
    folder = unpacked(MI_FILES, tmp_path)
    assert next(folder.rglob("*.dat")).read_text().splitlines()[1:3] == ["1 -6", "100 0.0000125"]
    assert "lower bound" in next(folder.rglob("*.json")).read_text()


def test_bytes_do_not_depend_on_the_order_of_files(tmp_path):
    export_runs(stored(FILES, tmp_path), "dicut", tmp_path / "a.zip")
    export_runs(stored(FILES[::-1], tmp_path), "dicut", tmp_path / "b.zip")
    assert (tmp_path / "a.zip").read_bytes() == (tmp_path / "b.zip").read_bytes()


def exported_runs(folder):
    """Each run's evaluations and values."""
    texts = next(folder.rglob("*.dat")).read_text().split("evaluations raw_y\n")[1:]
    return [np.array(text.split(), float).reshape(-1, 2).T for text in texts]


@pytest.mark.parametrize(("problem", "algorithm"), [("dicut", None), ("own", "rls"), ("own", "greedy")])
def test_hitting_times_are_those_of_a_run_recorded_at_every_evaluation(tmp_path, problem, algorithm):
    random, n, budget = np.random.default_rng(1), 200, 1500
    weights, chosen = random.normal(size=n), solver(algorithm)
    instance = (
        cut_instance(from_arcs(n, *random.integers(n, size=(2, 900))), "stored")
        if problem == "dicut"
        else Instance(n, lambda bits: float(weights[bits].sum()) - 5)
    )
    settings = {"problem": problem, "instance": "a:b", "operator": chosen.name, "seed": 1, "n": n, "runs": 2}
    run_batch(Engine(instance, chosen, recorded_evaluations([budget])), settings, tmp_path / "made.npz")
    suite = "dicut" if problem == "dicut" else "mine"
    folder = unpacked([read_runs(tmp_path / "made.npz")], tmp_path, suite, ["rls", "greedy"])
    index = json.loads(next(folder.rglob("*.json")).read_text())
    assert (index["suite"], index["function_name"]) == (f"heavytail_{suite}", "a:b")
    assert index["algorithm"] == {"name": chosen.name, "info": algorithm or "(1+1) EA"}
    for run, (evaluations, values) in zip(range(2), exported_runs(folder), strict=True):
        every = Engine(instance, chosen, range(1, budget + 1)).run(stream(1, "a:b", chosen.name, run)).fitness
        targets, first = np.unique(every, return_index=True)
        assert len(targets) > 40 and set(values) == set(targets) and evaluations[-1] == budget
        assert evaluations[np.searchsorted(values, targets)].tolist() == (first + 1).tolist()
        assert index["scenarios"][0]["runs"][run]["best"]["evals"] == first[-1] + 1


def test_a_run_file_of_format_1_gives_its_recorded_points(tmp_path):
    file = ROOT / "tests/formats/1/ring.npz"
    export_runs([file], "dicut", tmp_path / "runs.zip")
    with zipfile.ZipFile(tmp_path / "runs.zip") as archive:
        archive.extractall(tmp_path)
    runs = read_runs(file)
    assert np.array_equal(exported_runs(tmp_path), [[runs.evaluations, fitness] for fitness in runs.fitness])


@pytest.mark.parametrize("files", [FILES, MI_FILES])
def test_iohinspector_reads_every_value(tmp_path, files):
    manager = pytest.importorskip("iohinspector").DataManager()
    manager.add_folder(str(unpacked(files, tmp_path)))
    table = manager.load(monotonic=False, include_meta_data=True)
    read = {
        row[:-1]: row[-1]
        for row in table["function_name", "algorithm_name", "run_id", "evaluations", "raw_y"].rows()
    }
    for runs in files:
        name = runs.settings["instance"] + ("_k2" if "k" in runs.settings else "")
        for run, fitness in enumerate(runs.fitness.tolist(), 1):
            assert [read[name, runs.settings["operator"], run, at] for at in runs.evaluations] == fitness
