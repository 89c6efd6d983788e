"""The one step of every shortest-path loop, on whole SIMD registers.

The compiler leaves such short rows scalar, since it cannot tell that they do not overlap.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from flpdesigner.solvers.compiled.kernel import inlined

Singles = NDArray[np.float32]
LANES = 16


def padded(count: int) -> int:
    return -(-count // LANES) * LANES


@inlined
def relax(shortest: Singles, onward: Singles, there: float, count: int) -> None:
    """shortest = min(shortest, there + onward), for `count` entries of two padded rows."""
    for block in range(0, count, LANES):
        _relax_block(shortest, onward, np.float32(there), block)


@intrinsic
def _relax_block(_typing: Any, shortest: Any, onward: Any, there: Any, block: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        register = ir.VectorType(ir.FloatType(), LANES)

        def address(k: int) -> Any:
            row = context.make_array(signature.args[k])(context, builder, values[k])
            return builder.bitcast(builder.gep(row.data, [values[3]]), register.as_pointer())

        added = register(ir.Undefined)
        for lane in range(LANES):
            added = builder.insert_element(added, values[2], ir.IntType(32)(lane))
        old = builder.load(address(0), align=4)
        new = builder.fadd(builder.load(address(1), align=4), added)
        least = builder.select(builder.fcmp_ordered("<", new, old), new, old)
        builder.store(least, address(0), align=4)

    return types.void(shortest, onward, there, block), generate
