"""The calculations and witnesses behind docs/findings.md."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from importlib import resources
from itertools import groupby
from typing import Any

from tcdcheck.explore.populations import last_removal, omm_sets
from tcdcheck.invariants.invariant import Tally
from tcdcheck.invariants.lemma_11_sharp import sharp_bound
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.removals import largest_removed
from tcdcheck.invariants.width import width
from tcdcheck.reference import crowding
from tcdcheck.reference.problems import problem
from tcdcheck.theorem_checks.claims import invariants
from tcdcheck.theorem_checks.outcomes import Check, Outcome

SHARP_UP_TO = 16


def calculation(claim: str, scope: str, cases: Callable[[], Iterator[tuple[bool, str]]]) -> Check:
    """`cases` gives, for each instance, whether the claim holds there, and what to say if it does not."""

    def run(shard: int, seed: int) -> Outcome:
        outcome = Outcome()
        for holds, note in cases():
            outcome.cases += 1
            outcome.decide(claim, holds, "" if holds else note)
        return outcome

    return Check(claim, "calculation", scope, (claim,), run)


def _lotz_widths() -> Iterator[tuple[bool, str]]:
    for n in range(2, 13, 2):
        f, size = problem("lotz", n=n, m=4), (n // 2 + 1) ** 2
        yield size >= width(f), f"{f} has N = {size}, but width {width(f)}"


def _probability() -> Iterator[tuple[bool, str]]:
    value = (1 - Fraction(1, 10)) ** 10 / (1 - Fraction(9, 10))
    yield value <= 1, f"at p = 0.9 and N = 10 it is {float(value):.2f}"


def _front_sizes() -> Iterator[tuple[bool, str]]:
    sizes = {name: len(problem(name, n=8).front) for name in ("omm", "lotz", "cocz", "dltb")}
    for size in sizes.values():
        yield (
            size == 9,
            "at n = 8 the fronts have " + ", ".join(f"{count} values ({name})" for name, count in sizes.items()),
        )


def summands(rows: int, m: int) -> int:
    """Those of line 9, counted while the reference runs Algorithm 2."""
    count = 0

    def watch(frame: Any, event: str, _: Any) -> None:
        nonlocal count
        if event == "call" and frame.f_code is crowding.l1.__code__:
            count += len(frame.f_locals["x"])

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        crowding.truthful_crowding_distance([[row] * m for row in range(rows)])
    finally:
        sys.setprofile(before)
    return count


def _cost() -> Iterator[tuple[bool, str]]:
    """If the count is m^2 |S|(|S|-1)/2 throughout, it is not O(m |S|^2)."""
    quadratic = all(summands(s, m) == m * m * s * (s - 1) // 2 for s in (2, 5, 10, 20) for m in (1, 2, 4, 8, 16))
    yield not quadratic, "line 9 adds m^2 |S|(|S|-1)/2 summands"


def _lost_pareto_value(shard: int, seed: int) -> Outcome:
    """A stored step, held to the real problem. `weigh` then has the reference take it again."""
    outcome, claim = Outcome(), "theorem-5-keeps-front"
    for file in sorted(resources.files("tcdcheck.theorem_checks").joinpath("witnesses").iterdir(), key=str):
        stored = Witness.parse(file.read_bytes(), file.name)
        f, step = problem("lotz", n=stored.context["problem"]["n"], m=4), stored.step
        outcome.cases += 1
        if step.values <= f.values and len(step.combined) == 2 * step.size == 2 * len(f.front):
            outcome.see(replace(step, pareto=f.front, width=width(f)), invariants((claim,)))
            if (found := outcome.finding(claim).witness) and not found.context:
                outcome.finding(claim).witness = replace(found, context=stored.context)
    return outcome


def _largest_removed(shard: int, seed: int) -> Outcome:
    """For one n and every N: the sharp bound holds and is attained, so 4/(N-1) is not.

    The least tCD of a set goes. A bound holds for all sets of one size if it does where that tCD is largest.
    """
    n, outcome, held = SHARP_UP_TO - shard, Outcome(), invariants(("lemma-11", "lemma-11-sharp"))
    largest, bounds = {}, {}
    for count, group in groupby(omm_sets(n), key=len):
        rows, sets = tuple(range(count)), list(group)
        widest = max(sets, key=lambda values: min(crowding.truthful(values, (rows[::-1], rows))[1:-1]))
        outcome.see(step := last_removal(widest, crowding.DISTANCES["truthful"]), held)
        outcome.cases += len(sets)
        for claim in held:
            outcome.finding(claim).tally.add(Tally(len(sets) - 1, len(sets) - 1))
        largest[step.size], bounds[step.size] = largest_removed(step), sharp_bound(step)
    for size, value in largest.items():
        note = f"for n={n}, N={size} the largest tCD removed is {value}"
        outcome.decide("lemma-11-sharp", value == bounds[size], "" if value == bounds[size] else note)
        outcome.decide("lemma-11-tight", value == Fraction(4, size - 1), f"{note}, not {Fraction(4, size - 1)}")
    return outcome


def checks() -> Iterator[Check]:
    yield calculation("theorem-5-width", "lotz m=4, n=2..12", _lotz_widths)
    yield calculation("property-ii", "one value of the formula", _probability)
    yield calculation("algorithm-2-cost", "counted for |S| ≤ 20, m ≤ 16", _cost)
    yield calculation("front-size", "omm, lotz, cocz, dltb n=8", _front_sizes)
    yield Check(
        "lotz-witness",
        "calculation",
        "stored steps on lotz m=4, N = front size",
        ("theorem-5-keeps-front",),
        _lost_pareto_value,
    )
    yield Check(
        "largest-removed", "exhaustive", f"omm n=2..{SHARP_UP_TO}, every N: the tCD removed from each set of values",
        ("lemma-11", "lemma-11-sharp", "lemma-11-tight"), _largest_removed, SHARP_UP_TO - 1,
        sum(2 ** (n - 1) - 1 for n in range(2, SHARP_UP_TO + 1)),
    )  # fmt: skip
