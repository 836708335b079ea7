"""Months and years, stations in rows, tables without a header, and flags under any name."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from heavytail.data.correlation import correlate
from heavytail.data.series import read_series
from heavytail.errors import HeavytailError
from tests.data.made_up_series import CLEAN, NAMES, OTHER, assert_reads_as, csv, flagged, long, made_up, save

MONTHS = pd.date_range("2001-01", periods=72, freq="MS", name="time")
MONTHLY = CLEAN.set_axis(MONTHS)
QUARTERLY = CLEAN.set_axis(pd.date_range("2001-01", periods=72, freq="QS", name="time"))
YEARLY = CLEAN.set_axis(pd.date_range("1950", periods=72, freq="YS", name="time"))
GERMAN = ["Jan", "Feb", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sept.", "Okt", "Nov", "Dez"]
FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."


def assert_equal(readings, expected):
    assert (list(readings), list(readings.index)) == (list(expected), list(expected.index))
    np.testing.assert_array_equal(readings, expected)


def labelled(table, times, name="time"):
    return table.set_axis(pd.Index(times, name=name))


def refusal(path, **settings):
    with pytest.raises(HeavytailError) as error:
        read_series(path, **settings)
    return str(error.value)


def first_time_format(path):
    return re.search(r"set mi\.read\.time_format to (\S+)\.", refusal(path))[1]


SPELLINGS = {
    form: MONTHS.strftime(form)
    for form in [
        "%Y-%m",
        "%Y/%m",
        "%m/%Y",
        "%m.%Y",
        "%YM%m",
        "%Y%m",
        "%b %Y",
        "%B, %Y",
        "%Y-%b",
        "%Y年%m月",
        "%F",
    ]
} | {
    "German": [f"{GERMAN[time.month - 1]} {time.year}" for time in MONTHS],
    "French": [f"{FRENCH.split()[time.month - 1]} {time.year}" for time in MONTHS],
    "ends": MONTHS + pd.offsets.MonthEnd(),
    "last working days": MONTHS + pd.offsets.BMonthEnd(),
    "middles": MONTHS + (MONTHS.shift(1) - MONTHS) / 2,
    "London's midnights in UTC": MONTHS.tz_localize("Europe/London").tz_convert("UTC"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_month_is_one_step_however_it_is_written(spelling, tmp_path):
    table = labelled(MONTHLY, SPELLINGS[spelling])
    expected = MONTHLY.drop(MONTHS[[1, 30]]).reindex(MONTHS)
    assert_equal(read_series(save(table.drop(table.index[[1, 30]]), tmp_path)), expected)


PERIODS = {
    "long": (long(labelled(MONTHLY, SPELLINGS["%Y-%m"])), MONTHLY),
    "year and month": (MONTHLY.reset_index(drop=True).assign(Year=MONTHS.year, Month=MONTHS.month), MONTHLY),
    "year and name": (MONTHLY.reset_index(drop=True).assign(Jahr=MONTHS.year, Monat=GERMAN * 6), MONTHLY),
    "2001Q1": (QUARTERLY.to_period("Q"), QUARTERLY),
    "Q1 2001": (labelled(QUARTERLY, QUARTERLY.index.to_period("Q").strftime("Q%q %Y")), QUARTERLY),
    "year and quarter": (
        labelled(QUARTERLY, QUARTERLY.index.year, "year").assign(qtr=[1, 2, 3, 4] * 18),
        QUARTERLY,
    ),
    "years": (labelled(YEARLY, YEARLY.index.year, "Year"), YEARLY),
    "years as dates": (YEARLY, YEARLY),
    "a row a year": (
        pd.concat(
            pd.DataFrame(
                MONTHLY[name].to_numpy().reshape(6, 12), pd.Index(range(2001, 2007), name="Year"), GERMAN
            ).assign(Annual=np.arange(6) + 0.5, station=name)
            for name in NAMES
        ),
        MONTHLY,
    ),
    "a file a station, and a row a year": (
        {
            f"{name}.csv": pd.DataFrame(
                MONTHLY[name].to_numpy().reshape(6, 12), pd.Index(range(2001, 2007), name="Year"), GERMAN
            ).assign(Annual=np.arange(6) + 0.5)
            for name in NAMES
        },
        MONTHLY,
    ),
}


@pytest.mark.parametrize("layout", PERIODS)
def test_periods_of_the_calendar_need_no_setting(layout, tmp_path):
    content, expected = PERIODS[layout]
    assert_equal(read_series(save(content, tmp_path)), expected)


@pytest.mark.parametrize(("step", "rule"), [("1mo", "MS"), ("3mo", "QS"), ("1y", "YS")])
def test_a_step_of_months_averages_by_the_calendar(step, rule, tmp_path):
    daily = labelled(made_up(hours=800), pd.date_range("2003-02-11", periods=800))
    readings, expected = read_series(save(daily, tmp_path), step=step), daily.resample(rule).mean()
    assert list(readings.index) == list(expected.index)
    np.testing.assert_allclose(readings, expected)


def test_months_are_never_merged_by_a_step_of_days_nor_mixed_with_years(tmp_path):
    assert "the times are months" in refusal(save(MONTHLY, tmp_path), step="31d")
    content = csv(labelled(MONTHLY, SPELLINGS["%Y-%m"])) + "2007,1,2,3,4\n"
    assert re.search("line 2.*line 74.*different lengths", refusal(save(content, tmp_path)))


def test_steps_of_four_weeks_stay_so(tmp_path):
    table = labelled(CLEAN, pd.date_range("2001-01-01", periods=72, freq="28D"))
    assert_equal(read_series(save(table, tmp_path)), table)


def test_a_year_is_not_the_time_beside_a_finer_part(tmp_path):
    table = labelled(CLEAN, [2001] * 72, "year").assign(doy=range(1, 73))
    assert "no column of times" in refusal(save(table, tmp_path), repeated="mean")


@pytest.mark.parametrize(
    ("table", "times"),
    [
        (MONTHLY, MONTHS.strftime("%b-%y")),
        (MONTHLY, MONTHS.strftime("%Y.%m")),
        (MONTHLY, MONTHS.strftime("%Y%m")),
        (MONTHLY, (MONTHS - pd.Timestamp("1899-12-30")).days),
        (YEARLY, YEARLY.index.year),
        (CLEAN, CLEAN.index.as_unit("s").astype(int)),
    ],
)
def test_the_first_advice_on_unknown_times_reads_them(table, times, tmp_path):
    path = save(labelled(table, times, "wann").drop(times[5]), tmp_path)
    assert_reads_as(
        table.drop(table.index[5]).reindex(table.index), path, time_format=first_time_format(path)
    )


def test_the_advised_step_fits_irregular_samples(tmp_path):
    times = MONTHS + pd.to_timedelta(np.random.default_rng(0).integers(0, 25, 72), "D")
    path = save(labelled(MONTHLY, times), tmp_path)
    assert_equal(read_series(path, step=re.search(r"step, such as (\w+)", refusal(path))[1]), MONTHLY)


def in_rows(table, times=None, name="station"):
    return (table if times is None else labelled(table, times)).T.rename_axis(name)


ACROSS = {
    "times": (in_rows(CLEAN), CLEAN),
    "no name in the corner": (CLEAN.T.to_csv(), CLEAN),
    "no corner": (CLEAN.T.to_csv(index_label=False), CLEAN),
    "a title and a footer": ("Exported 2021-03-01\n\n" + csv(in_rows(CLEAN)) + "Source: us\n", CLEAN),
    "months": (in_rows(MONTHLY, SPELLINGS["%b %Y"], "Ort"), MONTHLY),
    "years": (in_rows(YEARLY, YEARLY.index.year, "Country Name").assign(area=[3.5, 1, 2, 7]), YEARLY),
    "descriptions": (in_rows(CLEAN).assign(lat=[1.5, 2, 3, 4], mean=CLEAN.mean(), unit="ppb"), CLEAN),
    "pollutants": (
        pd.concat([in_rows(OTHER).assign(parameter="O3"), in_rows(CLEAN).assign(parameter="NO2")]),
        CLEAN,
    ),
}


@pytest.mark.parametrize("layout", ACROSS)
def test_stations_in_rows_below_times_need_no_setting(layout, tmp_path):
    content, expected = ACROSS[layout]
    assert_equal(read_series(save(content, tmp_path)), expected)


def test_stations_in_the_rows_of_a_workbook(tmp_path):
    with pd.ExcelWriter(tmp_path / "timed.xlsx") as book:
        pd.DataFrame({"notes": ["made up", "by us"]}).to_excel(book, sheet_name="about")
        in_rows(MONTHLY).to_excel(book, sheet_name="data")
    assert_equal(read_series(tmp_path / "timed.xlsx"), MONTHLY)
    CLEAN.T.to_excel(tmp_path / "bare.xlsx", header=False)
    assert list(assert_reads_as(CLEAN, tmp_path / "bare.xlsx", time_format="columns")) == NAMES


STEPS = CLEAN.reset_index(drop=True).T
CODES = ["7001", "7002", "7015", "7020"]


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (STEPS.to_csv(header=False, index=False), ["1", "2", "3", "4"]),
        (STEPS.to_csv(header=False), NAMES),
        (STEPS.to_csv(sep=";", decimal=","), NAMES),
        (STEPS.set_axis(CODES).to_csv(header=False), CODES),
        (STEPS.add_prefix("t").assign(height=[1.5, 2, 3, 4]).rename_axis("Ort").to_csv(), NAMES),
    ],
    ids=range(5),
)
def test_the_first_advice_on_stations_in_rows_without_times_reads_them(content, names, tmp_path):
    path = save(content, tmp_path)
    readings = read_series(path, time_format=first_time_format(path))
    assert_equal(readings, CLEAN.set_axis(range(1, 73)).set_axis(names, axis="columns"))


def test_a_first_column_of_whole_numbers_needs_a_setting(tmp_path):
    whole = OTHER.round().astype(int)
    path, settings = save(whole.T.to_csv(header=False, index=False), tmp_path), {"time_format": "columns"}
    assert "station_column to '01' if it names the stations, and to []" in refusal(path, **settings)
    assert_reads_as(whole, path, **settings, station_column=[])
    assert_reads_as(whole[1:], path, **settings, station_column=1)


def test_one_odd_cell_makes_no_row_a_header_or_a_comment(tmp_path):
    content = STEPS.to_csv(header=False, index=False).partition(",")[2]
    assert "may be names or readings" in refusal(save("err," + content, tmp_path), time_format="columns")
    readings = read_series(save(f"#N/A,{content}End of data\n", tmp_path), time_format="columns")
    np.testing.assert_array_equal(readings[1:], CLEAN[1:])
    assert_reads_as(CLEAN, save(in_rows(CLEAN.set_axis(["#1", "#2", "#3", "#4"], axis="columns")), tmp_path))


def test_too_few_rows_point_to_stations_in_rows(tmp_path):
    path = save(OTHER.T.to_csv(header=False, index=False), tmp_path)
    with pytest.raises(HeavytailError, match=r"time_format to columns.*shrinkage"):
        correlate(read_series(path, time_format="rows"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (csv(in_rows(CLEAN.assign(Total=CLEAN.sum(axis="columns")))), "line 6: 'Total' may sum up"),
        (csv(in_rows(CLEAN.assign(**{"Grand Total": 1.5}))), "line 6: 'Grand Total' may sum up"),
        (csv(in_rows(CLEAN.assign(Land=CLEAN.mean(axis="columns")))), "row 'Land' is the mean of the others"),
        (
            "site,year,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep\n" + f"a,2001{',1' * 12}\n" * 3,
            "January",
        ),
        (csv(in_rows(CLEAN)).replace("2021-02-15 03:00:00", "flag"), "line 1: 'flag' stands among the times"),
        (csv(in_rows(CLEAN)) + "Elm,1,2\n", "line 6: 3 cells, but there are 73 columns"),
        (csv(in_rows(CLEAN).assign(opened=MONTHS[:4])), "along this row, and down a column"),
    ],
    ids=range(7),
)
def test_doubtful_rows_of_stations_are_refused(content, cause, tmp_path):
    assert cause in refusal(save(content, tmp_path))


@pytest.mark.parametrize("table", [CLEAN, long()[["time", "station", "value"]].set_index("time")])
def test_a_plain_table_without_a_header_needs_one_setting(table, tmp_path):
    path = save(table.to_csv(header=False), tmp_path)
    for settings in ({}, {"header_line": 1}):
        assert "set mi.read.header_line to 0" in refusal(path, **settings)
    assert_reads_as(CLEAN, path, header_line=0)


def test_the_counter_and_station_of_a_log_never_pass_for_readings(tmp_path):
    rows = long(OTHER).assign(value=lambda rows: rows["value"].map("{:.3f}".format))
    seconds = pd.to_timedelta(np.random.default_rng(0).integers(1, 1500, len(rows)), "s")
    log = zip(rows["time"] + seconds, rows["station"].map(NAMES.index), rows["value"], strict=True)
    path = save(
        "".join(f"{time} {i} {mote} {value} 38.5\n" for i, (time, mote, value) in enumerate(log)), tmp_path
    )
    assert "'3', '4' may be no stations" in refusal(path, header_line=0, step="1h")
    settings = {"header_line": 0, "station_column": 4, "value_column": 5}
    assert "step, such as 1h" in refusal(path, **settings)
    assert_reads_as(OTHER, path, **settings, step="1h")


def test_a_list_names_the_parts_of_the_time(tmp_path):
    times = CLEAN.index
    table = CLEAN.set_axis([times.year, times.month, times.day, times.hour])
    path = save(table.to_csv(header=False), tmp_path)
    assert "list them in mi.read.time_column" in refusal(path)
    assert list(assert_reads_as(CLEAN, path, header_line=0, time_column=[1, 2, 3, 4]).index) == list(times)
    path = save(CLEAN.set_axis([times.date, times.hour]).rename_axis(["Tag", "slot"]).to_csv(), tmp_path)
    assert "list them in mi.read.time_column" in refusal(path)
    assert_equal(read_series(path, time_column=["Tag", "slot"]), CLEAN)


def test_noaas_attributes_void_a_reading_by_their_quality_flag(tmp_path):
    rows = flagged("TMAX_ATTRIBUTES", [",,7", "H,,W", ",,7,0700"], [",I,7", "H,X,0,2400"])
    rows = rows.rename(columns={"value": "TMAX"}).assign(TMIN=1.5, TMIN_ATTRIBUTES=",I,7")
    assert_reads_as(CLEAN, save(rows, tmp_path), value_column="TMAX")
    names = [" Town 1, US", *["Town 1, US"] * (len(rows) - 1)]
    assert_reads_as(CLEAN, save(rows.iloc[:, :4].assign(NAME=names), tmp_path))


@pytest.mark.parametrize("name", ["TMAX_CHK", "QFLAG", "Kennung", "code 2"])
@pytest.mark.parametrize(("good", "bad"), [([""], ["X"]), (["11"], ["47", "12"]), (["A", "P"], ["Z9"])])
def test_flags_under_any_name_are_not_dropped(name, good, bad, tmp_path):
    path = save(flagged(name, good, bad).rename(columns={"value": "TMAX"}), tmp_path)
    settings = {"value_column": "TMAX"}
    if "flag_column" in (message := refusal(path, **settings)):
        settings["flag_column"] = json.loads(re.search(r"flag_column: (\[.*?\])", message)[1])
    assert "mi.read.valid_flags" in refusal(path, **settings)
    assert_reads_as(CLEAN, path, **settings, valid_flags=good)


def test_a_wide_tables_column_of_marks_is_not_dropped(tmp_path):
    path = save(OTHER.assign(Betrieb=["an"] * 70 + ["aus"] * 2), tmp_path)
    assert 'flag_column: ["Betrieb"]' in refusal(path)
    expected = OTHER[:70].reindex(OTHER.index)
    assert_equal(read_series(path, flag_column="Betrieb", valid_flags=["an"]), expected)
