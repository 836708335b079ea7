import gzip

import numpy as np
import pandas as pd
import pytest

from heavytail.cli import main

READINGS = pd.DataFrame(
    np.random.default_rng(1).uniform(10, 90, (48, 4)).round(1),
    pd.date_range("2021-02-15", periods=48, freq="h", name="time"),
    ["Alder", "Brook", "Cinder", "Dune"],
)
COUNTED = "0,1,2\n1,1,3\n2,3,2\n3,4,1\n"


@pytest.fixture
def inspect(tmp_path, capsys):
    def run(content, *arguments):
        (tmp_path / "data.gz").write_bytes(gzip.compress(content.encode()))
        main(["inspect", str(tmp_path / "data.gz"), *arguments])
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("content", "is_graph"),
    [
        ("1 2\n2 3\n", True),
        ("1 2 2021-02-15\n2 3 2021-02-16\n", True),
        ("date,source,target\n2021-02-15,a,b\n2021-02-16,b,c\n", True),
        ("0 1 1\n1 0 0\n1 0 0\n", True),
        (READINGS.to_csv(), False),
        (READINGS.stack().rename_axis(["time", "station"]).rename("value").to_csv(), False),
        (READINGS.corr().to_csv(), False),
    ],
    ids=range(7),
)
def test_the_content_tells_a_graph_from_series(inspect, content, is_graph):
    account = inspect(content)
    assert ("vertices" in account, "stations" in account) == (is_graph, not is_graph), account


def test_a_refusals_setting_can_be_tried(inspect):
    with pytest.raises(SystemExit, match=r"(?s)dicut\.read\.columns to \[2, 3\].*--set.*--as series"):
        inspect(COUNTED)
    account = inspect(COUNTED, "--set", "columns=[2, 3]", "--set", "dicut.read.comments=#")
    assert "4 vertices, 4 arcs" in account and "column 1: row number" in account
    assert '"columns": [2, 3]' in account and '"comments": "#"' in account


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--set", "colums=[2, 3]"], "Did you mean 'columns'"),
        (["--set", "columns"], "name=value"),
        (["--set", "format=metiss"], "Did you mean 'metis'"),
        (["--as", "series"], r"data\.gz.*\n.*name=value\.$"),
    ],
)
def test_bad_arguments_are_named(inspect, arguments, cause):
    with pytest.raises(SystemExit, match=cause):
        inspect("a b\nb c\n", *arguments)


def test_a_pollutant_is_claimed_only_where_the_data_names_it(inspect):
    assert "NO2" not in inspect(READINGS.to_csv())
    assert '"pollutant": "NO2"' in inspect(READINGS.add_suffix(" NO2").to_csv())


def test_a_table_without_times_leads_to_its_setting(inspect):
    with pytest.raises(SystemExit, match=r"mi\.read\.time_format to rows"):
        inspect(READINGS.to_csv(index=False))
    assert "4 stations, 4 kept" in inspect(
        READINGS.astype(int).to_csv(index=False), "--set", "time_format=rows"
    )


def test_costs_are_shown_with_the_settings_that_fix_their_reading(inspect):
    table = "Plan;;\nsite;2023;2024\nmill;1;2.400\nford;2;515\n"
    settings = ["header_line=2", "cost_column='2024'", "costs_read.decimal=comma"]
    account = inspect(table, "--as", "costs", *(word for text in settings for word in ("--set", text)))
    assert "2 costs from 515 to 2400, and 2915 in all\n  mill: 2400\n  ford: 515" in account
    assert '{"label_column": 1, "cost_column": 3, "header_line": 2, "decimal": "comma"}' in account
