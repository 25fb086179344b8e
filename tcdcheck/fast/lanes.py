"""Operations on all the points of a leaf at once, as LLVM vectors, which it maps to whatever the processor has.

Left to itself, the compiler does not vectorise loops this short. Arrays here are flat, contiguous float64, and a
leaf holds `LANES` values of one objective, then `LANES` of the next. A strip is laid out likewise.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 32
STRIP = 16  # the lanes for all pairs: so few that the sums stay in registers, and a strip's distances in the cache
_DOUBLE, _INDEX, _LANE = ir.DoubleType(), ir.IntType(64), ir.IntType(32)


class _Code:
    """A builder with the few vector operations that are needed."""

    def __init__(self, builder: Any, lanes: int) -> None:
        self.b, self.lanes, self.vector = builder, lanes, ir.VectorType(_DOUBLE, lanes)
        self.infinite = ir.Constant(self.vector, [float("inf")] * lanes)

    def at(self, data: Any, offset: Any) -> Any:
        return self.b.bitcast(self.b.gep(data, [offset]), self.vector.as_pointer())

    def load(self, data: Any, offset: Any, objective: Any = None) -> Any:
        if objective is not None:
            offset = self.b.add(offset, self.b.mul(objective, _INDEX(self.lanes)))
        return self.b.load(self.at(data, offset), align=8)

    def shuffle(self, vector: Any, lanes: range | list[int]) -> Any:
        return self.b.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_LANE, len(lanes)), list(lanes)))

    def spread(self, value: Any) -> Any:
        return self.shuffle(
            self.b.insert_element(ir.Constant(self.vector, ir.Undefined), value, _LANE(0)), [0] * self.lanes
        )

    def entry(self, data: Any, index: Any) -> Any:
        return self.spread(self.b.load(self.b.gep(data, [index])))

    def call(self, name: str, *arguments: Any) -> Any:
        kind = ir.FunctionType(self.vector, [self.vector] * len(arguments))
        return self.b.call(
            cgutils.get_or_insert_function(self.b.module, kind, f"llvm.{name}.v{self.lanes}f64"), arguments
        )

    def add_l1(self, total: Any, points: Any, base: Any, x: Any, weights: Any, m: Any) -> None:
        with cgutils.for_range(self.b, m) as loop:
            gap = self.call("fabs", self.b.fsub(self.load(points, base, loop.index), self.entry(x, loop.index)))
            self.b.store(self.call("fmuladd", gap, self.entry(weights, loop.index), self.b.load(total)), total)

    def least(self, vector: Any) -> Any:
        while (half := vector.type.count // 2) > 0:
            low, high = self.shuffle(vector, range(half)), self.shuffle(vector, range(half, 2 * half))
            vector = self.b.select(self.b.fcmp_ordered("<", low, high), low, high)
        return self.b.extract_element(vector, _LANE(0))

    def bits(self, mask: Any) -> Any:
        return self.b.zext(self.b.bitcast(mask, ir.IntType(self.lanes)), _INDEX)

    def earlier(self, keys: Any, base: Any, key: Any, rows: Any, start: Any, row: Any) -> Any:
        theirs, own = self.load(keys, base), self.spread(key)
        lower_row = self.b.fcmp_ordered("<", self.load(rows, start), self.spread(row))
        tie = self.b.and_(self.b.fcmp_ordered("==", theirs, own), lower_row)
        return self.b.or_(self.b.fcmp_ordered(">", theirs, own), tie)


def _operation(result: Any, lanes: int = LANES) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Makes an intrinsic with one tuple of arguments out of `emit(code, *arguments)`. Arrays arrive as pointers."""

    def decorate(emit: Callable[..., Any]) -> Callable[..., Any]:
        def typed(typing_context: Any, arguments: Any) -> Any:
            def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
                plain = [
                    context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
                    for kind, value in zip(arguments, cgutils.unpack_tuple(builder, values[0]))
                ]
                return emit(_Code(builder, lanes), *plain)

            return result(arguments), generate

        typed.__name__ = emit.__name__
        operation: Callable[..., Any] = intrinsic(typed)
        return operation

    return decorate


@_operation(types.float64)
def measure(
    code: _Code, points: Any, base: Any, x: Any, weights: Any, m: Any, absent: Any, start: Any, out: Any
) -> Any:
    """Writes `absent` plus the weighted L1 distance from x to `out`, and gives the least of those."""
    total = cgutils.alloca_once_value(code.b, code.load(absent, start))
    code.add_l1(total, points, base, x, weights, m)
    code.b.store(code.b.load(total), code.at(out, _INDEX(0)), align=8)
    return code.least(code.b.load(total))


@_operation(types.float64)
def least_earlier(code: _Code, distances: Any, *order: Any) -> Any:
    """The least of `distances` among the points with a larger key, or the same key and a lower row."""
    return code.least(code.b.select(code.earlier(*order), code.load(distances, _INDEX(0)), code.infinite))


@_operation(types.int64, STRIP)
def least_before(code: _Code, distances: Any, order: Any, start: Any, count: Any, first: Any, out: Any) -> Any:
    """`distances` has a strip's distances from each row, and the strip has the rows from `first` on.

    Goes along `count` rows of `order`, and gives each row of the strip its least distance from those before it.
    """
    b = code.b
    least = cgutils.alloca_once_value(b, code.infinite)
    with cgutils.for_range(b, count) as loop:
        row, so_far = b.load(b.gep(order, [b.add(start, loop.index)])), b.load(least)
        with b.if_then(b.icmp_unsigned("<", lane := b.sub(row, first), _INDEX(STRIP))):
            b.store(b.extract_element(so_far, lane), b.gep(out, [lane]))
        theirs = code.load(distances, _INDEX(0), row)
        b.store(b.select(b.fcmp_ordered("<", so_far, theirs), so_far, theirs), least)
    return _INDEX(0)


@_operation(types.int64, STRIP)
def measure_all(code: _Code, strip: Any, points: Any, count: Any, weights: Any, m: Any, out: Any) -> Any:
    """Writes a strip's weighted L1 distances from each of `count` points, which are stored row by row."""
    b = code.b
    total = cgutils.alloca_once(b, code.vector)
    with cgutils.for_range(b, count) as row:
        b.store(ir.Constant(code.vector, None), total)
        code.add_l1(total, strip, _INDEX(0), b.gep(points, [b.mul(row.index, m)]), weights, m)
        b.store(b.load(total), code.at(out, b.mul(row.index, _INDEX(STRIP))), align=8)
    return _INDEX(0)


@_operation(types.int64)
def earlier_lane(code: _Code, distances: Any, distance: Any, *order: Any) -> Any:
    """The first lane that is earlier, as above, and has this distance."""
    equal = code.b.fcmp_ordered("==", code.load(distances, _INDEX(0)), code.spread(distance))
    return code.b.cttz(code.bits(code.b.and_(equal, code.earlier(*order))), ir.IntType(1)(0))


@_operation(types.float64)
def least_dominating(code: _Code, keys: Any, base: Any, x: Any, m: Any, values: Any, start: Any) -> Any:
    """The least of `values` among the points that are at least x in every objective."""
    lead = cgutils.alloca_once_value(code.b, code.infinite)
    with cgutils.for_range(code.b, m) as loop:
        gap, so_far = code.b.fsub(code.load(keys, base, loop.index), code.entry(x, loop.index)), code.b.load(lead)
        code.b.store(code.b.select(code.b.fcmp_ordered("<", gap, so_far), gap, so_far), lead)
    dominates = code.b.fcmp_ordered(">=", code.b.load(lead), code.spread(_DOUBLE(0)))
    return code.least(code.b.select(dominates, code.load(values, start), code.infinite))


@_operation(types.int64)
def intersect(code: _Code, sets: Any, start: Any, other: Any, words: Any, fill: Any) -> Any:
    """For sets of bits in int64, four words at a time: one of `sets`, with the bits of `fill` added, meets `other`."""
    b, four = code.b, ir.VectorType(_INDEX, 4)
    added = code.shuffle(b.insert_element(ir.Constant(four, ir.Undefined), fill, _LANE(0)), [0] * 4)
    with cgutils.for_range_slice(b, _INDEX(0), words, _INDEX(4)) as (word, _):
        own, theirs = (
            b.bitcast(b.gep(*at), four.as_pointer()) for at in ((sets, [b.add(start, word)]), (other, [word]))
        )
        b.store(b.and_(b.or_(b.load(own, align=8), added), b.load(theirs, align=8)), own, align=8)
    return _INDEX(0)


@_operation(types.int64)
def move(code: _Code, values: Any, source: Any, target: Any, count: Any) -> Any:
    """Copies `count` values within one array. The two ranges may overlap."""
    cgutils.raw_memmove(code.b, code.b.gep(values, [target]), code.b.gep(values, [source]), count, 8)
    return _INDEX(0)


@_operation(types.int64)
def count_at_least(code: _Code, values: Any, start: Any, count: Any, stride: Any, bound: Any) -> Any:
    """Binary search in one or more descending values. Unless told, LLVM gives it branches, which are mispredicted."""
    b = code.b

    def reaches(place: Any) -> Any:
        return b.fcmp_ordered(">=", b.load(b.gep(values, [b.add(start, b.mul(place, stride))])), bound)

    low, left = cgutils.alloca_once_value(b, _INDEX(0)), cgutils.alloca_once_value(b, count)
    halvings = b.sub(_INDEX(64), b.ctlz(b.sub(count, _INDEX(1)), ir.IntType(1)(0)))
    with cgutils.for_range(b, halvings):
        half = b.lshr(b.load(left), _INDEX(1))
        middle = b.add(b.load(low), half)
        chosen = b.select(reaches(middle), middle, b.load(low))
        chosen.set_metadata("unpredictable", b.module.add_metadata([]))
        b.store(chosen, low)
        b.store(b.sub(b.load(left), half), left)
    return b.add(b.load(low), b.zext(reaches(b.load(low)), _INDEX))
