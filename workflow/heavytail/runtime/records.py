"""What a result rests on, by content, and whether that is still so.

A job's *identity* is all that it is handed: checksums of its `code`, of each of its `settings` and `inputs`,
and of the `files` that it has opened by itself. Every output has a record in the folder `.records` beside it,
which is that identity and the places of the inputs. A run file carries the identity too.
"""

import hashlib
import json
from collections.abc import Container, Mapping
from pathlib import Path
from typing import Any

from heavytail.core.files import PathLike, atomic_write
from heavytail.runtime.checksums import checksum

Record = dict[str, Any]

UNSTEADY = "changed while it was read"  # in place of a checksum, so that no content matches


def changes(
    record: Mapping[str, Any], wanted: Mapping[str, Any] = {}, harmless: Container[str] = ()
) -> list[str]:
    """Why a result is no longer that of the study; nothing if it is. Only `harmless` settings may differ.

    Planning, resuming and collecting all ask here. `made` are the inputs that other jobs made, and `sources`
    the rest. A download among those may be deleted once it has been used.
    """
    reasons = []
    for key, now in wanted.items():
        if isinstance(now, dict) and isinstance(then := record.get(key), dict):
            names = [name for name in now | then if now.get(name) != then.get(name) and name not in harmless]
            reasons += [f"{name!r} in its {key}" for name in names]
        elif record.get(key) != now:
            reasons.append(f"its {key}")
    files = record.get("files", {}) | record.get("made", {})
    reasons += [path for path, then in files.items() if checksum(path) != then]
    reasons += [
        path for path, then in record.get("sources", {}).items() if checksum(path) not in (then, None)
    ]
    return [f"{reason} has changed" for reason in reasons]


def digest(value: Any) -> str:
    """Of anything that JSON holds. 1, 1.0, "1" and true all differ."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def record_file(output: PathLike) -> Path:
    return Path(output).parent / ".records" / f"{Path(output).name}.record"


def read_record(output: PathLike) -> Record:
    """Empty if no job has finished this file, or if the record is damaged."""
    try:
        return dict(json.loads(record_file(output).read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


def write_record(record: Record, output: PathLike) -> None:
    with atomic_write(record_file(output), durable=False) as file:
        file.write(json.dumps(record).encode())
