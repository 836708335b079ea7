"""A job that is forked from the warm process gives what a job in a fresh Python does."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from heavytail.bundle import ROOT
from heavytail.jobs import orders, warm
from heavytail.jobs.rehearsal import MANY, REHEARSALS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the warm process")


@pytest.fixture
def address(monkeypatch):
    monkeypatch.setenv("HEAVYTAIL_WARM", "")
    with warm.begin.__wrapped__():
        yield os.environ["HEAVYTAIL_WARM"]


def start(address, folder, *order):
    command = f"{orders.command(sys.executable, *order)} {folder}/log"
    return subprocess.run(
        ["bash", "-c", command], env=os.environ | {"HEAVYTAIL_WARM": address}, capture_output=True, text=True
    )


@pytest.mark.parametrize("kind", ["pdf", "png"])
def test_a_figure_has_the_same_bytes_before_and_after_a_rehearsal(address, tmp_path, kind):
    tables = {name: f"{ROOT}/results/reference/tables/{name}.csv" for name in ("average_ranks", "friedman")}
    figure, drawn = tmp_path / f"figure.{kind}", set()
    order = (
        "plots.critical_distance:plot_critical_distance",
        tables,
        {"figure": str(figure)},
        {"budget": "10000", "synthetic": False},
    )
    for way in ["nowhere", *[address] * MANY]:
        assert start(way, tmp_path, *order).returncode == 0
        drawn.add(figure.read_bytes())
        figure.unlink()
    assert len(drawn) == 1


def test_a_failure_reaches_the_terminal_of_its_job(address, tmp_path):
    done = start(address, tmp_path, "plots.absent:plot_absent", {}, {}, {})
    assert done.returncode == 1
    assert "heavytail.plots.absent" in done.stderr and "warm.py" in done.stderr


@pytest.mark.parametrize("kind", REHEARSALS)
def test_each_rehearsal_runs(kind):
    """The warm process hides their faults, and would only be slower."""
    assert find_spec(f"heavytail.{kind}")
    REHEARSALS[kind]()
