"""What every workflow job does with its log, its errors and its use of the machine."""

import logging
import os
import re
import resource
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from heavytail.core.files import PathLike, atomic_write, write_failure
from heavytail.errors import HeavytailError

ERRORS_LAST = "HEAVYTAIL_ERRORS_LAST"  # set for jobs whose errors are printed from their logs
_ERROR_IN_LOG = re.compile(r"^[\d-]{10} [\d:]{8} ERROR ", re.MULTILINE)


@contextmanager
def logged(log: PathLike, benchmark: PathLike | None = None) -> Iterator[None]:
    """Log to a file, show warnings too, and end on bad input with its message instead of a trace."""
    logger = logging.getLogger("heavytail")
    level = logger.level
    logger.setLevel(logging.INFO)
    try:
        handler = logging.FileHandler(log, mode="w", encoding="utf-8")
    except OSError as error:
        sys.exit(f"heavytail: {write_failure(log, error)}")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    terminal = logging.StreamHandler()
    terminal.setFormatter(logging.Formatter("heavytail: warning: %(message)s"))
    terminal.addFilter(lambda record: record.levelno == logging.WARNING)
    summaries = logging.StreamHandler()
    summaries.setFormatter(logging.Formatter("heavytail: %(message)s"))
    markers: set[Path] = set()
    summaries.addFilter(lambda record: _is_shown(record, Path(log).parent, markers))
    logger.handlers += [handler, terminal, summaries]
    logging.raiseExceptions = False  # a full disk is reported by the write of the result, once
    began = time.monotonic()
    try:
        yield
        if benchmark:
            _write_benchmark(time.monotonic() - began, benchmark)
    except HeavytailError as error:
        logger.error("%s", error)
        sys.exit(1 if _is_printed_later(log) else f"heavytail: {error}")
    except Exception:
        logger.exception("unexpected error")
        if _is_printed_later(log):
            sys.exit(1)
        raise
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)
        logger.removeHandler(terminal)
        logger.removeHandler(summaries)
        with suppress(OSError):
            handler.close()
            # Only now, since a folder that is listed during the job's work would count as its input.
            for earlier in set(Path(log).parent.glob(".shown-*")) - markers if markers else ():
                earlier.unlink()


def logged_error(log: PathLike) -> str:
    """The error that a job's log ends in, if any."""
    try:
        _, *errors = _ERROR_IN_LOG.split(Path(log).read_text(encoding="utf-8", errors="replace"))
    except OSError:
        return ""
    return errors[-1].rstrip() if errors else ""


def _is_printed_later(log: PathLike) -> bool:
    """Whether the workflow will print this job's error from its log. On a full disk, the log may lack it."""
    return ERRORS_LAST in os.environ and bool(logged_error(log)) and Path(log).read_bytes().endswith(b"\n")


def _is_shown(record: logging.LogRecord, folder: Path, markers: set[Path]) -> bool:
    """Whether a record has `show` set to always; or to once, and is new to the jobs that log in `folder`."""
    if (show := getattr(record, "show", None)) != "once":
        return show == "always"
    marker = folder / f".shown-{zlib.crc32(record.getMessage().encode()):08x}"
    try:
        marker.touch(exist_ok=False)
        markers.add(marker)
    except OSError as error:
        return not isinstance(error, FileExistsError)
    return True


def _write_benchmark(seconds: float, path: PathLike) -> None:
    """In the columns of Snakemake's benchmark files, whose sampling misses short jobs and brief peaks."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    row = f"{seconds:.3f}\t{megabytes:.1f}\t{usage.ru_utime + usage.ru_stime:.3f}"
    with atomic_write(path) as file:
        file.write(f"s\tmax_rss\tcpu_time\n{row}\n".encode())
