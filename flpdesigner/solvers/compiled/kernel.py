"""The decorator for hot loops."""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.extending import register_jitable

from flpdesigner.solvers.compiled.cache import cache_folder

Function = TypeVar("Function", bound=Callable)

# Sums may be reordered, so that loops use SIMD; infinity and NaN keep their meaning.
FAST_MATH = {"reassoc", "contract", "nsz", "arcp"}


def kernel(function: Function) -> Function:
    """Compile on first use and cache. The GIL is released, and division by zero does not raise."""
    return _compile(function)


def leaf_kernel(function: Function) -> Function:
    """A kernel that neither creates nor returns arrays.

    It skips reference counting, which otherwise costs more than a short loop does whenever a
    named tuple of arrays is passed.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile into each kernel that calls it, under the rules of a leaf kernel.

    A call copies every array of a named tuple, which halves the speed of an annealing move.
    Inlining costs compile time instead, so it is for hot loops only.
    """
    jit = register_jitable(_nrt=False, forceinline=True, fastmath=FAST_MATH, error_model="numpy")
    return cast(Function, jit(function))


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


class _Locator:
    """Tells numba our folder. Its own setting for that is global, and threads would race on it."""

    def __init__(self, function: FunctionType) -> None:
        self._function, self._py_file = function, function.__code__.co_filename

    @classmethod
    def from_function(cls, function: FunctionType, _source: str) -> "_Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(cache_folder(self._function.__module__))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> int:
        return 0  # The folder's name already stands for the source.

    def get_disambiguator(self) -> str:
        return str(self._function.__code__.co_firstlineno)


class _CacheFiles(CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(FunctionCache):
    _impl_class = _CacheFiles


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(
        nogil=True, fastmath=FAST_MATH, error_model="numpy", no_cfunc_wrapper=True, **options
    )(function)
    if cache_folder(function.__module__):
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)
