"""Inputs of ever more rows, with each trait."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice
from random import Random
from typing import NamedTuple

from tcdcheck.oracle.inputs import awkward_numbers, large_inputs
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.large_inputs import TOP, TRAITS
from tcdcheck.oracle.inputs.traits import ruled_out
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Vector

MOST_OBJECTIVES = 65  # unless told otherwise
# Sequential removals: at most, among many ties, and times the square of the rows, which is what plain code takes.
MAX_REMOVALS, FEW_REMOVALS, MAX_WORK = 70, 10, 2_000_000


class Planned(NamedTuple):
    case: Case
    share: float = 0.1  # of the timeout: a function that would take longer is spared it
    # The trait of a series with many ties. It goes on only while the judge can guess the function's order of ties.
    series: str = ""


def widened(domain: Domain) -> Domain:
    most = MOST_OBJECTIVES if domain.more_objectives else domain.objectives[-1]
    return replace(domain, objectives=range(domain.objectives[0], most + 1))


def at_size(domain: Domain, rows: list[Vector], rng: Random, trait: str = "") -> Iterator[Planned]:
    """With few sequential removals. Plain points and copies also come with all of them, for code that is quick."""
    if (case := large_inputs.as_case(widened(domain), rows, rng)) is None:
        return
    # A tournament asks about every row, so there the order among copies matters too.
    tied = domain.role.measures and trait and (TRAITS[trait].many_ties or (domain.role.compares and trait == "copies"))
    count, short = len(case.points), case
    if case.size and domain.rules.sequential:
        removals = max(min(FEW_REMOVALS if tied else MAX_REMOVALS, MAX_WORK // count**2), 2)
        short = case.with_size(max(case.size, count - removals))
    yield Planned(short, 1, trait if tied else "")
    if short.size != case.size and (trait == "plain points" or (trait == "copies" and domain.rules.ignores_copies)):
        yield Planned(case)


def growing(domain: Domain, rng: Random, effort: float) -> Iterator[Planned]:
    most = domain.max_points or TOP + 63
    traits = [
        name for name, t in TRAITS.items() if domain.role.sorts >= t.has_fronts and name not in ruled_out(domain.limits)
    ]

    def of(trait: str, count: int) -> Iterator[Planned]:
        if domain.min_points <= count <= most:
            yield from at_size(domain, TRAITS[trait].rows(domain, rng, count), rng, trait)

    yield from _many_objectives(domain, rng)
    for count in (12, 24, 70, 140) if domain.role.sorts and 1 in domain.objectives else ():
        yield from at_size(domain, [(rng.randrange(3 * count),) for _ in range(count)], rng)
    for power in (2**bits for bits in range(4, ((domain.max_points or TOP + 1) - 1).bit_length())):
        yield from of("two objectives", power - 1)
        yield from of("plain points" if power < TOP else "two objectives", power)
        for trait in traits:
            yield from of(trait, min(power + (1 if trait == traits[0] else rng.randint(2, min(power // 2, 63))), most))
        if domain.role.measures and power == TOP // 8 and 2 * power < most:
            yield from _uneven_fronts(domain, rng, power, max(round(4 * effort), 1))
        if domain.role.selects and 64 <= power < most - 16:
            yield from _close_cuts(domain, rng, power)
        for _ in range(max(round(2 * effort), 1) if power < TOP // 4 else round(effort) - 1):
            yield from of(rng.choice(traits), rng.randint(power, 2 * power))
    for trait in traits if domain.max_points else ():
        yield from of(trait, most)


def _uneven_fronts(domain: Domain, rng: Random, power: int, count: int) -> Iterator[Planned]:
    """One cut hides most of the distances behind it, so a one-shot selection gets several."""
    for band in islice(cycle([0.1, 0.85, 0.85, 0.85]), count):
        rows = large_inputs.clusters(domain, rng, rng.randint(3 * power // 2, 2 * power), band)
        if not domain.role.selects or domain.rules.sequential:
            yield from at_size(domain, rows, rng)
        elif points := domain.turned(rows):
            yield from (Planned(Case(points, len(points) * eighths // 8), 0.4) for eighths in (1, 3, 5, 7))


def _close_cuts(domain: Domain, rng: Random, others: int) -> Iterator[Planned]:
    for _ in range(3 if others < TOP // 2 else 1 if others < TOP else 2):
        rows, removals = awkward_numbers.close_cut(domain, rng, others, at_size=True)
        if points := domain.turned(rows):
            yield Planned(Case(points, len(points) - removals), 0.4)


def _many_objectives(domain: Domain, rng: Random) -> Iterator[Planned]:
    most = (wide := widened(domain)).objectives[-1]
    powers = [2**bits + side for bits in range(2, most.bit_length()) for side in (0, 1)]
    for m in sorted(m for m in {*powers, most} if m in wide.objectives and m > 1):
        for count in (12, 24) if m % 2 == 0 and m < most else (12, 24, min(2000 // m, 300)):
            yield from at_size(domain, large_inputs.many_objectives(wide, rng, count, m), rng)
