"""Letting Ctrl-C end a compiled run. Python's own handler would wait until the kernel returns."""

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding, ir

PRESSES_TO_KILL = 3  # for code that never asks whether its run goes on

_shared = np.zeros(2, np.int64)  # with the handler: the address of the run's limit, and the count of presses
_set_handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(
    ("PyOS_setsig", ctypes.pythonapi)
)


@contextmanager
def ended_by_interrupt(limit: np.ndarray) -> Iterator[None]:
    """Meanwhile, Ctrl-C sets `limit[0]` to 0, and then raises `KeyboardInterrupt` as usual."""
    is_main = threading.current_thread() is threading.main_thread()
    if _shared[0] or not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    handler = _handler().get_function_address("handle")
    _shared[:] = limit.ctypes.data, 0
    former = _set_handler(signal.SIGINT, handler)
    try:
        yield
    finally:
        try:
            _set_handler(signal.SIGINT, former)
        finally:
            _shared[0] = 0
        if _shared[1]:  # numba or the user's code may have turned it into another exception
            raise KeyboardInterrupt from None


@cache
def _handler() -> Any:
    """In machine code, since no Python can run beside a kernel."""
    word, number, module = ir.IntType(64), ir.IntType(32), ir.Module()
    handle = ir.Function(module, ir.FunctionType(ir.VoidType(), [number]), "handle")
    builder = ir.IRBuilder(handle.append_basic_block())

    def call(name: str, *arguments: Any) -> None:
        address = ctypes.cast(getattr(ctypes.pythonapi, name), ctypes.c_void_p).value
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        builder.call(builder.inttoptr(word(address), kind.as_pointer()), arguments)

    limit, presses = (builder.inttoptr(word(_shared[at:].ctypes.data), word.as_pointer()) for at in (0, 1))
    builder.store(word(0), builder.inttoptr(builder.load(limit), word.as_pointer()))
    builder.store(count := builder.add(builder.load(presses), word(1)), presses)
    with builder.if_then(builder.icmp_signed(">=", count, word(PRESSES_TO_KILL - 1))):
        call("PyOS_setsig", handle.args[0], word(signal.SIG_DFL.value))
    call("PyErr_SetInterrupt")
    builder.ret_void()
    binding.initialize_native_target()  # numba has not, if compiling is turned off
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_default_triple().create_target_machine()
    engine = binding.create_mcjit_compiler(binding.parse_assembly(str(module)), machine)
    engine.finalize_object()
    return engine
