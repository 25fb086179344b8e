"""The checker, with no search, against brute force and against the reference."""

from fractions import Fraction
from itertools import combinations
from math import inf
from random import Random

import brute
import pytest
from brute_conventions import FRONTS, POPULATIONS, UNBOUNDED, survivor_sets, tables, winner_lists

from tcdcheck import InputError, reference
from tcdcheck.oracle.inputs.small_inputs import scattered
from tcdcheck.oracle.judging.roles import DISTANCE, SURVIVAL, TOURNAMENT
from tcdcheck.oracle.legality import checker, nearest, ranks
from tcdcheck.oracle.legality.conventions import TABLE
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.orders import restricted, stable_orders

KINDS = ["truthful", "classic"]
SHAPING = [name for name, one in TABLE.items() if one.shows_in in ("distances", "fronts", "removals")]
SETS = [(), *((name,) for name in SHAPING), *(("drop-duplicates", name) for name in SHAPING if "inf" in name)]


def is_accepted(role, case, rules, answer):
    for reading in rules.readings():
        try:
            certificates = list(role.every(case, reading, answer))
        except checker.Rejected:
            return False
        for certificate in certificates:
            try:
                return role.check(case, reading, answer, certificate)
            except checker.Rejected:
                pass
    return False


def measured(points, rules, orders):
    rows = range(len(points))
    return list(map(checker.measure(Case(points), rules, rows, orders).distance, rows))


@pytest.mark.parametrize("kind", KINDS)
def test_distances_under_every_family(kind):
    unbounded = [("finite-range", *names) for names in [(), ("best-end-only",), ("unnormalised",)]]
    for every, inputs in ((SETS, FRONTS), (unbounded, [*UNBOUNDED, ((inf, inf),), ((-inf, 1), (0, 0))])):
        for names, points in ((names, points) for names in every for points in inputs):
            for rules in Rules(kind, conventions=names).readings():
                rows, end = tuple(range(len(points))), inf if rules.tied_ends_count else 0
                found = {tuple(measured(points, rules, c.orders)) for c in DISTANCE.every(Case(points), rules, rows)}
                assert found == {tuple(t.values()) for t in tables(points, rows, kind, names, None, end)}, (
                    names,
                    points,
                )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sequential", [False, True])
def test_survivors_under_every_certificate(kind, sequential):
    for names in [(), ("frozen-ranges",), ("population-ranges", "skip-constant")]:
        for points in [FRONTS[3], FRONTS[7], FRONTS[9], *POPULATIONS]:
            for size in range(1, len(points) + 1):
                rules, every = Rules(kind, sequential, conventions=names), combinations(range(len(points)), size)
                found = {frozenset(rows) for rows in every if is_accepted(SURVIVAL, Case(points), rules, rows)}
                assert found == survivor_sets(points, size, kind, sequential, names), (names, points, size)


@pytest.mark.parametrize("names", [(), ("dominance-tournament",)])
def test_winners_under_every_certificate(names):
    rng = Random(0)
    for points in POPULATIONS * 6:
        violations = tuple(rng.choice([0, 0, 1, 2]) for _ in points) if rng.random() < 0.5 else None
        pairs = tuple((rng.randrange(len(points)), rng.randrange(len(points))) for _ in range(3))
        case, legal = Case(points, None, violations, pairs), winner_lists(points, pairs, "truthful", names, violations)
        for winners in [(a, b, c) for a in pairs[0] for b in pairs[1] for c in pairs[2]]:
            assert is_accepted(TOURNAMENT, case, Rules(conventions=names), winners) == (winners in legal)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("names", [*SETS, ("frozen-ranges", "infinite-constant")], ids=str)
def test_after_any_removal_the_distances_are_those_of_a_front_measured_anew(kind, names):
    rng, rules = Random(0), Rules(kind, True, conventions=names)
    for m, levels in ((1, 3), (2, 4), (3, 3), (3, 99), (2, 9)):
        points = scattered(rng, 9, m, levels, front=False)
        if "finite-range" in names:
            points = [(inf, *x[1:]) if j % 4 == 0 else (-inf, *x[1:]) if j == 5 else x for j, x in enumerate(points)]
        case, rows, gone = Case(tuple(points)), range(9), []
        orders = stable_orders(points, rng.sample(rows, 9))
        kept = checker.measure(case, rules, rows, orders)
        for row in rng.sample(rows, 8):
            kept.remove(row)
            gone.append(row)
            anew = checker.measure(case, rules, rows, [[r for r in order if r not in gone] for order in orders], gone)
            assert {r: kept.distance(r) for r in kept.units} == {r: anew.distance(r) for r in anew.units}


def hostile_points(shape, rng):
    if shape == "closer than floats can tell":
        return [tuple(a * 10**17 + rng.randrange(60) for a in x) for x in scattered(rng, 90, 3, 2, front=True)]
    if shape == "constant objective":
        return [(*x, Fraction(1, 3)) for x in scattered(rng, 90, 2, 10**6, front=True)]
    if shape == "far from 0":
        return [(10**30 + a, -(10**30) - b) for a, b in scattered(rng, 90, 2, 10**6, front=False)]
    return scattered(rng, 90, *shape, front=False)


@pytest.mark.parametrize(
    "shape", [(1, 999), (2, 9), (3, 10**6), "closer than floats can tell", "constant objective", "far from 0"]
)
def test_the_sweep_gives_algorithm_2_exactly(shape, monkeypatch):
    monkeypatch.setattr(nearest, "BLOCK", 5)
    points = tuple(hostile_points(shape, rng := Random(0)))
    orders = stable_orders(points, rng.sample(range(90), 90))
    assert measured(points, Rules(), orders) == reference.truthful_crowding_distance(points, orders)
    kept = checker.measure(Case(points), Rules(), range(90), orders)
    for row in range(0, 90, 3):
        kept.remove(row)
    left = sorted(kept.units)
    expected = reference.truthful_crowding_distance([points[row] for row in left], restricted(orders, left))
    assert list(map(kept.distance, left)) == expected


@pytest.mark.parametrize(("m", "levels"), [(1, 10**6), (2, 9), (3, 6), (3, 10**20), (6, 3)])
def test_ranks_by_blocks(m, levels, monkeypatch):
    monkeypatch.setattr(ranks, "BLOCK", 16)
    points = scattered(rng := Random(m), 256 if m == 1 else 150, m, levels, front=False)
    assert ranks.ranks_of(points) == brute.ranks(points)
    for violations in ([rng.choice([0, 0, 1, 2.5]) for _ in range(20)], [2, 1] * 10, [0] * 20):
        assert ranks.constrained_ranks(points[:20], violations) == brute.constrained_ranks(points[:20], violations)


def test_rules_are_checked_and_equal_only_if_they_judge_alike():
    rules = Rules.of("classic", 0, [True, False], "finite-range", 0.01)
    assert rules == Rules("classic", False, (True, False), ("finite-range",), 0.01)
    assert rules.keywords() == {
        "distance": "classic", "maximise": [True, False], "conventions": ["finite-range"], "tolerance": 0.01,
    }  # fmt: skip
    assert len(set(rules.readings())) == 2 and Rules(conventions=("finite-range",)).readings()[1:] == []
    assert (Rules.of(), Rules.of(tolerance=0).errors) == (Rules(), (0, 0))
    directions = [Rules.of(maximise=up).direction for up in (True, False, [True] * 2, [False] * 2, [True, False])]
    assert directions == ["maximise", "minimise", "maximise", "minimise", "mixed"]
    for bad in ({"tolerance": 0.0101}, {"tolerance": -1e-9}, {"tolerance": "x"}, {"conventions": [3]}):
        with pytest.raises(InputError):
            Rules.of(**bad)
    for names in (["scale=0"], ["scale=inf"], ["scale=x"], ["skip-constant", "infinite-constant"]):
        with pytest.raises(InputError):
            Rules.of(conventions=names)
    assert Rules.of(conventions=["scale=1/2", "scale=3", "mean", "half"]).scale(5) == Fraction(3, 20)
