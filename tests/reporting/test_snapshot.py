import json

import numpy as np
import pytest
from PIL import Image

from heavytail import bundle
from heavytail.errors import HeavytailError
from heavytail.paper.reference.comparison import compare, summary_text
from heavytail.paper.reference.files import FOLDER, changed_settings, find_snapshot
from heavytail.paper.reference.snapshot import take_snapshot
from heavytail.reporting.provenance import time_spent

SETTINGS = {"study": "big", "mirror": "/home/me/data", "dicut": {"runs": 100}}
RANKS = "evaluations,operator,average_rank\n10,a,1.25\n10,b,1.75\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(bundle, "ROOT", tmp_path / "installed")


def tables(folder, **texts):
    (folder / "tables").mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / "tables" / f"{name}.csv").write_text(text)
    return [folder / "tables" / f"{name}.csv" for name in texts]


def contents(folder=FOLDER.parent):
    return {str(path): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_snapshot_is_a_copy_with_its_settings_and_replaces_all_of_the_last(tmp_path):
    take_snapshot(tables(tmp_path, old="x\n1\n"), {"settings": SETTINGS}, FOLDER)
    take_snapshot(tables(tmp_path, ranks=RANKS), {"settings": SETTINGS | {"mirror": "moved"}}, FOLDER)
    files = contents()
    assert json.loads(files.pop(f"{FOLDER}/provenance.json"))["settings"] == {
        "study": "big",
        "dicut": {"runs": 100},
    }
    assert files == {f"{FOLDER}/tables/ranks.csv": RANKS.encode()}


@pytest.mark.parametrize(
    ("settings", "limit", "stray", "message"),
    [
        (SETTINGS | {"dicut": {"runs": 2}}, 10**6, None, "other settings: dicut.runs"),
        (SETTINGS, 1000, None, "must stay under 1,000. The largest files are tables/large.csv"),
        (SETTINGS, 10**6, "notes.txt", "notes.txt is no part of a snapshot"),
        (SETTINGS, 10**6, "provenance.json", "not a snapshot that can be read"),
    ],
)
def test_a_refusal_leaves_the_snapshot_as_it_was(tmp_path, settings, limit, stray, message):
    take_snapshot(tables(tmp_path, ranks=RANKS), {"settings": SETTINGS}, FOLDER)
    if stray:
        (FOLDER / stray).write_text("mine")
    before = contents()
    with pytest.raises(HeavytailError, match=message):
        take_snapshot(tables(tmp_path, large="x\n" * 500), {"settings": settings}, FOLDER, limit)
    assert contents() == before


def test_a_figure_loses_colours_only_if_the_snapshot_would_not_fit(tmp_path):
    pixels = np.random.default_rng(1).integers(100, 140, (200, 200, 3), dtype=np.uint8)
    figure, copy = tmp_path / "figures" / "a.png", FOLDER / "figures" / "a.png"
    figure.parent.mkdir()
    Image.fromarray(pixels).save(figure)
    take_snapshot([figure], {"settings": SETTINGS}, FOLDER)
    assert copy.read_bytes() == figure.read_bytes()
    take_snapshot([figure], {"settings": SETTINGS}, FOLDER, limit=50_000)
    assert sum(map(len, contents().values())) < 50_000
    assert np.abs(np.array(Image.open(copy).convert("RGB"), int) - pixels).mean() < 3


def test_the_working_folders_snapshot_goes_before_the_installed_one(tmp_path):
    with pytest.raises(HeavytailError, match="no snapshot"):
        find_snapshot()
    for folder in (bundle.ROOT / FOLDER, FOLDER):
        take_snapshot([], {"settings": SETTINGS}, folder)
        assert find_snapshot() == folder


def test_rows_are_matched_by_their_names_and_rounding_is_no_difference(tmp_path):
    take_snapshot(tables(tmp_path, average_ranks=RANKS, empty="id,x\n"), {"settings": SETTINGS}, FOLDER)
    shuffled = "evaluations,operator,average_rank\n10,b,1.75000000001\n10,a,1.25\n"
    result = compare(FOLDER, tables(tmp_path, average_ranks=shuffled, empty="id,x\n"), SETTINGS)
    assert result.cells.empty and not result.settings
    assert "no difference in 2 shared tables" in summary_text(result)


def test_each_kind_of_difference_is_listed(tmp_path):
    theirs = tables(tmp_path, average_ranks=RANKS, claims="id,verdict\nx,reproduced\n", gaps="x\n1\n")
    take_snapshot(theirs, {"settings": SETTINGS}, FOLDER)
    ranks = "evaluations,operator,average_rank,graphs\n10,a,2,5\n10,c,1,5\n"
    ours = tables(tmp_path, average_ranks=ranks, claims="id,verdict\nx,inconclusive\n")
    result = compare(FOLDER, ours, SETTINGS | {"dicut": {"runs": 2}})
    assert result.cells.astype(object).fillna("").to_numpy().tolist() == [
        ["average_ranks", "evaluations=10, operator=a", "average_rank", "1.25", "2", 0.75],
        ["average_ranks", "evaluations=10, operator=b", "", "present", "absent", ""],
        ["average_ranks", "evaluations=10, operator=c", "", "absent", "present", ""],
        ["average_ranks", "", "graphs", "absent", "present", ""],
        ["claims", "id=x", "verdict", "reproduced", "inconclusive", ""],
    ]
    lines = [" ".join(line.split()) for line in summary_text(result).splitlines()]
    assert {"dicut.runs 100 2", "id=x reproduced inconclusive", "gaps only in the reference"} <= set(lines)


def test_time_adds_up_over_the_benchmarks_that_can_be_read(tmp_path):
    head = "s\th:m:s\tmax_rss\tcpu_time\n"
    texts = {"a": head + "2.5\t0:00:02\t100\t2\n", "b": head + "0.5\t0:00:00\tNA\tNA\n", "damaged": "\0\n"}
    paths = [*tables(tmp_path, **texts), tmp_path / "deleted.tsv"]
    assert time_spent({"run": paths, "off": []}) == [
        {"rule": "run", "jobs": 4, "timed": 2, "seconds": 3.0, "cpu_seconds": 2.0, "peak_megabytes": 100}
    ]


def test_a_snapshot_from_before_a_setting_existed_has_its_default():
    assert changed_settings(SETTINGS, SETTINGS | {"algorithms": [], "suites": {}}) == {}
    assert changed_settings(SETTINGS, SETTINGS | {"algorithms": ["rls"]}) == {"algorithms": ([], ["rls"])}
