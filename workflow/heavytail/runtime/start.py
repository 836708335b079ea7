"""The script that every job runs, with its `Call` on standard input and its log files as arguments.

Most jobs are only handed over, so it starts with built-in modules: `json` and `socket` double that time.
"""

import _signal  # type: ignore[import-not-found]
import _socket
import gc
import marshal
import os
import sys


def load_package() -> None:
    """Use the package that this file is in, and nothing from beside it: conda has its own libraries."""
    from importlib.util import module_from_spec, spec_from_file_location

    folder = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    spec = spec_from_file_location("heavytail", os.path.join(folder, "__init__.py"))
    assert spec and spec.loader
    sys.modules["heavytail"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["heavytail"])
    # Importing numba makes a few hundred thousand objects that never die. Searching them for garbage, during
    # the imports and again at exit, would be a good part of a short job.
    gc.set_threshold(200_000)


def hand_over(call: str, logs: list[str]) -> None:
    """Let the fork server do the job, and exit as the job does. Return if there is no such server."""
    connection = _socket.socket(_socket.AF_UNIX)
    try:
        connection.connect(os.environ["HEAVYTAIL_FORK_SERVER"])
    except (KeyError, OSError):
        return connection.close()
    terminal = b"".join(descriptor.to_bytes(4, sys.byteorder) for descriptor in (1, 2))
    connection.sendmsg([b"."], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, terminal)])
    connection.sendall(marshal.dumps([call, logs, dict(os.environ)]))
    status = connection.recv(1)
    sys.exit(status[0] if status else "heavytail: the job was killed, perhaps for lack of memory")


def main(arguments: list[str]) -> None:
    # Ctrl-C ends a job at once and without a trace. The fork server ends with Snakemake.
    _signal.signal(_signal.SIGINT, _signal.SIG_IGN if arguments[0] == "--serve" else _signal.SIG_DFL)
    if arguments[0] == "--serve":
        load_package()
        from heavytail.runtime.fork_server import serve

        return serve(int(arguments[1]))
    call = sys.stdin.read()
    hand_over(call, arguments)
    load_package()
    from heavytail.runtime.execute import execute

    execute(call, *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
    gc.freeze()
