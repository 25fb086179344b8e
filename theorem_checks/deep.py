"""Enumeration beyond the default depth, and the check that its compiled part may be trusted."""

from collections.abc import Iterable, Iterator
from itertools import combinations_with_replacement

from tcdcheck.explore.populations import BOTH, grid, last_removals, multisets, union
from tcdcheck.explore.ties import every_step
from tcdcheck.invariants.invariant import Tally
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.dominance import strictly_dominates
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import problem
from tcdcheck.theorem_checks.claims import invariants
from tcdcheck.theorem_checks.exhaustive import TRUTHFUL, enumeration, grid_check
from tcdcheck.theorem_checks.outcomes import Check, Outcome

SHARD = 400_000  # populations of a compiled check


def multiset_at(index: int, kinds: int, rows: int) -> list[int]:
    """The one with this number in lexicographic order."""
    members, value = [], 0
    for left in reversed(range(rows)):
        while index >= (skipped := multisets(kinds - value, left)):
            index, value = index - skipped, value + 1
        members.append(value)
    return members


def sweep(pool: list[Vector], size: int, start: int, count: int) -> tuple[int, int]:
    """How many populations from number `start` on are safe before one is not, and how many of them were decisive."""
    import numpy as np

    from tcdcheck.fast.sweeping import first_unsafe

    dominates = np.array([[strictly_dominates(x, y) for y in pool] for x in pool])
    members = np.array(multiset_at(start, len(pool), 2 * size))
    return first_unsafe(np.array(pool, dtype=float), dominates, members, size, count)


def loses_a_value(combined: tuple[Vector, ...], size: int, outcome: Outcome) -> bool:
    """By the reference, with every order and removal."""
    theorem = {"theorem-2": invariants(("theorem-2-below-width",))["theorem-2-below-width"]}
    return any(outcome.see(step, theorem) for s in BOTH for step in every_step(combined, size, TRUTHFUL, sequential=s))


def compiled(name: str, scope: str, values: Iterable[Vector], size: int) -> Check:
    """A population that the kernel cannot clear goes to the reference, which alone can refute."""
    pool = sorted(values)
    total = multisets(len(pool), 2 * size)

    def run(shard: int, seed: int) -> Outcome:
        start, count = shard * SHARD, min(SHARD, total - shard * SHARD)
        safe, decisive = sweep(pool, size, start, count)
        outcome = Outcome(safe)
        outcome.finding("theorem-2").tally.add(Tally(safe, decisive))
        if safe < count:
            rows = tuple(pool[j] for j in multiset_at(start + safe, len(pool), 2 * size))
            loses_a_value(rows, size, outcome)
            outcome.leave_open("theorem-2", f"the compiled engine could not clear {rows}")
        return outcome

    return Check(
        name, "exhaustive", f"{scope}, compiled engine", ("theorem-2",), run, -(-total // SHARD), total, deep=True
    )


_OVERLAP = [
    (sorted(values), size) for values in (problem("omm", n=3).values, problem("lotz", n=2).values) for size in (2, 3)
]
_OVERLAP += [(sorted(problem("omm", n=3).values), 4), (grid(2, 3), 2)]


def _agreement(shard: int, seed: int) -> Outcome:
    """Population by population, below the width too, where values are lost."""
    outcome = Outcome()
    for pool, size in _OVERLAP:
        for index, rows in enumerate(combinations_with_replacement(pool, 2 * size)):
            cleared, lost = sweep(pool, size, index, 1)[0] == 1, loses_a_value(rows, size, Outcome())
            outcome.cases += 1
            outcome.decide("theorem-2", True)
            if cleared == lost:
                outcome.leave_open("theorem-2", f"the compiled engine and the reference differ on {rows}, N={size}")
    return outcome


def checks() -> Iterator[Check]:
    scope = "the compiled engine agrees with the reference: omm n=3, lotz n=2, {0,1}^3, N up to the width"
    total = sum(multisets(len(pool), 2 * size) for pool, size in _OVERLAP)
    yield Check("compiled-agrees", "exhaustive", scope, ("theorem-2",), _agreement, 1, total, deep=True)
    yield grid_check(3, 3, 4, shards=64, deep=True)
    yield grid_check(3, 2, 7, shards=32, deep=True)
    for name, n, m, k, size in (
        *(("omm", n, 2, None, n + 1) for n in range(5, 10)), ("omm", 4, 4, None, 9), ("lotz", 4, 2, None, 5),
        ("lotz", 5, 2, None, 6), ("cocz", 6, 2, None, 4), ("ojzj", 8, 2, 2, 7), ("dltb", 6, 2, None, 5),
    ):  # fmt: skip
        f = problem(name, n=n, m=m, k=k)
        yield compiled(f"deep-{name}-m{m}-n{n}", f"{f}, N={size} (width)", f.values, size)
    space = union(last_removals(n, DISTANCES["truthful"]) for n in range(2, 21))
    scope = "omm n=2..20, every N: the tCD removed from each set of values"
    yield enumeration("deep-spread-n2..20", scope, ("lemma-11", "lemma-11-sharp"), space, 200, deep=True)
