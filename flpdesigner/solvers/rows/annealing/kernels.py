"""The annealer, compiled from the same source that also runs as plain Python."""

import inspect

from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.rows import pushing
from flpdesigner.solvers.rows.annealing import metropolis, moves

for _module in (pushing, moves, metropolis):
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            inlined(_function)

compiled_anneal = leaf_kernel(metropolis.anneal)
