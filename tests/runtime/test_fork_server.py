"""A job that is forked from the fork server gives what a job in a fresh Python does."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from heavytail.bundle import ROOT
from heavytail.jobs.preload import MANY, SET_UPS
from heavytail.plots.figure import declared_figures
from heavytail.runtime import fork_server
from heavytail.runtime.command import Call
from tests.jobs.calling import drawing

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the fork server")


@pytest.fixture
def address(monkeypatch):
    monkeypatch.setenv("HEAVYTAIL_FORK_SERVER", "")
    with fork_server.begin.__wrapped__():
        yield os.environ["HEAVYTAIL_FORK_SERVER"]


def start(address, folder, call):
    command = f"{call.command(sys.executable)} {folder}/log"
    return subprocess.run(
        ["bash", "-c", command],
        env=os.environ | {"HEAVYTAIL_FORK_SERVER": address},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("kind", ["pdf", "png"])
def test_a_figure_has_the_same_bytes_before_and_after_its_set_up(address, tmp_path, kind):
    tables = {name: f"{ROOT}/results/reference/tables/{name}.csv" for name in ("average_ranks", "friedman")}
    figure, drawn = tmp_path / f"figure.{kind}", set()
    call = Call(
        "jobs.figures:draw",
        tables,
        {"figure": str(figure)},
        drawing(declared_figures("plots")["critical_distance"], "10000"),
    )
    for way in ["nowhere", *[address] * MANY]:
        assert start(way, tmp_path, call).returncode == 0
        drawn.add(figure.read_bytes())
        figure.unlink()
    assert len(drawn) == 1


def test_a_failure_reaches_the_terminal_of_its_job(address, tmp_path):
    done = start(address, tmp_path, Call("plots.absent:plot_absent"))
    assert done.returncode == 1
    assert "heavytail.plots.absent" in done.stderr and "fork_server.py" in done.stderr


@pytest.mark.parametrize("kind", SET_UPS)
def test_each_set_up_runs(kind):
    """The fork server hides their faults, and would only be slower."""
    assert find_spec(f"heavytail.{kind.partition(',')[0]}")
    SET_UPS[kind]()
