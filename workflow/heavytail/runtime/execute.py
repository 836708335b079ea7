"""Carrying out a `Call`."""

import json
from importlib import import_module
from types import SimpleNamespace

from heavytail.runtime.command import Call
from heavytail.runtime.imports import import_modules
from heavytail.runtime.job import Job
from heavytail.runtime.log import logged
from heavytail.runtime.recording import recorded


def execute(text: str, log: str, benchmark: str | None = None) -> None:
    call = Call(**json.loads(text))
    module, _, name = call.function.partition(":")
    parts = call.input, call.output, call.params, call.wildcards
    with logged(log, benchmark), recorded(call) as identity:
        import_modules(call.modules)
        job = Job._make([*(SimpleNamespace(**part) for part in parts), call.threads, identity])
        getattr(import_module(f"heavytail.{module}"), name)(job)
