"""What every workflow job does with its log and its errors."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from heavytail.core.files import PathLike, write_failure
from heavytail.errors import HeavytailError


@contextmanager
def job(log: PathLike) -> Iterator[None]:
    """Log to a file, show warnings too, and end on bad input with its message instead of a trace."""
    logger = logging.getLogger("heavytail")
    logger.setLevel(logging.INFO)
    try:
        handler = logging.FileHandler(log, mode="w", encoding="utf-8")
    except OSError as error:
        sys.exit(f"heavytail: {write_failure(log, error)}")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    terminal = logging.StreamHandler()
    terminal.setFormatter(logging.Formatter("heavytail: warning: %(message)s"))
    terminal.addFilter(lambda record: record.levelno == logging.WARNING)
    logger.handlers += [handler, terminal]
    logging.raiseExceptions = False  # a full disk is reported by the write of the result, once
    try:
        yield
    except HeavytailError as error:
        logger.error("%s", error)
        sys.exit(f"heavytail: {error}")
    except Exception:
        logger.exception("unexpected error")
        raise
    finally:
        logger.removeHandler(handler)
        logger.removeHandler(terminal)
        with suppress(OSError):
            handler.close()
