"""The conda route, with a stand-in whose environments hold this Python's libraries, but no heavytail."""

import os
import sys
import sysconfig

import pytest

from heavytail.tables import read_table

CONDA = """#!/bin/sh
case $1 in
info) echo '{{"conda_prefix": "{base}", "platform": "linux-64"}}' ;;
--version) echo conda 25.1.0 ;;
config) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
env)
    for prefix; do :; done
    "{python}" -m venv --without-pip "$prefix"
    echo "{libraries}" >"$(echo "$prefix"/lib/*/site-packages)/libraries.pth"
    ;;
esac
"""
ACTIVATE = """
export PATH=$1/bin:$PATH
python -c "import heavytail" 2>"$1/import.log" || true
"""


@pytest.fixture
def conda(tmp_path, monkeypatch):
    (folder := tmp_path / "conda/bin").mkdir(parents=True)
    libraries = sysconfig.get_path("purelib")
    (folder / "conda").write_text(
        CONDA.format(base=folder.parent, python=sys.executable, libraries=libraries)
    )
    (folder / "conda").chmod(0o755)
    (folder / "activate").write_text(ACTIVATE)
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")


def test_jobs_find_the_package_from_an_environment_that_lacks_it(conda, tmp_path, snakemake):
    table = "results/demo/tables/graphs.csv"
    config = {"dicut": {"graphs": ["cliques-300"]}}
    log = snakemake(tmp_path, table, "--sdm", "conda", "--printshellcmds", config=config).stdout
    (attempt,) = tmp_path.glob(".snakemake/conda/*/import.log")
    assert "No module named 'heavytail'" in attempt.read_text()
    assert sys.executable not in log
    assert read_table(tmp_path / table)["vertices"].tolist() == [300]
