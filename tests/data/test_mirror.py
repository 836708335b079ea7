from pathlib import Path

import pytest

from heavytail.data import china2019, gset
from heavytail.data.catalog import resolve_graphs
from heavytail.data.download_requests import request_for
from heavytail.errors import HeavytailError
from heavytail.problems.standalone import load_instance
from tests.study.planning import plan_of

DAY = "china_sites_20190405.csv"


def test_each_file_comes_from_the_first_folder_that_has_it(tmp_path):
    files = ["a/graphs/x.edges", "b/graphs/x.txt", "b/graphs/y.edges", "b/gset/G2", f"b/no2/{DAY}.xz"]
    for file in map(tmp_path.joinpath, files):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text("1 2\n")
    mirror = [str(tmp_path / "a"), str(tmp_path / "b")]
    graphs = plan_of({"mirror": mirror, "dicut": {"graphs": ["mirror"]}}).cut.graphs
    found = [graphs["x"].path, graphs["y"].path, gset.file_of("G2", mirror), china2019.in_mirror(DAY, mirror)]
    assert found == [tmp_path / file for file in files if file != "b/graphs/x.txt"]
    assert load_instance("dicut:y", mirror=mirror).n == 2


def test_an_empty_mirror_names_each_folder():
    with pytest.raises(HeavytailError, match="a/graphs holds no graphs and b/graphs holds no graphs"):
        resolve_graphs(["mirror"], ["a", "b"])


def test_the_further_facebook_graphs_are_in_no_set_of_the_paper():
    paper67, paper123, facebook = (resolve_graphs([s], None) for s in ("paper67", "paper123", "facebook90"))
    assert [len(paper67), len(paper123), len(facebook), len(facebook.keys() - paper123)] == [67, 123, 90, 54]
    request = request_for(Path("graphs/socfb-Tufts18.zip"), None, plan_of({}).settings["download"])
    assert request["sources"][0]["url"] == "https://nrvis.com/download/data/socfb/socfb-Tufts18.zip"
