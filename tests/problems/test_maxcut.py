"""The weighted cut against sums of fractions, and its graphs by name and by file."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavytail import HeavytailError
from heavytail.bundle import ROOT
from heavytail.data import gset
from heavytail.problems import maxcut
from heavytail.problems.maxcut.state import maxcut_instance
from heavytail.study.file import read_config
from heavytail.study.study import load_study
from tests.study.planning import plan_of

WEIGHTS = {
    "signs": lambda random, m: random.choice([-1, 1], m),
    "huge": lambda random, m: random.integers(-(2**53), 2**53, m),
    "tenths": lambda random, m: random.choice([-0.3, 0.1, 0.2, 0.3], m),
    "real": lambda random, m: random.normal(size=m) * 10.0 ** random.integers(-200, 200),
}


def graph(kind, seed, n=30, m=120):
    random = np.random.default_rng(seed)
    tails, heads = random.permutation(np.transpose(np.triu_indices(n, 1)))[:m].T
    return n, tails, heads, WEIGHTS[kind](random, m)


@given(st.sampled_from(list(WEIGHTS)), st.integers(0, 1000), st.sampled_from(["state", "tableless_state"]))
def test_prices_are_exact_or_below_the_floor(kind, seed, form):
    n, tails, heads, weights = edges = graph(kind, seed)
    instance, random = maxcut_instance(*edges), np.random.default_rng(seed)
    state, bits = getattr(instance, form)(), random.integers(2, size=n, dtype=np.uint8)
    value = state.reset(bits)
    for count in (0, 1, 2, 2, 3, 16, 17, n):
        flips, inside = random.permutation(n)[:count].astype(np.uint32), bits.astype(bool)
        inside[flips] ^= True
        exact = sum(Fraction(str(weight)) for weight in weights[inside[tails] != inside[heads]])
        plain = instance.function(inside)
        if kind == "real":
            assert abs(plain - exact) <= 1e-12 * np.abs(weights).sum()
        else:
            assert plain == type(plain)(exact)
        against_parent = state.price(bits, flips, value, value)
        assert against_parent == plain or plain <= against_parent < value
        value = state.price(bits, flips, value, plain)
        assert value == plain
        state.flip(bits, flips)
        bits[flips] ^= 1


def test_whole_weights_beyond_64_bits_are_rounded_with_a_warning(caplog):
    n, tails, heads, _ = graph("signs", 1, n=100, m=4000)
    instance = maxcut_instance(n, tails, heads, np.full(4000, 2**53 - 1))
    inside = np.arange(n) < 50
    assert instance.function(inside) == pytest.approx(2.0**53 * (inside[tails] != inside[heads]).sum(), 1e-9)
    assert "rounded 4000 weights" in caplog.text


def load(name, config=None):
    study = load_study({"suites": {"mine": {"instances": [f"maxcut:{name}"]}}, **(config or {})})
    (source,) = study.suites["mine"].values()
    return maxcut.load(source.argument, source.needs.file, read=study.reading(source.needs.graph))


def test_a_file_is_read_under_the_settings_of_its_name(tmp_path):
    (file := tmp_path / "roads.txt").write_text("1 2 5\n2 1 -7\n2 3 1\n")
    with pytest.raises(HeavytailError, match="repeats"):
        load(file)
    summed, largest = (
        load(file, {"dicut": {"read": {"per_graph": {"roads": {"repeats": how}}}}}) for how in ("sum", "max")
    )
    assert [each.function(np.array([True, False, False])) for each in (summed, largest)] == [-2, 5]
    assert summed.facts["input"] != largest.facts["input"]


def test_the_mirrors_gset_has_the_recorded_edges(mirror):
    for name, facts in gset.known().items():
        assert load(name, {"mirror": str(mirror)}).n == int(facts["vertices"])
    assert load("ca-netscience", {"mirror": str(mirror)}).n == 379


def test_another_graph_under_a_gset_name_is_refused(tmp_path):
    (tmp_path / "gset").mkdir()
    (tmp_path / "gset/G11.txt").write_text("3 2\n1 2 1\n2 3 -1\n")
    with pytest.raises(HeavytailError, match=r"G11\.txt: these are not the edges of Gset's G11"):
        load("G11", {"mirror": str(tmp_path)})


@pytest.mark.parametrize("name", ["G68", "paper67", "links-600", "nowhere.txt", ""])
def test_a_wrong_name_is_refused_before_any_job(name):
    with pytest.raises(HeavytailError, match=r"suites\.mine\.instances: .*maxcut: takes one graph"):
        load_study({"suites": {"mine": {"instances": [f"maxcut:{name}"]}}})


def test_the_field_study_takes_the_mirrors_part_of_paper67_or_else_all(tmp_path):
    (tmp_path / "graphs").mkdir()
    for name in ("ca-netscience", "ca-AstroPh"):
        (tmp_path / "graphs" / f"{name}.edges").write_text("1 2\n")
    config = read_config(ROOT / "config/field.yaml")
    assert list(plan_of(config | {"mirror": str(tmp_path)}).cut.graphs) == ["ca-netscience"]
    suites = plan_of(config).suites
    assert [len(suite.instances) for suite in suites.values()] == [67, 8, 20]
    assert "umda" in set(suites["coverage"].solvers) - set(suites["dicut"].solvers)
