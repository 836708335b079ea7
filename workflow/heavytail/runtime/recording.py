"""What every job does about records: it starts from current inputs only, and notes what it rested on."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from heavytail.core.runfile import unfinished_file
from heavytail.errors import HeavytailError
from heavytail.runtime import user_code
from heavytail.runtime.checksums import checksum, stamp
from heavytail.runtime.command import Call, code_version
from heavytail.runtime.records import (
    UNSTEADY,
    Record,
    changes,
    digest,
    read_record,
    record_file,
    write_record,
)

FORCED = "forced"  # the record of an output whose job is to keep nothing

# These are made anew if they are damaged or replaced. A table or figure that the user has edited stays.
_STORED = (".npz", ".graph", ".sigma", ".json")
_ORIGIN = ("source", "sha256", "format", "inputs", "self_loops", "repeated_arcs", "recorded_arcs")


@contextmanager
def recorded(call: Call) -> Iterator[Record]:
    """Around a job's work, which gets the job's identity. A download leaves no record."""
    if not call.record:
        yield {}
        return
    named = {name: [files] if isinstance(files, str) else files for name, files in call.input.items()}
    records = {file: read_record(file) for files in named.values() for file in files}
    outputs = list(map(Path, call.output.values()))
    _check(call, {} if call.by_dates else records)
    for output in outputs:
        if read_record(output).get(FORCED):
            output.unlink(missing_ok=True)
            unfinished_file(output).unlink(missing_ok=True)
        record_file(output).unlink(missing_ok=True)
    before = {file: (_stamp(file), checksum(file)) for file in records}
    contents = {file: _content(file, bool(records[file])) or before[file][1] for file in records}
    inputs = {name: digest([contents[file] for file in files]) for name, files in named.items()}
    yield {"code": call.record["code"], "settings": call.record["settings"], "inputs": inputs}
    read = {file: sha if _stamp(file) == then else UNSTEADY for file, (then, sha) in before.items()}
    made = {file: read[file] for file in read if records[file]}
    sources = {file: read[file] for file in read if not records[file]}
    record = {**call.record, "inputs": inputs, "files": user_code.files_read(), "sources": sources}
    for output in outputs:
        itself = {str(output): checksum(output)} if output.suffix in _STORED else {}
        write_record(record | {"made": made | itself}, output)


def _content(file: str, is_made: bool) -> str | None:
    """Of a prepared file, all but its account of where the data came from."""
    if not (is_made and file.endswith((".graph", ".sigma"))):
        return None
    with open(file, "rb") as stream:
        stream.readline()
        header = json.loads(stream.readline())
    info = {key: value for key, value in header["info"].items() if key not in _ORIGIN}
    return digest([header["arrays"], header["crc32"][0], info])


def _check(call: Call, records: dict[str, Any]) -> None:
    if code_version(call.modules, call.reads) != call.record["code"]:
        raise HeavytailError("heavytail's own code has changed since this study was started. Run it again.")
    for file, record in records.items():
        if reasons := changes(record):
            raise HeavytailError(
                f"{reasons[0]} since {file} was made from it. Run again; only what rests on it is repeated."
            )


def _stamp(file: str) -> str | None:
    return stamp(os.stat(file)) if os.path.exists(file) else None
