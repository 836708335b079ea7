"""How the terminal ends when jobs fail or the user interrupts. Snakemake's log file has all."""

import logging
import os
import sys
import threading
from collections import defaultdict
from types import TracebackType

from heavytail.runtime.log import ERRORS_LAST, logged_error

INTERRUPTED = "Interrupted. Finished runs are kept; give the same command to go on."

_MOST_ERRORS = 5
_NO_ERROR = "the job ended without an error in its log; any cause is printed above"
_OWN_COMMAND = "runtime/start.py"
_ON_INTERRUPT = "Terminating processes on user request"
_ON_FAILURE = (
    "Removing output files of failed job",
    "Shutting down, this might take some time",
    "Exiting because a job execution failed",
    "Job failed, going on with independent jobs",
)


class Ending(logging.Filter):
    """Holds back what Snakemake says of heavytail's failed jobs, so that their own errors come last."""

    def __init__(self) -> None:
        super().__init__()
        self.failed: dict[int, str] = {}  # the log of each job
        self.announced = threading.Lock()  # taken once, though jobs fail in several threads
        self.is_interrupted = self.is_over = False

    def hold_back_on(self, terminal: logging.Handler) -> None:
        terminal.addFilter(self)
        os.environ[ERRORS_LAST] = "1"

    def filter(self, record: logging.LogRecord) -> bool:
        facts, message = vars(record), str(record.msg)
        event = str(facts.get("event"))
        if self.is_over:
            return False
        if message.startswith(_ON_INTERRUPT):
            self.is_interrupted = True
            return False
        if event == "job_finished":  # perhaps at a further attempt
            self.failed.pop(facts.get("job_id", -1), None)
        if event == "job_error" and _OWN_COMMAND in str(facts.get("shellcmd")):
            self._note(facts["jobid"], str(facts["log"][0]))
            return False
        is_command = "CalledProcessError" in message and _OWN_COMMAND in message
        # A job of runs that fails may have had no earlier file to restore.
        return not (is_command or message.startswith(_ON_FAILURE) or message.endswith("no backup found."))

    def _note(self, number: int, log: str) -> None:
        self.failed[number] = log
        if logged_error(log) and self.announced.acquire(blocking=False):
            print(f"A job has failed. Its error is in {log}, and is shown at the end.", file=sys.stderr)

    def close(self, logger: logging.Logger, full_logs: list[str]) -> None:
        """Print the last words. Nothing follows them."""
        logs: dict[str, list[str]] = defaultdict(list)
        for log in self.failed.values():
            if (error := logged_error(log)) or not self.is_interrupted:
                logs[error or _NO_ERROR].append(log)
        if self.is_interrupted:
            logger.info(INTERRUPTED)
        elif logs:
            logger.info(f"Finished runs are kept. Snakemake's full log is {', '.join(full_logs)}")
        if left_out := sum(map(len, list(logs.values())[_MOST_ERRORS:])):
            logger.error(f"{left_out:,} of the failed jobs had other errors than the {_MOST_ERRORS} below.")
        for error, (log, *others) in list(logs.items())[:_MOST_ERRORS]:
            also = f" and {len(others):,} more" if others else ""
            logger.error(f"\nFrom {log}{also}:\nheavytail: {error}")
        self.is_over = self.is_interrupted or bool(logs)


def end_interrupts_without_trace() -> None:
    """For Ctrl-C while Snakemake plans, which it does not catch."""
    earlier = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if issubclass(kind, KeyboardInterrupt):
            print(INTERRUPTED, file=sys.stderr)
        else:
            earlier(kind, error, trace)

    sys.excepthook = hook
