"""Functions that only other kernels call, compiled no further than those need.

numba gives each function a wrapper for Python, optimises it and makes machine code of it, and then
does the last two again inside every caller. That is half of all the compile time.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher


class Callee(CPUDispatcher):
    def __init__(self, function: Callable, **options: object) -> None:
        options["no_cpython_wrapper"] = True
        super().__init__(function, targetoptions=options, pipeline_class=_CalleeCompiler)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Or each constant argument would get a compilation of its own.
        plain = {name: types.unliteral(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(types.unliteral, args)), plain)


class _CalleeCompiler(Compiler):
    def compile_extra(self, function: Callable) -> Any:
        self.state.library = _Unfinished(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _Unfinished(JITCodeLibrary):
    """If a later numba no longer calls this private method, compiling is only slower."""

    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()  # What callers link in.
        _set_linkage(self._shared_module, "linkonce_odr")
        _set_linkage(self._final_module, "available_externally")  # LLVM emits no code for these.


def _set_linkage(module: Any, linkage: str) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage.name in ("external", "linkonce_odr"):
            function.linkage = linkage
