"""Checks that go through every case of a finite space, with the reference's own code."""

import math
from collections.abc import Collection, Iterator
from itertools import combinations, islice

from tcdcheck.explore.bitlevel import reachable_selections
from tcdcheck.explore.populations import (
    BOTH,
    Space,
    collapsed,
    grid,
    measured,
    multisets,
    results,
    selected,
    together,
    union,
)
from tcdcheck.explore.ties import remembering
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import Vector
from tcdcheck.reference.problems import mei, problem
from tcdcheck.reference.variation import Variation
from tcdcheck.theorem_checks.claims import CLAIMS, invariants
from tcdcheck.theorem_checks.outcomes import Check, Outcome

TRUTHFUL, CLASSIC = remembering(DISTANCES["truthful"]), remembering(DISTANCES["classic"])
SEQUENTIAL = (True,)
NOTHING_LOST = ("theorem-2", "corollary-3")
SPREAD = ("lemma-11", "lemma-11-general", "never-lower", "finite-sum", "removal-gap", "best-mei", "mei-kept")
TWO_FRONTS = [[(0, 9), (1, 4), (5, 3), (6, 0), (9, 10)], [(0, 7), (2, 6), (3, 1), (8, 0), (1, 1)]]


def enumeration(
    name: str, scope: str, claims: tuple[str, ...], space: Space, shards: int = 1, deep: bool = False
) -> Check:
    """A check of every case of `space`. One that is out to refute its claim stops when it has."""
    refuting = all(CLAIMS[claim].expected == "fail" for claim in claims)

    def run(shard: int, seed: int) -> Outcome:
        outcome, held = Outcome(), invariants(claims)
        for case in islice(space.cases(), shard, None, shards):
            outcome.cases += 1
            for step in case():
                if outcome.see(step, held) and refuting:
                    return outcome
        return outcome

    return Check(name, "exhaustive", scope, claims, run, shards, space.count, deep)


def grid_check(levels: int, m: int, most: int, shards: int = 1, deep: bool = False) -> Check:
    space = union(measured(grid(levels, m), rows, TRUTHFUL) for rows in range(1, most + 1))
    values = "{0,1}" if levels == 2 else f"{{0..{levels - 1}}}"
    scope = f"1 to {most} points of {values}^{m}"
    return enumeration(f"grid{levels}^{m}-upto{most}", scope, ("lemma-1",), space, shards, deep)


def at_size(name: str, n: int, size: int, k: int | None = None) -> Space:
    return results(problem(name, n=n, k=k).values, size, TRUTHFUL)


def removal_by_removal(values: Collection[Vector], size: int) -> Space:
    """One-shot selection computes no distances that sequential selection does not start from."""
    return together(selected(values, size, TRUTHFUL, SEQUENTIAL), results(values, size, TRUTHFUL, [False]))


def omm_spread(lengths: range, *, collapse: bool) -> Space:
    """Sequential steps on OneMinMax, for every N from 2 to n + 1."""
    return union(
        collapsed(problem("omm", n=n).values, size, TRUTHFUL, SEQUENTIAL, including=[(0, n), (n, 0)])
        if collapse
        else selected(problem("omm", n=n).values, size, TRUTHFUL, SEQUENTIAL)
        for n in lengths
        for size in range(2, n + 2)
    )


def lemma_1() -> Iterator[Check]:
    yield grid_check(4, 1, 6)
    yield grid_check(3, 2, 5)
    yield grid_check(3, 3, 3)
    yield grid_check(2, 3, 4)


def theorem_2() -> Iterator[Check]:
    """Each N is the width, or one more. A smaller one would show up as steps that are not applicable."""
    for name, scope, space, shards in (
        ("omm-n1..3", "omm n=1..3, N = width", union(at_size("omm", n, n + 1) for n in (1, 2, 3)), 1),
        ("omm-n4", "omm n=4, N=5 (width)", removal_by_removal(problem("omm", n=4).values, 5), 1),
        ("omm-n1..4-above", "omm n=1..4, N = width+1", union(at_size("omm", n, n + 2) for n in (1, 2, 3, 4)), 1),
        ("lotz-n1..3", "lotz n=1..3, N = width", union(at_size("lotz", n, n + 1) for n in (1, 2, 3)), 1),
        ("cocz-n4", "cocz n=4, N=3 (width)", at_size("cocz", 4, 3), 1),
        ("ojzj-n4", "ojzj n=4, k=2, N=3 (width)", at_size("ojzj", 4, 3, k=2), 1),
        ("dltb-n4", "dltb n=4, N=3 (width)", at_size("dltb", 4, 3), 1),
        ("cube", "values {0,1}^3, N=3 (width)", removal_by_removal(grid(2, 3), 3), 1),
    ):
        also = ("lemma-1", "zero-removal") if name in ("omm-n4", "cube") else ()
        yield enumeration(name, scope, (*NOTHING_LOST, *also), space, shards)
    space = union(results(grid(levels, m), m, TRUTHFUL) for levels, m in ((3, 2), (2, 3)))
    yield enumeration("extremes", "values {0..2}^2 and {0,1}^3, N = m", ("extremes-kept",), space)
    space = collapsed(problem("omm", n=4, m=4).values, 9, TRUTHFUL)
    yield enumeration("omm-m4-n4-sets", "omm m=4 n=4, N=9 (width), copies collapsed", NOTHING_LOST, space)


def lemma_11() -> Iterator[Check]:
    scope = "omm n=1..4, N=2..n+1"
    yield enumeration("spread-n1..4", scope, (*SPREAD, "zero-removal"), omm_spread(range(1, 5), collapse=False))
    scope, space = "omm n=1..10, N=2..n+1, copies collapsed", omm_spread(range(1, 11), collapse=True)
    yield enumeration("spread-n1..10-sets", scope, (*SPREAD, "lemma-11-sharp", "lemma-12"), space)
    space = union(selected(values, size, TRUTHFUL) for values in TWO_FRONTS for size in (2, 3))
    yield enumeration("two-fronts", "uneven values in two fronts, N=2..3", ("lemma-11-general",), space)
    yield Check(
        "best-mei-attained", "exhaustive", "and it is attained: omm n=1..14, N=2..n+1, all sets of N values",
        ("best-mei",), best_mei_is_attained, cases=2**14 - 1,
    )  # fmt: skip


def best_mei_is_attained(shard: int, seed: int) -> Outcome:
    outcome = Outcome()
    for n in range(1, 15):
        for size in range(2, n + 2):
            found = [mei((k,) for k in (0, *inner, n)) for inner in combinations(range(1, n), size - 2)]
            outcome.cases += len(found)
            holds = min(found) == math.ceil(n / (size - 1))
            outcome.decide("best-mei", holds, "" if holds else f"for n={n}, N={size} the best MEI is {min(found)}")
    return outcome


def bit_level(name: str, scope: str, claims: tuple[str, ...], runs: list[tuple[str, int, int]]) -> Check:
    """Bit-wise mutation can give any child, so its runs contain those of every other operator."""
    settings = [(*run, sequential) for run in runs for sequential in BOTH]

    def run(shard: int, seed: int) -> Outcome:
        outcome, held = Outcome(), invariants(claims)
        for benchmark, n, size, sequential in settings:
            f = problem(benchmark, n=n)
            for strings, steps, agrees in reachable_selections(f, size, Variation(), TRUTHFUL, sequential=sequential):
                outcome.cases += 1
                outcome.decide("multisets-suffice", agrees, "" if agrees else f"they differ on {f}, R = {strings}")
                for step in steps:
                    outcome.see(step, held)
        return outcome

    cases = sum(multisets(2**n, 2 * size) for _, n, size, _ in settings)
    return Check(name, "exhaustive", scope, (*claims, "multisets-suffice"), run, cases=cases)


def whole_runs() -> Iterator[Check]:
    central = ("lemma-1", *NOTHING_LOST, "lemma-11")
    runs = [(name, 2, size) for name in ("omm", "lotz", "cocz", "dltb") for size in (2, 3)]
    yield bit_level("bits-n2", "all runs on bit strings: omm, lotz, cocz, dltb n=2, N=2..3", central, runs)
    runs = [("omm", 3, 2), ("lotz", 3, 2)]
    yield bit_level("bits-n3", "all runs on bit strings: omm, lotz n=3, N=2", ("lemma-1", "lemma-11"), runs)


def controls() -> Iterator[Check]:
    points = "1 to 5 points of {0..2}^2"
    omm = {n: problem("omm", n=n).values for n in range(1, 5)}
    for claim, scope, spaces in (
        ("lemma-1-uncorrelated", points, (measured(grid(3, 2), r, TRUTHFUL, correlated=False) for r in range(1, 6))),
        ("lemma-1-classic", points, (measured(grid(3, 2), rows, CLASSIC) for rows in range(1, 6))),
        ("theorem-2-below-width", "omm n=1..4, N = width-1", (selected(omm[n], n, TRUTHFUL) for n in omm)),
        ("theorem-2-classic", "omm n=1..4, N = width", (selected(omm[n], n + 1, CLASSIC) for n in omm)),
        ("lemma-11-half-bound", "omm n=1..4, N=2..n+1", [omm_spread(range(1, 5), collapse=False)]),
    ):
        yield enumeration(claim, scope, (claim,), union(spaces))


def checks() -> list[Check]:
    return [*lemma_1(), *theorem_2(), *lemma_11(), *whole_runs(), *controls()]
