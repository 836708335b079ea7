"""A process that has imported what jobs need, and forks one copy of itself for each job.

Starting Python and importing numba or matplotlib take longer than most jobs do. A job's `start` hands over
its call, its terminal and its environment, and waits for the exit status. The process is for local jobs on
Linux: on macOS, system libraries do not survive a fork.
"""

import fcntl
import gc
import json
import marshal
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import NoReturn

from heavytail.runtime.command import START, Call
from heavytail.runtime.execute import execute

PRELOAD = "heavytail.jobs.preload"  # knows what each kind of job needs
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


@cache
def begin() -> subprocess.Popen[bytes] | None:
    """Start the process, unless the system does not allow it. It ends with the caller."""
    if sys.platform != "linux":
        return None
    address = os.path.join(tempfile.mkdtemp(prefix="heavytail-"), "socket")  # in a folder that is ours alone
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address)
        except OSError:
            os.rmdir(os.path.dirname(address))
            return None
        listener.listen(1024)
        os.environ["HEAVYTAIL_FORK_SERVER"] = address
        return subprocess.Popen(
            [sys.executable, "-P", START, "--serve", str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_THREAD | {"PYTHONHASHSEED": "0"},
        )


def serve(descriptor: int) -> None:
    """Take calls until standard input closes."""
    preload = import_module(PRELOAD).preload
    listener = socket.socket(fileno=descriptor)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # no zombies
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection, suppress(OSError, EOFError):  # a job killed as it calls
            _, terminal, *_ = socket.recv_fds(connection, 1, 2)
            with connection.makefile("rb") as stream:
                call, logs, environment = marshal.load(stream)
            with suppress(Exception):  # the job meets the same fault, and reports it
                preload(Call(**json.loads(call)))
            gc.freeze()
            if os.fork() == 0:
                listener.close()
                _run_job(connection, terminal, call, logs, environment)
            for copy in terminal:
                os.close(copy)
    shutil.rmtree(os.path.dirname(listener.getsockname()), ignore_errors=True)


def _run_job(
    connection: socket.socket, terminal: list[int], call: str, logs: list[str], environment: dict[str, str]
) -> NoReturn:
    status = 1
    try:
        for number in (signal.SIGCHLD, signal.SIGINT, signal.SIGIO):
            signal.signal(number, signal.SIG_DFL)
        # If `start` is killed, its end of the connection closes, and SIGIO ends this process too.
        fcntl.fcntl(connection, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(connection, fcntl.F_SETFL, os.O_ASYNC)
        if not select.select([connection], [], [], 0)[0]:
            for standard, copy in enumerate([os.open(os.devnull, os.O_RDONLY), *terminal]):
                os.dup2(copy, standard)
            os.environ.update(environment)
            execute(call, *logs)
            status = 0
    except SystemExit as stop:
        if stop.code != 1:  # which a job gives whose error is in its log
            print(stop, file=sys.stderr)
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            connection.send(bytes([status]))
        os._exit(status)
