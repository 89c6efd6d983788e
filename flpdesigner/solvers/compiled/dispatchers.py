"""Subclasses of numba's dispatcher, the object that compiles a function and calls its code.

numba gives each function a wrapper for Python, optimises it and makes machine code of it, and then
does the last two again inside every caller. That is half of all the compile time, so here a
function that a kernel calls is compiled no further than its caller needs.
"""

import operator
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.core.typing.templates import infer_global

from flpdesigner.solvers.compiled.stored_code import StoredCode

_OPTIONS = {"nopython": True, "no_cfunc_wrapper": True}

_inlined: list["_Callee"] = []  # numba's types hold them only weakly.


def check_numba() -> None:
    """Raise AttributeError or TypeError now, not in the middle of a search, if numba differs."""
    operator.attrgetter("get_call_template", "_numba_type_")(CPUDispatcher)
    operator.attrgetter("compile_extra")(Compiler)
    operator.attrgetter("unliteral", "Dispatcher")(types)
    _Callee(check_numba).targetctx.codegen().magic_tuple()


def inline(function: Callable, **options: object) -> None:
    """Let kernels call the plain function, and compile its body into each of them."""
    _inlined.append(_Callee(function, **options, _nrt=False, forceinline=True))
    infer_global(function, types.Dispatcher(_inlined[-1]))


class Kernel(CPUDispatcher):
    """The dispatcher that Python calls. Another kernel that names it gets a `_Callee` instead."""

    def __init__(self, function: Any, **options: object) -> None:
        super().__init__(function, targetoptions={**_OPTIONS, **options, "nogil": True})
        self._cache = StoredCode(function)
        self._callee = _Callee(function, **options, forceinline=False)

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self._callee)


class _Callee(CPUDispatcher):
    """The dispatcher that other kernels call: it has no Python wrapper and no machine code."""

    def __init__(self, function: Callable, **options: object) -> None:
        options = {**_OPTIONS, **options, "no_cpython_wrapper": True}
        super().__init__(function, targetoptions=options, pipeline_class=_CalleeCompiler)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Or each constant argument would get a compilation of its own.
        plain = {name: types.unliteral(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(types.unliteral, args)), plain)


class _CalleeCompiler(Compiler):
    """numba's compiler, writing into an `_UnoptimisedLibrary`."""

    def compile_extra(self, function: Callable) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = _UnoptimisedLibrary(codegen, function.__qualname__)
        return super().compile_extra(function)


class _UnoptimisedLibrary(JITCodeLibrary):
    """LLVM code for callers to link in, which is neither optimised nor turned into machine code."""

    # If a later numba no longer calls this private method, compiling is only slower.
    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()  # What callers link in.
        _set_linkage(self._shared_module, "linkonce_odr")
        _set_linkage(self._final_module, "available_externally")  # LLVM emits no code for these.


def _set_linkage(module: Any, linkage: str) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage.name in ("external", "linkonce_odr"):
            function.linkage = linkage
