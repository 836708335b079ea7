"""Compiling each function once. Like `numba_internals.py`, this uses numba's private modules.

A *part* is a function as other compiled code calls it. numba would optimize it together with all that it
calls, make machine code of that, and do both again for each caller. Here a part stops at LLVM's intermediate
code, so those steps happen once, in the kernel that Python calls. The package's parts are kept on disk, and
so the algorithms on one problem share its methods.
"""

import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

from llvmlite import binding
from numba.core import (
    boxing,
    codegen,
    compiler,
    compiler_machinery,
    datamodel,
    ir,
    lowering,
    pythonapi,
    typed_passes,
    types,
)
from numba.core.ir_utils import build_definitions

from heavytail.compiling.cache import classes_of, entry_file, folder_of, read_entry, write_entry
from heavytail.compiling.marking import is_frozen
from heavytail.runtime.fingerprint import PACKAGE

Function = Callable[..., Any]


class KernelCompiler(compiler.Compiler):
    """For a function that Python calls."""

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        replaced = {typed_passes.NativeLowering: _Lowering}
        pipeline.passes = [(replaced.get(step, step), name) for step, name in pipeline.passes]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Function) -> Any:
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        result = super().compile_extra(function)
        for environment in result._find_referenced_environments():  # a part needs its own to print
            result.codegen.set_env(environment.env_name, environment)
        return result


class PartCompiler(KernelCompiler):
    def compile_extra(self, function: Function) -> Any:
        state = self.state
        state.flags.no_compile = state.flags.no_cpython_wrapper = True
        state.library = _PartLibrary(state.targetctx.codegen(), function.__qualname__)
        file = _file(function, state.args, state.flags)
        if not (result := file and _load(file, state.library)):
            result = compiler.Compiler.compile_extra(self, function)
            state.library.finalize()
            if file and not state.library.has_dynamic_globals:
                _save(result, file)
        # numba finds a callee by its entry point, which must be some built-in function. It is never called.
        result = result._replace(entry_point=object().__sizeof__)
        state.targetctx.insert_user_function(result.entry_point, result.fndesc, [state.library])
        return result


class _Library(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        """As in numba, but for the many functions that are only declared."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class _KernelLibrary(_Library):
    def _optimize_final_module(self) -> None:
        """Nothing else calls this kernel's copies of its parts, so LLVM may drop their unused arguments."""
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = binding.Linkage.internal
        super()._optimize_final_module()


class _PartLibrary(_Library):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


def _file(function: Function, arguments: Any, flags: Any) -> Path | None:
    """None for a user's function or a frozen copy, whose module does not say all that it depends on."""
    is_ours = Path(function.__code__.co_filename).is_relative_to(PACKAGE)
    if "<" in function.__qualname__ or not is_ours or is_frozen(function.__globals__):
        return None
    folder = folder_of(function, classes_of(arguments))
    return folder and entry_file(folder, function, flags.get_mangle_string(), arguments, ".part")


def _save(result: Any, file: Path) -> None:
    result.fndesc.typemap = result.fndesc.calltypes = None  # callers do not need them
    code = result.library._get_module_for_linking().as_bitcode()
    environments = result._find_referenced_environments()
    write_entry(pickle.dumps((code, result.fndesc, result.signature, environments)), file)


def _load(file: Path, library: Any) -> Any:
    if not (stored := read_entry(file)):
        return None
    code, described, signature, environments = stored
    library._shared_module, library._finalized = binding.parse_bitcode(code), True
    return compiler.compile_result(
        library=library, fndesc=described, signature=signature, referenced_envs=environments, objectmode=False
    )


# A walker is some 400 numbers. numba would write code for each, at every call and at every use of `self`.


class _OneArgument(datamodel.models.TupleModel):
    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    def from_argument(self, builder: Any, value: Any) -> Any:
        return value


class _Uncounted(_OneArgument):
    def traverse(self, builder: Any) -> list[Any]:
        return []


def install(made_in_python: set[type]) -> dict[str, Any]:
    """Hook into numba, and return the two compilers. Other named tuples than ours are left to numba."""
    for ours in _OneArgument, _Uncounted, _Library, _KernelLibrary, _PartLibrary, _Lower:
        for name in (name for name, value in vars(ours).items() if callable(value)):
            getattr(ours.__base__, name)  # what it replaces must still be there
    stock_model = datamodel.default_manager._handlers[types.NamedTuple]
    stock_unbox = boxing.unbox_tuple

    @pythonapi.unbox(types.NamedTuple)
    def unbox(kind: Any, given: Any, unboxer: Any) -> Any:
        """The arrays of an uncounted tuple are held until the kernel returns."""
        native, builder = stock_unbox(kind, given, unboxer), unboxer.builder

        def release() -> None:
            if native.cleanup:
                native.cleanup()
            for index, inner in enumerate(kind):
                unboxer.context.nrt.decref(builder, inner, builder.extract_value(native.value, index))

        if kind.instance_class in made_in_python and unboxer.context.enable_nrt:
            return pythonapi.NativeValue(native.value, native.is_error, release)
        return native

    @datamodel.register_default(types.NamedTuple)
    def model(manager: Any, kind: Any) -> Any:
        if kind.instance_class in made_in_python:
            return _Uncounted(manager, kind)
        is_ours = kind.instance_class.__module__.startswith("heavytail.")
        return (_OneArgument if is_ours else stock_model)(manager, kind)

    return {"kernel": KernelCompiler, "part": PartCompiler}


class _Lower(lowering.Lower):
    def _find_singly_assigned_variable(self) -> None:
        """Keep an argument that never changes out of memory, unless its references are counted."""
        super()._find_singly_assigned_variable()
        if not (self.context.enable_nrt or self.generator_info):
            for name, (first, *others) in build_definitions(self.blocks).items():
                if isinstance(first, ir.Arg) and not others:
                    self._singly_assigned_vars.add(name)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name, lowering_class = "heavytail_lowering", _Lower
