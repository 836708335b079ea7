import logging
from pathlib import Path

from heavytail.reporting import progress


def record(level=logging.INFO, message="", **extra):
    return logging.makeLogRecord({"levelno": level, "msg": message, **extra})


def test_the_time_left_goes_by_the_jobs_weights_and_errors_pass(monkeypatch, capsys):
    clock = [0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    shown = progress.Progress({1: 10, 2: 10, 3: 100})
    for job, clock[0] in ((1, 2), (2, 120)):
        assert not shown.filter(record(event="job_finished", job_id=job))
    assert capsys.readouterr().err.splitlines()[1:] == ["2 of 3 jobs done after 2 min; roughly 10 min left"]
    assert shown.filter(record(logging.ERROR, event="job_error")) and shown.filter(
        record(message="Complete log")
    )


def test_the_summary_has_the_ranks_of_the_largest_budget_and_only_what_was_made(tmp_path):
    (table := tmp_path / "tables" / "average_ranks.csv").parent.mkdir()
    table.write_text("evaluations,operator,average_rank\n9,a,1\n9,b,2\n1000,a,1.75\n1000,b,1.25\n")
    text = progress.summary(tmp_path, [table])
    assert "after 1,000 evaluations (1 is best):\n   1.25  b\n   1.75  a\n" in text and "Figures" not in text
    assert progress.summary(Path("results/other"), ["resources/graphs/a.zip"]) == ""
