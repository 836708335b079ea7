"""Constraints from the settings, through to the run files."""

import numpy as np
import pytest

from heavytail import read_runs

PROBLEM = """
from heavytail import Problem

def letters():
    return Problem(lambda chosen: sum(map("abcdefgh".index, chosen)) - 100, "abcdefgh")
"""
GIVEN = {"capacity": 4, "costs": "costs.csv", "required": ["b"], "forbidden": ["h"]}
CONFIG = {
    "operators": ["pmut_1.5"],
    "algorithms": [],
    "suites": {
        "mine": {"instances": [{"use": "my.py:letters", "with": GIVEN}], "runs": 8, "budgets": [1, 999]}
    },
}


@pytest.mark.thorough
def test_runs_have_whole_sets_and_follow_the_file_of_costs(snakemake, tmp_path):
    (tmp_path / "my.py").write_text(PROBLEM)
    for dear, best in ("a", "befg"), ("g", "bdef"):
        costs = np.array([9 if letter == dear else 1 for letter in "abcdefgh"])
        (tmp_path / "costs.csv").write_text("".join(map("{},{}\n".format, "abcdefgh", costs)))
        snakemake(tmp_path, "results/demo/tables/mine/runs.csv", config=CONFIG)
        (runs,) = map(read_runs, tmp_path.rglob("*.npz"))
        for run in range(8):
            assert runs.final_set(run).tolist() == [letter in best for letter in "abcdefgh"]
        assert set(runs.size[:, -1]) == {4} and runs.feasible[:, -1].all()
        assert set(runs.fitness[:, -1]) == {sum(map("abcdefgh".index, best)) - 100}
        penalties = runs.fitness[~runs.feasible]
        assert len(penalties) and set(penalties) <= set(range(4 - costs[:7].sum(), 0))
    assert (
        "Nothing to be done" in snakemake(tmp_path, "results/demo/tables/mine/runs.csv", config=CONFIG).stdout
    )
