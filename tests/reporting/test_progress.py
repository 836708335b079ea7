import logging
from pathlib import Path

import pytest

from heavytail.reporting import progress
from heavytail.reporting.progress import forecast
from heavytail.reporting.summary import summary
from heavytail.reporting.time_left import Planned, TimeLeft


def record(level=logging.INFO, message="", **extra):
    return logging.makeLogRecord({"levelno": level, "msg": message, **extra})


def test_the_time_left_goes_by_the_jobs_after_the_one_that_compiled(monkeypatch, capsys):
    clock = [0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    shown = progress.Progress({job: Planned("runs", 7 if job < 3 else 14) for job in range(8)})
    for job, seconds in enumerate([100, 60, 60]):
        assert not shown.filter(record(event="job_info", jobid=job))
        clock[0] += seconds
        assert not shown.filter(record(event="job_finished", job_id=job))
    assert capsys.readouterr().err.splitlines()[1:] == [
        "1 of 8 jobs done after 2 min",
        "2 of 8 jobs done after 3 min",
        "3 of 8 jobs done after 4 min; roughly 10 min left",
    ]
    assert shown.filter(record(logging.ERROR, event="job_error"))
    assert shown.filter(record(message="Complete log"))


@pytest.mark.parametrize(("other_weight", "expected"), [(0, pytest.approx(20, rel=0.01)), (50, None)])
def test_two_cores_halve_the_time_left_and_jobs_of_an_unmeasured_kind_leave_it_open(other_weight, expected):
    time_left = TimeLeft(dict.fromkeys(range(8), Planned("a", 1)) | {8: Planned("b", other_weight)})
    for pair, began, ended in [((0, 1), 0, 100), ((2, 3), 100, 110)]:  # job 1 waits while job 0 compiles
        for job in pair:
            time_left.start(job, began)
        for job in pair:
            time_left.end(job, ended + job / 1000)
    assert time_left.seconds(110) == expected


def test_a_study_says_at_its_start_what_it_will_fetch_and_how_long_it_takes():
    assert forecast(189, [4001] * 12, 2, False).startswith(
        "189 files to fetch. The jobs take roughly 60 min on 2 cores"
    )
    assert "roughly 10 min" in forecast(0, [4001, 1], 8, False)  # no job is split
    assert forecast(0, [1], 0, True).endswith("only a guess for these solvers and problems.")


def test_the_summary_has_the_ranks_of_the_largest_budget_and_only_what_was_made(tmp_path):
    (table := tmp_path / "tables" / "average_ranks.csv").parent.mkdir()
    table.write_text("evaluations,operator,average_rank\n9,a,1\n9,b,2\n1000,a,1.75\n1000,b,1.25\n")
    text = summary(tmp_path, [table], {str(table): "the suite"}, True)
    assert "after 1,000 evaluations (1 is best):\n   1.25  b\n   1.75  a\n" in text and "Figures" not in text
    assert summary(Path("results/other"), ["resources/graphs/a.zip"], {}, True) == ""
