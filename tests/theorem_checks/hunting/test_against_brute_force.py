"""`hunt` says pass, fail and "minimal" exactly where brute force over all legal answers does.

The claims are stated here once more, on `brute.tables`: the distances that the judges accept (which
`tests/oracle/judging` establishes). A path is R, N, the survivors, and each table with the row removed under it.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise, product
from math import ceil, inf
from random import Random
from typing import NamedTuple

import brute
import pytest

from tcdcheck import hunt, judge_survivors, replay
from tcdcheck.theorem_checks import CLAIMS
from tcdcheck.theorem_checks.hunting.question import droppable


class Path(NamedTuple):
    points: tuple
    kept: frozenset
    tables: tuple  # before each removal, and after the last
    gone: tuple

    @property
    def values(self):
        return set(self.points)

    @property
    def left(self):
        return {self.points[row] for row in self.kept}

    @property
    def n(self):
        return sum(self.points[0])

    @property
    def removals(self):
        """Each row removed, with the table before and the table after."""
        return zip(self.gone, self.tables, self.tables[1:])


@cache
def tables(points, rows, kind, correlated):
    """Each family of orders, with its distances."""
    return {family: brute.distances(points, family, kind) for family in brute.families(points, correlated, rows)}


@cache
def paths(points, size, kind, correlated, how):
    rank = brute.ranks(points)
    cut = sorted(rank)[size - 1]
    safe = [row for row in range(len(points)) if rank[row] < cut]

    def distinct(rows):
        every = tables(points, rows, kind, correlated)
        return every.items() if how == "kept" else {tuple(d.values()): (f, d) for f, d in every.items()}.values()

    def go(family, seen, gone):
        if len(safe) + len(now := seen[-1]) == size:
            yield Path(points, frozenset([*safe, *now]), seen, gone)
            return
        for x in [x for x in now if now[x] == min(now.values())]:
            rest, kept = tuple(y for y in now if y != x), tuple(tuple(y for y in o if y != x) for o in family)
            following = {
                "one-shot": lambda rest=rest, kept=kept: [(kept, {y: now[y] for y in rest})],
                "kept": lambda rest=rest, kept=kept: [(kept, tables(points, rest, kind, correlated)[kept])],
                "anew": lambda rest=rest: distinct(rest),
            }[how]()
            for after, table in following:
                yield from go(after, (*seen, table), (*gone, x))

    critical = tuple(row for row in range(len(points)) if rank[row] == cut)
    return [path for family, table in distinct(critical) for path in go(family, (table,), ())]


def first_front(values):
    return {x for x in values if not any(brute.dominates(y, x) for y in values)}


def mei(values):
    return max((b[0] - a[0] for a, b in pairwise(sorted(values))), default=0)


def on_omm(p):
    return {(len(x), sum(x)) for x in p.points} == {(2, p.n)} and p.n > 0


def has_extremes(p, values):
    return not on_omm(p) or {(0, p.n), (p.n, 0)} <= values


def one_positive_copy(p, table):
    return sorted(p.points[row] for row in table if table[row]) == sorted({p.points[row] for row in table})


def gap_is_right(p, x, before, after):
    own, others = p.points[x][0], {p.points[row][0] for row in after}
    if own in others or not min(others) < own < max(others):
        return True
    return min(v for v in others if v > own) - max(v for v in others if v < own) == before[x] * Fraction(p.n, 2)


def bound(p, c):
    return max(Fraction(c * p.n, len(p.kept) - 1), 1)


CONCLUSIONS = {
    "lemma-1": lambda p, c, sequential: all(one_positive_copy(p, t) for t in p.tables[: None if sequential else 1]),
    "theorem-2": lambda p, c, _: first_front(p.values) <= p.left,
    "corollary-3": lambda p, c, _: first_front(p.values) <= p.left,  # in these spaces, that front is Pareto optimal
    "lemma-11": lambda p, c, _: all(t[x] <= Fraction(c, len(p.kept) - 1) for x, t, _ in p.removals),
    "lemma-11-general": lambda p, c, _: all(t[x] <= Fraction(c, len(p.tables[-1]) - 1) for x, t, _ in p.removals),
    "extremes-kept": lambda p, c, _: list(map(max, zip(*p.left))) == list(map(max, zip(*p.values))),
    "lemma-11-sharp": lambda p, c, _: all(
        t[x] <= Fraction(2 * ((p.n - len(p.kept) % 2) // (len(p.kept) // 2)), p.n) for x, t, _ in p.removals
    ),
    "zero-removal": lambda p, c, _: all(t[x] or u.items() <= t.items() for x, t, u in p.removals),
    "never-lower": lambda p, c, _: all(u[y] >= t[y] for _, t, u in p.removals for y in u),
    "finite-sum": lambda p, c, _: all(sum(d for d in t.values() if d < inf) <= c for t in p.tables),
    "removal-gap": lambda p, c, _: all(gap_is_right(p, *removal) for removal in p.removals),
    "best-mei": lambda p, c, _: mei(p.left) >= ceil(p.n / (len(p.kept) - 1)),
    "mei-kept": lambda p, c, _: (
        {min(p.values), max(p.values)} <= p.left and not mei(p.values) <= bound(p, c) < mei(p.left)
    ),
}


def applies(claim, needs, p, width):
    tests = {
        "width": lambda: len(p.kept) >= (width or len(first_front(p.values))),
        "omm": lambda: on_omm(p),
        "extremes": lambda: has_extremes(p, p.left if claim == "best-mei" else p.values),
        "two-survive": lambda: len(p.kept) >= 2,
        "two-objectives": lambda: len(p.points[0]) == 2,
        "two-of-the-front": lambda: len(p.tables[-1]) >= 2,
        "room": lambda: len(p.kept) >= len(p.points[0]),
        "below-front": lambda: len(p.kept) <= p.n,
    }
    return all(test() for name, test in tests.items() if name in needs)


class Question(NamedTuple):
    claim: str
    distance: str
    sequential: bool
    drop: tuple
    c: object
    space: tuple  # ("omm", max_n, size) or ("grid", m, max_rows, max_value)

    def levels(self):
        """By their shape: the values, the rows, each N, and the width if there is a problem."""
        if self.space[0] == "omm":
            _, most, size = self.space
            return {(n,): ([(k, n - k) for k in range(n + 1)], 2 * size, [size], n + 1) for n in range(1, most + 1)}
        _, m, most, top = self.space
        return {
            (t, rows): (list(product(range(t + 1), repeat=m)), rows, range((rows + 1) // 2, rows), None)
            for t in range(1, top + 1) for rows in range(1, most + 1)
        }  # fmt: skip

    def is_broken_in(self, values, rows, sizes, width):
        invariant = CLAIMS[self.claim].invariant
        needs = {h.name for h in invariant.hypotheses} - set(self.drop)
        if not self.sequential and needs & {"sequential", "updates-known"}:
            return False
        correlated = self.distance == "truthful" and "correlated" not in self.drop
        how = "one-shot" if not self.sequential else "kept" if "orders-kept" in needs else "anew"
        return any(
            applies(self.claim, needs, p, width) and not CONCLUSIONS[self.claim](p, self.c, self.sequential)
            for points in combinations_with_replacement(values, rows) for size in sizes
            for p in paths(points, size, self.distance, correlated, how)
        )  # fmt: skip

    def hunted(self):
        names = ("max_n", "size") if self.space[0] == "omm" else ("m", "max_rows", "max_value")
        return hunt(
            self.claim, distance=self.distance, sequential=self.sequential, drop=self.drop, engines="enumeration",
            constants={"c": self.c} if self.c else {}, problem="omm" if self.space[0] == "omm" else None, budget=600,
            **dict(zip(names, self.space[1:])),
        )  # fmt: skip


def questions(claim):
    invariant, rng = CLAIMS[claim].invariant, Random(claim)
    if claim == "lemma-11-general":  # few of the spaces below have a front that loses a value
        yield Question(claim, "truthful", False, (), 4, ("grid", 2, 4, 2))
    drops = [(), *((name,) for name in droppable(invariant) if name != "truthful")]
    for distance, sequential, drop in product(("truthful", "classic"), (False, True), drops):
        only_omm = any(h.name == "omm" for h in invariant.hypotheses) and "omm" not in drop
        spaces = [("omm", 3, 2), ("omm", 1, 1), ("omm", 4, 2)] * ("omm" not in drop)
        spaces += [("grid", 2, 4, 1), ("grid", 2, 3, 2), ("grid", 3, 3, 1), ("grid", 1, 4, 2)] * (not only_omm)
        c = invariant.constants.get("c")
        for space in rng.sample(spaces, 2):
            yield Question(
                claim, distance, sequential, drop, c and rng.choice([c, Fraction(c, 4), Fraction(c, 2)]), space
            )


def test_every_claim_that_can_be_hunted_is_stated_here():
    assert {claim.invariant.id for claim in CLAIMS.values() if claim.huntable} == set(CONCLUSIONS)


@pytest.mark.parametrize("claim", CONCLUSIONS)
def test_verdicts(claim):
    statuses = set()
    for question in questions(claim):
        broken = {shape for shape, level in question.levels().items() if question.is_broken_in(*level)}
        verdict = question.hunted()
        statuses.add(verdict.status)
        assert (verdict.status == "fail") == bool(broken), (question, verdict.reason)
        if verdict.status == "unknown":  # only for want of something to decide, never for want of time
            assert "anything to decide" in verdict.reason or "was not tested" in verdict.reason, (question, verdict)
        if broken:
            step = verdict.witness.step
            assert replay(verdict.witness).details == {"reproduced": True}
            if "correlated" not in question.drop:
                assert judge_survivors(
                    step.combined, step.survivors, distance=step.distance, sequential=step.sequential
                )
            top = max(max(map(max, step.combined)), 1)
            shape = (sum(step.combined[0]),) if question.space[0] == "omm" else (top, len(step.combined))
            smaller = [other for other in broken if other != shape and all(a <= b for a, b in zip(other, shape))]
            assert not (verdict.details["minimal"] and smaller), (question, verdict.reason)
    assert {"pass", "fail"} <= statuses


def test_the_classic_distance_may_order_copies_differently_in_each_list():
    points = [(0, 2)] * 4 + [(1, 1)] * 4 + [(2, 0)] * 4
    assert judge_survivors(points, [0, 1, 2, 8, 10, 11], distance="classic")
    witness = hunt(
        "theorem-2", distance="classic", problem="omm", n=2, size=6, budget=300, engines="enumeration"
    ).witness
    assert (witness.violation.vector, witness.step.size, replay(witness).status) == ((1, 1), 6, "fail")


def test_three_copies_sorted_anew_refute_zero_removal(cli):
    arguments = ("zero-removal", "--drop", "orders-kept", "--m", 2, "--max-rows", 4, "--max-value", 2, "--workers", 1)
    result = cli("hunt", *arguments, "--budget", 300)
    assert (result.code, "3 individuals" in result.out, "ties are sorted anew" in result.out) == (1, True, True)
    assert cli("replay", "tcdcheck-witness.json").code == cli("shrink", "tcdcheck-witness.json").code == 1


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        ("lemma-11", {"drop": "omm", "problem": "omm", "n": 3, "size": 2}),
        ("lemma-11", {"drop": "sequential", "sequential": True, "n": 3, "size": 2}),
        ("theorem-2", {"drop": "width", "problem": "omm", "n": 2, "size": "width"}),
        ("theorem-2", {"drop": "truthful", "distance": "truthful", "problem": "omm", "n": 1}),
        ("lemma-1", {"drop": "correlated", "m": 1, "max_rows": 3, "max_value": 1}),
    ],
)
def test_a_dropped_hypothesis_that_every_step_meets_gives_no_pass(claim, options):
    verdict = hunt(claim, **options, budget=300)
    assert (verdict.status, f"`{options['drop']}`, so dropping it was not tested" in verdict.reason) == (
        "unknown",
        True,
    )
