"""Files in the layouts of public data are read with no setting, or refused with advice that works."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from heavytail.commands import inspect as inspection
from heavytail.commands.inspect import inspect
from heavytail.data.correlation import correlate
from heavytail.data.series import parse_series, read_series
from heavytail.errors import HeavytailError
from heavytail.problems.mi.preparation import prepare_correlation
from tests.data.made_up_series import (
    CLEAN,
    NAMES,
    OTHER,
    WEATHER,
    assert_reads_as,
    csv,
    day_rows,
    flagged,
    long,
    made_up,
    save,
)

H01 = [f"H{hour:02}" for hour in range(1, 25)]
ENDING = [f"{hour:02}:00" for hour in range(1, 25)]
GAPS = CLEAN.isna()
FILLED = CLEAN.fillna(OTHER)
SITES = dict(zip(NAMES, ["0011", "0024", "0011", "0502"], strict=True))
COUNTIES = dict(zip(NAMES, ["003", "003", "017", "017"], strict=True))


def by_file(make, name="{}.csv"):
    return {name.format(station): make(station) for station in NAMES}


def side_by_side(*tables):
    """The first column of each table, then the second of each, and so on."""
    return pd.concat([table.iloc[:, i] for i in range(4) for table in tables], axis="columns", sort=False)


def renamed(table, form):
    return table.set_axis([form.format(name, i) for i, name in enumerate(NAMES, 1)], axis="columns")


def both(column, no2="NO2", other="O3"):
    return pd.concat([long(OTHER, **{column: other}), long(**{column: no2})])


def eea(rows, pollutant=8):
    return pd.DataFrame(
        {"Samplingpoint": "XX/SPO-" + rows["station"], "Pollutant": pollutant, "Start": rows["time"]}
        | {
            "End": rows["time"] + pd.Timedelta("1h"),
            "Value": rows["value"],
            "Unit": "ug.m-3",
            "AggType": "hour",
        }
        | {"Validity": rows["Validity"], "Verification": 1, "ResultTime": "2022-09-14 08:00:00"}
    )


def old_eea(name):
    rows = EEA[EEA["station"] == name]
    return pd.DataFrame(
        {
            "Countrycode": "XX",
            "AirQualityStation": "STA-" + rows["station"],
            "SamplingPoint": "SPO-" + rows["station"],
        }
        | {
            "AirPollutant": "NO2",
            "AirPollutantCode": "vocabulary/aq/pollutant/8",
            "Concentration": rows["value"],
        }
        | {"UnitOfMeasurement": "µg/m3", "DatetimeBegin": rows["time"].dt.strftime("%F %T +01:00")}
        | {"Validity": rows["Validity"], "Verification": 1}
    )


def epa(table=CLEAN, code=42602, name="Nitrogen dioxide (NO2)"):
    rows = long(table).dropna()
    local = rows["time"] - pd.to_timedelta(np.where(rows["station"] < "C", 5, 8), "h")  # two time zones
    return pd.DataFrame(
        {
            "State Code": "91",
            "County Code": rows["station"].map(COUNTIES),
            "Site Num": rows["station"].map(SITES),
        }
        | {"Parameter Code": code, "POC": 1, "Datum": "WGS84", "Parameter Name": name}
        | {"Date Local": local.dt.date, "Time Local": local.dt.strftime("%R")}
        | {"Date GMT": rows["time"].dt.date, "Time GMT": rows["time"].dt.strftime("%R")}
        | {"Sample Measurement": rows["value"], "Units of Measure": "ppb", "MDL": 0.1, "Qualifier": ""}
        | {"State Name": "Avel", "Date of Last Change": "2021-06-01"}
    )


def uk_air(names, status=("status", "unit"), marks="R,ugm-3"):
    text = (
        "Data supplied by UK-AIR on 3/6/2021\nAll Data GMT hour ending\nStatus: R =Ratified P=Provisional\n"
    )
    text += "," + "".join(f',"{name}"' + "," * (2 * len(status) + 1) for name in names) + "\nDate,time"
    text += ",".join(
        ["", '"PM<sub>10</sub> particulate matter (Hourly measured)"', *status, "Nitrogen dioxide", *status]
    ) * len(names)
    for i, time in enumerate(CLEAN.index - pd.Timedelta(days=10)):  # no day is above 12
        cells = "".join(f",{OTHER[name].iloc[i]},{marks},{CLEAN[name].iloc[i]},{marks}" for name in names)
        text += f"\n{time:%d-%m-%Y},{time.hour + 1:02}:00{cells}"
    return text + "\n\nEnd\n"


def madrid(table, magnitude):
    parts = []
    for number, name in enumerate(NAMES):
        days = day_rows(table[name], H01)
        part = {"PROVINCIA": 28, "MUNICIPIO": 79 + number // 2, "ESTACION": number % 2, "MAGNITUD": magnitude}
        part |= {
            "PUNTO_MUESTREO": f"2807{number}_{magnitude}_8",
            "ANO": 2021,
            "MES": "02",
            "DIA": days.index.day,
        }
        for hour in H01:
            part |= {
                hour: days[hour].fillna(0).to_numpy(),
                "V" + hour[1:]: np.where(days[hour].isna(), "N", "V"),
            }
        parts.append(pd.DataFrame(part))
    return pd.concat(parts)


def in_parts(name, **columns):
    times = CLEAN.index
    parts = {"year": times.year, "month": times.month, "day": times.day, "hour": times.hour}
    return pd.DataFrame(parts | {key: table[name].to_numpy() for key, table in columns.items()})


def berkeley(name, delimiter="\t"):
    rows = in_parts(name, pm=CLEAN).dropna().assign(mask=lambda rows: rows.index % 2, retrospective=1)
    title = (
        f"% City: {name}\n% Latitude: 41.2\n% Year, Month, Day, UTC Hour, PM2.5, PM10_mask, Retrospective\n"
    )
    return title + csv(rows, sep=delimiter, header=False)


def dotted(table):
    parts = pd.DataFrame({"Date": table.index.strftime("%d/%m/%Y"), "Time": table.index.strftime("%H.%M.%S")})
    return parts.join(table.reset_index(drop=True))


def uci(name):
    table = pd.DataFrame({"CO(GT)": OTHER[name], "PT08.S1(CO)": 1360, "NO2(GT)": CLEAN[name].fillna(-200)})
    table = dotted(table.assign(**{"PT08.S4(NO2)": OTHER[name] * 9}).join(WEATHER))
    return csv(table, sep=";", decimal=",", lineterminator=";;\n") + ";;;;;\n" * 3


def below_header(rows):
    return csv(CLEAN.assign(Mast=OTHER["Dunmere"])).replace("\n", f"\n{rows}\n", 1)


EEA = flagged("Validity", [1, 1, 2, 3], [-1, -99])
SPELT = long().assign(
    station=lambda rows: rows["station"].where(
        rows["time"] < "2021-02-16 12:00", rows["station"].str.upper().str.replace(" ", "_")
    )
)
AT_SITES = long(
    station=lambda rows: rows["station"].map(SITES), Latitude=np.repeat([41.2, 41.3, 41.4, 41.5], 72)
)

READ = {
    "EEA": pd.concat([eea(long(OTHER, Validity=1), 7), eea(EEA)]),
    "EEA, a file a pollutant": {"a.csv": eea(long(OTHER, Validity=1), 7), "b.csv": eea(EEA)},
    "EEA before 2024": by_file(old_eea),
    "EPA": pd.concat([epa(), epa(OTHER, 44201, "Ozone")]),
    "EPA, of another pollutant alone": epa(CLEAN, 88101, "PM2.5 - Local Conditions"),
    "EPA qualifiers": flagged("Qualifier", ["", "", "IT", "2"], ["AN", "BA - Maintenance"]),
    "UK-AIR": uk_air(NAMES),
    "UK-AIR with units in the status": uk_air(NAMES, ["Status"], "N ugm-3"),
    "UK-AIR, a file a site and year": by_file(lambda name: uk_air([name]), "{}_2021.csv"),
    "UK-AIR, a row a day": by_file(
        lambda name: (
            "Rows begining ## are Provisional\n"
            + csv(day_rows(CLEAN[name], ENDING), date_format="%d-%m-%Y").replace("\n17-", "\n##17-")
        )
    ),
    "Madrid": csv(pd.concat([madrid(OTHER, 7), madrid(CLEAN, 8)]), sep=";"),
    "Madrid, columns reversed": madrid(CLEAN, 8).iloc[:, ::-1],
    "Berkeley Earth": by_file(berkeley, "{}.txt"),
    "Berkeley Earth with blanks": by_file(lambda name: berkeley(name, " "), "{}.txt"),
    "Berkeley Earth with a rule": by_file(lambda name: berkeley(name).replace("ive\n", "ive\n% ---\n")),
    "UK-AIR with coordinates": uk_air(NAMES).replace("\nDate,", "\nLatitude," + ",51.5,,,,," * 4 + "\nDate,"),
    "hours in apostrophes": long(hour=np.tile(CLEAN.index.strftime("'%R'"), 4), time=long()["time"].dt.date),
    "UCI Air Quality": by_file(uci),
    "UCI Beijing": by_file(
        lambda name: csv(
            in_parts(name, PM10=OTHER, NO2=CLEAN, TEMP=OTHER).assign(wd="NNW").rename_axis("No")
        ),
        "PRSA_{}_20210215-20210217.csv",
    ),
    "Ontario": "-999 for missing data. 9999 for invalid data.\n"
    + csv(
        pd.concat(
            day_rows(CLEAN[name].fillna(9999), H01).assign(
                **{"Station ID": name, "Pollutant": "Nitrogen Dioxide"}
            )
            for name in NAMES
        )
    ),
    "a declared code": "# Missing value: -1\n" + csv(CLEAN.fillna(-1)),
    "a header in a comment": "# "
    + csv(CLEAN.rename(columns=lambda name: name[:5]), sep=" ", na_rep="nan", date_format="%FT%R"),
    "dotted times before the date": csv(dotted(CLEAN).iloc[:, [1, 0, 2, 3, 4, 5]], sep=";"),
    **{
        f"hours like {labels[1]}": by_file(lambda name, labels=labels: day_rows(CLEAN[name], labels))
        for labels in (
            H01,
            range(24),
            range(1, 25),
            [f"hour_{h}" for h in range(24)],
            [f"{h:02}:00-{h + 1:02}:00" for h in range(24)],
            CLEAN.index[:24].strftime("%I %p"),
            [f"{h % 24}:00" for h in range(1, 25)],
        )
    },
    "files with a column value": by_file(lambda name: CLEAN[[name]].set_axis(["value"], axis="columns")),
    "files with one unknown column": by_file(lambda name: CLEAN[[name]].set_axis(["ppbv_1"], axis="columns")),
    "files by station and pollutant": by_file(lambda name: day_rows(CLEAN[name], H01), "{}_NO2.csv")
    | by_file(lambda name: day_rows(OTHER[name], H01), "{}_O3.csv"),
    "files by station and day": {
        f"{name}_{day:%F}.csv": part.rename("NO2").to_frame()
        for name in NAMES
        for day, part in CLEAN[name].groupby(CLEAN.index.date)
    },
    "files by pollutant": {"NO2.csv": CLEAN, "PM10.csv": OTHER},
    "weather in a file of its own": {"readings.csv": CLEAN, "met.csv": WEATHER[["T"]]},
    "hours beside a name": pd.concat(day_rows(CLEAN[name], H01).assign(Ort=name) for name in NAMES),
    "weather": CLEAN.join(WEATHER),
    "weather with units": CLEAN.join(
        OTHER.set_axis(["Temp (°C)", "Rain (mm)", "AirPressure", "Wind Dir"], axis="columns")
    ),
    "weather in codes": CLEAN.join(OTHER.set_axis(["AT", "SR", "t2m", "P"], axis="columns")),
    "weather beside letters": CLEAN.set_axis([*"ABCD"], axis="columns").join(WEATHER),
    "weather at each station": CLEAN.join(renamed(OTHER, "{}_T")),
    "weather beside a long table's values": long(**{"T": 3.5, "RH": 70}).rename(columns={"value": "level"}),
    "weather of a logger": CLEAN.join(OTHER.set_axis(["AirTC_Avg", "PTemp_C", "RH2", "T2"], axis="columns")),
    "a row of pollutants": below_header("pollutant,NO2,NO2,NO2,NO2,O3\nunit,ppb,ppb,ppb,ppb,ppb"),
    "a row of units with degrees": below_header(",ug/m3,ug/m3,,ug/m3,°C"),
    "a row of pollutants above": ",NO2,,,,O3\n" + csv(CLEAN.assign(Mast=OTHER["Dunmere"])),
    "a comment below the stations": ",Alder,Brook,Cinder,Dunmere\n# checked\n"
    + csv(CLEAN.set_axis(["NO2"] * 4, axis="columns")),
    "a row of countries": csv(CLEAN).replace("\n", "\ncountry,NO,CO,SE,AT\n", 1),
    "a row number": CLEAN.reset_index().rename_axis("No"),
    **{
        f"pollutants like {form}": side_by_side(
            renamed(OTHER, form.replace("NO2", other)), renamed(CLEAN, form)
        )
        for form, other in [
            ("{} NO2", "O3"),
            ("NO2_{}", "CO"),
            ("{} (NO2)", "NO"),
            ("S{1}.NO2", "NOx"),
            ("{}: NO2 (ug/m3)", "Ethane"),
            ("{} NO2", "NO2 24h"),
            ("NO2 ({})", "PM2.5"),
        ]
    },
    "two rows of names": pd.concat(
        {"NO2": CLEAN, "O3": OTHER}, axis="columns", sort=False, names=["pollutant", "station"]
    ).to_csv(),
    "two rows of names, the stations first": pd.concat(
        {"NO2": CLEAN, "O3": OTHER}, axis="columns", sort=False
    )
    .swaplevel(axis="columns")
    .to_csv(),
    "pollutants in a column of any name": both("stof", "Nitrogen dioxide", "SO2"),
    "the type of site beside NO2": long(type="urban").rename(columns={"value": "NO2"}),
    **{
        f"flags like {form}": side_by_side(renamed(CLEAN, "{}"), renamed(GAPS.astype(int), form))
        for form in ("{}_flag", "QC {}", "{} status", "{}_f", "F_{}", "flag{1}", "flag")
    },
    "flags before their readings": side_by_side(
        renamed(GAPS.replace({True: "bad", False: "ok"}), "flag"), FILLED
    ),
    "flags after all readings": FILLED.join(renamed(~GAPS, "{}_valid")),
    "flags of another pollutant": side_by_side(
        renamed(CLEAN, "{} NO2"), renamed(OTHER, "{} O3"), renamed(OTHER < 50, "{} O3 valid")
    ),
    "flags as words": flagged("Status", ["Valid"], ["Invalid", "Calibration"]),
    "flags in French": flagged("validité", [1], [-1]),
    "unused marks that follow the hour": long(night=long()["time"].dt.hour < 3),
    "spellings": pd.concat([SPELT, long().query("time == '2021-02-16 12:00'")]),
    "sites of one number in two counties": AT_SITES.assign(County=long()["station"].map(COUNTIES)),
    "cities": long(PM10=1.5).rename(columns={"station": "City", "value": "NO2"}),
    "coordinates": AT_SITES.drop(columns="station").assign(lon=8.5),
}


@pytest.mark.parametrize("layout", READ)
def test_a_layout_needs_no_setting_and_the_described_settings_keep_its_reading(layout, tmp_path):
    path = save(READ[layout], tmp_path)
    readings = assert_reads_as(CLEAN, path)
    settings = yaml.safe_load(re.search(r"  mi:\n.*", inspect(path, "series"))[0])["mi"]["read"]
    assert read_series(path, **settings).equals(readings)


@pytest.mark.parametrize(
    "names",
    [
        ["A", "B", "P", "T"],
        ["Graz", "Linz", "Wels", "AT"],
        ["O1", "O2", "O3", "O4"],
        ["NO1", "NO2", "NO3", "NO4"],
        ["Station No. 1", "Station No. 2", "Station No. 3", "Station No. 4"],
        ["Denver CO", "Boulder CO", "Ozone Park", "Wind River"],
        ["Flag Hill", "Quality Street", "City", "Max Street"],
        ["Unit 1", "Unit 2", "Unit 3", "Unit 4"],
        ["Oxford", "Reading", "Slough", "Windsor"],
        ["V1", "V2", "V10", "V11"],
        ["H01", "H02", "H03", "H04"],
        ["temp_1", "temp_2", "temp_3", "temp_4"],
        ["Alder PM10", "Brook PM10", "Cinder PM10", "Dunmere PM10"],
        ["Denver CO NO2", "Max Street NO2", "Ozone Park NO2", "Dunmere NO2"],
        ["Park", "Park 2", "a7", "A7"],
        ["Leeds", "Leeds North", "York", "Hull"],
        ["Leeds (A61)", "Leeds (A64)", "York", "Hull"],
    ],
)
@pytest.mark.parametrize("digits", [0, 1])
def test_stations_with_misleading_names_stay(names, digits, tmp_path):
    table = CLEAN.set_axis(names, axis="columns").round(digits)
    pd.testing.assert_frame_equal(
        read_series(save(table, tmp_path))[names],
        table,
        check_names=False,
        check_index_type=False,
        check_freq=False,
    )


TWO_UNITS = pd.concat([long(unit="ppb"), long(OTHER.shift(72, "h"), unit="µg/m³")])
UNKNOWN_COLUMNS = by_file(lambda name: pd.DataFrame({"foo": CLEAN[name], "bar": OTHER[name]}))
JUMPS = flagged("Kennung", ["g"], ["u"]).assign(value=long(CLEAN.fillna(OTHER * 2))["value"])
MEAN = {"repeated": "mean"}

# The file, the settings so far, and the advice to follow; a name alone stands for the value in the message.
ADVISED = {
    **{
        f"code {code}": (CLEAN.fillna(code), {}, "missing")
        for code in (-200, -1, -998, -9, 0, 999, 8888, -0.01)
    },
    "two codes": (CLEAN.fillna(dict(zip(NAMES, [-1, -2, -1, -2], strict=True))), {}, "missing"),
    "four codes": (CLEAN.fillna(dict(zip(NAMES, [6666, 7777, 8888, 9999], strict=True))), {}, "missing"),
    "a code among the readings": (CLEAN.fillna(50), {}, "missing"),
    "flags with fractions": (FILLED.join(renamed(GAPS * 0.999, "flag_{}")), {}, "valid_flags"),
    **{
        f"a column of {kind}": (CLEAN.assign(extra=column), {}, "ignore_columns")
        for kind, column in {
            "means": CLEAN.mean(axis="columns").round(1),
            "sums": CLEAN.sum(axis="columns").round(1),
            "hours": CLEAN.index.hour,
            "counts": np.arange(72) * 3 // 2,
            "marks": np.arange(72) % 17 // 16,
        }.items()
    },
    "a statistic of each station": (CLEAN.join(renamed(OTHER, "{}_unc")), {}, "ignore_columns"),
    "a statistic before each station": (CLEAN.join(renamed(OTHER, "n {}")), {}, "ignore_columns"),
    "another unit in a row": (below_header(",ppb,ppb,ppb,ppb,m/s"), {}, "ignore_columns"),
    "another unit in a name": (
        renamed(CLEAN, "{} [µg/m³]").join(OTHER["Dunmere"].rename("Mast (%)")),
        {},
        "ignore_columns",
    ),
    "a station that only seems derived": (
        CLEAN.set_axis(["A", "A roof", "B", "B roof"], axis="columns"),
        {},
        {"value_column": "*"},
    ),
    "flags that hold numbers": (FILLED.join(renamed(GAPS.astype(int), "{}_flag")), {}, "valid_flags"),
    "flags where 1 is good": (flagged("qc", [1], [0, 4]), {}, "valid_flags"),
    "an unknown qualifier": (flagged("Qualifier", ["", "", "IT"], ["AN", "ZZ"]), {}, "valid_flags"),
    "flags under an unknown name": (flagged("Kennung", ["ok"], ["bad"]), {}, "flag_column"),
    "flags in a comment": (flagged("Comment", [""], ["calibration"]), {}, "flag_column"),
    "marks that follow the reading": (long(high=long()["value"] > 120), {}, {"ignore_columns": ["high"]}),
    "marks that follow nothing": (
        long(shift=np.resize([*"aaaaaaabca"], 288)),
        {},
        {"ignore_columns": ["shift"]},
    ),
    "unknown marks beside jumps": (JUMPS, {"valid_flags": ["g"]}, "flag_column"),
    "pollutants that only later rows show": (both("gas", other="CO"), MEAN, "where"),
    "hours under an unknown name": (
        by_file(lambda name: day_rows(CLEAN[name], [f"T{hour}" for hour in range(24)])),
        {},
        {"hour_columns": True},
    ),
    "sites of one number": (AT_SITES, {}, "station_column"),
    "the mean of two sites": (AT_SITES, MEAN, "station_column"),
    "the first of two sites": (AT_SITES, {"repeated": "first"}, "station_column"),
    "stations in an unknown column": (long(x="a").rename(columns={"station": "wo"}), MEAN, "station_column"),
    "the mean of two unknown gases": (both("gas", "foo", "bar"), MEAN, {"where": {"gas": "foo"}}),
    "the mean of two heights": (both("height", "02", "10"), MEAN, {"where": {"height": [2]}}),
    "the mean of hours and days": (
        both("type", "hour", "day").assign(pollutant="NO2"),
        MEAN,
        {"where": {"type": "hour"}},
    ),
    "two units": (TWO_UNITS, {}, {"where": {"unit": "ppb"}}),
    "two other pollutants": (both("parameter", "PM10"), {}, {"pollutant": "PM10"}),
    "two other pollutants across": (
        renamed(CLEAN, "{} SO2").join(renamed(OTHER, "{} O3")),
        {},
        {"pollutant": "so2"},
    ),
    "two other pollutants in files": ({"PM10.csv": CLEAN, "O3.csv": OTHER}, MEAN, {"pollutant": "PM10"}),
    "another pollutant than was set": (long(parameter="PM10"), {"pollutant": "O3"}, {"pollutant": "PM10"}),
    "a column without a pollutant": (
        renamed(CLEAN, "{} NO2").rename(columns={"Dunmere NO2": "Dunmere"}),
        {},
        {"value_column": "*"},
    ),
    "the mean of files": (UNKNOWN_COLUMNS, MEAN, {"value_column": "foo"}),
    "files with stations of one name": (
        {
            "n.csv": CLEAN.iloc[:, :2].set_axis([*"ab"], axis="columns"),
            "s.csv": CLEAN.iloc[:, 2:].set_axis([*"ab"], axis="columns"),
        },
        {},
        {"station_from_file": True},
    ),
}


@pytest.mark.parametrize("case", ADVISED)
def test_following_the_advice_gives_the_right_readings(case, tmp_path):
    content, settings, advice = ADVISED[case]
    with pytest.raises(HeavytailError) as refusal:
        read_series(path := save(content, tmp_path), **settings)
    if isinstance(advice, str):
        advice = yaml.safe_load(re.search(rf"mi\.read\.({advice}: (\[.*?\]|{{.*?}}))", str(refusal.value))[1])
    assert all(f"mi.read.{name}" in str(refusal.value) for name in advice)
    assert_reads_as(CLEAN, path, **settings | advice)


def test_settings_name_what_no_header_does(tmp_path):
    assert_reads_as(
        CLEAN, save(flagged("ok?", ["ja"], ["nein"]), tmp_path), flag_column="ok?", valid_flags=["ja"]
    )
    assert_reads_as(
        CLEAN, save(renamed(CLEAN, "{} foo").join(renamed(OTHER, "{} bar")), tmp_path), pollutant="foo"
    )
    assert_reads_as(CLEAN, save(CLEAN.join(renamed(OTHER, "x{1}")), tmp_path), ignore_columns=["x*"])
    (tmp_path / "readings.csv").unlink()
    halves = {
        f"{name}-{half}.csv": CLEAN[name].iloc[i::2].rename("NO2").to_frame()
        for name in NAMES
        for i, half in enumerate(["even", "odd"])
    }
    assert list(read_series(save(halves, tmp_path), station_from_file="(.*)-")) == NAMES


def test_a_calibration_of_all_stations_at_once_is_no_reading(tmp_path):
    is_due = (FILLED.index.hour == 3)[:, None].repeat(4, axis=1)
    path = save(long(FILLED.mask(is_due, FILLED * 3), mode=np.where(is_due.T.ravel(), "z", "m")), tmp_path)
    with pytest.raises(HeavytailError, match=r'flag_column: \["mode"\]'):
        read_series(path)
    assert_reads_as(FILLED.mask(is_due), path, flag_column="mode", valid_flags=["m"])


def test_an_unused_column_that_may_hold_flags_is_warned_of(tmp_path, caplog):
    read_series(save(long(shift=np.resize([*"ab"], 288), owner="us"), tmp_path))
    assert 'flag_column: ["shift"]' in caplog.text and "owner" not in caplog.text


def test_the_hours_of_one_station_never_pass_as_stations(tmp_path):
    days = day_rows(made_up(hours=24 * 40)["Dunmere"].interpolate(), range(1, 25))
    with pytest.raises(HeavytailError, match=r"1 of 1 stations .* mi\.read\.hour_columns: false"):
        correlate(read_series(save(days, tmp_path)))
    assert_reads_as(days, save(days, tmp_path), hour_columns=False)


def test_two_readings_of_one_thing_are_still_averaged(tmp_path):
    rows = pd.concat([long(CLEAN.round() + 1), long(CLEAN.round() - 1)]).assign(sample=range(576), owner="us")
    assert_reads_as(CLEAN.round(), save(rows, tmp_path), repeated="mean")


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table - 12,
        lambda table: (table - 12).round(),
        lambda table: (table / 5 - 10).round(),
        lambda table: (table - 14).clip(lower=0),
        lambda table: (table - 60).clip(lower=0),
        lambda table: table.clip(upper=120),
        lambda table: table.assign(Dunmere=-1.0),
    ],
    ids=["negative", "whole negative", "frost", "detection limit", "rain", "saturation", "stuck"],
)
def test_true_extremes_are_no_codes(change):
    for seed in range(8):
        table = change(made_up(seed, 150)).round(1)
        np.testing.assert_array_equal(parse_series([("f.csv", csv(table).encode())], {}), table)


@given(st.integers(0, 999), st.data())
def test_any_mix_of_columns_is_read_rightly_or_refused(seed, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    table, other = made_up(seed, 48), made_up(seed + 1, 48).ffill()
    gap = pick(np.nan, np.nan, -200, -1, -999, 9999, 0)
    flag, good, bad = pick(
        ("Validity", 1, -1), ("flag", 0, 1), ("flag", 1, 0), ("status", "V", "N"), (None, 0, 0)
    )
    written = table.fillna(other if flag and pick(True, False) else gap)
    marks = table.notna().map(lambda known: good if known else bad)
    if pick("wide", "long") == "wide":
        form = pick("{}", "{} NO2", "no2_{}")
        parts = [renamed(written, form), *[renamed(marks, f"{form}_{flag}")] * bool(flag)]
        parts += [renamed(other, "{} O3")] * pick(0, form != "{}") + [WEATHER[:48]] * pick(0, 1)
        rows = pd.concat(parts, axis="columns", sort=False).reset_index()
    else:
        rows = long(
            written, **({flag: long(marks)["value"]} if flag else {}), **pick({}, {"RH": 70.5, "unit": "ppb"})
        )
        if column := pick(None, "parameter", "stof"):
            rows = pd.concat(
                [rows.assign(**{column: "NO2"}), rows.assign(value=long(other)["value"], **{column: "O3"})]
            )
    rows = rows.sample(frac=1, axis="columns", random_state=seed).sample(frac=1, random_state=seed)
    content = rows.to_csv(**pick({}, {"index": False}, {"sep": ";", "decimal": ",", "index": False}))
    try:
        readings = parse_series([("f.csv", content.encode())], pick({}, MEAN))
    except HeavytailError as error:
        assert re.search(r"mi\.read\.(missing|valid_flags): ", str(error))
    else:
        np.testing.assert_array_equal(readings, table)


def test_the_description_has_roles_counts_and_drops_as_the_log_does(tmp_path, caplog):
    path = save(eea(EEA), tmp_path)
    text, gaps = inspect(path, "series"), GAPS.to_numpy().sum()
    for part in (
        "station: 'Samplingpoint'",
        "flag: 'Validity'",
        f"{288 - gaps} readings and {gaps} gaps",
        "left out as invalid",
    ):
        assert part in text
    with caplog.at_level("INFO", "heavytail"):
        prepare_correlation(str(path), [path], 0, {}, 0.8, 0)
    assert "\n".join(caplog.messages) == text


def test_the_start_of_large_data_is_described_unless_only_the_rest_decides(tmp_path, monkeypatch):
    monkeypatch.setattr(inspection, "_SAMPLE_BYTES", 500)
    assert "the start of the data" in inspect(save(CLEAN, tmp_path))
    text = inspect(save(csv(CLEAN.shift(-3, "D"), date_format="%d/%m/%Y %R"), tmp_path))
    assert "72 times" in text and '"date_order": "dmy"' in text
