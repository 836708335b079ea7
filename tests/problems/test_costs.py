"""Costs in each of their forms, and the labels that name elements."""

from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest

from heavytail import Problem, maximize
from heavytail.errors import HeavytailError
from heavytail.problems.constraints.given import Constraints, by_text, of_elements, split_constraints
from heavytail.problems.constraints.labels import Labels

RIGHT = [Fraction(3, 2), 1200]


def costs_of(costs, elements="ab", capacity=1, **settings):
    _, given = split_constraints({"capacity": capacity, "costs": costs, "costs_read": settings}, {}, "it")
    return of_elements(
        Constraints(**given), "costs", Labels(elements, len(elements)), np.zeros(len(elements), bool)
    )


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "costs.csv").write_text(text, encoding="utf-8")
        return tmp_path / "costs.csv"

    return write


@pytest.mark.parametrize(
    "text",
    [
        "site,cost,\na,1.5,\nb,1200,\n",
        "a;1,5\nb;1200\n",
        "a;1.5;\nb;1200;\n",
        "a;1,5\nb;1.200\n",
        "site;price\na;1.50\nb;1,200\n",
        "a\t1,5\nb\t1 200\n",
        'Plan,\n,\nsite,cost\nb,"1,200.00"\na,1.50\n',
        "Budget,5000\nsite,cost\na,1.5\nb,1200\n",
        'a,$1.50\nb,"$1,200"',
        ",Sensor,Cost\n0,a,1.5\n1,b,1200\n",
        "height,Unit price (EUR),name\n7,1.5,a\n9,1200,b\n",
        "1.5,a\n1200,b\n",
        ",0\na,1.5\nb,1200\n",
        "# in euros, net\na 1.5\nb 1200\n",
        "1.5\n1200\n",
        "cost\r1.5\r1200",
    ],
)
def test_a_table_of_costs_is_read(file, text):
    assert costs_of(file(text)) == RIGHT


@pytest.mark.parametrize(
    "text", ["cost,node\n2,1\n1,2\n3,3\n", "weight,id\n2,001\n1,002\n3,003\n", "1.0 2\n2.0 1\n3.0 3"]
)
def test_a_header_tells_numbered_elements_from_costs(file, text):
    assert costs_of(file(text), [3, 1, 2]) == [3, 2, 1]


@pytest.mark.parametrize(
    ("text", "message", "settings", "right"),
    [
        ("a;2,400\nb;515", "line 1: the mark in '2,400'", {"decimal": "point"}, [2400, 515]),
        ("a\t2.400\nb\t515", "line 1: the mark in '2.400'", {"decimal": "comma"}, [2400, 515]),
        ("a,2.400\nb,1.150", "all costs fit into the capacity", {"decimal": "comma"}, [2400, 1150]),
        ("1,5\n1200", "line 2", {"decimal": "comma"}, RIGHT),
        (
            "site,2023,2024\na,1,1.5\nb,2,1200",
            "which column has the costs",
            {"cost_column": "2024", "label_column": 1},
            RIGHT,
        ),
        ("id,name,cost\n1,a,1.5\n2,b,1200", "which column has the labels", {"label_column": "name"}, RIGHT),
        ("site,net cost,gross cost\na,1,1.5\nb,2,1200", "has the costs", {"cost_column": 3}, RIGHT),
    ],
)
def test_a_doubt_is_refused_and_its_setting_decides(file, text, message, settings, right):
    with pytest.raises(HeavytailError, match=message):
        costs_of(file(text), capacity=3000)
    assert costs_of(file(text), capacity=3000, **settings) == right


def test_three_decimals_are_decimals_under_a_capacity_of_their_size(file):
    assert costs_of(file("a,2.400\nb,1.150"), capacity=3) == [Fraction("2.4"), Fraction("1.15")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("site,cost\na,2,400\nb,5", "line 2: expected the columns of line 1"),
        ("site,cost,note\na,2,400\nb,5", "line 3: expected the columns of line 1"),
        ("site,cost\na,n/a\nb,5", "line 2: the cost of 'a'"),
        ("site,amount\na,n/a\nb,5", "line 2: the cost of 'a'"),
        ("a,$1\nb,€2", "line 1: the cost of 'a'"),
        ("node\n1\n2", "which column has the costs"),
        ("4 1\n1 2\n2 3\n3 4", "which column has the costs"),
        ("1\n2\n3", "3 costs without labels, but 2 elements"),
    ],
)
def test_a_faulty_table_is_refused(file, text, message):
    with pytest.raises(HeavytailError, match=message):
        costs_of(file(text))


def test_a_workbook_is_read_from_its_only_sheet_of_numbers_or_the_named_one(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "plan.xlsx"
    book.active.append(["Notes"])
    for title, cost in ("2023", 1.5), ("2024", 1.125):
        sheet = book.create_sheet(title)
        for row in ["Plan"], [], [None, "site", "cost"], [None, "a", cost], [None, "b", 1200]:
            sheet.append(row)
        book.save(path)
        if title == "2023":
            assert costs_of(path) == RIGHT
    with pytest.raises(HeavytailError, match=r"Set costs_read\.sheet"):
        costs_of(path)
    assert costs_of(path, sheet=2024) == [1.125, 1200]


@pytest.mark.parametrize(
    "costs",
    [[0.1, 2], (0.1, 2), np.float32([0.1, 2]), pd.Series([0.1, 2]), pd.Series([2, 0.1], ["b", "a"])],
)
def test_costs_may_be_a_list_an_array_or_a_series(costs):
    assert costs_of(costs) == [Fraction(1, 10), 2]


def test_a_job_gets_a_list_of_costs():
    constraints = Constraints(**by_text({"capacity": 1, "costs": [1.5, 1200]}))
    assert of_elements(constraints, "costs", Labels("ab", 2), np.array([True, False])) == [0, 1200]


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        (pd.Series([1, 2]), "may be labels or places"),
        (pd.Series([1, 2], [1, 1]), "1 has a cost already"),
        (np.ma.array([1, 2], mask=[0, 1]), r"costs\[1\] must be a finite number"),
        (pd.DataFrame({"cost": [1, 2]}), "costs must be a file"),
        ({1, 2}, "costs must be a file"),
    ],
)
def test_doubtful_costs_from_python_are_refused(costs, message):
    with pytest.raises(HeavytailError, match=message):
        costs_of(costs, [1, 0])


MASK = np.array([False, True, True])


@pytest.mark.parametrize("name", ["required", "forbidden", "start"])
@pytest.mark.parametrize(
    "mask", [MASK, list(MASK), pd.Series(MASK), MASK * 1, MASK * 1.0, dict(enumerate(MASK))]
)
def test_a_mask_is_not_taken_for_labels(name, mask):
    with pytest.raises(HeavytailError, match=f"{name} takes the labels of elements, and not a mask"):
        split_constraints({name: mask}, {}, "it")


def test_text_names_a_number_in_any_spelling_but_other_text_only_in_its_own():
    labels = Labels([7, 0.5, "1.1", "1.10", "03"], 5)
    assert [*map(labels.find, ["007", "0.50", "1.10", "1.100", "3", np.True_])] == [0, 1, 3, None, None, None]
    with pytest.raises(HeavytailError, match=r"may be '1\.1' or '1\.10'"):
        labels.find(1.10)


@pytest.mark.parametrize("unit", [60, 3, 86400, 7000])
def test_costs_in_a_unit_that_is_no_power_of_ten_give_the_same_run(unit):
    values, minutes = [3, 5, 7, 2, 8, 6, 4, 9, 1, 5], np.array([20, 40, 50, 10, 70, 40, 20, 80, 10, 50])
    options = {"algorithm": "sliding_window_gsemo", "evaluations": 60, "seed": 1}
    first, second = (
        maximize(
            lambda chosen: sum(values[at] for at in chosen),
            10,
            costs=minutes / by,
            capacity=120 / by,
            **options,
        )
        for by in (1, unit)
    )
    assert (first.best, first.value) == (second.best, second.value)


def test_costs_as_text_with_a_doubtful_mark_are_refused():
    with pytest.raises(HeavytailError, match="may separate thousands"):
        maximize(len, list("abc"), costs={"a": "1.200", "b": "2.500", "c": "950"}, capacity=1000)
    assert maximize(len, 3, costs=["1.200", "2.5", "950"], capacity=4, evaluations=99).value == 2


def test_bare_costs_with_thousands_are_read_once_the_decimal_mark_is_given(file):
    assert costs_of(file("1,200\n950\n"), decimal="point") == [1200, 950]
    assert costs_of(file("1,200\n2,300\n"), elements="12", decimal="point") == [200, 300]


def test_a_column_of_variances_is_not_taken_for_costs(tmp_path):
    (file := tmp_path / "risk.csv").write_text("id,variance\n0,2\n1,3\n")
    with pytest.raises(HeavytailError, match="line 1: the column 'variance' seems to hold variances"):
        maximize(len, 2, capacity=4, costs=file)


def test_a_whole_cost_that_a_float_would_round_is_refused():
    with pytest.raises(HeavytailError, match="below 2⁵³"):
        maximize(Problem(len, 3, cost=lambda chosen: 2**60 + len(chosen)), capacity=2**60 + 1)


@pytest.mark.parametrize(
    "given",
    [
        {"costs": [1e30, 1, 2], "front": True},
        {"costs": 1, "variances": [1e30, 1e30, 1], "kappa": 3, "capacity": 2},
    ],
)
def test_a_huge_amount_does_not_erase_the_others(given):
    with pytest.raises(HeavytailError, match="too much to count those as small as 1 "):
        maximize(len, 3, **given)
