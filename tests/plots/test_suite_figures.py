"""Every table and figure of a suite can be made from awkward runs, through the jobs that make them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from heavytail.analysis.by_parameter import by_parameter_table
from heavytail.analysis.footprints import footprints_table
from heavytail.analysis.pca import pca_tables
from heavytail.core.measure import Measure
from heavytail.core.runfile import NEVER
from heavytail.jobs import ranks, suites
from heavytail.tables import read_table, write_table
from tests.analysis.made_up import histories
from tests.jobs.calling import drawn_svg, job_of, stored_runs, suite_figures

pytestmark = pytest.mark.filterwarnings("error")


def never_feasible(*arguments):
    return replace(histories(*arguments, [{1: -9, 5: -2}] * 2), first_feasible=np.array([NEVER] * 2))


STUDIES = {
    "one run, never shown": ([histories("i", "a", [{1: 0}])], {"solvers": ["b"]}),
    "extreme values": (
        [
            never_feasible("i", "a"),
            never_feasible("i", "b"),
            histories("j", "a", [{1: -np.inf, 7: -1e-30}, {1: -np.inf}], optimum=0.0),
            histories("j", "b", [{1: -1e300, 9: 0.0}, {1: 0.0}], optimum=0.0),
            histories("k", "a", [{1: 1.5, 3: np.inf}, {1: 2.5}]),
            histories("k", "b", [{1: 2**62, 3: 2**62 + 1}, {1: 2**62}]),
        ],
        {"width": 3.0},
    ),
}
POINTS = [["x", "operator", "a", "f", "word"], ["x", "operator", "b", "f", "2"]]
POINTS += [["n", "instance", name, "g", str(10**at)] for at, name in enumerate("ijk")]


@pytest.mark.parametrize("study", STUDIES)
def test_awkward_runs_get_every_table_and_figure(tmp_path, study):
    def at(**names):
        return {key: tmp_path / f"{name}.csv" for key, name in names.items()}

    files, appearance = STUDIES[study]
    runs, shown = (
        {"runs": stored_runs(files, tmp_path), "optima": []},
        {"appearance": appearance, "synthetic": False},
    )
    measure = {"measure": Measure()}
    tests = at(**{name: name for name in ("average_ranks", "friedman", "nemenyi", "wilcoxon")})
    summary = at(summary="summary", tests="instance_tests")
    traces = at(convergence="convergence", ranks="ranks_over_budget", shares="target_shares")
    suites.collect(job_of(runs, at(table="runs"), measure))
    suites.collect_recorded(job_of(runs, at(table="recorded"), {}))
    ranks.rank(job_of(at(runs="runs"), tests, {}))
    suites.summarize(job_of(at(runs="runs"), summary, {}))
    suites.time_targets(job_of(runs, at(times="hitting_times", ert="ert"), measure | {"targets": [0.5]}))
    suites.trace(job_of(runs, traces, measure | {"kind": "instance", "percents": [80, 90, 99, 100]}))
    suites.typeset(job_of(summary, {"latex": tmp_path / "summary.tex"}, shown))
    write_table(by_parameter_table(read_table(summary["summary"]), POINTS, {}), tmp_path / "by_parameter.csv")
    assert read_table(traces["convergence"])["gap"].between(0, 100).all()
    assert "nan" not in (tmp_path / "summary.tex").read_text()
    write_table(footprints_table(read_table(summary["summary"])), tmp_path / "footprints.csv")
    features = pd.DataFrame({"instance": list("ijk"), "x": [1, 2, 4], "y": [0, 1, 0], "z": [3, 1, 1]})
    for table, name in zip(pca_tables(features), ("features", "pca_loadings", "pca_variance"), strict=True):
        write_table(table, tmp_path / f"{name}.csv")
    for declared in suite_figures():
        for value in {"parameter": "xn", "operator": "a"}.get(declared.figure.per, ["100"]):
            if not {"published_times", "fronts"} & set(declared.figure.tables.values()):
                assert ">nan" not in drawn_svg(declared, value, tmp_path, appearance), declared.name
