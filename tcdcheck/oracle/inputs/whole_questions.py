"""Makes an input into a whole question that keeps to the user's limits: with its size, its violations and its pairs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from random import Random

from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.traits import COPIES, TWICE, ruled_out
from tcdcheck.oracle.judging.roles import SIGNED
from tcdcheck.oracle.legality.question import Case, Pairs
from tcdcheck.reference.inputs import Vector

BOTH_WAYS, EVERY_PAIR = 6, 24  # rows, up to which a tournament has every ordered pair, and every pair


def within_limits(domain: Domain, case: Case) -> Case | None:
    """None if no input like this one is within the limits."""
    case = case if domain.role.selects or case.size is None else case.with_size(None)
    if domain.admits(case):
        return completed(domain, case)
    variants = (other for other in _repaired(domain, case) if domain.accepts(other.points) and domain.admits(other))
    return next((completed(domain, other) for other in variants if domain.is_fair(other)), None)


def completed(domain: Domain, case: Case) -> Case:
    """All rows are feasible unless it says otherwise."""
    if domain.constrained and case.violations is None:
        case = replace(case, violations=(0,) * len(case.points))
    return replace(case, pairs=_pairs(domain, case)) if domain.role.compares and not case.pairs else case


def _pairs(domain: Domain, case: Case) -> Pairs:
    """In a large input, each row meets one of its own front, and every other row also meets any row."""
    rows = range(len(case.points))
    if len(rows) ** domain.entrants <= BOTH_WAYS**2:
        return tuple(product(rows, repeat=domain.entrants))
    rng = Random(f"{len(rows)} {case.points[0]}")
    pairs = list(combinations(rows, 2)) if len(rows) <= EVERY_PAIR else [(row, rng.choice(rows)) for row in rows[::2]]
    if len(rows) > EVERY_PAIR:
        pairs += [(row, rng.choice(front)) for front in case.fronts(domain.rules.maximise) for row in front]
    if domain.entrants == 2:
        return tuple((a, b) if rng.random() < 0.5 else (b, a) for a, b in rng.sample(pairs, len(pairs)))
    fronts, ranks = case.fronts(domain.rules.maximise), case.ranks(domain.rules.maximise)
    filled = (
        [a, b, *rng.choices(rng.choice([rows, fronts[ranks[a]]]), k=domain.entrants - 2)]
        for a, b in (pairs or [(0, 0)]) * (3 if len(rows) <= BOTH_WAYS else 1)
    )
    return tuple(tuple(rng.sample(entrants, len(entrants))) for entrants in filled)


def with_slack(domain: Domain, case: Case) -> Case:
    """Where violations are signed, most feasible rows get a negative one, or -0.0."""
    if domain.constrained != SIGNED or not case.violations:
        return case
    rng, step = Random(f"{len(case.points)} {case.points[-1]}"), 1 + 2 * math.ceil(domain.min_gap)
    slacks = [0, 0 if domain.kind == "int64" else -0.0, -step, -2 * step, -3 * step]
    signed = tuple(violation or rng.choice(slacks) for violation in case.violations)
    return replace(case, violations=signed) if domain.takes_violations(signed) else case


def _repaired(domain: Domain, case: Case) -> Iterator[Case]:
    """Without its copies, and with twice as many rows as survive, if the limits ask for that."""
    if COPIES in ruled_out(domain.limits):
        rows = sorted({x: row for row, x in enumerate(case.points)}.values())
        case = part_of(case, rows, case.size and max(case.size * len(rows) // len(case.points), 1))
    if TWICE not in domain.limits or case.size is None:
        yield case
        return
    count, few = len(case.points), len(case.points) <= 40 or len(case.points) - case.size <= 3
    if (few or domain.rules.sequential) and case.finite and not any(case.violations or ()):
        yield from _padded(domain, case, case.size)
    if count > 1 and (few or not domain.rules.sequential):
        yield part_of(case, range(count - count % 2), count // 2)


def part_of(case: Case, rows: Sequence[int], size: int | None) -> Case:
    violations = case.violations and tuple(case.violations[row] for row in rows)
    return Case(tuple(case.points[row] for row in rows), size, violations, layout=case.layout)


def _padded(domain: Domain, case: Case, size: int) -> Iterator[Case]:
    """With a further front above or below all rows, so that the cut stays where it is."""
    vectors, missing = case.vectors(domain.rules.maximise), 2 * size - len(case.points)
    ends = [(Fraction(min(column)), Fraction(max(column))) for column in zip(*vectors)]

    def beyond(j: int) -> Vector:
        steps = [abs(missing) - j if i % 2 else j + 1 for i in range(len(ends))]
        return tuple(
            low - k * (high - low or 1) if missing > 0 else high + k * (high - low or 1)
            for k, (low, high) in zip(steps, ends)
        )

    rows = [*vectors, *map(beyond, range(abs(missing)))]
    if points := domain.turned(Random(len(rows)).sample(rows, len(rows))):
        yield Case(points, len(points) // 2)
