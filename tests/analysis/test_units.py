"""Neither the unit of the values nor their rounding decides anything in a suite's tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from heavytail.analysis import anytime
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.collect import runs_table
from heavytail.analysis.pairwise import wilcoxon_table
from heavytail.analysis.printed import printed
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.significance import friedman_table
from heavytail.analysis.summary import summary_tables
from heavytail.analysis.targets import time_tables
from heavytail.tables import read_table, write_table
from tests.analysis.made_up import histories, suite_runs

UNITS = {
    "cents": lambda value: value / 100,
    "hundredfold": lambda value: value * 100,
    "tiny": lambda value: value * 1e-12,
    "huge": lambda value: value / 1e-21,
    "sevenths": lambda value: value / 7,
}


def study(unit):
    """Many runs and means tie, and so do the leads on instances that are multiples of each other."""
    files = []
    for at, (start, factor, optimum) in enumerate([(0, 1, 110), (0, 3, 330), (-440, 1, None), (-110, 1, 0)]):
        random = np.random.default_rng(at // 2)
        top = 110 if optimum is None else optimum // factor
        for solver in "abcd":
            ends = top - random.integers(3, size=3)
            runs = [
                {step: unit(factor * value) for step, value in enumerate(range(start, end + 1), 1)}
                for end in ends.tolist()
            ]
            known = {} if optimum is None else {"optimum": unit(optimum)}
            files.append(histories(f"i{at}", solver, runs, [1000], **known))
    return files


def decisions(files, folder):
    write_table(runs_table(files), folder / "runs.csv")
    runs, traces = read_table(folder / "runs.csv"), anytime.traces(files, "instance")
    summary, tests = summary_tables(runs)
    return [
        *(table.drop(columns="target") for table in time_tables(files)),
        runs.drop(columns="fitness"),
        summary.drop(columns=["mean", "sd", "best"]),
        tests,
        friedman_table(runs),
        wilcoxon_table(runs),
        anytime.ranks_over_budget_table(traces),
        anytime.target_shares_table(traces),
    ]


@pytest.fixture(scope="module")
def in_whole_units(tmp_path_factory):
    return decisions(study(int), tmp_path_factory.mktemp("whole"))


@pytest.mark.parametrize("unit", UNITS)
def test_another_unit_changes_no_time_share_rank_or_test(in_whole_units, unit, tmp_path):
    for expected, table in zip(in_whole_units, decisions(study(UNITS[unit]), tmp_path), strict=True):
        pd.testing.assert_frame_equal(table, expected, rtol=1e-9)


def ranks_of(*runs):
    files = [histories("i", f"s{at}", [run]) for at, run in enumerate(runs)]
    return list(average_ranks_table(runs_table(files))["average_rank"])


@pytest.mark.parametrize("low", [0, -1])
@pytest.mark.parametrize("seed", range(5))
def test_long_sums_tie_in_any_order_and_all_reach_the_optimum(seed, low):
    random = np.random.default_rng(seed)
    terms = random.uniform(low, 1, 5000)
    sums = [float(random.permutation(terms).cumsum()[-1]) for _ in range(8)]
    runs = [{1: sums[0] - 200, 5: total} for total in sums]
    assert len(set(sums)) > 1 and ranks_of(*runs) == [4.5] * 8
    times, _ = time_tables([histories("i", "a", runs, optimum=max(sums))])
    assert list(times.loc[times["is_optimum"], "evaluations"]) == [5] * 8


def test_what_a_sum_leaves_of_zero_is_zero():
    rest = 0.3 - 0.2 - 0.1
    assert ranks_of({1: -0.7, 2: rest}, {1: -0.4, 2: 0.0}) == [1.5, 1.5]
    times, _ = time_tables([histories("i", "a", [{1: -0.7, 2: -0.4, 52: rest, 53: 0.0}], optimum=0.0)])
    assert list(times.loc[times["is_optimum"], "evaluations"]) == [52]


@pytest.mark.parametrize(
    "runs",
    [
        [{1: -1e18, 2: 0.75}, {1: -1e18, 2: 0.5}],
        [{1: -3e15, 2: -2e15, 3: 0.7}, {1: -4e15, 2: -1e15, 3: 0.6}],
        [{step: -(0.5**step) for step in range(1, end)} for end in (100, 99)],
        [{1: 0.0, 2: 2.0**52 + 1}, {1: 0.0, 2: 2.0**52}],
        [{1: 0.0, 2: 1.00000000002}, {1: 0.0, 2: 1.00000000001}],
    ],
    ids=["penalty", "penalties", "near 0", "whole", "close"],
)
def test_true_differences_stay(runs):
    assert ranks_of(*runs) == [1, 2]


def test_large_whole_values_keep_their_digits_beside_fractions():
    files = [
        histories("big", "a", [{1: 2**60, 9: 2**60 + 110}]),
        histories("small", "a", [{1: 0.0, 9: 1.1}]),
    ]
    times, ert = time_tables(files)
    expected = [-(-(2**60 + 110) * percent // 100) for percent in (80, 90, 95, 99, 100)]
    assert list(ert["target"]) == list(times["target"]) == [*expected, 0.88, 0.99, 1.045, 1.089, 1.1]
    assert anytime.convergence_table(anytime.traces(files, "instance"))["best"][0] == 2**60 + 110


def test_a_fraction_between_the_recorded_values_keeps_targets_from_being_rounded_up():
    times, _ = time_tables([histories("i", "a", [{1: 0.0, 52: 9.5, 53: 10.0}])])
    assert list(times["evaluations"]) == [52, 52, 52, 53, 53]


@pytest.mark.parametrize("error", [0, 3e-12, -3e-12])
@pytest.mark.parametrize("step", [1, 3, 0.01, 1e-12, 1 / 7])
def test_a_thinned_history_gives_the_same_times_for_any_step(step, error):
    runs = histories("i", "a", [{1 + value: value * step for value in (*range(0, 1010, 8), 1010)}], [2000])
    spacing = 8 * step * (1 if isinstance(step, int) else 1 + error)
    times, _ = time_tables([replace(runs, spacing=np.array([spacing]))], further=[16 * step, 17 * step])
    assert list(times["evaluations"] - 1) == [16, 24, 808, 912, 960, 1000, 1010]
    assert list(times["exact"]) == [True, False, *[True] * 5]


def test_a_printed_table_has_the_same_digits_in_a_tiny_unit():
    runs = runs_table([suite_runs("i", "a", [1234.51e-12, 1234.55e-12, 1234.59e-12])])
    cell = printed(*summary_tables(runs), 100, Appearance())[0].rows[0].cells[0]
    assert (cell.value, cell.spread) == ("1.23455e−09", "4e−14")


def test_equal_runs_have_an_interval_without_width():
    row = anytime.convergence_table(anytime.traces([suite_runs("i", "a", [0.1] * 3)])).iloc[0]
    assert row[["low", "mean", "high", "gap", "gap_margin"]].tolist() == [0.1, 0.1, 0.1, 0, 0]
