"""A user's algorithm and problem, each from a short file, through to ranks and a diagram."""

import re

import pytest

from heavytail import HeavytailError, read_runs
from heavytail.bundle import ROOT
from heavytail.core.names import slug
from heavytail.jobs import runs as job
from heavytail.study.study import load_study
from heavytail.tables import read_table
from tests.jobs.calling import job_of, run_params

SEARCH = """
def sweep(problem, rng):
    bits = rng.random(problem.n) < 0.5
    best = problem(bits)
    while True:
        for element in range(problem.n):
            bits[element] ^= True
            if (value := problem(bits)) >= best:
                best = value
            else:
                bits[element] ^= True
"""
PROBLEMS = """
from heavytail import Problem, UniformMatroid
from sizes import N

def ones():
    return Problem(len, N)

def largest():
    return Problem(sum, range(1, 13), UniformMatroid(3))
"""
INSTANCES = ["my problems.py:ones", "my problems.py:largest"]
SOLVERS = ["pmut_1.5", "rls", "sweep"]
CONFIG = {
    "operators": ["pmut_1.5"],
    "algorithms": ["rls", "search.py:sweep"],
    "formats": ["svg"],
    "suites": {"mine": {"instances": INSTANCES, "runs": 3, "budgets": [31, 1000]}},
    "dicut": {"graphs": ["links-600"], "runs": 2, "budgets": [300]},
    "mi": {"k": []},
    "theory": {"operators": []},
}
TARGETS = ["suites", "results/demo/tables/average_ranks.csv"]


def write_files(folder):
    for name, text in {"search": SEARCH, "my problems": PROBLEMS, "sizes": "N = 30\n"}.items():
        (folder / f"{name}.py").write_text(text)


@pytest.fixture(scope="module")
def study(tmp_path_factory, snakemake):
    write_files(folder := tmp_path_factory.mktemp("suite"))
    snakemake(folder, *TARGETS, config=CONFIG)
    return folder


def test_own_solvers_and_problems_reach_the_tables_and_the_diagram(study):
    results = study / "results" / "demo"
    runs = read_table(results / "tables/mine/runs.csv")
    assert (
        list(runs)[:6] == ["instance", "operator", "run", "evaluations", "fitness", "feasible"]
        and len(runs) == 36
    )
    last = runs.query("evaluations == 1000 and operator == 'pmut_1.5'")
    assert last.groupby("instance")["fitness"].max().to_dict() == dict(zip(INSTANCES, (30, 33), strict=True))
    assert set(runs.query("instance == @INSTANCES[0] and operator == 'sweep'")["fitness"]) == {30}
    for table in ("mine/average_ranks.csv", "average_ranks.csv"):
        assert list(read_table(results / "tables" / table)["operator"].unique()) == SOLVERS
    diagram = (results / "figures/mine/critical_distance_31.svg").read_text(encoding="utf-8")
    assert all(f">{name} (" in diagram for name in SOLVERS) and "graphs" not in diagram
    assert "too few" in (pairs := (results / "figures/mine/wilcoxon_31.svg").read_text(encoding="utf-8"))
    assert "graphs" not in pairs
    stored = read_runs(results / "runs/mine" / slug(INSTANCES[0]) / "sweep.npz")
    assert stored.settings["instance"] == INSTANCES[0] and stored.final_set(0).all()


@pytest.mark.parametrize(
    ("file", "expected"), [("search.py", {"sweep": 3}), ("sizes.py", dict.fromkeys(SOLVERS, 2))]
)
def test_editing_a_users_file_repeats_only_its_runs(study, snakemake, file, expected):
    try:
        (study / file).write_text((study / file).read_text() + "EDITED = True\n")
        plan = snakemake(study, *TARGETS, "-n", config=CONFIG).stdout
    finally:
        write_files(study)
    repeated = re.findall(r"output: \S+/([^/]+)\.npz", plan)
    assert {name: repeated.count(name) for name in repeated} == expected


NEGATIVE = """
from heavytail import Problem, UniformMatroid

def costs():
    return Problem(lambda chosen: len(chosen) - 1000.5, 60, UniformMatroid(2))
"""


def test_runs_that_never_become_feasible_come_last_under_a_negative_function(tmp_path, snakemake):
    (tmp_path / "negative.py").write_text(NEGATIVE)
    suites = {"mine": {"instances": ["negative.py:costs"], "runs": 2, "budgets": [200]}}
    config = CONFIG | {"operators": [], "algorithms": ["greedy", "random_search"], "suites": suites}
    tables = [tmp_path / f"results/demo/tables/mine/{name}.csv" for name in ("average_ranks", "best_found")]
    done = snakemake(tmp_path, *(path.relative_to(tmp_path) for path in tables), config=config)
    ranks, best = map(read_table, tables)
    assert ranks[["average_rank", "infeasible_runs"]].to_numpy().tolist() == [[1, 0], [2, 2]]
    assert best[["best_found", "found_by", "feasible"]].to_numpy().tolist() == [[-998.5, "greedy", True]]
    assert "random_search  (2 infeasible runs)" in done.stdout


def test_on_a_cluster_each_instance_is_one_submission(tmp_path, snakemake):
    write_files(tmp_path)
    plan = snakemake(tmp_path, "suites", "-n", "--profile", ROOT / "profiles/slurm", config=CONFIG).stdout
    assert len(re.findall("Group job suite", plan)) == 2


@pytest.mark.parametrize(
    ("problem", "search", "message"),
    [
        ("Problem(len, 5)", "1 / 0", r"search\.py, line 2: ZeroDivisionError"),
        (
            "Problem(len, 5)",
            "problem([True] * 4)",
            r"search\.py, line 2: .* takes 5 booleans, and got 4 values",
        ),
        ("Problem(len, 5)", "problem(rng.random(5))", r"search\.py, line 2: .* takes 5 booleans"),
        ("Problem(len, 5)", "return [True] * 5", r"search\.py: it returned without ever calling"),
        ("Problem(len, 5)", "raise SystemExit", r"search\.py, line 2: SystemExit"),
        ("Problem(lambda s: {}[7], 5)", "problem([0] * 5)", r"^instance .*problem\.py, line 3: KeyError"),
        (
            "Problem(lambda s: float('nan'), 5)",
            "problem([0] * 5)",
            r"^instance .*problem\.py: .* returned NaN",
        ),
        ("Problem(len, [])", "", r"problem\.py, line 3: elements is empty"),
        ("len", "", r"problem\.py:mine: it returned .* not heavytail\.Problem"),
    ],
)
def test_a_fault_in_a_users_code_names_their_file(tmp_path, problem, search, message):
    (tmp_path / "problem.py").write_text(
        f"from heavytail import Problem\ndef mine():\n    return {problem}\n"
    )
    (tmp_path / "search.py").write_text(f"def search(problem, rng):\n    {search or 'pass'}\n")
    solver = ["search", f"{tmp_path}/search.py:search"]
    params = run_params("problems.own", f"{tmp_path}/problem.py:mine", solver, 1, 10)
    with pytest.raises(HeavytailError, match=message):
        job.run(job_of({"file": []}, {"runs": tmp_path / "runs.npz"}, params))


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"algorithms": ["gsem"]}, "algorithms: unknown algorithm 'gsem'. Did you mean 'gsemo'"),
        ({"algorithms": ["gsemo_pmut"]}, "unknown operator 'pmut'"),
        ({"algorithms": ["greedy_pmut_1.5"]}, "greedy takes no operator"),
        ({"algorithms": ["nowhere.py:mine"]}, "there is no file nowhere.py"),
        ({"algorithms": ["search.py:rls"]}, "a built-in solver has this name"),
        ({"algorithms": ["search.py:swep"]}, "Did you mean 'sweep'"),
        ({"operators": []}, "name at least one"),
        ({"suites": {"mine": {"instances": ["cut:G1"]}}}, "suites.mine.instances: unknown instance 'cut:G1'"),
        ({"suites": {"mine": {"instances": ["my problems.py:one"]}}}, "Did you mean 'ones'"),
        ({"suites": {"mine": {"instances": [], "run": 3}}}, "'suites.mine.run'. Did you mean 'runs'"),
        ({"suites": {"mi": {"instances": []}}}, "'mi' is not allowed"),
    ],
)
def test_a_wrong_name_is_refused_before_any_job(tmp_path, monkeypatch, config, message):
    write_files(tmp_path)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(HeavytailError, match=message):
        load_study(config)


def test_an_algorithm_takes_a_users_operator(tmp_path):
    (tmp_path / "own.py").write_text("def two(n):\n    return {2: 1}\n")
    study = load_study({"operators": [spec := f"{tmp_path}/own.py:two"], "algorithms": ["gsemo_two"]})
    assert study.solver("gsemo_two") == ("gsemo_two", "gsemo", spec, {})
