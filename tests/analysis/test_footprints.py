"""Any suite's footprints: the distance from the best solver, and the features that place an instance."""

import numpy as np
import pytest

from heavytail import HeavytailError, Problem
from heavytail.analysis.collect import runs_table
from heavytail.analysis.footprints import footprints_table
from heavytail.analysis.summary import summary_tables
from heavytail.tables import read_table
from tests.analysis.made_up import histories, suite_runs


def gaps(files):
    return footprints_table(summary_tables(runs_table(files))[0])["gap"].tolist()


@pytest.mark.parametrize(
    ("means", "expected"),
    [([200, 198, 100], [0, 1, 50]), ([-10, -11, -10], [0, 10, 0]), ([0, -1, 0], [0, np.inf, 0])],
)
def test_a_gap_is_in_percent_of_the_best_mean(means, expected):
    assert gaps(suite_runs("i", name, [mean]) for name, mean in zip("abc", means, strict=True)) == expected


def test_a_lucky_feasible_run_is_not_near_the_best():
    files = [suite_runs("i", "a", [5, 5]), suite_runs("i", "b", [9, -1], feasible=[1, 0])]
    np.testing.assert_equal(gaps(files), [0, np.nan])


def test_where_times_decide_the_gap_is_one_of_times():
    runs = {"a": {1: 0, 10: 9}, "b": {1: 0, 40: 9}, "c": {1: 0}}
    assert gaps(histories("i", name, [run], optimum=9) for name, run in runs.items()) == [0, 75, 100]


@pytest.mark.parametrize("features", [{"a": "large"}, {"a": np.nan}, {"a": np.inf}, {"pc1": 1}, {1: 1}, [1]])
def test_a_feature_is_a_named_finite_number(features):
    with pytest.raises(HeavytailError, match="features"):
        Problem(len, 3, features=features)


@pytest.mark.thorough
def test_graphs_and_own_problems_get_footprints(tmp_path, snakemake):
    (tmp_path / "weighted.txt").write_text("a b 2\nb c 1\nc a 5\nc d 1\n")
    (tmp_path / "mine.py").write_text(
        "from heavytail import Problem\n"
        "def told(n=3): return Problem(len, n, features={'size': n, 'share': float(open('share').read())})\n"
        "def untold(n=3): return Problem(len, n)\n"
    )
    suites = {
        "graphs": ["maxcut:weighted.txt", {"use": "coverage:grid-900", "with": {"k": [2, 3]}}, "ioh:2100"],
        "told": [{"use": "mine.py:told", "with": {"n": [4, 5]}}],
        "untold": [{"use": "mine.py:untold", "with": {"n": [3, 5]}}],
    }
    config = {"paper": False, "algorithms": ["rls"], "formats": ["svg"]}
    config["suites"] = {
        name: {"instances": entries, "runs": 1, "budgets": [9]} for name, entries in suites.items()
    }
    results = tmp_path / "results" / "demo"
    for share in (0.5, 0.25):
        (tmp_path / "share").write_text(str(share))
        snakemake(
            tmp_path, *(f"results/demo/figures/{name}/footprint_rls.svg" for name in suites), config=config
        )
        told = read_table(results / "tables/told/features.csv")
        assert told[["size", "share"]].to_numpy().tolist() == [[4, share], [5, share]]
    graphs = read_table(results / "tables/graphs/features.csv")
    assert graphs["vertices"].tolist() == [900, 900, 450, 4] and graphs["k"].dropna().tolist() == [2, 3]
    assert graphs.iloc[-1][["edges", "triangles", "max_degree"]].tolist() == [4, 1, 3]
    assert "PC 1" in (results / "figures/graphs/footprint_rls.svg").read_text()
    assert read_table(results / "tables/untold/features.csv")["n"].tolist() == [3, 5]  # 3 is the default
    assert ">n</text>" in (results / "figures/untold/footprint_rls.svg").read_text()
