"""What the terminal shows of a study: a few lines of progress. The log file has all."""

import logging
import sys
import time
from collections.abc import Mapping, Sequence

from heavytail.reporting.time_left import Planned, TimeLeft

_ROUTINE = {"job_info", "group_info", "job_started", "job_finished", "progress", "run_info"}
_CHATTER = ("Select jobs to execute", "Touching output file")
_SHORTEST_PAUSE, _LONGEST_PAUSE = 10, 300  # seconds between lines
_SECONDS_A_JOB = 0.3  # apart from any runs
_USUAL_SHARE = 0.15  # of the runs' weights, which are cautious, as a cluster's limits rest on them


class Progress(logging.Filter):
    """Drops Snakemake's lines on each job, and says now and then how far the study is. Errors pass."""

    def __init__(self, jobs: Mapping[int, Planned]) -> None:
        super().__init__()
        self.jobs, self.time_left = len(jobs), TimeLeft(jobs)
        self.began, self.shown = time.monotonic(), 0.0
        self.has_failed = False
        print(
            f"Running {self.jobs:,} job{'s' if self.jobs != 1 else ''}. Add -p to see each.", file=sys.stderr
        )

    def filter(self, record: logging.LogRecord) -> bool:
        event, elapsed = str(getattr(record, "event", "")), time.monotonic() - self.began
        if event == "job_info":
            self.time_left.start(getattr(record, "jobid", -1), elapsed)
        elif event == "job_error":
            self.has_failed = True
        elif event == "job_finished":
            self.time_left.end(getattr(record, "job_id", -1), elapsed)
            self._show(elapsed)
        return record.levelno > logging.INFO or not (
            event in _ROUTINE or str(record.msg).startswith(_CHATTER)
        )

    def _show(self, elapsed: float) -> None:
        left = len(self.time_left.left)
        if elapsed - self.shown < min(max(_SHORTEST_PAUSE, elapsed / 4), _LONGEST_PAUSE) or not left:
            return
        self.shown = elapsed
        line = f"{self.jobs - left:,} of {self.jobs:,} jobs done after {_duration(elapsed)}"
        # After a failure, some of the jobs that are left will never run.
        if elapsed > 60 and not self.has_failed and (seconds := self.time_left.seconds(elapsed)):
            line += f"; roughly {_duration(seconds)} left"
        print(line, file=sys.stderr, flush=True)


def forecast(downloads: int, weights: Sequence[float], cores: int, is_guess: bool) -> str:
    """What a study says at its start. `cores` is 0 on a cluster."""
    jobs = [_SECONDS_A_JOB + _USUAL_SHARE * (weight - 1) for weight in weights]
    seconds = max(sum(jobs) / max(cores, 1), *jobs, 5)
    files = f"{downloads:,} file{'s' if downloads > 1 else ''} to fetch" if downloads else "Nothing to fetch"
    where = f"on {cores} core{'s' if cores > 1 else ''}" if cores else "of one core's time"
    doubt = " That is only a guess for these solvers and problems." if is_guess else ""
    return f"{files}. The jobs take roughly {_duration(seconds)} {where}, besides any compiling.{doubt}"


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
