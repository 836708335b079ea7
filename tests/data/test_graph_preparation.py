import gzip
import hashlib
import os
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.generated import road_arcs, skewed_arcs
from benchmarks.large_graphs import write_zip
from heavytail.data.graph import from_arcs
from heavytail.errors import HeavytailError
from heavytail.problems.graph_preparation import prepare_graph
from heavytail.runtime.command import Call
from heavytail.tables import read_table


@pytest.mark.parametrize("generate", [skewed_arcs, road_arcs])
def test_a_zip_of_many_blocks_gives_the_graph_that_was_written(tmp_path, generate):
    tails, heads = generate(150_000, 200_000, 1)
    write_zip(tmp_path / "g.zip", 150_000, tails, heads)
    graph, _ = prepare_graph(tmp_path / "g.zip", "g", "generated", 200_000, {})
    assert graph.arcs == 200_000
    for ours, plain in zip(graph, from_arcs(150_000, tails, heads), strict=True):
        np.testing.assert_array_equal(ours, plain, strict=True)


def test_another_number_of_edges_than_the_catalog_has_is_refused(tmp_path):
    (tmp_path / "g.edges").write_text("1 2\n2 3\n")
    with pytest.raises(HeavytailError, match="it has 2 arcs, but the catalog's g has 3"):
        prepare_graph(tmp_path / "g.edges", "g", "mirror", 3, {})


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            f"%%MatrixMarket matrix coordinate pattern general\n{10**12} {10**12} 1\n1 2\n".encode(),
            "vertices",
        ),
        (gzip.compress(b"1" * 2**24) * 200, "bytes a line"),
    ],
    ids=["header", "endless line"],
)
def test_a_file_past_a_limit_is_refused_under_a_2_gb_cap(tmp_path, content, cause):
    (tmp_path / "g").write_bytes(content)
    recipe = {"name": "g", "source": "g", "edges": None, "read": {}}
    job = Call("jobs.graphs:prepare", {"file": "g"}, {"graph": "out"}, {"recipe": recipe, "show": False})
    done = subprocess.run(
        ["bash", "-c", f"ulimit -v 2000000 && {job.command(sys.executable)} log"],
        cwd=tmp_path,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        text=True,
        capture_output=True,
    )
    assert done.returncode == 1
    assert done.stderr.startswith("heavytail: g, line ")
    assert "limit" in done.stderr and cause in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_setting_for_one_graph_decides_and_repeats_that_graph_alone(tmp_path, snakemake):
    content, odd = b"4 3\n1 2\n2 3\n2 3\n", "-é { $(touch run) 'q"
    (tmp_path / f"{odd}.txt").write_bytes(content + b"1 1\n")
    (tmp_path / "fits.txt").write_bytes(content)
    target = "results/demo/tables/graphs.csv"

    def config(name, **settings):
        return {"dicut": {"graphs": [f"{odd}.txt", "fits.txt"], "read": {"per_graph": {name: settings}}}}

    snakemake(tmp_path, target, "--cores", "1", config=config(odd, first_line="arc"))
    table = read_table(tmp_path / target).set_index("graph")
    counts = table[["vertices", "arcs", "self_loops", "repeated_arcs"]]
    assert counts.T.to_dict("list") == {odd: [4, 3, 1, 1], "fits": [4, 2, 0, 1]}
    assert table.loc["fits", "sha256"] == hashlib.sha256(content).hexdigest()
    assert not (tmp_path / "run").exists()

    again = snakemake(tmp_path, target, "-n", config=config(odd, first_line="header")).stdout
    assert again.count("rule prepare_graph:") == 1
    assert (
        "Did you mean 'fits'?" in snakemake(tmp_path, target, "-n", config=config("fit"), check=False).stdout
    )
