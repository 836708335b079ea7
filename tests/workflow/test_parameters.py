"""Sweeps and threads in a study."""

import os
import re
import sys

import pytest

from heavytail.core.runfile import read_runs
from heavytail.tables import read_table

CODE = """
import os
import numpy as np
from heavytail import Problem

def at_most(problem, rng, most=3):
    problem.start(problem.first_set())
    while problem.remains():
        flips = problem.positions(rng.integers(1, most + 1))
        if (value := problem.evaluate(flips)) >= problem.fitness():
            problem.move(flips, value)

def two(n, share=0.5):
    return {1: 1 - share, 2: share}

def ones(n=10):
    return Problem(len, n, optimum=n)

def noisy():
    def function(chosen):
        os.makedirs(f"processes/{os.getpid()}", exist_ok=True)
        return len(chosen) + np.random.rand() * float(open("scale.txt").read())

    return Problem(function, 8, noisy=True)
"""
TABLE = "results/demo/tables/own/runs.csv"


@pytest.mark.thorough
def test_a_further_value_repeats_only_its_own_runs(tmp_path, snakemake):
    def config(*values):
        instances = [{"use": "my.py:ones", "with": {"n": [10, 12]}}]
        return {
            "operators": [{"use": "my.py:two", "with": {"share": 0.25}}],
            "algorithms": [{"use": "my.py:at_most", "with": {"most": list(values)}}],
            "suites": {"own": {"instances": instances, "runs": 2, "budgets": [2000], "stop": "optimum"}},
        }

    (tmp_path / "my.py").write_text(CODE)
    snakemake(tmp_path, TABLE, config=config(2))
    before = read_table(tmp_path / TABLE)
    assert (
        len(re.findall("rule run_suite:", snakemake(tmp_path, TABLE, "-p", config=config(2, 3)).stdout)) == 2
    )
    after = read_table(tmp_path / TABLE)
    assert after[after["operator"] != "at_most"].reset_index(drop=True).equals(before)
    assert set(after["operator"]) == {"at_most", "at_most(most=2)", "two(share=0.25)"}
    assert set(zip(after["instance"], after["fitness"], strict=True)) == {
        ("my.py:ones", 10),
        ("my.py:ones(n=12)", 12),
    }
    assert all(read_runs(file).spent.max() < 2000 for file in tmp_path.glob("results/demo/runs/own/*/*.npz"))


@pytest.mark.thorough
def test_any_number_of_threads_gives_the_same_bytes(tmp_path, snakemake):
    config = {
        "operators": ["pmut_1.5"],
        "suites": {"own": {"instances": ["my.py:noisy"], "runs": 6, "budgets": [500]}},
    }
    found = []
    for cores in (1, 3):
        (folder := tmp_path / str(cores)).mkdir()
        (folder / "my.py").write_text(CODE)
        (folder / "scale.txt").write_text("0.5")
        snakemake(folder, TABLE, "--cores", str(cores), config=config)
        (file,) = folder.glob("results/demo/runs/own/*/*.npz")
        found.append(file.read_bytes())
        assert "scale.txt" in read_runs(file).settings["files"]
        assert (len(os.listdir(folder / "processes")) > 1) == (cores > 1 and sys.platform == "linux")
    assert found[0] == found[1]


def test_a_users_study_ends_in_its_own_page_and_the_setting_figures_only_redraws(tmp_path, snakemake):
    (tmp_path / "my.py").write_text(CODE)
    instances = [{"use": "my.py:ones", "with": {"n": [20, 30]}}]
    config = {
        "operators": [],
        "algorithms": [{"use": "my.py:at_most", "with": {"most": [6, 3, 1]}}],
        "suites": {"own": {"instances": instances, "runs": 6, "budgets": [3000], "stop": "optimum"}},
        "formats": ["svg"],
    } | {"dicut": {"graphs": []}, "mi": {"k": []}, "theory": {"operators": []}}
    said = snakemake(tmp_path, config=config).stdout
    assert "optimum on 2 of 2 instances:\n   1.00  at_most(most=1)\n" in said
    assert "report/study.html" in said and "verdicts" not in said
    page = tmp_path / "results/demo/report/study.html"
    links = re.findall(r'href="([^#"]+)"', page.read_text())
    assert {"../figures/own/parameter_most.svg", "../figures/own/parameter_n.svg"} < set(links)
    assert all((page.parent / link).is_file() for link in links) and "verdict" not in " ".join(links)

    plan = snakemake(tmp_path, "-n", config=config | {"figures": {"labels": {"at_most": "Ours"}}}).stdout
    rules = set(re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE))
    assert {rule for rule in rules if not rule.startswith("plot_")} == {"typeset_suite", "study_page", "all"}
