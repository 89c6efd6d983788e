"""The decorator for the small parts of a kernel."""

from numba.extending import register_jitable

from flpdesigner.solvers.compiled.kernel import Function


def inlined(function: Function) -> Function:
    """Let leaf kernels call a function, which itself stays plain Python.

    Its code is copied into the caller, since passing a tuple of many arrays costs more than a
    short function does.
    """
    return register_jitable(forceinline=True, error_model="numpy", _nrt=False)(function)
