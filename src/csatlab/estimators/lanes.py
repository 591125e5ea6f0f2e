"""Arithmetic on a few adjacent numbers at once, for use inside compiled kernels.

LLVM vectorises only long loops, and a mixture has few components. These compile to one load,
operation and store each. They check no bounds.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from csatlab.arrays import Floats
from csatlab.estimators.compiled import compiled, inlined

LANES = 8
_GROUP = 2 * LANES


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


def _dot_of_groups(context: Any, a: Any, b: Any) -> Any:
    """The dot product over the whole groups of _GROUP numbers, summed in a fixed order."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.DoubleType(), _GROUP)
        arrays = [
            context.make_array(t)(context, builder, v)
            for t, v in zip(signature.args, arguments, strict=True)
        ]
        total = cgutils.alloca_once_value(builder, vector(None))
        size = arrays[0].nitems.type(_GROUP)
        with cgutils.for_range(builder, builder.sdiv(arrays[0].nitems, size)) as loop:
            places = (builder.gep(array.data, [builder.mul(loop.index, size)]) for array in arrays)
            groups = (
                builder.load(builder.bitcast(p, vector.as_pointer()), align=8, typ=vector)
                for p in places
            )
            builder.store(builder.fadd(builder.load(total), builder.fmul(*groups)), total)
        sums, width = builder.load(total), _GROUP
        while width := width // 2:
            picks = (
                ir.VectorType(ir.IntType(32), width)([*range(k, k + width)]) for k in (0, width)
            )
            sums = builder.fadd(*(builder.shuffle_vector(sums, sums, pick) for pick in picks))
        return builder.extract_element(sums, ir.IntType(32)(0))

    contiguous = all(array.layout == "C" and array.dtype == types.float64 for array in (a, b))
    return (types.float64(a, b), generate) if contiguous else None


_grouped_dot = intrinsic(_dot_of_groups)


@inlined
def dot(a: Floats, b: Floats) -> float:
    """Over the length of `a`. LLVM may not vectorise a sum itself, since that reorders it."""
    total = _grouped_dot(a, b)
    for i in range(len(a) - len(a) % _GROUP, len(a)):
        total += a[i] * b[i]
    return total


@compiled
def aligned_zeros(rows: int, width: int) -> Floats:
    """With a width that is a multiple of LANES, no group of lanes straddles two cache lines."""
    flat = np.zeros(rows * width + LANES)
    first = -np.int64(flat.ctypes.data // 8) % LANES
    return flat[first : first + rows * width].reshape((rows, width))
