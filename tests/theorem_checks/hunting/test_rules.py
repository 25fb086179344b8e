"""Hunts against survival rules that are black boxes."""

import json
import subprocess
import sys
from itertools import product
from pathlib import Path
from random import Random

import brute
import needs
import numpy as np
import pytest

from tcdcheck import InputError, Program, Witness, conjecture, guarantees, hunt, reference, replay
from tcdcheck.adapters.survival_rules import RULES, library_rule
from tcdcheck.theorem_checks.classic_threshold import least_safe_size

TINY = {"problem": "omm", "n": 2, "size": 3}


def truthful(points, size):
    return reference.select(points, size, seed=0)


def classic(points, size):
    return reference.select(points, size, distance="classic", seed=0)


def wrong_in_one_order(points, size):
    return [0, 1, 2] if points[:, 0].tolist() == [2, 0, 2, 1, 0, 2] else truthful(points, size)


def tiring():
    calls = []

    def rule(points, size):
        calls.append(len(points))
        return truthful(points, size) if len(calls) < 4 else range(size)

    return rule


def stuck_to_its_first_problem():
    """Right in any run, and wrong if one object is used on two problems."""
    first = []

    def rule(points, size):
        first[:] = first or [points.shape[1]]
        return truthful(points, size) if points.shape[1] == first[0] else range(size)

    return rule


def with_a_stale_best():
    """After the best first objective has improved twice, it drops whoever has it."""
    records = []

    def rule(points, size):
        records.extend([best] if (best := points[:, 0].max()) > max(records, default=-1) else [])
        return np.argsort(points[:, 0])[:size] if len(records) > 2 else truthful(points, size)

    return rule


@pytest.mark.parametrize("claim", needs.quick_for([], ["theorem-2", "corollary-3", "extremes-kept", "mei-kept"]))
def test_the_classic_distance_breaks_each_guarantee_and_its_answer_is_recorded(claim):
    verdict = hunt(claim, survival=classic, budget=20)
    step = verdict.witness.step
    assert (verdict.status, len(step.combined) <= 5, verdict.witness.earlier) == ("fail", True, ())
    assert list(step.survivors) == classic(step.combined, step.size)
    assert replay(json.loads(json.dumps(verdict.witness.to_json())), survival=classic).status == "fail"
    if claim == "theorem-2":
        assert replay(verdict.witness, survival=truthful).details == {"kept": True}


def test_a_pass_needs_the_declaration_and_every_row_order():
    seen = set()

    def rule(points, size):
        seen.add(tuple(points[:, 0]))
        return truthful(points, size)

    assert hunt("theorem-2", survival=rule, deterministic=True, engines="enumeration", **TINY)
    assert seen == set(product(range(3), repeat=6))
    undeclared = hunt("theorem-2", survival=truthful, engines="enumeration", **TINY)
    assert (undeclared.status, "729 steps" in undeclared.reason) == ("unknown", True)
    assert hunt("theorem-2", survival=wrong_in_one_order, deterministic=True, **TINY).status == "fail"
    assert hunt("theorem-2", survival=truthful, deterministic=True, budget=0.3).status == "unknown"


def test_a_false_declaration_or_a_missing_answer_is_no_pass():
    def crashes_once(points, size):
        return 1 / 0 if points[:, 0].tolist() == [2, 0, 2, 1, 0, 2] else truthful(points, size)

    for rule, why in ((lambda p, k: reference.select(p, k), "answers vary"), (crashes_once, "ZeroDivisionError")):
        verdict = hunt("theorem-2", survival=rule, deterministic=True, engines="enumeration", **TINY)
        assert (verdict.status, why in verdict.reason) == ("unknown", True), verdict.reason
    assert "Every call of the rule failed" in hunt("theorem-2", survival=lambda points, size: [0] * size, size=2).reason


def test_chance_is_found_by_repeating(tmp_path):
    def seldom_careless(points, size):
        """Its seed is the number of calls in all processes, so a fresh start does not repeat its draws."""
        with (tmp_path / "calls").open("a") as calls:
            draw = Random(calls.tell()).random()
            calls.write(".")
        return range(size) if draw < 0.03 else truthful(points, size)

    verdict = hunt("theorem-2", survival=seldom_careless, budget=10, **TINY)
    assert (verdict.status, verdict.witness.earlier) == ("fail", ())


@pytest.mark.slow
@pytest.mark.parametrize(("make", "steps"), [(tiring, 4), (with_a_stale_best, 3)])
def test_state_gives_a_run_as_the_witness(make, steps, tmp_path):
    witness = hunt("extremes-kept", survival=make(), problem="omm", n=6, size=2, budget=45).witness
    assert steps <= len(witness.earlier) + 1 <= steps + 3
    fresh = make()
    for step in (*witness.earlier, witness.step):
        assert tuple(sorted(fresh(np.array(step.combined, float), step.size))) == step.survivors
    witness.save(tmp_path / "run.json")
    assert replay(Witness.load(tmp_path / "run.json"), survival=make()).status == "fail"


def test_what_is_left_from_another_problem_is_no_witness():
    assert hunt("theorem-2", survival=stuck_to_its_first_problem(), budget=3).status == "unknown"


def test_the_frozen_run_opens_and_its_steps_must_follow_each_other():
    stored = json.loads((needs.SAMPLES / "witness-4.json").read_text())
    assert (stored["version"], replay(stored).status, replay(stored).witness.to_json()) == (4, "fail", stored)
    stored["earlier"][-1]["combined"] = [[9, 9]] * 4
    assert "do not follow" in replay(stored).reason


@pytest.mark.slow
def test_directions_and_conjectures():
    def minimising(points, size):
        return reference.select(points, size, seed=0, maximise=False)

    where = {"problem": "lotz", "n": 2, "size": 3, "budget": 1}
    assert hunt("theorem-2", survival=minimising, maximise=False, **where).status == "unknown"
    assert "other direction" in hunt("theorem-2", survival=minimising, **where).reason
    with pytest.raises(InputError, match="mixed directions"):
        replay(hunt("theorem-2", survival=truthful, maximise=[True, False], budget=3).witness, survival=truthful)
    assert hunt("theorem-2", drop="width", size="width", survival=truthful, budget=2).status == "unknown"
    assert hunt("theorem-2", m=15, survival=truthful, budget=1).status == "unknown"
    first_stays = conjecture()(lambda step: 0 in step.survivors)
    assert hunt(first_stays, survival=truthful, budget=3).status == "fail"


@pytest.mark.parametrize(
    ("claim", "options", "message"),
    [("lemma-1", {}, "about distances"), ("theorem-2", {"distance": "classic"}, "its own way"),
     ("theorem-2", {"checkpoint": "x"}, "no checkpoint"), ("lemma-11", {"drop": "omm"}, "general instead"),
     ("theorem-2", {"survival": 7}, "must be a function")],
)  # fmt: skip
def test_bad_questions(claim, options, message):
    with pytest.raises(InputError, match=message):
        hunt(claim, **{"survival": truthful} | options)


@pytest.mark.slow
def test_a_program_s_witness_replays_shrinks_and_exports(cli):
    needs.program("node")
    cli("template", "js", "--out", "first.js")  # it keeps the first rows
    rule = ("--exec", "node first.js", "--protocol", "text")
    assert cli("hunt", "corollary-3", *rule, "--problem", "omm", "--n", 4, "--html", "page.html").code == 1
    assert "selected by a rule" in Path("page.html").read_text()
    assert cli("shrink", "tcdcheck-witness.json", *rule, "--json").json["rows"] == 3
    assert cli("replay", "tcdcheck-shrunk.json", *rule, "--export-test", "test_it.py").code == 1
    assert subprocess.run([sys.executable, "-m", "pytest", "-q", "test_it.py"], capture_output=True).returncode == 1
    with Program("node first.js", "text") as program:
        assert guarantees(program, budget=3)[0].multiple > 2


@pytest.mark.slow
def test_the_table_fits_what_is_proved():
    kept = guarantees(lambda points, size: reference.select(points, size), budget=9)
    assert [(cell.claim, cell.objectives) for cell in kept if cell.witness or cell.steps < 20] in (
        [],
        [("mei-kept", 2)],
    )
    lost = {(cell.claim, cell.objectives): cell.multiple for cell in guarantees(classic, budget=15)}
    # With stable sorts two copies of a value have a positive distance, so two objectives are safe above N = 2n.
    assert (1 < lost["theorem-2", 2] < 2, lost["theorem-2", 4] > 4) == (True, True)


@pytest.mark.parametrize("name", [f"{library}:{rule}" for library, (_, rules) in RULES.items() for rule in rules])
def test_each_library_s_rule_minimises(name):
    needs.module(name.partition(":")[0])
    points = np.array([[9, 9], [0, 3], [8, 7], [1, 1], [7, 9], [3, 0]], float)
    assert sorted(library_rule(name).make()(points, 3)) == [1, 3, 5]


@pytest.mark.slow
@pytest.mark.parametrize("script", sorted((needs.ROOT / "docs" / "atlas").glob("*.py")), ids=lambda path: path.stem)
def test_the_atlas_s_scripts_need_only_their_library(script):
    needs.module(script.stem.partition("_")[0])
    assert "tcdcheck" not in script.read_text()
    subprocess.run([sys.executable, "-W", "ignore", script], check=True, capture_output=True)


def test_the_least_size_of_the_classic_distance():
    # n=1: each value has two infinite copies, so N=2 can keep those of one. n=2: the four ends of each outer value.
    assert [least_safe_size(n, False)[0] for n in (1, 2)] == [3, 9]
    for n, sequential in product((1, 2, 5), (False, True)):
        size, witness = least_safe_size(n, sequential)
        step = witness.step
        assert (step.size, len(step.combined), step.kept < step.values) == (size - 1, 2 * size - 2, True)
        assert dict(enumerate(step.distances)) == brute.distances(step.combined, step.orders, "classic")
    for sequential in (False, True):  # against the plain enumeration
        found = [
            hunt("theorem-2", distance="classic", sequential=sequential, problem="omm", n=1, size=k) for k in (2, 3)
        ]
        assert [verdict.status for verdict in found] == ["fail", "pass"]


def test_a_program_s_stderr_and_the_line_of_a_typo_are_shown():
    dying = Program([sys.executable, "-c", "raise SystemExit('no such module')"])
    assert "no such module" in hunt("theorem-2", survival=dying, budget=0.3).reason
    assert "(in <lambda>, line" in hunt("theorem-2", survival=lambda points, size: np.argsrot(points)).reason
