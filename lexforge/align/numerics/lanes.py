"""Sixteen numbers at a time, for compiled loops.

A sentence is so short that a loop which the compiler vectorises by itself spends most of its time
getting ready and on the remainder. These loops work on whole padded vectors instead, and LLVM fits
them to any processor. Nothing here checks bounds: see `padded`.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from lexforge.align.numerics.arrays import Floats

LANES = 16
BLOCK = 8  # the side of the square that `transpose_block` turns

_FLOAT, _INT, _LONG = ir.FloatType(), ir.IntType(32), ir.IntType(64)
_VECTOR = ir.VectorType(_FLOAT, LANES)


def padded(values: Floats) -> Floats:
    """A copy with room for a vector that starts at the last value."""
    return np.concatenate((values, np.zeros(LANES, np.float32)), dtype=np.float32)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


_lanes = _Lanes("Lanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _picked(builder: Any, first: Any, second: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(_INT, len(lanes))(lanes))


def _repeated(builder: Any, value: Any) -> Any:
    one = builder.insert_element(ir.VectorType(value.type, 1)(ir.Undefined), value, _INT(0))
    return _picked(builder, one, one, [0] * LANES)


def _as_lanes(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _lanes:
        return value
    return _repeated(builder, context.cast(builder, value, kind, types.float32))


def _address(context: Any, builder: Any, kind: Any, place: Any, vector: Any) -> Any:
    """Of a vector, where `place` begins with an array and an index."""
    array, at, *_ = place
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), vector.as_pointer())


def _define(function: Any, instruction: str) -> None:
    """Let an operator take a vector on its left, and a vector or a number on its right."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        right = _as_lanes(context, builder, signature.args[1], values[1])
        return getattr(builder, instruction)(values[0], right, flags=("contract",))

    type_callable(function)(lambda _: lambda left, right: _lanes if left == _lanes else None)
    lower_builtin(function, _Lanes, types.Any)(lower)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")

_operation: Any = intrinsic


@_operation
def splat(_: Any, value: Any) -> Any:
    """One number in every lane."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_lanes(context, builder, value, values[0])

    return _lanes(value), lower


@_operation
def load(_: Any, array: Any, at: Any) -> Any:
    """The values of a contiguous float32 array from `at` on."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, values, _VECTOR), align=4)

    return (_lanes(array, types.int64), lower) if array.dtype == types.float32 else None


@_operation
def store(_: Any, array: Any, at: Any, vector: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, array, values, _VECTOR), align=4)

    return (types.void(array, types.int64, _lanes), lower) if array.dtype == types.float32 else None


@_operation
def add_whole(_: Any, array: Any, at: Any, vector: Any) -> Any:
    """Add the lanes' whole parts, each below 2**31, to an int64 array from `at` on."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        longs = ir.VectorType(_LONG, LANES)
        place = _address(context, builder, array, values, longs)
        whole = builder.sext(builder.fptosi(values[2], ir.VectorType(_INT, LANES)), longs)
        builder.store(builder.add(builder.load(place, align=8), whole), place, align=8)

    return (types.void(array, types.int64, _lanes), lower) if array.dtype == types.int64 else None


@_operation
def spliced(_: Any, vector: Any, count: Any, rest: Any) -> Any:
    """The first `count` lanes of a vector, and then those of `rest`, which may be a number."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        numbers = ir.VectorType(_INT, LANES)(list(range(LANES)))
        early = builder.icmp_signed("<", numbers, _repeated(builder, values[1]))
        return builder.select(early, values[0], _as_lanes(context, builder, rest, values[2]))

    return _lanes(_lanes, types.int32, rest), lower


@_operation
def positive(_: Any, vector: Any) -> Any:
    """Zero in place of each negative lane."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        zero = _VECTOR([0.0] * LANES)
        return builder.select(builder.fcmp_ordered(">", values[0], zero), values[0], zero)

    return _lanes(_lanes), lower


@_operation
def lane(_: Any, vector: Any, number: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return types.float32(_lanes, types.int32), lower


@_operation
def summed(_: Any, vector: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        [left] = values
        while (size := left.type.count) > 1:
            halves = range(size // 2), range(size // 2, size)
            left = builder.fadd(*(_picked(builder, left, left, list(half)) for half in halves))
        return builder.extract_element(left, _INT(0))

    return types.float32(_lanes), lower


@_operation
def transpose_block(
    _: Any, source: Any, start: Any, pitch: Any, target: Any, at: Any, target_pitch: Any
) -> Any:
    """Copy a square of a matrix whose rows are `pitch` apart to another, rows as columns."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def places(kind: Any, array: Any, first: Any, step: Any) -> list[Any]:
            offsets = (builder.add(first, builder.mul(step, _LONG(k))) for k in range(BLOCK))
            row = ir.VectorType(_FLOAT, BLOCK)
            return [_address(context, builder, kind, (array, offset), row) for offset in offsets]

        rows = [builder.load(place, align=4) for place in places(source, *values[:3])]
        for bit in (1, 2, 4):  # swap this bit of the row's number with that of the column's
            upper = [BLOCK + k - bit if k & bit else k for k in range(BLOCK)]
            lower = [BLOCK + k if k & bit else k + bit for k in range(BLOCK)]
            rows = [
                _picked(builder, rows[k & ~bit], rows[k | bit], lower if k & bit else upper)
                for k in range(BLOCK)
            ]
        for row, place in zip(rows, places(target, *values[3:]), strict=True):
            builder.store(row, place, align=4)

    whole = types.int64
    return types.void(source, whole, whole, target, whole, whole), lower


@_operation
def bit_count(_: Any, bits: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(_LONG, [_LONG])
        return builder.call(get_or_insert_function(builder.module, kind, "llvm.ctpop.i64"), values)

    return types.int64(types.int64), lower


@_operation
def prefetch(_: Any, array: Any, at: Any) -> Any:
    """Start fetching the two cache lines from `at` on, which may lie past the array's end."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place = _address(context, builder, array, values, ir.IntType(8))
        kind = ir.FunctionType(ir.VoidType(), [place.type, _INT, _INT, _INT])
        function = get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in (0, 64):
            builder.call(function, [builder.gep(place, [_INT(offset)]), *map(_INT, (0, 3, 1))])

    return types.void(array, types.int64), lower
