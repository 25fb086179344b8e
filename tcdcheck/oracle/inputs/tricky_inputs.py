"""Small inputs, each chosen for something that implementations get wrong. All maximise."""

from tcdcheck.reference.inputs import Number, Vector


def _line(n: int, *ones: int) -> tuple[Vector, ...]:
    return tuple((k, n - k) for k in ones)


FRONTS: dict[str, tuple[Vector, ...]] = {
    "one-point": ((1, 2),),
    "one-objective": ((3,), (3,), (3,)),
    "two-points": ((0, 1), (1, 0)),
    "two-copies": ((1, 1), (1, 1)),
    "three-points": _line(2, 1, 0, 2),
    "inner-copies": _line(2, 0, 1, 1, 2),
    "extreme-copies": _line(3, 0, 3, 1, 3, 0),
    "unequal-ranges": ((3, 200), (0, 800), (4, 0), (1, 600)),
    "negative-values": ((-1, -7), (-8, 2), (3, -9), (-5, -1), (-2, -6)),
    "all-negative": ((-3, -1), (-1, -5), (-2, -2)),
    "tiny-values": tuple((a * 2.0**-20, b * 2.0**-20) for a, b in _line(4, 0, 1, 3, 4)),
    "large-integers": ((0, 2**40), (2**31, 2**39), (2**32, 2**33), (2**34, 0)),
    "nearly-copies": ((0, 1), (1, 0), (0.5, 0.5), (0.5 + 2.0**-30, 0.5 - 2.0**-30)),
    "tiny-range": tuple((a * 2.0**-60, b) for a, b in _line(4, 0, 1, 3, 4)),
    "all-but-copies": tuple((a * 2.0**-42, b * 2.0**-42) for a, b in _line(2**42, 0, 2**41, 2**41 + 1, 2**42)),
    "large-offset": tuple((10**9 + a, 10**9 + b) for a, b in _line(2, 1, 0, 2)),
    "signed-zeros": ((0.0, -0.0), (-0.0, 0.0), (-1, 1), (1, -1)),
    "one-hash": ((-1, -2), (-2, -1), (-5, 2), (2, -5)),
    "thirds": _line(3, 0, 1, 2, 3),
    "cluster": _line(20, 10, 0, 11, 20, 4, 12),
    "pairs": _line(40, 0, 10, 11, 22, 24, 40),
    "constant-objective": ((0, 0, 2), (0, 1, 1), (0, 2, 0)),
    "constant-with-copies": ((0, 2, 2), (0, 2, 2), (2, 0, 2)),
    "near-is-not-adjacent": ((4, 0, 0), (3, 0, 1), (2, 4, 0), (1, 0, 2), (0, 0, 4)),
    "worst-is-finite": ((9, 1, 2), (1, 9, 3), (2, 3, 9), (0, 5, 5), (5, 4, 4)),
    "range-shrinks": ((10, 3, 3), (0, 2, 14), (7, 8, 1), (4, 1, 11), (2, 10, 4), (9, 7, 0)),
    "all-tied": ((0, 1, 1), (1, 0, 1), (1, 1, 0), (0, 0, 2)),
    "four-objective-omm": ((0, 2, 0, 2), (1, 1, 1, 1), (2, 0, 1, 1), (1, 1, 2, 0), (1, 1, 0, 2)),
}

POPULATIONS: dict[str, tuple[Vector, ...]] = {
    "chain": ((1, 1), (3, 3), (0, 0), (2, 2)),
    "one-objective-chain": ((1,), (3,), (1,), (2,)),
    "weak-dominance": ((1, 0), (1, 1), (0, 1)),
    "dominated-copies": ((2, 2), (0, 1), (0, 1), (1, 0)),
    "last-objective-decides": ((1, 1, 0), (1, 1, 1), (0, 0, 2)),
    "barely-dominated": ((1, 1), (1, 1 - 2.0**-30)),
    "all-but-equal": ((1, 1), (1, 1 - 2.0**-42)),
    "two-dominators": ((0, 0), (1, 2), (2, 1)),
    "outlier-stretches-a-range": ((0, 20), (4, 3), (5, 2), (10, 0), (0, -200)),
    "critical-second-front": ((20, 20), *_line(8, 0, 1, 3, 8)),
}

# With the violation of each row.
CONSTRAINED: dict[str, tuple[list[Vector], tuple[Number, ...]]] = {
    "all-feasible": ([(0, 2), (1, 1), (2, 0), (0, 0)], (0, 0, 0, 0)),
    "infeasible-dominates": ([(5, 5), (0, 1), (1, 0), (0, 0)], (1, 0, 0, 0)),
    "smaller-violation": ([(3, 3), (2, 2), (1, 1), (0, 0)], (3, 1, 2, 0)),
    "small-violations": ([(3, 3), (2, 2), (1, 1)], (0.5, 0.25, 0)),
    "equal-violations": ([(0, 0), (1, 1), (2, 2), (6, 6), (0, 1)], (2, 2, 2, 2, 0)),
    "infeasible-copies": ([(0, 2), (0, 2), (1, 1), (1, 1), (2, 0)], (0, 1, 1, 1, 0)),
}
