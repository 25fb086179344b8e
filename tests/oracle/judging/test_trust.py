"""What a pass and a fail rest on: a search that lies causes no wrong pass, and a checker that rejects leaves none."""

from dataclasses import replace
from itertools import combinations, product
from math import inf
from random import Random

import brute
import pytest
from brute_conventions import FRONTS, POPULATIONS, winner_lists

from tcdcheck import judge_distances, judge_ranks, judge_survivors, reference
from tcdcheck.oracle.judging.judges import hint, judge
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS, ROLES, SURVIVAL, TOURNAMENT
from tcdcheck.oracle.legality.checker import Rejected
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.orders import stable_orders

LINE = tuple((k, 8 - k) for k in (0, 1, 3, 8))  # inf, 3/4, 7/4, inf


def lying(role, rng):
    """It proposes certificates of any rows, with orders that are sorted or not, and the removals that it likes."""

    def invented(case, rules, answer, *_):
        def orders(rows):
            found = stable_orders(case.points, rng.sample(rows, len(rows)))
            return tuple(tuple(rng.sample(order, len(order))) if rng.random() < 0.1 else order for order in found)

        rows = [row for row in case.fronts(True)[0] if rng.random() < 0.9] or [0]
        gone = [row for row in rng.sample(rows, len(rows)) if (row not in answer) != (rng.random() < 0.1)]
        resorted = {1: orders([row for row in rows if row != gone[0]] or [0])} if gone and rng.random() < 0.3 else {}
        return Explanation(orders(rows), tuple(gone), resorted)

    return replace(role, guesses=lambda *given: [invented(*given) for _ in range(8)], search=invented)


@pytest.mark.parametrize("kind", ["truthful", "classic"])
def test_a_search_that_lies_causes_no_wrong_pass(kind):
    rng, passes = Random(0), 0
    for points in FRONTS[3:] + POPULATIONS:
        rows, pairs, questions = range(len(points)), ((0, 1), (1, 2), (2, 0)), []
        legal = {tuple(table.values()) for table in brute.tables(points, tuple(rows), kind)}
        entries = [sorted({0, inf, *column}) for column in zip(*legal)]
        answers = [*sorted(legal)[:5], *(tuple(map(rng.choice, entries)) for _ in range(20))]
        questions += [(DISTANCE, Case(points), Rules(kind), answer, answer in legal) for answer in answers]
        for sequential, size in product([False, True], range(2, len(points))):
            legal, rules = brute.survivor_sets(points, size, kind, sequential), Rules(kind, sequential)
            questions += [(SURVIVAL, Case(points, size), rules, s, set(s) in legal) for s in combinations(rows, size)]
        legal, case = winner_lists(points, pairs, kind, ()), Case(points, pairs=pairs)
        questions += [(TOURNAMENT, case, Rules(kind), winners, winners in legal) for winners in product(*pairs)]
        for role, case, rules, answer, is_legal in questions:
            verdict = judge(lying(role, rng), case, answer, rules)
            assert verdict.status != ("fail" if is_legal else "pass"), (role.name, points, answer)
            passes += bool(verdict)
    assert passes > 30


def test_a_search_that_accuses_falsely_is_overruled_on_a_small_input_and_named_on_a_large_one():
    def accuses(*_):
        raise Rejected("it looks wrong")

    role = replace(SURVIVAL, guesses=lambda *_: (), search=accuses)
    assert judge(role, Case(LINE), [0, 2, 3], Rules(sequential=True))
    points = tuple((k * k, -k) for k in range(30))
    verdict = judge(role, Case(points), reference.select(points, 9), Rules())
    assert (verdict.reason, verdict.details["confirmed"]) == ("it looks wrong (by the search's bounds)", False)


@pytest.mark.parametrize("name", ROLES)
@pytest.mark.parametrize("points", [LINE, ((0, 0), (1, 1)), ((inf, 0), (1, 1), (0, 2))])
def test_without_the_checker_s_consent_there_is_no_pass_and_no_hint(name, points):
    def refuses(*_):
        raise Rejected("no")

    role, case = ROLES[name], Case(points, 1 if name == "survival" else None, pairs=((0, 1),))
    answer = role.sample(case, Rules())
    assert judge(role, case, answer, Rules())
    verdict = judge(stubborn := replace(role, check=refuses), case, answer, Rules())
    assert (verdict.status, hint(stubborn, [verdict.witness], lambda: 99)) == ("fail", None)


def test_each_fail_says_what_it_rests_on():
    many = [(k, 40 - k) for k in range(41)]
    for verdict, confirmed in (
        (judge_distances(LINE, [inf, 1, 1, inf]), True), (judge_survivors(LINE, [0, 1, 3], sequential=True), True),
        (judge_ranks(many, [1] * 41), True), (judge_survivors(many, range(9)), False),
    ):  # fmt: skip
        words = "confirmed by the checker" if confirmed else "by the search's bounds"
        assert (verdict.details["confirmed"], words in verdict.reason, words in str(verdict.witness)) == (
            confirmed,
            1,
            1,
        )
        assert verdict.witness.replay().details["confirmed"] == confirmed


def test_a_certificate_that_was_found_is_checked_whatever_the_budget():
    points = [(k * k, -k) for k in range(300)]
    values = reference.truthful_crowding_distance(points)
    assert judge_distances(points, values, budget=0).explanation.checked_by_reference
    assert judge(RANKS, Case(tuple(points)), [0] * 300, Rules(), budget=0)
