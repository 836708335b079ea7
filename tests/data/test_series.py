import csv
import gzip
import io
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heavytail.data import limits
from heavytail.data.series import parse_series, read_series
from heavytail.errors import HeavytailError

NAN = np.nan
WIDE = "time,a,b\n2019-04-13 00:00,1.5,2\n2019-04-13 01:00,,4\n2019-04-13 02:00,5,1234.5\n"
LONG = "time,station,value\n" + "".join(
    f"2019-04-13 0{hour}:00,{name},{value}\n"
    for hour, name, value in [(0, "a", 1.5), (0, "b", 2), (1, "b", 4), (2, "a", 5), (2, "b", 1234.5)]
)
HOURS = pd.date_range("2019-04-13", periods=3, freq="h")
VALUES = [[1.5, 2], [NAN, 4], [5, 1234.5]]


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return parse_series([("f.csv", content)], options)


def check(table, values=VALUES, times=HOURS, names=("a", "b")):
    assert (list(table.index), list(table)) == (list(times), list(names))
    np.testing.assert_array_equal(table, values)


def at_times(*times):
    return "time;a\n" + "".join(f"{text};{i}\n" for i, text in enumerate(times))


def of_numbers(*cells, delimiter=";"):
    rows = [("time", "a"), *((f"2019-04-13 {hour}:00", cell) for hour, cell in enumerate(cells))]
    return "".join(delimiter.join(row) + "\n" for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def each_line(change, text=WIDE):
    return "".join(change(i, line) + "\n" for i, line in enumerate(text.splitlines()))


SAME = {
    "wide": WIDE,
    "long": LONG,
    "long with other names": LONG.replace("time,station,value", "wann,wo,wieviel"),
    "long with pollutants": each_line(lambda i, line: line + (",9,x" if i else ",PM10,unit"), LONG).replace(
        "value", "NO₂ (µg/m³)"
    ),
    "a station spelt in two ways": LONG.replace(",a,5", ",A,5"),
    "semicolons": WIDE.replace(",", ";").replace("1234.5", "1.234,5").replace("1.5", "1,5"),
    "sep line": "sep=;\n" + WIDE.replace(",", ";"),
    "tabs in UTF-16": WIDE.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac line ends": WIDE.replace("\n", "\r"),
    "mixed line ends": WIDE.replace("\n", "\r\n", 2).replace("\n", "", 1),
    "no last line end": WIDE.rstrip(),
    "title": '"NO2" report, hourly, 2019, draft\n2020-01-01,,\nFrom,2019-04-13,\n\n' + WIDE,
    "units": WIDE.replace("b\n", "b\n,µg/m³,µg/m³\n"),
    "empty rows": WIDE.replace("\n", "\n\n,,\n"),
    "footer": WIDE + "Mean,3.25,413.5\nSource: our network\n",
    "comment": WIDE + "#2019-04-13 03:00,7,8\n",
    "joined files": WIDE + WIDE,
    "unsorted": "".join(WIDE.splitlines(True)[i] for i in (0, 3, 1, 2)),
    "row numbers": each_line(lambda i, line: f"{i or ''},{line}"),
    "notes": each_line(lambda i, line: line + (',"fine,\nreally"' if i else ",remark")),
    "trailing delimiters": each_line(lambda i, line: line + "," * bool(i)),
    "date and time apart": WIDE.replace("time", "Date,Time").replace("13 ", "13,"),
    "date in parts": WIDE.replace("time", "year,month,day,hour")
    .replace("2019-04-13 ", "2019,4,13,")
    .replace(":00", ""),
    "cut-off last line": WIDE + "2019-04-13 03:00,6",
    "cut off within quotes": WIDE + '2019-04-13 03:00,"6","7',
    "equal columns of one name": each_line(lambda i, line: f"{line},{line.split(',')[2]}"),
    **{
        f"missing as {word}": WIDE.replace(",,", f",{word},") for word in ("NA", "#N/A", "—", "-999.0", "\\N")
    },
}


@pytest.mark.parametrize("form", SAME)
def test_forms_of_one_table_give_the_same_readings(form):
    check(read(SAME[form]))


def test_national_files_may_lack_hours_change_columns_and_be_cut_off(tmp_path):
    (tmp_path / "china_sites_20190531.csv").write_text(
        "date,hour,type,1A,3A\n20190531,22,NO2,1,2\n20190531,22,NO2_24h,8,8\n20190531,23,AQI,8,8\n20190531,23,PM"
    )
    (tmp_path / "china_sites_20190601.csv.gz").write_bytes(
        gzip.compress(b"date,hour,type,1A,2A,2A,3A\n20190601,0,NO2,3,4,4,\n20190601,1,NO2,5,,,6\n")
    )
    (tmp_path / "china_sites_20190602.csv").write_text("")
    (tmp_path / "README.txt").write_text("Daily\nfiles\n")
    times = pd.date_range("2019-05-31 22:00", periods=4, freq="h")
    check(
        read_series(tmp_path), [[1, NAN, 2], [NAN] * 3, [3, 4, NAN], [5, NAN, 6]], times, ["1A", "2A", "3A"]
    )
    with pytest.raises(HeavytailError, match=r"only of \['AQI', 'NO2', 'NO2_24h'\]"):
        read_series(tmp_path, pollutant="CO")


@pytest.mark.parametrize(("encoding", "name"), [("gbk", "北京"), ("cp1252", "Köln"), ("cp1251", "Омск")])
def test_a_code_page_is_read_only_when_set(encoding, name):
    content = WIDE.replace("b", name).encode(encoding)
    assert read(content, encoding=encoding)[name].tolist() == [2, 4, 1234.5]
    with pytest.raises(HeavytailError, match=r"line 1.*mi\.read\.encoding"):
        read(content)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("2019-04-05T15:00:00.000", {}),
        ("2019/4/5 14:59:59.997", {}),
        ("2019040515", {}),
        ("20190405 1500", {}),
        ("2019年4月5日15时", {}),
        ("2019/4/5 下午3:00:00", {}),
        ("05-Apr-19 15:00", {}),
        ("Friday, April 5, 2019 3:00 PM", {}),
        ("05.04.2019 15.00", {"date_order": "dmy"}),
        ("4/5/19 3 pm", {"date_order": "mdy"}),
        ("19-04-05 15:00", {"date_order": "ymd"}),
    ],
)
def test_spellings_of_a_time(text, options):
    assert read(at_times(text, "2019-04-05 16:00"), **options).index[0] == datetime(2019, 4, 5, 15)


@pytest.mark.parametrize(
    ("form", "times"),
    [
        ("excel", ["43560,625", "43560,6666666667"]),
        ("%d %m %Y %X.%f", ["05 04 2019 15:00:00.0", "05 04 2019 16:00:00.0"]),
        ("unix", ["1554476400", "1554480000"]),
        ("%Y/%j %H", ["2019/095 15", "2019/095 16"]),
    ],
)
def test_time_formats(form, times):
    assert list(read(at_times(*times), time_format=form).index.strftime("%F %H")) == [
        "2019-04-05 15",
        "2019-04-05 16",
    ]


@pytest.mark.parametrize(
    "times",
    [
        ("12/04/2019 23:00", "12/04/2019 24:00", "13/04/2019 01:00"),
        ("4/12/2019 11:00 PM", "4/13/2019 12:00 AM", "4/13/2019 1:00 AM"),
    ],
)
def test_a_day_above_twelve_shows_the_order(times):
    check(
        read(at_times(*times)), [[0], [1], [2]], pd.date_range("2019-04-12 23:00", periods=3, freq="h"), "a"
    )


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1.234", "0.5"], {}, [1.234, 0.5]),
        (["1.234", "0,5"], {}, [1234, 0.5]),
        (["1,234", "0,125"], {}, [1.234, 0.125]),
        (["1,234", "987"], {"decimal": "point"}, [1234, 987]),
        (["1\xa0234,5", "−１,5e1"], {}, [1234.5, -15]),
        (["kaputt", "9999", "3", "4"], {"missing": ["kaputt", 9999]}, [NAN, NAN, 3, 4]),
        (["-999", "3", "4"], {"genuine": [-999]}, [-999, 3, 4]),
        (["999", "800", "100"], {}, [999, 800, 100]),
    ],
)
def test_numbers(cells, options, expected):
    np.testing.assert_array_equal(read(of_numbers(*cells), **options)["a"], expected)


def test_three_decimals_throughout_a_comma_separated_file_are_decimals():
    assert read(of_numbers("1.234", "56.700", delimiter=","))["a"].tolist() == [1.234, 56.7]


@pytest.mark.parametrize("day", ["2019-03-30 22:00", "2019-10-26 22:00"])
@pytest.mark.parametrize("step", ["1h", "15min"])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("form", ["%F %T", "%FT%T%z", "%F %R %Z"])
def test_changes_of_the_clocks_leave_no_gap_and_no_repeat(day, step, way, form):
    instants = pd.date_range(day, periods=24, freq=step, tz="UTC")
    local = instants.tz_convert("Europe/Berlin").strftime(form)
    rows = [f"{text},{name},{i}\n" for name in "ab" for i, text in enumerate(local)]
    zone = "Europe/Berlin" if form == "%F %T" else None
    check(
        read("time,site,no2\n" + "".join(rows[::way]), timezone=zone), [[i, i] for i in range(24)], instants
    )


def test_a_repeated_hour_that_order_cannot_place_is_a_gap(caplog):
    table = read(at_times(*(f"2019-10-27 0{hour}:00" for hour in (3, 2, 0, 2, 1))), timezone="Europe/Berlin")
    np.testing.assert_array_equal(table["a"], [2, 4, NAN, NAN, 0])
    assert "2 such rows are left out" in caplog.text


def test_days_follow_the_local_calendar():
    days = pd.date_range("2019-03-30", periods=3)
    local = days.tz_localize("Europe/Berlin")
    check(read(at_times(*local)), [[0], [1], [2]], days, "a")
    check(read(at_times(*local.tz_convert("UTC")), timezone="Europe/Berlin"), [[0], [1], [2]], days, "a")


def test_a_step_averages_each_period():
    times = [f"2019-04-13 {clock}" for clock in ("00:10", "00:59", "02:00", "02:07", "02:30")]
    check(read(at_times(*times), step="1h"), [[0.5], [NAN], [3]], names="a")


@pytest.mark.parametrize(("policy", "expected"), [("mean", 3), ("first", 4), ("last", 2)])
def test_repeated_times_follow_the_setting(policy, expected):
    assert read(WIDE + "2019-04-13 01:00,7,2\n", repeated=policy).iloc[1].tolist() == [7, expected]


def test_settings_name_the_columns():
    text = each_line(lambda i, line: line + (",9" if i else ",y"), LONG).replace(
        "time,station,value", "t,s,x"
    )
    table = read(
        text.replace(",a,", ",1,").replace(",b,", ",2,"),
        time_column="t",
        station_column="s",
        value_column="x",
    )
    check(table, names="12")
    check(read(WIDE, ignore_columns=["a"]), [[2], [4], [1234.5]], names="b")
    check(read("note\n" * 150 + WIDE, header_line=151))


def test_numbered_stations_make_a_long_table():
    numbered = LONG.replace("station,value", "id,no2").replace(",a,", ",1,").replace(",b,", ",2,")
    check(read(numbered), names="12")


def test_stations_may_be_named_like_columns_or_missing_values():
    names = ["Sensor (north)", "Sensor (south)"]
    check(read(WIDE.replace("a,b", ",".join(names))), names=names)
    check(read(LONG.replace(",a,", ",007,").replace(",b,", ",NA,")), names=["007", "NA"])


SHEET = [["time", "a", "b"], [HOURS[0], 1.5, 2], [HOURS[1], "#N/A", 4], [HOURS[2], 5, "1.234,5"]]


def test_the_sheet_with_times_is_read():
    check(read(workbook(notes=[["Made on", datetime(2020, 1, 1)]], data=[["Title"], [], *SHEET])))
    check(read(workbook(old=SHEET[:3], new=SHEET), sheet="new"))


def test_a_workbook_may_keep_dates_and_times_apart():
    day = datetime(2019, 4, 13)
    rows = [["Date", "Time", 7], [day, time(23), 1.234], [day, timedelta(hours=24), 987]]
    check(read(workbook(data=rows)), [[1.234], [987]], [day.replace(hour=23), day.replace(day=14)], "7")


REFUSED = [
    (at_times("01/02/2019", "02/02/2019"), "line 2: '01/02/2019' could be day-first.*date_order"),
    (at_times("13/02/19", "14/02/19"), "line 2.*year could be first"),
    (at_times("13/02/2019", "02/14/2019"), "line 2.*day-first, but .*line 3.*month-first"),
    (at_times("2019-02-28", "2019-02-30"), "line 3: '2019-02-30' is no valid time"),
    (at_times("2019-02-28 01:00-02:00", "2019-02-28 02:00-03:00"), "line 2.*range of hours"),
    (at_times("2019-04-13 00:00Z", "2019-04-13 01:00"), "line 3.*no offset.*timezone"),
    (at_times("2019-10-27 01:00", "2019-10-27 02:00", "2019-10-27 02:00"), "line 4.*line 3.*timezone"),
    (at_times("43560.5", "43560.6", "43560.7"), "time_format to excel"),
    (at_times("2019-04-13", "2019-04-13"), "more than this one time"),
    (WIDE + "2091-04-13 03:00,1,2\n", "line 4.*line 5.*stray date"),
    (WIDE + "9999-12-31 23:00,1,2\n", "line 5.*year is not from 1700 to 2200"),
    (WIDE + "2019-04-13 03:07,1,2\n", "line 5.*1h apart.*step"),
    (WIDE + "########,1,2\n", "line 5: '########' is no time"),
    (WIDE + ",1,2\n", "line 5: '' is no time"),
    (WIDE + "time,b,a\n", "line 5: 'time' is no time"),
    (WIDE.replace(",,4", ",4"), "line 3: 2 cells, but the header names 3"),
    (WIDE.replace(",,4", ",1,5,"), "line 3: 4 cells"),
    (WIDE.replace("a,b", ",b"), "line 2: column 2 holds '1.5', but has no name"),
    (WIDE.replace("a,b", "a,a"), "line 2.*another column of that name"),
    (WIDE.replace(",,4", ',,"4'), "line 3: a quote is not closed"),
    (WIDE.partition("\n")[2], "line 1: no header"),
    ("when,x,y\n" + WIDE.replace("time", "moment"), "line 1: this or line 2 could be the header"),
    (LONG.replace(",a,5", ",,5"), "line 5: the station has no name"),
    (each_line(lambda i, line: line + ",1", LONG.replace("value", "x")), "value_column"),
    (of_numbers("1.234", "987"), "line 2, column 'a': '1.234' could be 1.234 or 1234.*decimal"),
    (of_numbers("1.234", "987", delimiter=","), "could be 1.234 or 1234"),
    (of_numbers("1,234", "5,678"), "could be 1.234 or 1234"),
    (of_numbers("1.5", "2,5"), "line 3.*'2,5' does not fit the decimal point of '1.5'"),
    (of_numbers("3", "<2"), "line 3.*'<2' is not a finite number.*missing"),
    (of_numbers("3", "1e999"), "line 3.*not a finite number"),
    (of_numbers("3", "9999", "40"), "line 3.*9999 looks like a code"),
    ("", "no rows of readings"),
    (workbook(one=SHEET, two=SHEET), "'one', 'two'.*sheet"),
    (workbook(data=[*SHEET, [HOURS[2], "=1+1", 2]]), "cell B5: a formula has no stored result"),
    (workbook(data=SHEET)[:900], "not a readable xlsx"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "xls"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_faulty_or_ambiguous_files_are_refused(content, message):
    with pytest.raises(HeavytailError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"timezone": "Europe/Berln"}, "Did you mean 'Europe/Berlin'"),
        ({"timezone": "Europe/Berlin"}, "line 3.*does not exist in Europe/Berlin"),
        ({"time_colum": "time"}, "Did you mean 'time_column'"),
        ({"time_column": "tme"}, "Did you mean 'time'"),
        ({"step": "hourly"}, "15min"),
    ],
)
def test_wrong_settings_are_refused(options, message):
    with pytest.raises(HeavytailError, match=message):
        read(at_times("2019-03-31 01:00", "2019-03-31 02:00"), **options)


def test_a_misspelt_path_gets_a_suggestion():
    with pytest.raises(HeavytailError, match="Did you mean 'china2019'"):
        read_series("china2109")


def test_tables_past_a_limit_are_refused():
    names = [f"s{i}" for i in range(limits.MAX_STATIONS + 1)]
    with pytest.raises(HeavytailError, match="line 1: 10,001 stations"):
        read(f"time,{','.join(names)}\n2019-04-13{',1' * len(names)}\n")
    times = pd.date_range("2019-01-01", periods=7500, freq="h")
    with pytest.raises(HeavytailError, match="56,250,000 readings"):
        read(
            "time,station,value\n" + "".join(f"{t},{name},1\n" for t, name in zip(times, names, strict=False))
        )


@st.composite
def tables(draw):
    name = st.from_regex(r'[A-Zé北=]xz[a-z,;"]{0,3} ?[1-9]', fullmatch=True)  # no quantity, as Ah is
    names = sorted(draw(st.lists(name, min_size=2, max_size=4, unique_by=str.casefold)))
    start = draw(st.dates(datetime(1990, 1, 1).date(), datetime(2030, 1, 1).date()))
    times = pd.date_range(
        start, periods=draw(st.integers(3, 8)), freq=draw(st.sampled_from(["10min", "h", "D"]))
    )
    value = st.integers(-5000, 99_000).map(lambda cents: cents / 100) | st.just(NAN)
    row = st.lists(value, min_size=len(names), max_size=len(names))
    return pd.DataFrame([draw(row) for _ in times], times, names)


@settings(max_examples=150)
@given(tables(), st.data())
def test_any_table_survives_any_way_of_saving_it(table, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    mark, gap = pick(".", ","), pick("", "NA", "n/a", "-9999")
    form, order = pick(("%F %T", None), ("%d.%m.%Y %H:%M", "dmy"), ("%m/%d/%Y %I:%M %p", "mdy"))
    text = table.map(lambda value: gap if np.isnan(value) else str(value).replace(".", mark))
    text.index = table.index.strftime(form)
    if pick("wide", "long") == "wide":
        rows = [["time", *table], *text.itertuples()]
    else:
        rows = [["time", "station", "value"], *((*key, cell) for key, cell in text.stack().items())]
    columns = data.draw(st.permutations(range(len(rows[0]))))
    header, *body = ([row[column] for column in columns] for row in rows)
    dialect = {"delimiter": pick(*",;\t|"), "lineterminator": pick("\n", "\r\n"), "quoting": pick(0, 1)}
    title = pick([], [["Readings, hourly"], []])
    csv.writer(file := io.StringIO(), **dialect).writerows(
        [*title, header, *data.draw(st.permutations(body))]
    )
    content = file.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16"))
    check(read(content, date_order=order), table, table.index, table)


@settings(max_examples=300)
@given(st.sampled_from([form for form in SAME.values() if isinstance(form, str)]), st.data())
def test_a_damaged_table_is_read_or_refused_but_never_crashes(text, data):
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        new = data.draw(st.text('0129,;.:-+"# \n\tZe²٣', max_size=3))
        text = text[:start] + new + text[start + data.draw(st.integers(0, 20)) :]
    try:
        table = read(text)
    except HeavytailError as error:
        assert "f.csv" in str(error)
    else:
        assert table.index.diff().nunique() == 1
        assert not np.isinf(table).any(axis=None)
