"""Tables without times, and flags in the cells of readings."""

import numpy as np
import pandas as pd
import pytest

from heavytail.data.series import read_series
from heavytail.errors import HeavytailError
from heavytail.problems.mi.preparation import prepare_correlation

IDS = ["7001", "7002", "7015"]
TABLE = pd.DataFrame(np.random.default_rng(1).uniform(10, 90, (130, 3)).round(2), columns=IDS)
TIMED = TABLE.set_axis(pd.date_range("2021-02-15", periods=130, freq="h", name="time"))


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "f.csv").write_text(content)
        return tmp_path / "f.csv"

    return write


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (TABLE.to_csv(index=False), IDS),
        (TABLE.to_csv(), IDS),
        (TABLE.rename_axis("step").to_csv(sep="\t"), IDS),
        (TABLE.set_axis(TABLE.index / 4).rename_axis("time").to_csv(), IDS),
        (
            "Speeds\n\n" + TABLE.add_prefix("s").to_csv(index=False, sep=";", decimal=","),
            ["s" + i for i in IDS],
        ),
        ("# speeds\n" + TABLE.to_csv(index=False, header=False, sep=" "), ["1", "2", "3"]),
    ],
    ids=range(6),
)
def test_rows_without_times_are_steps_by_one_setting(file, content, names):
    with pytest.raises(HeavytailError, match=r"set mi\.read\.time_format to rows"):
        read_series(file(content))
    readings = read_series(file(content), time_format="rows")
    assert (list(readings), list(readings.index)) == (names, [*range(1, 131)])
    np.testing.assert_array_equal(readings, TABLE)


def test_sigma_of_rows_is_that_of_their_differences_and_records_no_dates(file):
    path = file(TABLE.to_csv(index=False))
    result, info = prepare_correlation(str(path), [path], 0, {"time_format": "rows"}, 0.8, 0)
    np.testing.assert_allclose(result.sigma, TABLE.diff().corr())
    assert info["times"] == 130 and not {"first", "last", "hours"} & info.keys()


def test_whole_numbers_above_whole_numbers_need_the_headers_line(file):
    path = file(TABLE.astype(int).to_csv(index=False, header=False))
    with pytest.raises(HeavytailError, match=r"line 1: .*header_line to 1 .* to 0"):
        read_series(path, time_format="rows")
    np.testing.assert_array_equal(read_series(path, time_format="rows", header_line=0), TABLE.astype(int))
    np.testing.assert_array_equal(
        read_series(path, time_format="rows", header_line=1)[[*map(str, TABLE.astype(int).iloc[0])]],
        TABLE.astype(int)[1:],
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TABLE.add_suffix(".0").to_csv(index=False), "line 1: these numbers may be names"),
        (TABLE.to_csv(index=False) + "1.5,2.5\n", "line 132: 2 cells, but the header names 3"),
    ],
    ids=range(2),
)
def test_doubtful_rows_are_refused(file, content, cause):
    with pytest.raises(HeavytailError, match=cause):
        read_series(file(content), time_format="rows")


def test_a_long_table_needs_times(file):
    with pytest.raises(HeavytailError, match="needs a column for each station"):
        read_series(file("station,value\n" + "a,1.5\nb,2.5\n" * 9), time_format="rows")


@pytest.mark.parametrize("form", ["{}#", "{} x", "{}*", "{} (E)", "{}NR", "<{}", "*{}"])
@pytest.mark.parametrize("decimal", ".,")
def test_a_flag_in_a_readings_cell_makes_a_gap_unless_it_is_valid(file, caplog, form, decimal):
    cells = TIMED.map(lambda value: str(value).replace(".", decimal))
    cells.iloc[::10, 0] = cells.iloc[::10, 0].map(form.format)
    path, flag = file(cells.to_csv(sep=";")), form.format("").strip()
    with pytest.raises(HeavytailError, match=r'line 2, .*mi\.read\.valid_flags: \[""\]'):
        read_series(path)
    expected = TABLE.copy()
    expected.iloc[::10, 0] = np.nan
    np.testing.assert_array_equal(read_series(path, valid_flags=[""]), expected)
    assert str({flag: 13}) in caplog.text
    np.testing.assert_array_equal(read_series(path, valid_flags=["", flag]), TABLE)
