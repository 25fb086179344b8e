"""Hunts on a problem of one's own, what their verdicts say, and what the seed and the budget decide."""

import re
import sys
from math import comb, inf
from pathlib import Path

import pytest

from tcdcheck import InputError, conjecture, guarantees, hunt, reference
from tcdcheck.oracle.subjects import black_box
from tcdcheck.theorem_checks.hunting import engines, guarantee_table, hunts, search

LONG = {"budget": 600}  # these end when their space does
# Each string has a value of its own, and all values have one sum. So the width is 2^n.
PROBLEM = """
def f(bits):
    number = sum(bit << place for place, bit in enumerate(bits))
    return number, sum(bits), -number - sum(bits)

def first(points, size):
    return range(size)
"""


@pytest.fixture
def own(cli):
    Path("mine.py").write_text(PROBLEM)
    return lambda command: cli(*command.split(), *["--workers", "1"] * command.startswith("hunt"))


def test_max_n_bounds_a_problem_of_one_s_own(own):
    result = own("hunt corollary-3 --problem mine.py:f --max-n 2 --size 2 --drop width --budget 600")
    assert (result.code, "no smaller space than" in result.out) == (1, True)
    result = own("hunt corollary-3 --problem mine.py:f --max-n 1 --budget 600")
    count = comb(4 + 1, 1) + comb(6 + 1, 1)  # the multisets of 4 and of 6 rows with two values
    assert result.out == (
        f"pass: there is no counterexample among all {count} populations of mine.py:f with n = 1 "
        "and N at the width or one more.\n"
    )


def test_a_space_that_is_too_large_is_counted_and_the_smaller_one_does_finish(own):
    result = own("hunt theorem-2 --problem mine.py:f --n 4 --size width --engine enumeration --budget 150")
    assert result.code == 3
    assert f"needs {comb(32 + 15, 15):,} more populations" in result.out
    assert re.search(r"would take (about|well over) [\d,]+ (days|years)", result.out), result.out
    smaller = re.search(r"but (--n [12] --size \d) would finish", result.out)[1]
    assert own(f"hunt theorem-2 --problem mine.py:f {smaller} --budget 600").code == 0


def test_progress_has_the_total_of_a_space():
    notes = []
    hunt("theorem-2", problem="omm", n=2, size=3, budget=600, progress=lambda cases, note: notes.append(note))
    assert notes[0].endswith(f"of {comb(6 + 2, 2)}")


def test_guarantees_on_a_problem_of_one_s_own(own):
    cells = own("guarantees mine.py:first --problem mine.py:f --n 2 --budget 3 --json").json["guarantees"]
    assert {(cell["objectives"], cell["width"] or 4) for cell in cells} == {(3, 4)}
    assert cells[0]["broken"]


class Calls:
    """A rule whose every call moves the clock of the search on by so many seconds."""

    def __init__(self, monkeypatch, seconds, rule):
        self.now, self.seconds, self.rule, self.seen = 0.0, seconds, rule, []
        for module in (black_box, engines, guarantee_table, hunts, search):
            monkeypatch.setattr(module, "time", self)

    def __reduce__(self):
        raise TypeError("it stays in this process, with its clock")

    def time(self):
        return self.now

    def __call__(self, points, size):
        self.now += self.seconds
        self.seen.append((points.tolist(), size))
        return self.rule(points, size)


def truthful(points, size):
    return reference.select(points, size, seed=0)


@pytest.mark.parametrize(
    "look", [guarantees, lambda rule, **how: hunt("theorem-2", survival=rule, **how)], ids=["guarantees", "hunt"]
)
def test_the_seed_decides_the_calls_and_a_longer_budget_extends_them(monkeypatch, look):
    def calls(seconds, budget, seed=0):
        look(rule := Calls(monkeypatch, seconds, truthful), budget=budget, seed=seed)
        return rule.seen

    slow, quick = calls(1, 150), calls(0.01, 4)
    assert 150 <= len(slow) <= 155 < len(quick)
    assert slow[:150] == quick[:150] != calls(1, 150, seed=1)[:150]


def test_a_conjecture_takes_the_options_of_hunt():
    @conjecture(m=2, max_rows=3, max_value=1, engines=["local"], seed=3, survival=lambda points, size: range(size))
    def nothing_is_lost(step):
        return step.kept == step.values

    verdict = hunt(nothing_is_lost, budget=600)
    assert (verdict.status, set(verdict.details["cases"]), verdict.details["question"].seed) == (
        "fail",
        {"sampling"},
        3,
    )
    assert verdict.details["question"].engines == ("local",)
    assert verdict.witness.step.survivors == tuple(range(verdict.witness.step.size))
    with pytest.raises(InputError, match="Did you mean max_rows"):
        conjecture(max_row=3)


@pytest.mark.parametrize("command", ["hunt theorm-2", "verify theorm-2"])
def test_a_mistyped_id_gets_its_nearest_match(own, command):
    result = own(command)
    assert (result.code, "Did you mean theorem-2?" in result.err) == (2, True)


def test_a_folder_that_cannot_be_written_keeps_the_exit_code_and_the_witness(own):
    result = own("hunt lemma-1 --drop truthful --out mine.py/witness.json --html mine.py/page.html")
    assert (result.code, result.err.count("warning:")) == (1, 2)
    assert own(f"replay {result.out.split()[-1]}").code == 1


def test_a_checkpoint_notices_a_change_in_an_imported_module(own, monkeypatch):
    Path("apart.py").write_text("import helping\ndef d(front): return helping.d(front)\n")
    command = "hunt theorem-2 --distance apart.py:d --m 2 --max-rows 3 --max-value 1 --checkpoint c.jsonl --budget 600"
    for body, code in (("reference.truthful_crowding_distance(front)", 0), ("[0] * len(front)", 1)):
        Path("helping.py").write_text(f"from tcdcheck import reference\ndef d(front): return {body}\n")
        monkeypatch.delitem(sys.modules, "helping", raising=False)
        assert own(command).code == code


def test_a_claim_about_distances_is_put_to_each_front():
    def shortcut(front):
        return [inf] * len(front) if len(front) <= 2 else reference.truthful_crowding_distance(front)

    step = hunt("lemma-1", distance=shortcut, problem="lotz", n=3, size=2, engines="enumeration", **LONG).witness.step
    assert (len(step.combined), len(step.values)) == (2, 1)


def test_a_small_n_does_not_make_a_pass_of_those_that_tested_nothing():
    verdict = hunt("theorem-2", problem="omm", max_n=3, size=2, **LONG)  # the width is n+1
    assert verdict.status == "unknown"
    assert "with n = 2, 3 gave the claim anything to decide, since N is below the width" in verdict.reason
    assert "With n = 1, 2 the claim had nothing to decide" in hunt("lemma-11", max_n=3, size=3, **LONG).reason


@pytest.mark.parametrize(("kind", "offset"), [("int64", 0.5), ("float32", 2**26), ("float64", 2**60)])
def test_a_rule_is_not_blamed_for_values_that_its_kind_cannot_hold(kind, offset):
    options = {"kind": kind, "n": 2, "problem": lambda bits: (offset + sum(bits), offset - sum(bits))}
    for look in (guarantees, lambda rule, **how: hunt("theorem-2", survival=rule, **how)):
        with pytest.raises(InputError, match=f"the kind {kind} cannot hold"):
            look(truthful, **options)


def test_no_larger_budget_is_advised_where_none_would_do():
    assert comb(125 + 3, 4) > search.MAX_POPULATIONS
    reason = hunt("lemma-1", m=3, max_rows=4, max_value=4, budget=0.5).reason
    assert ("That is too many" in reason, "--budget" in reason) == (True, False)
