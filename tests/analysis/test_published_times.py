import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import ttest_ind

from heavytail.analysis.exact_times import leadingones_time
from heavytail.analysis.published_times import compare, published_times_table
from heavytail.bundle import ROOT
from heavytail.data.published_times import Sample, Time, file_of, matched_samples, read_samples, time_of
from heavytail.errors import HeavytailError
from heavytail.plots.published_times import plot_published_times
from heavytail.search.operators import operator
from heavytail.study.file import read_config
from heavytail.tables import read_table
from tests.study.planning import plan_of

SINGLE, SUMMARY = "instance,operator,source,evaluations,spent\n", "instance,operator,source,runs,mean,sd\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "times.csv").write_text(text, encoding="utf-8")
        return tmp_path / "times.csv"

    return save


def finished(evaluations):
    return time_of(evaluations, [True] * len(evaluations))


@pytest.mark.parametrize(
    "text",
    [
        SINGLE + "a,rls,X,1000,\na,rls,X,2000,\na,rls,X,3000,\n",
        SUMMARY + "a,rls,X,3,2e3,1000.000\n",
        "\ufeffTable 1\r\nSource;Operator;Instance;Runs;Mean;SD;Note\r\n\r\nX;rls;a;3;2.000;1000,0;\r\n",
    ],
)
def test_single_runs_and_their_summary_give_the_same_time(saved, text):
    (sample,) = read_samples(saved(text))
    assert sample[:3] == ("a", "rls", "X")
    assert sample.time == pytest.approx((3, 3, 2000, 1000 / math.sqrt(3)))


def test_an_unfinished_run_adds_its_evaluations_and_no_success(saved):
    (sample,) = read_samples(saved(SINGLE + "a,rls,X,10,100\na,rls,X,,100\na,rls,X,30,\n"))
    assert sample.time[:3] == (3, 2, 70)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "found no header"),
        ("instance,operator,source,runs,mean\n", "line 1: the header needs"),
        ("instance,operator,source,runs,mean,sd,evaluations\n", "line 1: the header needs"),
        (SINGLE, "no run times"),
        (SINGLE + "a,rls,X,,\n", "line 2: evaluations is empty"),
        (SINGLE + "a,rls,X,1.5,\n", "line 2: evaluations must be a whole number"),
        (SINGLE + "a,rls,X, 2019,560,\n", "line 2: there are 6 cells"),
        (SINGLE.replace(",", ";") + "a;rls;X;1.266;\n", "line 2: the mark in 1.266"),
        ("instance,operator,source,run,evaluations\n" + "a,rls,X,0,5\n" * 2, "line 3: .* a run 0 already"),
        (SUMMARY + "a,rls,X,5,10,-1\n", "line 2: sd must be"),
        (SUMMARY + "a,rls,X,5,10,1\n" * 2, "line 3: .*line 2 has the same"),
        (SUMMARY + "a,rls,X,5,10,1\na,rsl,X,5,10,1\n", "line 3: .* no operator 'rsl'. Did you mean 'rls'"),
        (SUMMARY + "b,rls,X,5,10,1\n", "line 2: .* no instance 'b'.* No other row"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(saved, text, message):
    with pytest.raises(HeavytailError, match=f"times.csv.*{message}"):
        matched_samples([saved(text)], ["a"], ["rls"])


def test_every_instance_and_solver_of_the_study_has_a_published_time():
    study = plan_of(read_config(ROOT / "config/runtimes.yaml"))
    for name, suite in study.settings["suites"].items():
        files = [file_of(entry, "files") for entry in suite["published"]["files"]]
        instances, solvers = (
            [source.name for source in study.suites[name].instances.values()],
            study.suites[name].solvers,
        )
        samples = matched_samples(files, instances, solvers, suite["published"]["unmatched"] == "skip")
        assert [(each.operator, each.instance) for each in samples] == list(product(solvers, instances))


def test_where_times_vary_little_the_test_is_welchs_on_the_means():
    rng = np.random.default_rng(1)
    ours, theirs = rng.normal(10_010, 10, 30), rng.normal(10_000, 20, 11)
    found, welch = compare(finished(ours), finished(theirs)), ttest_ind(ours, theirs, equal_var=False)
    assert found["p_value"] == pytest.approx(welch.pvalue, rel=0.02)
    ends = [(found[end] - 1) * theirs.mean() for end in ("ratio_low", "ratio_high")]
    assert ends == pytest.approx(list(welch.confidence_interval()), abs=0.1)


@pytest.mark.parametrize(("runs", "budget"), [(11, np.inf), (50, 1000)])
def test_the_interval_covers_the_true_ratio_19_times_in_20(runs, budget):
    rng = np.random.default_rng(1)

    def drawn(count):
        times = rng.gumbel(900, 200, count)
        return time_of(np.minimum(times, budget).tolist(), (times <= budget).tolist())

    found = [compare(drawn(100), drawn(runs)) for _ in range(4000)]
    assert np.mean([each["ratio_low"] < 1 < each["ratio_high"] for each in found]) == pytest.approx(
        0.95, abs=0.02
    )


@pytest.mark.parametrize("spec", ["cmut_1", "unif_1", "unif_1_plain", "pmut_1.5", "fmut_1.5"])
def test_the_time_on_leadingones_is_that_of_the_chain_over_all_sets(spec):
    n, sets = 5, np.array(list(product([0, 1], repeat=5)))
    values, distances = sets.cumprod(axis=1).sum(axis=1), (sets[:, None] != sets).sum(axis=2)
    one_mask = operator(spec).law(n) / [math.comb(n, k) for k in range(n + 1)]
    moves = one_mask[distances] * (values >= values[:, None])
    waits = np.linalg.solve((np.diag(moves.sum(axis=1)) - moves)[:-1, :-1], np.ones(2**n - 1))
    assert leadingones_time(operator(spec).law(n)) == pytest.approx(1 + waits.sum() / 2**n)


@pytest.mark.filterwarnings("error")
def test_the_table_and_the_figure_show_each_verdict(tmp_path):
    ours = {"same": [90, 110], "slow": [999, 1001], "never": [None, None], "fixed": [100, 100]}
    rows = [("a", name, each, 5000, True) for name, times in ours.items() for each in times]
    columns = ["instance", "operator", "evaluations", "spent", "is_optimum"]
    times = pd.DataFrame([*rows, ("a", "same", 1, 5000, False)], columns=columns)
    samples = [Sample("a", name, "X", Time(9, 9, 100, 0), "here") for name in ours]
    table = published_times_table(times, samples, {("a", "same"): 101})
    assert list(table["verdict"]) == ["agrees", "differs", "untested", "agrees"]
    assert list(table["ratio"]) == [1, 10, np.inf, 1]
    assert table["p_holm"][1] == pytest.approx(3 * table["p_value"][1])
    plot_published_times(table, tmp_path / "figure.svg")
    drawn = (tmp_path / "figure.svg").read_text(encoding="utf-8")
    assert all(words in drawn for words in ("differs", "exact time", "never reached"))
    with pytest.raises(HeavytailError, match="here: the optimum of a is not known"):
        published_times_table(times.assign(is_optimum=False), samples, {})


def test_a_suite_compares_its_own_solvers_and_checks_the_file_before_any_run(tmp_path, saved, snakemake):
    suite = {"instances": [{"use": "onemax", "with": {"n": 2}}], "stop": "optimum", "solvers": ["rls"]}
    config = {"algorithms": ["rls"], "suites": {"own": suite | {"published": {"files": ["times.csv"]}}}}
    target = "results/demo/tables/own/published_times.csv"
    saved(SUMMARY + "onemax(n=2),unif_1,X,100,30,1\n")
    assert "times.csv, line 2" in snakemake(tmp_path, target, config=config, check=False).stdout
    assert not list(tmp_path.glob("results/demo/runs/own/*/*"))

    saved(SUMMARY + "onemax(n = 2),rls,X,100,30,1\n")
    snakemake(tmp_path, target, config=config)
    (row,) = read_table(tmp_path / target).itertuples()
    # After the start, RLS needs 0, 2 or 3 evaluations from two, one or no ones.
    assert (row.exact_time, row.our_runs, row.verdict) == (pytest.approx(1 + 2 / 2 + 3 / 4), 30, "differs")
    assert [file.name for file in tmp_path.glob("results/demo/runs/own/*/*.npz")] == ["rls.npz"]


def test_two_constant_runs_against_two_are_not_significant():
    ours, theirs = time_of([5, 5], [True] * 2), time_of([7, 7], [True] * 2)
    assert compare(ours, theirs)["p_value"] == pytest.approx(1 / 3)
