"""One small study of a user's own files, and what each kind of change makes it repeat."""

import copy
import re
import shutil
from collections import Counter
from contextlib import contextmanager

import numpy as np
import pytest

from heavytail.bundle import ROOT
from heavytail.core.names import slug
from heavytail.core.runfile import read_runs
from heavytail.data.prepared import read_correlation, read_graph
from heavytail.problems.cut.plain import cut_function
from heavytail.problems.mi.plain import MutualInformation
from heavytail.tables import read_table

AWKWARD = "=é $(touch hacked) `x` <B>$_$"
RESULTS = "results/my study"
CONFIG = {
    "study": "my study",
    "operators": ["fmut_1.5", "pmut_1.5", "my operators.py:one_or_two"],
    "formats": ["png"],
    "dicut": {"graphs": [f"données/{name}.txt" for name in (AWKWARD, "b", "c")], "runs": 3, "budgets": [300]},
    "mi": {"k": [150], "runs": 2, "budgets": [300]},
    "theory": {"operators": []},
}
RUN_RULES = {"run_dicut", "run_mi", "prepare_graph", "prepare_correlation", "graph_features"}


@pytest.fixture(scope="module")
def study(tmp_path_factory, snakemake):
    folder = tmp_path_factory.mktemp("a study in Zürich")
    (folder / "données").mkdir()
    for size, name in enumerate((AWKWARD, "b", "c", "d"), start=2):
        arcs = np.random.default_rng(size).integers(40 * size, size=(100 * size**2, 2))
        np.savetxt(folder / "données" / f"{name}.txt", arcs, fmt="%d", header="from to")
    (folder / "my operators.py").write_text("def one_or_two(n):\n    return {1: 3, 2: 1}\n")
    snakemake(folder, config=CONFIG)
    return folder


@pytest.fixture
def planned(study, snakemake):
    """How many jobs of each rule a dry run plans."""

    def plan(*targets, config=CONFIG, root=ROOT):
        output = snakemake(study, *targets, "--dry-run", config=config, root=root).stdout
        return Counter(re.findall(r"^ *(?:local)?rule (\w+):$", output, re.MULTILINE))

    return plan


@pytest.fixture
def checkout(tmp_path):
    """A copy of the workflow to edit."""
    ignored = shutil.ignore_patterns(".*", "results", "tests", "graphs", "no2", "__pycache__")
    copied = shutil.copytree(ROOT, tmp_path / "checkout", ignore=ignored)
    shutil.copytree(ROOT / "results/reference", copied / "results/reference")
    return copied


@contextmanager
def set_aside(path):
    aside = path.rename(path.with_name("aside"))
    try:
        yield aside
    finally:
        aside.replace(path)


def changed(part, key, extra):
    config = copy.deepcopy(CONFIG)
    (config[part] if part else config)[key].append(extra)
    return config


def runs_of(plan):
    return {rule: count for rule, count in plan.items() if rule in RUN_RULES}


def test_a_second_run_does_nothing_even_from_another_checkout(planned, checkout):
    assert planned() == planned(root=checkout) == {}


def test_a_deleted_figure_is_one_job(study, planned):
    figure = f"{RESULTS}/figures/critical_distance_300.png"
    with set_aside(study / figure):
        assert planned(figure) == {"plot_critical_distance": 1}


@pytest.mark.parametrize(
    ("config", "expected"),
    [
        (
            changed("dicut", "graphs", "données/d.txt"),
            {"prepare_graph": 1, "graph_features": 1, "run_dicut": 3},
        ),
        (changed(None, "operators", "unif_1"), {"run_dicut": 3, "run_mi": 1}),
        (changed("mi", "k", 100), {"run_mi": 3}),
        (changed(None, "formats", "svg"), {}),
    ],
    ids=["graph", "operator", "k", "format"],
)
def test_an_addition_runs_only_its_own_jobs_and_the_aggregates(planned, config, expected):
    plan = planned(config=config)
    assert runs_of(plan) == expected
    assert plan["plot_critical_distance"] + plan["plot_mutual_information"] > 0


@pytest.mark.parametrize(
    ("module", "expected", "redrawn"),
    [
        ("plots/style.py", {}, "plot_critical_distance"),
        ("problems/cut/table.py", {"run_dicut": 9, "graph_features": 3}, "plot_critical_distance"),
        ("problems/mi/pricing.py", {"run_mi": 3}, "plot_mutual_information"),
        ("search/rng.py", {"run_dicut": 9, "run_mi": 3, "graph_features": 3}, "plot_critical_distance"),
    ],
)
def test_editing_a_module_repeats_what_imports_it(planned, checkout, module, expected, redrawn):
    with (checkout / "workflow" / "heavytail" / module).open("a") as file:
        file.write("EDITED = True\n")
    plan = planned(root=checkout)
    assert runs_of(plan) == expected
    assert plan[redrawn] == 1


def test_comments_docstrings_and_dates_repeat_nothing(planned, checkout):
    for file in (checkout / "workflow").rglob("*.py"):
        file.write_text(
            file.read_text(encoding="utf-8").replace('"""', '"""Edited. ', 1) + "# edited\n", "utf-8"
        )
    assert planned(root=checkout) == {}


def test_a_reworded_error_repeats_nothing(planned, checkout):
    file = checkout / "workflow/heavytail/search/operators.py"
    code = file.read_text(encoding="utf-8")
    assert "must be above 1" in code
    file.write_text(code.replace("must be above 1", "is to exceed 1 (one)"), encoding="utf-8")
    assert planned(root=checkout) == {}


def test_runs_outlive_a_changed_reader_but_not_a_changed_graph(study, checkout, snakemake, tmp_path):
    folder = shutil.copytree(study, tmp_path / "copy")
    target = f"{RESULTS}/runs/dicut/stored/b/pmut_1.5.npz"
    log, before = folder / RESULTS / "logs/run_dicut/stored/b/pmut_1.5.log", (folder / target).read_bytes()
    with (checkout / "workflow/heavytail/problems/graph_preparation.py").open("a") as file:
        file.write("EDITED = True\n")
    snakemake(folder, target, config=CONFIG, root=checkout)
    assert "resuming after 3 finished runs" in log.read_text() and (folder / target).read_bytes() == before

    with (folder / "données/b.txt").open("a") as file:
        file.write("0 999\n")
    snakemake(folder, target, config=CONFIG, root=checkout)
    assert "replacing 3 finished runs: 'file' in its inputs" in log.read_text()
    assert read_runs(folder / target).settings["n"] == 121

    snakemake(folder, target, "--force", config=CONFIG, root=checkout)
    assert "finished runs" not in log.read_text()


def test_editing_an_own_operator_repeats_only_its_runs(study, planned):
    with set_aside(study / "my operators.py"):
        (study / "my operators.py").write_text("def one_or_two(n):\n    return {1: 1, 2: 1}\n")
        assert runs_of(planned()) == {"run_dicut": 3, "run_mi": 1}


def test_names_from_files_stay_text(study):
    graphs = study / RESULTS / "tables" / "graphs.csv"
    assert list(read_table(graphs)["graph"]) == [AWKWARD, "b", "c"]
    assert f"\n'{AWKWARD}," in graphs.read_text(encoding="utf-8")
    assert not list(study.rglob("hacked"))


def test_each_final_set_scores_what_the_tables_say(study):
    results = study / RESULTS
    for row in read_table(results / "tables" / "dicut_runs.csv").itertuples():
        graph, _ = read_graph(results / "prepared" / "graphs" / f"{slug(row.graph)}.graph")
        runs = read_runs(results / "runs" / "dicut" / "stored" / slug(row.graph) / f"{row.operator}.npz")
        assert cut_function(graph)(runs.final_set(row.run)) == row.fitness
    fitness = MutualInformation(read_correlation(results / "prepared" / "correlation.sigma")[0]).constrained(
        150
    )
    table = read_table(results / "tables" / "mi_runs.csv")
    assert len(table) == 6
    for row in table.itertuples():
        final = read_runs(results / "runs" / "mi" / "150" / f"{row.operator}.npz").final_set(row.run)
        assert (fitness(final), final.sum()) == pytest.approx((row.fitness, row.size), abs=1e-8)


def test_k_above_the_number_of_stations_starts_no_run(tmp_path, snakemake):
    config = {"mi": {"k": [10, 5000]}}
    done = snakemake(tmp_path, "results/demo/tables/mi_runs.csv", "--keep-going", config=config, check=False)
    assert done.returncode != 0
    assert "mi.k: 5000 must be from 1 to" in done.stdout
    assert not list(tmp_path.rglob("*.npz"))


@pytest.mark.parametrize("name", ["paper", "full"])
@pytest.mark.thorough
def test_the_paper_configs_pass_a_dry_run(tmp_path, snakemake, name):
    output = snakemake(
        tmp_path, "-n", "--quiet", "rules", "--configfile", ROOT / "config" / f"{name}.yaml"
    ).stdout
    assert re.search(rf"run_dicut +{7 * (67 if name == 'paper' else 123)}\n", output)


@pytest.mark.thorough
def test_a_file_that_a_built_in_problem_opens_by_itself_counts(tmp_path, snakemake):
    ignored = shutil.ignore_patterns(".*", "results", "tests", "graphs", "no2", "gset")
    checkout = shutil.copytree(ROOT, tmp_path / "checkout", ignore=ignored)
    (checkout / "workflow/heavytail/problems/worth.py").write_text(
        "import numpy as np\nfrom heavytail.problems.interface import Instance\n"
        "def load(argument, file):\n    worth = np.loadtxt(argument)\n"
        "    return Instance(len(worth), lambda bits: worth @ bits)\n"
    )
    config = {
        "operators": ["unif_1"],
        "suites": {"a": {"instances": ["worth:w.txt"], "runs": 1, "budgets": [99]}},
    }
    for worth in 1, 5:
        (tmp_path / "w.txt").write_text(f"{worth} 2")
        snakemake(tmp_path, table := "results/demo/tables/a/runs.csv", config=config, root=checkout)
        assert read_table(tmp_path / table)["fitness"].tolist() == [worth + 2]
