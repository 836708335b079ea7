import pytest

from heavytail.errors import HeavytailError
from heavytail.search.solvers import solver
from heavytail.study.study import load_study

CODE = """
from heavytail import Problem

def at_most(problem, rng, most=3, cooling=0.5, strict=False, name="a"):
    pass

def needy(problem, rng, size):
    pass

def two(n, share=0.5):
    return {1: 1 - share, 2: share}

def ones(n=10):
    return Problem(len, n)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "my.py").write_text(CODE)
    monkeypatch.chdir(tmp_path)


def use(spec, /, **parameters):
    return {"use": spec, "with": parameters}


@pytest.mark.parametrize(
    ("entry", "names"),
    [
        (use("my.py:at_most", most=[2, 8]), ["at_most(most=2)", "at_most(most=8)"]),
        (use("my.py:at_most", most=[3, 3], cooling=0.5, strict=False), ["at_most"]),
        (
            use("my.py:at_most", strict=[False, True], most=[3, 1e1]),
            ["at_most", "at_most(most=10)", "at_most(strict=True)", "at_most(most=10, strict=True)"],
        ),
        (use("my.py:at_most", operator="pmut_2", cooling=1), ["at_most_pmut_2(cooling=1)"]),
        (use("gsemo", operator=["pmut_1.5"]), ["gsemo_pmut_1.5"]),
        (
            use("feige_local_search", epsilon=[0.1, 1]),
            ["feige_local_search", "feige_local_search(epsilon=1)"],
        ),
        ({"use": "rls"}, ["rls"]),
    ],
)
def test_a_sweep_names_each_combination_less_its_defaults(entry, names):
    assert load_study({"algorithms": [entry]}).algorithms == names


def test_a_number_gets_the_type_of_its_default_and_text_stays_text():
    study = load_study({"algorithms": [use("my.py:at_most", most=2.0, cooling=1, strict=True, name="7")]})
    (given,) = [each.parameters for each in study.solvers.values() if each.parameters]
    assert repr(given) == "{'most': 2, 'cooling': 1.0, 'strict': True, 'name': '7'}"


def test_operators_and_instances_take_parameters_too():
    operators = ["pmut_2", use("pmut", beta=[2.0, 2.5]), "my.py:two", use("my.py:two", share=[0.5, 0.25])]
    study = load_study(
        {"operators": operators, "suites": {"s": {"instances": [use("my.py:ones", n=[10, 20])]}}}
    )
    assert study.operators == ["pmut_2", "pmut_2.5", "two", "two(share=0.25)"]
    assert [each.name for each in study.suites["s"].values()] == ["my.py:ones", "my.py:ones(n=20)"]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (
            {"algorithms": [use("my.py:at_most", mots=2)]},
            "algorithms: at_most has no parameter 'mots'. Did you mean 'most'",
        ),
        ({"algorithms": [use("rls", most=2)]}, "rls has no parameter 'most'. It takes none"),
        ({"algorithms": ["my.py:needy"]}, "needy needs the parameter size"),
        ({"algorithms": [use("my.py:at_most", most=[])]}, "most has an empty list"),
        ({"algorithms": [{"use": "rls", "wiht": {}}]}, "'algorithms.wiht'. Did you mean 'with'"),
        ({"operators": [use("pmut_1.5", beta=2)]}, "pmut_1.5 has no parameter 'beta'"),
        ({"operators": [use("my.py:two", n=2)]}, "two has no parameter 'n'"),
        ({"suites": {"s": {"instances": [use("my.py:ones", m=2)]}}}, "my.py:ones has no parameter 'm'"),
    ],
)
def test_a_wrong_parameter_is_refused_before_any_job(config, message):
    with pytest.raises(HeavytailError, match=message):
        load_study(config)


def test_the_operator_in_a_signature_is_the_one_that_mutates():
    def flips(problem, rng, operator="unif_1_plain"):
        pass

    def swaps(problem, rng, operator="swap"):
        pass

    assert solver(flips)[::2] == ("flips", "unif_1_plain")
    for chosen in solver(flips, "pmut_2"), solver(flips, operator="pmut_2"):
        assert (chosen.name, *chosen[2:]) == ("flips_pmut_2", "pmut_2", {"operator": "pmut_2"})
    with pytest.raises(HeavytailError, match="Rename it"):
        solver(swaps)
