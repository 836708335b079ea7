import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from heavytail.bundle import ROOT
from heavytail.tables import read_table

SNAKEFILE = """
module mutation:
    snakefile: {snakefile!r}
    config: config["heavytail"]
    {prefix}

use rule * from mutation as mutation_*

onstart:
    mutation.onstart()

rule mine:
    input: rules.mutation_collect_dicut_runs.output.table
    output: "copy.csv"
    shell: "cp {{input}} {{output}}"
"""


@pytest.mark.parametrize("prefix", ["", "inner/"])
def test_another_workflow_uses_this_one_with_its_own_settings(tmp_path, snakemake, prefix):
    line = f"prefix: {prefix!r}" if prefix else ""
    (tmp_path / "Snakefile").write_text(SNAKEFILE.format(snakefile=str(ROOT / "Snakefile"), prefix=line))
    (tmp_path / "star.txt").write_text("a b\na c\na d\n")
    dicut = {"graphs": [str(tmp_path / "star.txt") if prefix else "star.txt"], "runs": 1, "budgets": [500]}
    config = {"theirs": 1, "heavytail": {"study": "star", "operators": ["pmut_1.5"], "dicut": dicut}}

    snakemake(tmp_path, "mine", config=config, root=tmp_path)
    assert read_table(tmp_path / "copy.csv")[["graph", "fitness"]].values.tolist() == [["star", 3]]
    plan = snakemake(tmp_path, "mutation_all", "-n", config=config, root=tmp_path).stdout
    assert f"output: {prefix}results/star/tables/mi_runs.csv" in plan
    assert (tmp_path / "results").exists() == (not prefix)


@pytest.fixture
def address(monkeypatch):
    """Of this checkout, on loopback."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=ROOT)) as server:
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_module_by_address_runs_with_the_installed_package(tmp_path, snakemake, address):
    """The Snakefile is of the form that snakedeploy writes."""
    module = f'module heavytail:\n    snakefile: "{address}/workflow/Snakefile"\n    config: config\n'
    (tmp_path / "Snakefile").write_text(f"{module}\nuse rule * from heavytail\n")
    config = {"dicut": {"graphs": ["cliques-300"]}}
    snakemake(tmp_path, "results/demo/tables/graphs.csv", config=config, root=tmp_path)
    assert read_table(tmp_path / "results/demo/tables/graphs.csv")["vertices"].tolist() == [300]
    assert "rule all:" in snakemake(tmp_path, "-n", config=config, root=tmp_path).stdout
