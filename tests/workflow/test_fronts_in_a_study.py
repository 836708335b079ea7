"""A study with fronts and records, against its own run files."""

import re

import numpy as np
import pandas as pd
import pytest

from heavytail import HeavytailError, read_runs
from heavytail.tables import read_table
from tests.study.planning import plan_of

# In Python, so that nothing is compiled.
OWN = """
from heavytail import Problem

def lotz(n=6):
    def ones(bits):
        return int(bits.cumprod().sum())

    def last_one(bits):
        return n - int((~bits[::-1]).cumprod().sum())

    return Problem(ones, n, data=(), cost=last_one, front=[(at, at) for at in range(n + 1)])
"""
SUITE = {"instances": [{"use": "own.py:lotz", "with": {"n": [6, 4]}}], "runs": 4, "budgets": [20, 2000]}
STUDY = {"paper": False, "formats": ["svg"], "algorithms": ["gsemo", "sliding_window_gsemo"]}


def cells_below(front, most_cost, least_fitness):
    return len(
        {
            (c, f)
            for cost, fitness in front
            for c in range(int(cost), most_cost)
            for f in range(least_fitness, fitness)
        }
    )


def test_tables_go_by_the_fronts_in_the_run_files(tmp_path, snakemake):
    (tmp_path / "own.py").write_text(OWN)
    results = tmp_path / "results" / "demo"

    def tables(*names, targets=(), **settings):
        config = STUDY | {"suites": {"two": SUITE | {"stop": "front"} | settings}}
        config["figures"] = {"labels": {"own.py:lotz(n=6)": "Six"}} if settings else {}
        snakemake(
            tmp_path, *targets, *(f"results/demo/tables/two/{name}.csv" for name in names), config=config
        )
        return [read_table(results / "tables" / "two" / f"{name}.csv") for name in names]

    names, page = ("fronts", "hypervolume", "runs", "summary", "recorded"), "results/demo/report/study.html"
    fronts, volumes, runs, summary, recorded = tables(*names, targets=[page])
    files = sorted(results.glob("runs/two/*/*.npz"))
    for stored in map(read_runs, files):
        n, name, solver = (stored.settings[key] for key in ("n", "instance", "operator"))
        for run in range(4):
            own = f"instance == {name!r} and operator == {solver!r} and run == {run}"
            front = stored.front(run)
            assert [point[:2] for point in front] == list(
                fronts.query(own)[["cost", "fitness"]].itertuples(index=False)
            )
            assert all(bits.cumprod().sum() == fitness for _, fitness, bits in front)
            changes = pd.DataFrame(stored.front_changes).query("run == @run")
            short = changes.query("budget == 20" if solver != "gsemo" else "evaluation <= 20")
            expected = [
                cells_below(points[["cost", "fitness"]].itertuples(index=False), n + 1, -1)
                for points in (short, fronts.query(own))
            ]
            assert list(volumes.query(own)["hypervolume"]) == list(runs.query(own)["hypervolume"]) == expected
            last = runs.query(own).iloc[-1]
            assert last["fitness"] == front[-1][1]
            if [point[:2] for point in front] == [(at, at) for at in range(n + 1)]:
                assert last["hitting_time"] == stored.spent[run] == changes["evaluation"].max() < 2000
            else:
                assert np.isnan(last["hitting_time"])
    assert list(summary["measure"]) == ["hypervolume"] * 4 + ["time"] * 4
    assert (
        recorded.query("evaluations == 2000 and operator == 'gsemo'")["value"].tolist() == [7] * 4 + [5] * 4
    )

    text = (tmp_path / page).read_text()
    assert re.findall("<h3>(.*?)</h3>", text)[:3] == [
        "Each instance: evaluations to the whole front",
        "Average rank",
        "Recorded: population size",
    ]
    assert "own.py:lotz(n=6)" in text and "fronts.svg" in text and "wilcoxon_2000.svg" not in text
    assert "own.py:lotz(n=6)" in (results / "figures/two/fronts.svg").read_text()

    dates = [file.stat().st_mtime_ns for file in files]
    latex = "results/demo/tables/two/summary.tex"
    (summary,) = tables(
        "summary", targets=[latex], measure="hypervolume", reference={"cost": 10, "fitness": 0}
    )
    assert set(summary["measure"]) == {"hypervolume"} and "Six &" in (tmp_path / latex).read_text()
    assert summary["best"].max() == cells_below([(at, at) for at in range(7)], 10, 0)
    assert [file.stat().st_mtime_ns for file in files] == dates


@pytest.mark.parametrize(
    ("suite", "message"),
    [
        ({"instances": ["coverage:links-600"], "stop": "front"}, "needs its whole front"),
        (
            {"instances": [{"use": "lotz", "with": {"n": 5, "k": 2}}], "stop": "front"},
            "needs its whole front",
        ),
        ({"instances": ["mi:demo"], "front": True, "stop": "optimum"}, "before its front is complete"),
        ({"instances": ["mi:demo"], "reference": {"cost": 3}}, "needs `front: true`"),
        ({"instances": [{"use": "mi:demo", "with": {"costs": 1}}]}, "costs needs a capacity"),
    ],
)
def test_settings_that_do_not_fit_are_refused_before_any_run(suite, message):
    with pytest.raises(HeavytailError, match=f"setting suites.two.*{message}"):
        plan_of(STUDY | {"suites": {"two": suite}})
