"""The decorators for hot loops."""

import sys
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, TypeVar, cast

from numba import types
from numba.core.registry import CPUDispatcher
from numba.core.typing.templates import infer_global

from flpdesigner.solvers.compiled.callee import Callee
from flpdesigner.solvers.compiled.stored_code import StoredCode

Function = TypeVar("Function", bound=Callable)

# Sums may be reordered, so that loops use SIMD; infinity and NaN keep their meaning.
FAST_MATH = {"reassoc", "contract", "nsz", "arcp"}
_OPTIONS = {
    "nopython": True,
    "fastmath": FAST_MATH,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}

_inlined: list[Callee] = []  # numba's types hold them only weakly.


def kernel(function: Function) -> Function:
    """Compile on first use and cache. The GIL is released, and division by zero does not raise."""
    return cast(Function, _Kernel(function, _nrt=True))


def leaf_kernel(function: Function) -> Function:
    """A kernel that neither creates nor returns arrays.

    It skips reference counting, which otherwise costs more than a short loop does whenever a
    named tuple of arrays is passed.
    """
    return cast(Function, _Kernel(function, _nrt=False))


def inlined(function: Function) -> Function:
    """Compile into each kernel that calls it, under the rules of a leaf kernel.

    A call copies every array of a named tuple, which halves the speed of an annealing move.
    Inlining costs compile time instead, so it is for hot loops only.
    """
    _inlined.append(Callee(function, **_OPTIONS, _nrt=False, forceinline=True))
    infer_global(function, types.Dispatcher(_inlined[-1]))
    return function


def interpreted(function: Function) -> Function:
    """The kernel as plain Python, with all that it calls: slow, but ready before any compiling."""
    kernel_object: Any = function
    return _plain_namespace(kernel_object.py_func.__module__)[kernel_object.__name__]


@cache
def _plain_namespace(module: str) -> dict[str, Any]:
    namespace = dict(vars(sys.modules[module]))
    for name, value in namespace.items():
        if source := getattr(value, "py_func", None):
            own = source.__module__ == module
            namespace[name] = (
                FunctionType(source.__code__, namespace) if own else interpreted(value)
            )
    return namespace


class _Kernel(CPUDispatcher):
    """What Python calls. Another kernel that names it gets its `Callee`."""

    def __init__(self, function: Any, **options: bool) -> None:
        super().__init__(function, targetoptions={**_OPTIONS, **options, "nogil": True})
        self._cache = StoredCode(function)
        self._callee = Callee(function, **_OPTIONS, **options, forceinline=False)

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self._callee)
