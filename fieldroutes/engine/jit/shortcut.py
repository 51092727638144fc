"""An optional shorter way through numba's compiler. All use of numba's internals is here.

numba optimises every function together with all that it calls and makes machine code of it, and
then does so again for each caller. A part is only ever run inside its kernel, so here it stops at
LLVM's IR. `self_test.py` decides whether this module is used.
"""

from __future__ import annotations

from typing import Any

import numba
from llvmlite import binding as llvm
from numba import types
from numba.core import untyped_passes as untyped
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.datamodel import models
from numba.extending import register_model

# They serve syntax that parts do not use, and each copies or walks the whole function.
_NEEDLESS_PASSES = (
    untyped.WithLifting,
    untyped.RewriteSemanticConstants,
    untyped.DeadBranchPrune,
    untyped.FindLiterallyCalls,
    untyped.LiteralUnroll,
    untyped.LiteralPropagationSubPipelinePass,
)


class _NoMachineCode:
    """The real code generator, except that there is no loaded code to give an environment."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, _name: str, _environment: Any) -> None:
        return


class _PartLibrary(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _NoMachineCode(self._codegen)

    def add_ir_module(self, module: Any) -> None:
        # Left to itself, LLVM copies parts into every caller and takes a minute over the result.
        for function in module.functions:
            if function.blocks and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        return

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        self._ensure_finalized()
        return 0


class _LeanLibrary(JITCodeLibrary):
    """One optimisation in place of two: the first only serves to prune reference counts."""

    def _optimize_final_module(self) -> None:
        options = llvm.create_pipeline_tuning_options(speed_level=2)
        options.loop_unrolling = options.loop_interleaving = options.slp_vectorization = False
        builder = llvm.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)


class _Compiler(CompilerBase):
    library: Any

    def define_pipelines(self) -> list[Any]:
        state = self.state
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        pipeline = DefaultPassBuilder.define_nopython_pipeline(state)
        pipeline.passes = [entry for entry in pipeline.passes if entry[0] not in _NEEDLESS_PASSES]
        pipeline.finalize()
        return [pipeline]


class _PartCompiler(_Compiler):
    library = _PartLibrary


class _LeanCompiler(_Compiler):
    library = _LeanLibrary


class _BriefRecord(types.Record):
    """numba spells out a type at every use of it; the kernel's state runs to pages."""

    def __repr__(self) -> str:
        return "State"

    __str__ = __repr__


register_model(_BriefRecord)(models.RecordModel)
KERNEL_OPTIONS = {"pipeline_class": _LeanCompiler, "_nrt": False, "no_cfunc_wrapper": True}


def briefly_named(dtype: Any) -> Any:
    plain = numba.from_dtype(dtype)
    fields = [(name, {"type": f.type, "offset": f.offset}) for name, f in plain.fields.items()]
    return _BriefRecord(fields, plain.size, True)


def njit_part(function: Any, **options: Any) -> Any:
    options |= KERNEL_OPTIONS | {"pipeline_class": _PartCompiler, "no_cpython_wrapper": True}
    dispatcher = numba.njit(function, **options)
    resolve = dispatcher.get_call_template
    # One compilation serves every narrow integer and literal that a caller passes.
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(_widen, args)), kws)
    return dispatcher


def _widen(argument: Any) -> Any:
    argument = types.unliteral(argument)
    narrow = isinstance(argument, types.Integer) and argument.bitwidth < 64
    return types.int64 if narrow else argument
