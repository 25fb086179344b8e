"""Under each convention, alone, in pairs and in threes, the judges accept exactly what its sentence allows."""

from fractions import Fraction
from itertools import combinations, product
from math import inf
from random import Random

import brute
import needs
import pytest
from brute_conventions import FRONTS, POPULATIONS, UNBOUNDED, survivor_sets, tables, winner_lists

from tcdcheck import InputError, check_input, judge_distances, judge_ranks, judge_survivors, judge_winners
from tcdcheck.oracle import CONVENTIONS
from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.judging.roles import DISTANCE, SURVIVAL, TOURNAMENT
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules

NAMES = [*CONVENTIONS, "scale=3"]
CLASHES = [{"skip-constant", "infinite-constant"}, {"unnormalised", "population-ranges"}]
SETS = [names for k in (1, 2, 3) for names in combinations(NAMES, k) if not any(map(set(names).issuperset, CLASHES))]
BY_COUNT = pytest.mark.parametrize("counts", needs.quick_for([(1, 2)], [(1, 2), (3,)]), ids=str)
ONLY_FACTORS = {"mean", "half", "large-infinity", "scale=3", "ranks-from-1", "finite-range", "dominance-tournament"}
IN_SELECTION = [names for names in SETS if len(names) == 1 or ONLY_FACTORS.isdisjoint(names)]
KINDS = ["truthful", "classic"]


def status(right):
    return "pass" if right else "fail"


@BY_COUNT
@pytest.mark.parametrize("kind", needs.quick_for(["truthful"], KINDS))
def test_distances(kind, counts):
    rng = Random(0)
    for names, points in product([s for s in SETS if len(s) in counts], [*FRONTS, ((1,), (0,), (0,))]):
        rows = tuple(range(len(points)))
        by = Fraction(3 ** ("scale=3" in names), 2 ** ("half" in names) * len(points[0]) ** ("mean" in names))
        legal = {tuple(d * by for d in table.values()) for table in tables(points, rows, kind, names)}
        plain = {tuple(table.values()) for table in tables(points, rows, kind, ())}
        entries = [sorted({0, 1, inf, *column}) for column in zip(*legal)]
        answers = {
            *rng.sample(sorted(legal), min(len(legal), 3)),
            min(plain),
            *(tuple(map(rng.choice, entries)) for _ in "ab"),
        }
        for answer in answers:
            large = rng.random() < 0.5
            given = [10**9 if d == inf and large else d for d in answer]
            right = answer in legal and (given == list(answer) or "large-infinity" in names)
            verdict = decide(DISTANCE, Case(points), given, Rules(kind, conventions=names, tolerance="exact"))
            assert verdict.status == ("pass" if right else "fail"), (names, points, given)


@pytest.mark.parametrize("kind", needs.quick_for(["truthful"], KINDS))
@pytest.mark.parametrize("sequential", needs.quick_for([False], [False, True]))
@BY_COUNT
def test_every_subset_as_survivors(kind, sequential, counts):
    for names, points in product([s for s in IN_SELECTION if len(s) in counts], FRONTS + POPULATIONS):
        rules = Rules(kind, sequential, conventions=names)
        for size in range(1, len(points)):
            legal = survivor_sets(points, size, kind, sequential, names)
            for rows in combinations(range(len(points)), size):
                verdict = decide(SURVIVAL, Case(points, size), list(rows), rules)
                assert verdict.status == status(set(rows) in legal), (names, points, rows)


@pytest.mark.parametrize("kind", needs.quick_for(["truthful"], KINDS))
def test_infinite_values_under_finite_range(kind):
    rng, others = Random(0), [(), *(names for names in IN_SELECTION if len(names) == 1)]
    for more, points in product(others, UNBOUNDED):
        names, rows = ("finite-range", *more), tuple(range(len(points)))
        if ONLY_FACTORS.intersection(more):
            continue
        legal = {tuple(d.values()) for end in (inf, 0) for d in tables(points, rows, kind, names, None, end)}
        entries = [sorted({0, 1, inf, *column}) for column in zip(*legal)]
        for answer in {*legal, *(tuple(map(rng.choice, entries)) for _ in range(6))}:
            verdict = decide(DISTANCE, Case(points), list(answer), Rules(kind, conventions=names, tolerance="exact"))
            assert verdict.status == status(answer in legal), (names, points, answer)
        for sequential, size in product([False, True], rows[1:]):
            legal = set().union(*(survivor_sets(points, size, kind, sequential, names, None, end) for end in (inf, 0)))
            for kept in combinations(rows, size):
                verdict = decide(SURVIVAL, Case(points, size), list(kept), Rules(kind, sequential, conventions=names))
                assert verdict.status == status(set(kept) in legal), (names, points, sequential, kept)


def test_without_finite_range_only_what_is_certain_is_required():
    points = [(inf, 0), (1, 1), (0, 2), (0, 0)]
    assert judge_ranks(points, [0, 0, 0, 1])
    assert not judge_ranks(points, [1, 0, 0, 1])
    assert all(judge_survivors(points, rows) for rows in combinations(range(3), 2))
    assert not judge_survivors(points, [0, 3])
    assert "finite-range" in judge_distances(points[:3], [0, 7, 0]).reason
    assert "NaN" in judge_distances(points[:3], [inf, float("nan"), inf]).reason
    assert not judge_survivors([(0, 2), (1, 1), (2, 0), (-inf, -inf)], [0, 1])  # this front is finite
    with pytest.raises(InputError, match="row 1, objective 0: nan"):
        judge_ranks([(0,), (float("nan"),)], [0, 0])


@pytest.mark.parametrize("kind", KINDS)
def test_constraints(kind):
    rng = Random(1)
    for _ in range(60):
        points = tuple((rng.randrange(3), rng.randrange(4)) for _ in range(rng.randint(2, 5)))
        violations = tuple(rng.choice([0, 0, 0.5, 0.5, 2]) for _ in points)
        rank, size, sequential = (
            brute.constrained_ranks(points, violations),
            rng.randrange(1, len(points)),
            rng.random() < 0.5,
        )
        assert judge_ranks(points, rank, violations=violations)
        assert bool(judge_ranks(points, brute.ranks(points), violations=violations)) == (rank == brute.ranks(points))
        legal = survivor_sets(points, size, kind, sequential, (), violations)
        for rows in combinations(range(len(points)), size):
            verdict = decide(SURVIVAL, Case(points, size, violations), list(rows), Rules(kind, sequential))
            assert verdict.status == status(set(rows) in legal), (points, violations, rows)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", needs.quick_for([1], [1, 2, 3]))
def test_tournaments(kind, count):
    rng, seen = Random(2), set()
    sets = [(), *(names for names in IN_SELECTION if len(names) == count)]
    for more, by_dominance, points in product(sets, [(), ("dominance-tournament",)], FRONTS[3:] + POPULATIONS):
        names = tuple(dict.fromkeys(more + by_dominance))
        violations = tuple(rng.choice([0, 0, 1, 1, 2]) for _ in points) if rng.random() < 0.3 else None
        pairs = tuple(tuple(rng.sample(range(len(points)), 2)) for _ in range(5))
        legal = winner_lists(points, pairs, kind, names, violations)
        each = [sorted(set(column)) for column in zip(*legal)]
        for winners in {min(legal), tuple(map(rng.choice, pairs)), *(tuple(map(rng.choice, each)) for _ in "abc")}:
            verdict = decide(
                TOURNAMENT, Case(points, None, violations, pairs), list(winners), Rules(kind, conventions=names)
            )
            assert verdict.status == status(winners in legal), (names, points, violations, pairs, winners)
            seen.add("together" if "together" in verdict.reason else verdict.status)
    assert seen == {"pass", "fail", "together"}


def test_one_family_of_orders_explains_all_winners():
    """One of the two copies has 7/4 and the other 0, and row 4 has 1."""
    points = [(0, 8), (4, 4), (4, 4), (8, 0), (1, 7)]
    assert judge_winners(points, [(1, 4)], [1])
    assert judge_winners(points, [(2, 4)], [2])
    assert judge_winners(points, [(1, 4), (2, 4)], [1, 2]).status == "fail"
    assert "cannot win" in judge_winners(points, [(1, 4)], [0]).reason
    with pytest.raises(InputError, match="pair 0"):
        judge_winners(points, [(1, 5)], [1])


@pytest.mark.parametrize("names", CLASHES)
def test_conventions_that_exclude_each_other(names):
    with pytest.raises(InputError, match="exclude each other"):
        judge_distances([(0,)], [inf], conventions=names)


@pytest.mark.parametrize("names", [("best-end-only",), ("best-end-only", "finite-range"), ("finite-range",), ()])
def test_every_way_to_give_copies_zero(names):
    for low in (0, -inf) if "finite-range" in names else (0,):
        for points in (((1,), (low,), (low,)), ((1, 0), *[(low, 1)] * 3), ((2, 0), (low, 1), (low, 1), (low, 2))):
            rows, rules = tuple(range(len(points))), Rules("classic", conventions=names, tolerance="exact")
            legal = {tuple(d.values()) for end in (inf, 0) for d in tables(points, rows, "classic", names, None, end)}
            for answer in product(*(sorted({0, *column}) for column in zip(*legal))):
                assert decide(DISTANCE, Case(points), list(answer), rules).status == status(answer in legal), answer


def test_copies_at_the_worst_end_cannot_all_have_zero():
    options = {"distance": "classic", "conventions": ["best-end-only"]}
    assert judge_distances([(1,), (0,), (0,)], [inf, 0, 0], **options).details["confirmed"]
    hinted = judge_distances([(1,), (0,), (0,)], [inf, 0, 0], distance="classic").details["fits"]
    assert hinted != {"conventions": ["best-end-only"]}
    points, inner = [(k,) for k in (*range(124, 0, -1), 0, 0)], [2 / 124] * 123
    assert check_input(lambda p: [inf, *inner, 1 / 124, 0], "distance", points, repeats=1, **options)
    assert check_input(lambda p: [inf, *inner, 0, 0], "distance", points, repeats=1, **options).status == "fail"


def test_ranks():
    for names in (names for names in SETS if len(names) < 3):
        verdicts = [judge_ranks([(0,), (1,)], ranks, conventions=names) for ranks in ([1, 0], [2, 1])]
        assert list(map(bool, verdicts)) == ["ranks-from-1" not in names, "ranks-from-1" in names]


def test_a_constant_objective_makes_copies_infinite_too():
    points = [(0, 0, 1), (0, 0, 1), (0, 1, 0)]
    assert judge_distances(points, [inf] * 3, conventions=["infinite-constant"])
    assert not judge_distances(points, [inf, 0, inf], conventions=["infinite-constant"])
    assert judge_distances(points, [inf, 0, inf], conventions=["infinite-constant", "drop-duplicates"])
