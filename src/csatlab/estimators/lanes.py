"""Arithmetic on a few adjacent numbers at once, for use inside compiled kernels.

LLVM vectorises only long loops, and a mixture has few components. These compile to one load,
operation and store each. They check no bounds.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from csatlab.arrays import Floats
from csatlab.estimators.compiled import compiled

LANES = 8


def _in_place(instruction: str) -> Any:
    """A function (target, i, source, j) that combines LANES numbers of two contiguous arrays.

    i and j are flat positions.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.DoubleType(), LANES)
        places = []
        for k in (0, 2):
            data = context.make_array(signature.args[k])(context, builder, arguments[k]).data
            places.append(
                builder.bitcast(builder.gep(data, [arguments[k + 1]]), vector.as_pointer())
            )
        operands = [builder.load(place, align=8, typ=vector) for place in places]
        builder.store(getattr(builder, instruction)(*operands), places[0], align=8)

    def typed(context: Any, target: Any, i: Any, source: Any, j: Any) -> Any:
        if all(array.layout == "C" and array.dtype == types.float64 for array in (target, source)):
            return types.void(target, types.intp, source, types.intp), generate
        return None

    return intrinsic(typed)


multiply_lanes, add_lanes = _in_place("fmul"), _in_place("fadd")


@compiled
def aligned_zeros(rows: int, width: int) -> Floats:
    """With a width that is a multiple of LANES, no group of lanes straddles two cache lines."""
    flat = np.zeros(rows * width + LANES)
    first = -np.int64(flat.ctypes.data // 8) % LANES
    return flat[first : first + rows * width].reshape((rows, width))
