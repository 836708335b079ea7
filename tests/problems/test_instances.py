"""The named instances, loaded outside a study: their values, what they declare, and what they refuse."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

from heavytail import HeavytailError
from heavytail.data.graph import from_arcs
from heavytail.problems import ioh
from heavytail.problems.coverage.state import neighbourhood_instance
from heavytail.problems.standalone import load_instance
from heavytail.study.study import load_study
from tests.problems.checks import assert_declarations_hold, assert_state_follows_function

ARCS = [(10, 20), (20, 35), (35, 10), (35, 7), (7, 35), (50, 7), (60, 61)]


def write_graph(folder, arcs):
    (file := folder / "roads.txt").write_text("".join(" ".join(map(str, arc)) + "\n" for arc in arcs))
    return file


def all_sets(instance):
    for number in range(2**instance.n):
        inside = (number >> np.arange(instance.n) & 1) == 1
        yield inside, {label for label, is_in in zip(instance.labels, inside, strict=True) if is_in}


@pytest.mark.parametrize("name", [int, "town{}".format, lambda label: label * 10**12])
def test_problems_on_a_graph_count_by_the_files_own_labels(tmp_path, name):
    file = write_graph(tmp_path, arcs := [(name(u), name(v)) for u, v in ARCS])
    edges = {*arcs, *(arc[::-1] for arc in arcs)}
    for kind, parameters, count in [
        ("dicut", {}, lambda chosen: sum(u in chosen and v not in chosen for u, v in arcs)),
        (
            "dicut",
            {"direction": "both"},
            lambda chosen: sum(u in chosen and v not in chosen for u, v in edges),
        ),
        ("maxcut", {}, lambda chosen: sum(u in chosen and v not in chosen for u, v in edges)),
        ("coverage", {}, lambda chosen: len(chosen | {v for u, v in edges if u in chosen})),
    ]:
        instance = load_instance(f"{kind}:{file}", parameters)
        assert all(instance.function(inside) == count(chosen) for inside, chosen in all_sets(instance))
        assert {type(label) for label in instance.labels} == {type(arcs[0][0])}
        assert (instance.least_value, instance.submodular) == (0, True)
        assert instance.optimum == (7 if kind == "coverage" else None)
        assert_declarations_hold(instance)


@pytest.mark.parametrize(
    ("weights", "least"), [((2, 3, 4), 0), ((0.5, 3, 4), 0), ((-2, 3, -4), -6), ((-0.1, 3, -0.2), -0.3)]
)
def test_a_weighted_cut_is_at_least_the_sum_of_its_negative_weights(tmp_path, weights, least):
    file = write_graph(tmp_path, [(v + 1, v + 2, weight) for v, weight in enumerate(weights)])
    instance = load_instance(f"maxcut:{file}")
    assert instance.least_value == least == min(instance.function(inside) for inside, _ in all_sets(instance))
    assert instance.submodular == (least == 0) and list(instance.labels) == [1, 2, 3, 4]
    assert_declarations_hold(instance)


@pytest.mark.parametrize("n", [2, 9, 40])
def test_the_coverage_state_agrees_with_recounting(n):
    ends = np.random.default_rng(n).integers(n, size=(2, 2 * n))
    assert_state_follows_function(neighbourhood_instance(from_arcs(n, *ends)))


def test_coverage_takes_memory_in_proportion_to_the_graph():
    n = 100_000
    ring = from_arcs(n, np.arange(n), (np.arange(n) + 1) % n)
    tracemalloc.start()
    instance = neighbourhood_instance(ring)
    instance.state()
    covered = instance.function(np.arange(n) % 4 == 0)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert covered == 3 * n // 4 and peak < 100 * n


@pytest.mark.parametrize(
    ("name", "parameters", "value"),
    [
        ("onemax", {}, lambda text: text.count("1")),
        ("leadingones", {}, lambda text: len(text) - len(text.lstrip("1"))),
        ("jump", {"m": 1}, lambda text: text.count("1") + 1),
        (
            "jump",
            {"m": 3},
            lambda text: text.count("0") if text.count("0") in (1, 2) else text.count("1") + 3,
        ),
    ],
)
def test_the_classic_functions_follow_their_definitions(name, parameters, value):
    instance = load_instance(name, {"n": 7.0} | parameters)
    for inside, _ in all_sets(instance):
        assert instance.function(inside) == value("".join(map(str, inside.astype(int))))
    assert instance.optimum == value("1" * 7)
    assert_declarations_hold(instance)
    assert_state_follows_function(instance)


@pytest.mark.parametrize("shrinkage", [0, 0.5])
def test_mutual_information_has_station_names_and_no_limit(tmp_path, shrinkage):
    random, names = np.random.default_rng(1), ["east", "mill", "park", "west"]
    sigma = np.corrcoef(random.normal(size=(4, 4)) @ random.normal(size=(4, 50)))
    pd.DataFrame(sigma, names, names).to_csv(file := tmp_path / "stations.csv")
    instance = load_instance(f"mi:{file}", read={"shrinkage": shrinkage})
    sigma = (1 - shrinkage) * sigma + shrinkage * np.eye(4)
    for inside, _ in all_sets(instance):
        both = np.linalg.det(sigma[inside][:, inside]) * np.linalg.det(sigma[~inside][:, ~inside])
        assert instance.function(inside) == pytest.approx(np.log(both / np.linalg.det(sigma)) / 2, abs=1e-9)
    assert (instance.labels, instance.capacity, instance.least_value) == (names, np.inf, 0)
    assert_declarations_hold(instance)


@pytest.mark.parametrize("number", [2100, 2131, 2212, 2300])
def test_iohs_capacity_is_the_cost_up_to_which_a_set_is_feasible(number):
    instance = ioh.load(str(number))
    order, seen = np.random.default_rng(1).permutation(instance.n), set()
    for size in [0, *np.geomspace(1, instance.n, 20)]:
        value, fits = instance.function(order < size), instance.cost(order < size) <= instance.capacity
        assert instance.feasible(value) == fits == (value >= instance.least_value)
        seen.add(fits)
    assert seen == {True, False} and instance.labels == range(1, instance.n + 1)


def test_named_graphs_come_from_the_mirror(mirror):
    for name, n in {"dicut:ca-netscience": 379, "coverage:ca-netscience": 379, "maxcut:G11": 800}.items():
        assert load_instance(name, mirror=mirror).labels == range(1, n + 1)


@pytest.mark.parametrize("name", ["dicut:ca-GrQc", "coverage:ca-GrQc", "maxcut:G1", "mi:china2019"])
def test_missing_data_are_named_and_not_downloaded(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(HeavytailError, match=f"{name}: its data are neither in a mirror nor at resources"):
        load_instance(name)
    assert not list(tmp_path.iterdir())


def test_another_graph_under_a_catalog_name_is_refused(tmp_path):
    (tmp_path / "graphs").mkdir()
    (tmp_path / "graphs/ca-netscience.edges").write_text("1 2\n")
    with pytest.raises(HeavytailError, match="but the catalog's ca-netscience has 914"):
        load_instance("coverage:ca-netscience", mirror=tmp_path)
    assert load_instance("coverage:ca-netscience", mirror=tmp_path, read={"counts": "ignore"}).n == 2


@pytest.mark.parametrize(
    ("name", "read", "message"),
    [
        ("dicut:grid-900", {"formt": "mtx"}, "Did you mean 'format'"),
        ("mi:demo", {"shrinkage": 2}, "mi.shrinkage"),
        ("mi:demo", {"polutant": "NO2"}, "Did you mean 'pollutant'"),
        ("ioh:2100", {"format": "mtx"}, "takes no settings for reading"),
    ],
)
def test_wrong_settings_for_reading_are_refused(name, read, message):
    with pytest.raises(HeavytailError, match=message):
        load_instance(name, read=read)


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("onemax", {}, "onemax needs the parameter n"),
        ("onemax:100", {}, "onemax takes no colon"),
        ("onmax", {}, "Did you mean 'onemax'.* ioh:<id>, jump, leadingones, lotz, maxcut:<graph>"),
        ("onemax", {"n": [10, 0]}, "onemax: n must be a whole number, 1 or more, not 0"),
        ("onemax", {"n": 10**10}, "elements are more than the limit"),
        ("leadingones", {"n": "ten"}, "leadingones: n must be a whole number"),
        ("jump", {"n": 5, "m": 6}, "jump: m must be at most n"),
        ("jump", {"n": 5, "m": 1.5}, "jump: m must be a whole number"),
        ("ioh:19", {}, "ioh:19 needs the parameter n"),
        ("ioh:20", {"n": 10}, "n must be a square number"),
        ("ioh:18", {"n": 1}, "2 or more"),
        ("ioh:26", {"n": 10}, r"1 to 25 \(PBO\)"),
        ("ioh:2100", {"n": 10}, "has no parameter 'n'"),
        ("dicut:grid-900", {"direction": "up"}, "direction must be 'stored' or 'both'"),
        ("dicut:paper67", {}, "is a set of graphs"),
        ("coverage", {}, "coverage: takes one graph"),
        ("coverage:ca-netscince", {}, "Did you mean 'ca-netscience'"),
        ("mi", {}, "mi: takes the data of stations"),
        ("mi:china", {}, "Did you mean 'china2019'"),
    ],
)
def test_a_wrong_instance_is_refused_before_any_job(name, parameters, message):
    with pytest.raises(HeavytailError, match=rf"suites\.mine\.instances: .*{message}"):
        load_study({"suites": {"mine": {"instances": [{"use": name, "with": parameters}]}}})
