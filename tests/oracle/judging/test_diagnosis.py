"""The search for other rules that explain an implementation's answers."""

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging import diagnosis
from tcdcheck.oracle.judging.roles import SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules

LARGE, SMALL = (Case(tuple((k, -k) for k in range(rows)), 2) for rows in (40, 4))


def hint(monkeypatch, on_small, on_large):
    """With a judge that needs a search for the large input. Also gives the number of those searches."""
    searches = []

    def decide(role, case, answer, rules, seconds):
        searches.append(case is LARGE and seconds > 0)
        return Verdict(on_small if case is SMALL else on_large if seconds else "unknown", "")

    monkeypatch.setattr(diagnosis, "decide", decide)
    answers = [(LARGE, [0, 39]), (SMALL, [0, 3])]
    return diagnosis.Diagnosis(SURVIVAL, answers, Rules(), 2000, lambda: 60).nearest(), sum(searches)


def test_a_large_input_is_not_searched_under_rules_that_a_small_one_refutes(monkeypatch):
    assert hint(monkeypatch, "fail", "pass") == (None, 0)


def test_a_hint_must_still_explain_the_large_input(monkeypatch):
    assert hint(monkeypatch, "pass", "fail")[0] is hint(monkeypatch, "pass", "unknown")[0] is None
    other, searches = hint(monkeypatch, "pass", "pass")
    assert (other is not None, searches) == (True, 1)
