import re

import numpy as np
import pytest

from heavytail import HeavytailError
from heavytail.paper.jobs.theory import theory_rows
from heavytail.paper.theory.files import FIGURE_PARTS, TABLE_PARTS, read_rows, wanted
from heavytail.study.settings import load_settings
from heavytail.tables import read_table

SMALL = {
    "runs": 2,
    "onemax": {"n": [6]},
    "jump": {"n": [6], "m": [2]},
    "guarantees": {"n": [6], "budget": 50},
}


def theory(**settings):
    return load_settings({"theory": settings})["theory"]


@pytest.mark.thorough
def test_an_own_operator_is_everywhere_and_an_edit_repeats_only_its_job(snakemake, tmp_path):
    own = tmp_path / "my operators.py"
    own.write_text("def single(n):\n    return {1: 1}\n")
    config = {
        "operators": [f"{own.name}:single"],
        "formats": ["svg"],
        "theory": SMALL | {"operators": ["pmut_2"]},
    }
    snakemake(tmp_path, "theory", config=config)
    results = tmp_path / "results" / "demo"
    for name in TABLE_PARTS.keys() - {"lemma_constants"}:
        assert {"single", "pmut_2"} <= set(read_table(results / "tables" / f"{name}.csv")["operator"])
    for name in FIGURE_PARTS.keys() - {"lemma_constants"}:
        assert ">single<" in (results / "figures" / f"{name}.svg").read_text(encoding="utf-8")
    runtimes = read_table(results / "tables" / "runtimes.csv").set_index(["problem", "operator"])
    assert runtimes.loc[("jump", "single"), ["runs", "exact"]].tolist() == [0, np.inf]

    own.write_text("def single(n):\n    return {1: 1, 2: 1}\n")
    plan = snakemake(tmp_path, "theory", "--dry-run", config=config).stdout
    assert re.findall(r"output: results/demo/runs/(\S+)", plan) == ["theory/operators/single.json"]

    off = config | {"study": "off", "theory": {"operators": []}}
    assert (
        "theory_"
        not in snakemake(tmp_path, "theory", "--dry-run", config=off).stdout.split("Building DAG")[1]
    )


@pytest.mark.parametrize(
    ("settings", "tables"),
    [
        ({"operators": []}, []),
        ({"onemax": {"n": []}, "jump": {"n": []}}, ["guarantees", "guarantee_summary"]),
        ({"jump": {"m": []}, "guarantees": {"n": []}}, ["runtimes", "lemma_constants"]),
    ],
)
def test_an_empty_list_leaves_its_part_out(settings, tables):
    assert wanted(TABLE_PARTS, theory(**settings)) == tables


def test_an_operator_that_needs_more_bits_is_told_where_n_is_set():
    with pytest.raises(HeavytailError, match=r"unif_7.*n = 6.*theory\.onemax\.n"):
        theory_rows("unif_7", theory(**SMALL), seed=1)


def test_an_operator_may_not_take_a_baselines_name(tmp_path):
    (tmp_path / "own.py").write_text("def gsemo(n):\n    return {1: 1}\n")
    with pytest.raises(HeavytailError, match="a baseline is named gsemo"):
        theory_rows(f"{tmp_path}/own.py:gsemo", theory(**SMALL), seed=1)


def test_a_cut_off_file_of_rows_is_named(tmp_path):
    (tmp_path / "rows.json").write_text('{"runtimes": [')
    with pytest.raises(HeavytailError, match=r"rows\.json: damaged"):
        read_rows([tmp_path / "rows.json"])
