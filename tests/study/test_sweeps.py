import pytest

from heavytail.analysis.exact_times import exact_times
from heavytail.search.solvers import solver
from tests.study.planning import plan_of


def points(**config):
    study = plan_of(
        {"operators": ["unif_1"], "suites": {"s": {"instances": [{"use": "onemax", "with": {"n": 5}}]}}}
        | config
    )
    return [(point.parameter, point.name, point.family, point.value) for point in study.suites["s"].sweeps]


def test_a_family_of_operators_is_a_sweep_but_a_single_member_is_none():
    operators = ["pmut_1.5", {"use": "pmut", "with": {"beta": 3}}, "fmut_2", "unif_1", "unif_1_plain"]
    assert points(operators=operators, algorithms=["gsemo_cmut_0.5", "gsemo_cmut_1", "rls"]) == [
        ("beta", "pmut_1.5", "pmut", "1.5"),
        ("beta", "pmut_3", "pmut", "3"),
        ("p", "gsemo_cmut_0.5", "gsemo_cmut", "0.5"),
        ("p", "gsemo_cmut_1", "gsemo_cmut", "1"),
    ]


def test_instances_are_swept_where_they_differ_in_one_parameter_also_across_entries():
    instances = [{"use": "jump", "with": {"n": [8, 9], "m": 2}}, {"use": "jump", "with": {"m": 3, "n": 8}}]
    assert points(suites={"s": {"instances": instances}}) == [
        ("n", "jump(n=8, m=2)", "jump(m=2)", "8"),
        ("m", "jump(n=8, m=2)", "jump(n=8)", "2"),
        ("n", "jump(n=9, m=2)", "jump(m=2)", "9"),
        ("m", "jump(n=8, m=3)", "jump(n=8)", "3"),
    ]


def test_exact_times_exist_where_there_is_a_chain():
    instances = {"two": ("problems.onemax", {"n": 2}), "huge": ("problems.onemax", {"n": 10**5})}
    instances |= {"gap": ("problems.jump", {"n": 5, "m": 2}), "other": ("problems.leadingones", {"n": 2})}
    # After the start, one zero takes 2 evaluations, and two zeros take 1 + 2.
    assert exact_times(instances, [solver("rls"), solver("greedy")]) == {
        ("two", "rls"): pytest.approx(1 + 2 / 2 + 3 / 4),
        ("gap", "rls"): float("inf"),
        ("other", "rls"): pytest.approx(1 + 2**2 / 2),
    }
