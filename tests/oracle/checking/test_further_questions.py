"""The Pareto filter, survivors as vectors, tournaments of more than two, and signed violations."""

import json
from itertools import product
from pathlib import Path

import needs
import numpy as np
import pytest
import tuned

from tcdcheck import InputError, InvariantViolation, check, check_input, judge_survivors, judge_winners, replay, watch
from tcdcheck.oracle import WrongAnswer
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import Guide, planned
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects.serving import ServedFunction

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
FEW = ["fixed", "dominated-points", "duplicates", "ties"]


def mask(points):
    return ~((points[:, None] >= points).all(2) & (points[:, None] > points).any(2)).any(0)


def weakly(points):
    return ~(points[:, None] > points).all(2).any(0)


FORMS = {
    "mask": lambda points, kept: kept,
    "0s and 1s": lambda points, kept: kept.astype(int),
    "rows": lambda points, kept: np.flatnonzero(kept),
    "set": lambda points, kept: set(np.flatnonzero(kept).tolist()),
    "vectors": lambda points, kept: points[kept],
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_filter_in_each_form(form):
    assert check(lambda x: form(x, mask(x)), "filter", stages=FEW)
    for points in ([(1, 0), (1, 1)], [(1, 1), (1, 0)]):
        assert check_input(lambda x: form(x, mask(x)), "filter", points)
        assert "is kept, but is dominated" in check_input(lambda x: form(x, weakly(x)), "filter", points).reason
    watched = watch(lambda x: form(x, mask(x)), "filter")
    for points in ([(1, 0), (1, 1)], [(1, 0), (0, 1)], [(1, 0), (0, 1), (0, 0)]):
        watched(np.array(points))
    assert watched.verdict()
    with pytest.raises(InvariantViolation, match="is dominated"):
        watch(lambda x: form(x, weakly(x)), "filter")(np.array([(1, 0), (1, 1), (0, 2), (2, -1)]))


@pytest.mark.parametrize("form", ["0s and 1s", "rows", "mask"])
def test_a_filter_in_a_process_of_its_own(form, cli):
    last = {"0s and 1s": "kept.astype(int)", "rows": "kept.nonzero()[0]", "mask": "kept"}[form]
    Path("mine.py").write_text(f"import tcdcheck\ndef f(x):\n    kept = tcdcheck.fast.ranks(x) == 0\n    return {last}")
    assert check(ServedFunction("mine.py:f", "float64"), "filter", stages=["fixed"])


def test_a_filter_keeps_all_copies_or_exactly_one_of_each():
    points = [(1, 1), (0, 2), (1, 1), (0, 0)]
    for kept in product([False, True], repeat=4):
        verdicts = [
            bool(check_input(lambda x, kept=kept: kept, "filter", points, conventions=names, repeats=1))
            for names in ([], ["drop-duplicates"])
        ]
        assert verdicts == [kept == (1, 1, 1, 0), kept in [(1, 1, 0, 0), (0, 1, 1, 0)]]
    found = check(lambda x: np.unique(-x[mask(-x)], axis=0) * -1, "filter", discover=True, stages=FEW)
    assert found and found.details["discovered"]["conventions"] == ["drop-duplicates"]
    assert found.details["discovered"]["maximise"] is False


def test_survivors_as_vectors():
    right, points = tuned.survival(tuned.tcd), [(0, 2), (1, 1), (1, 1), (2, 0)]
    assert check(lambda x, size: x[right(x, size)], "survival", stages=["general", "duplicates"], effort=0.3)
    assert judge_survivors(points, [(2, 0), (1, 1), (0, 2)], size=3)
    assert judge_survivors(points, [(2, 0), (1, 1), (1, 1)], size=3).details["fault"] == "wrong"
    for odd in ([(2, 0), (2, 0), (1, 1)], [(2, 0), (0, 2)], [(2, 0), (0, 2), (1, 5)]):
        assert judge_survivors(points, odd, size=3).details["fault"] == "malformed"


def tournament(looked_at):
    def winners(points, pairs):
        ranks, distances = np.array(tuned.ranks(points)), np.zeros(len(points))
        for rank in set(ranks):
            distances[ranks == rank] = tuned.tcd(points[ranks == rank])
        return [min(pair[:looked_at], key=lambda row: (ranks[row], -distances[row])) for pair in pairs]

    return winners


def test_tournaments_of_more_than_two():
    chain = [(0, 0), (1, 1), (2, 2)]
    assert [bool(judge_winners(chain, [(0, 1, 2)], [row])) for row in range(3)] == [False, False, True]
    options = {"stages": ["fixed", "general"], "effort": 0.2}
    assert check(tournament(4), "tournament", entrants=4, **options)
    assert check(tournament(2), "tournament", **options)
    verdict = check(tournament(2), "tournament", entrants=3, **options)
    assert list(map(len, verdict.witness.case.pairs)) == [3]
    assert replay(verdict.witness.to_json(), function=tournament(2)).status == "fail"
    with pytest.raises(InputError, match="only a tournament"):
        check(tuned.ranks, "ranks", entrants=3)


def test_by_dominance_an_entrant_that_another_beats_has_no_say():
    # Row 2 is alone in its front, and so infinite. Row 3 dominates it, and has a smaller distance than row 1.
    points, options = [(0, 9), (2, 5), (4, 0), (5, 1), (6, 0)], {"conventions": ["dominance-tournament"]}
    assert judge_winners(points, [(1, 2, 3)], [1], distance="classic", **options)
    assert not judge_winners(points, [(1, 2)], [1], distance="classic", **options)


def ranks_with(clipped):
    def ranks(points, violations):
        v = clipped(violations)
        better = (points[:, None] <= points).all(2) & (points[:, None] < points).any(2)
        beats = (v[:, None] < v) | (better & (violations[:, None] <= 0) & (violations <= 0) & (v[:, None] == v))
        rank, left = np.zeros(len(points), int), np.ones(len(points), bool)
        while left.any():
            left &= beats[left].any(0)
            rank += left
        return rank

    return ranks


def test_signed_violations():
    right, slack_compared = ranks_with(lambda v: v.clip(0)), ranks_with(lambda v: v)
    options = {"maximise": False, "stages": ["fixed", "constraints"], "effort": 0.1, "max_points": 40}
    assert check(slack_compared, "ranks", constrained=True, **options)
    assert check(right, "ranks", constrained="signed", **options)
    witness = check(slack_compared, "ranks", constrained="signed", **options).witness
    assert min(witness.case.violations) < 0 and "constrained='signed'" in witness.as_test()
    assert WrongAnswer.parse(json.dumps(witness.to_json()).encode()).case == witness.case
    question = {"points": [(0, 0), (1, 1)], "violations": [0, -1], "maximise": False}
    assert check_input(lambda x, v: [0, 1], "ranks", constrained="signed", **question)
    with pytest.raises(InputError, match="must be 0 if it is feasible"):
        check_input(right, "ranks", **question)
    with pytest.raises(InvariantViolation):
        watch(slack_compared, "ranks", maximise=False, constrained="signed")(np.eye(2).cumsum(0), np.array([0, -1]))


def test_the_frozen_witness_of_version_4():
    witness = WrongAnswer.load(file := needs.SAMPLES / "answer-4.json")
    assert (witness.case.pairs, witness.case.violations, witness.case.layout) == (((0, 1, 2),), (0, -1, 0), "strided")
    assert witness.replay().status == "fail"
    assert json.loads(json.dumps(witness.to_json())) == json.loads(file.read_text())


@pytest.mark.parametrize("kind", ["float64", "list"])
@pytest.mark.parametrize("form", [np.argwhere, np.where])
def test_row_numbers_in_a_column_or_a_tuple(form, kind):
    assert check(lambda x: form(mask(np.array(x))), "filter", stages=FEW[:2], kind=kind)
    wrong = check(lambda x: form(weakly(np.array(x))), "filter", stages=FEW[:1], kind=kind)
    assert "is kept, but is dominated" in wrong.reason
    watched = watch(lambda x: form(mask(x)), "filter")
    watched(np.array([(0.0, 1), (1, 0), (0, 0)]))
    assert watched.verdict()


def test_whole_vectors_are_not_taken_for_row_numbers():
    assert check(lambda x: x[mask(x)], "filter", stages=FEW[:1], kind="int64")


@pytest.mark.parametrize("window", [64, 1000])
def test_a_filter_that_looks_back_only_so_far(window):
    def front(points):
        kept = []
        for row in np.lexsort(-points.T[::-1]):
            near = points[kept[-window:]]
            kept += [row] * (not ((near >= points[row]).all(1) & (near > points[row]).any(1)).any())
        return kept

    domain = Domain(ROLES["filter"], Rules())
    cases = [one.case for one in planned("far-dominators", domain, 0, 1, Guide(set()))]
    assert any(sorted(front(x)) != np.flatnonzero(mask(x)).tolist() for x in (np.array(c.points) for c in cases))


def test_minus_zero_is_feasible():
    def front(points, violations, is_feasible):
        excess = np.where(is_feasible(violations), 0, abs(violations) + (violations == 0))
        best = np.flatnonzero(excess == excess.min())
        return best if excess.min() else best[mask(points[best])]

    options = {"constrained": "signed", "stages": FEW[:1]}
    assert check(lambda x, v: front(x, v, lambda v: v <= 0), "filter", **options)
    assert check(
        lambda x, v: front(x, v, lambda v: (v <= 0) & ~((v == 0) & np.signbit(v))), "filter", **options
    ).witness


def test_no_advice_hides_a_fault_in_dropping_copies():
    def one_of_each(points, same):
        rows = np.flatnonzero(mask(points))
        return [row for row in rows if not any(same(points[row], points[other]) for other in rows[rows < row])]

    options = {"conventions": ["drop-duplicates"], "stages": ["fixed", "small-numbers"]}
    close = check(lambda x: one_of_each(x, lambda a, b: np.allclose(a, b, 1e-12, 0)), "filter", **options)
    assert (close.status, "float32" in close.reason) == ("fail", False)
    none = check(lambda x: one_of_each(x, lambda a, b: False), "filter", **options)
    assert (none.status, "--limit" in none.reason) == ("fail", False)


def test_a_key_that_packs_rank_and_distance():
    def survivors(points, size):
        ranks, distances = tuned.ranks(points), np.zeros(len(points))
        for rank in set(ranks):
            distances[ranks == rank] = tuned.classic(points[ranks == rank].astype(float))
        return np.argsort((ranks * 1e4 - np.minimum(distances, 1e3)).astype(np.float32))[:size]

    assert check(survivors, "survival", distance="classic", kind="float32", stages=["close-cuts"]).witness
