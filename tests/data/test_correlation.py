import lzma

import numpy as np
import pandas as pd
import pytest

from heavytail.data.correlation import correlate
from heavytail.data.prepared import read_correlation
from heavytail.data.series_sources import input_files
from heavytail.errors import HeavytailError
from heavytail.problems.mi.demo_stations import demo_readings
from heavytail.problems.mi.preparation import prepare_correlation
from heavytail.tables import read_table


def walks(hours=60, names="abcd"):
    return pd.DataFrame(np.random.default_rng(0).normal(size=(hours, len(names))).cumsum(0), columns=[*names])


def mutual_information(sigma, k):
    """Of the first k stations and the rest, from three entropies."""
    first, rest, whole = (np.linalg.slogdet(part)[1] for part in (sigma[:k, :k], sigma[k:, k:], sigma))
    return (first + rest - whole) / 2


def test_sigma_is_the_recipe_done_with_pandas():
    readings = walks(names="dbca")
    readings.iloc[[0, 1, 20, 21, 22, 59], 1] = np.nan
    expected = readings[[*"abcd"]].interpolate(limit_direction="both").diff().corr()
    result = correlate(readings)
    assert result.stations == [*"abcd"]
    np.testing.assert_allclose(result.sigma, expected, atol=1e-13)
    assert (result.sigma == result.sigma.T).all()
    assert (result.sigma.diagonal() == 1).all()


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_sigma_does_not_depend_on_the_unit(unit):
    np.testing.assert_allclose(correlate(walks() * unit).sigma, correlate(walks()).sigma, atol=1e-13)


def test_coverage_of_exactly_the_minimum_is_enough():
    readings = walks()
    readings.loc[:11, "a"] = readings.loc[:12, "b"] = np.nan
    assert correlate(readings).stations == [*"acd"]


def test_each_faulty_demo_station_is_dropped_for_its_fault():
    result = correlate(demo_readings(seed=1))
    assert len(result.stations) == 320
    assert dict(result.report.query("not kept")[["station", "reason"]].to_numpy()) == {
        "city01-closed": "coverage below 0.8",
        "city02-new": "coverage below 0.8",
        "city03-planned": "no readings",
        "city04-stuck": "constant",
        "city05-drifting": "constant rate of change",
        "city06-relabelled": "duplicate of city06-01",
        "city07-ppb": "duplicate of city07-01",
    }


def test_demo_readings_follow_the_seed():
    assert demo_readings(1).equals(demo_readings(1))
    assert not demo_readings(1).equals(demo_readings(2))


def test_too_few_hours_are_refused_unless_sigma_is_shrunk():
    assert np.linalg.matrix_rank(correlate(walks(hours=6)).sigma) == 4
    with pytest.raises(HeavytailError, match=r"fewer hours .* mi\.shrinkage"):
        correlate(walks(hours=5))
    expected = 0.9 * walks(hours=5).diff().corr() + 0.1 * np.eye(4)
    np.testing.assert_allclose(correlate(walks(hours=5), shrinkage=0.1).sigma, expected, atol=1e-13)


@pytest.mark.parametrize(("digits", "fault"), [(15, "not positive definite"), (4, "condition number")])
def test_a_column_of_sums_is_named(digits, fault):
    readings = walks().assign(total=lambda table: (table.a + table.b).round(digits))
    with pytest.raises(HeavytailError, match=f"{fault}.*'a', 'b', 'total'"):
        correlate(readings)


def test_too_few_sound_stations_are_refused_with_the_reasons():
    with pytest.raises(HeavytailError, match=r"1 of 3 stations .* constant: 1; no readings: 1"):
        correlate(walks(names="a").assign(b=0.0, c=np.nan))


def test_a_mirrored_file_with_other_bytes_is_refused(tmp_path):
    (tmp_path / "no2").mkdir()
    (tmp_path / "no2/china_sites_20190405.csv.xz").write_bytes(lzma.compress(b"date,hour,type,1001A\n"))
    with pytest.raises(HeavytailError, match=r"20190405\.csv\.xz: wrong bytes"):
        prepare_correlation("china2019", input_files("china2019", tmp_path, tmp_path), 0, {}, 0.8, 0)


def test_the_workflow_prepares_a_users_table(snakemake, tmp_path):
    readings = walks(names=["=1+1", "007", "Köln"]).assign(stuck=3.0)
    readings.index = pd.date_range("2019-04-01", periods=60, freq="30min")
    name = "Meßwerte $(2019) [neu]"
    readings.to_csv(
        tmp_path / f"{name}.csv", sep=";", decimal=",", date_format="%d.%m.%Y %R", encoding="cp1252"
    )
    mi = {"data": f"{name}.csv", "k": [1], "read": {"encoding": "cp1252", "date_order": "dmy"}}
    snakemake(tmp_path, "prepare_correlation", config={"mi": mi})
    sigma, info = read_correlation(tmp_path / "results/demo/prepared/correlation.sigma")
    assert (info["name"], info["hours"], info["stations"]) == (name, 30, ["007", "=1+1", "Köln"])
    np.testing.assert_allclose(sigma, readings[info["stations"]].diff().corr(), atol=1e-13)
    assert read_table(tmp_path / "results/demo/tables/stations.csv")["kept"].tolist() == [True] * 3 + [False]


def test_braces_in_a_path_are_refused_by_name(tmp_path):
    (tmp_path / "{new}.csv").touch()
    with pytest.raises(HeavytailError, match="braces"):
        input_files(str(tmp_path), None, tmp_path)
