import json
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import brute
import needs
import pytest

from tcdcheck import InputError, Monitor, Witness, conjecture, hunt, reference, replay
from tcdcheck.reference.orders import stable_orders
from tcdcheck.theorem_checks.hunting.reachability import reachability
from tcdcheck.theorem_checks.hunting.variant_distances import crowding_for

LONG = {"budget": 300}  # these end when they find their witness


@pytest.mark.parametrize(
    ("claim", "options", "rows"),
    [
        ("lemma-1", {"drop": "correlated"}, 2),  # two copies, each first in one list
        ("lemma-1", {"distance": "classic"}, 2),  # two copies, at either end
        ("theorem-2", {"drop": "width", "size": "width-1"}, 2),  # two incomparable points, and room for one
        ("theorem-2", {"distance": "classic", "problem": "omm", "m": 4, "size": "width"}, None),
        ("theorem-2", {"distance": "classic", "problem": "omm", "m": 4, "size": "2*width"}, None),
        ("lemma-11", {"constants": {"c": 2}}, 6),
        ("lemma-11", {"drop": "omm"}, None),
        ("lemma-12", {"drop": "sequential"}, None),
        ("theorem-2", {"distance": "own-objective"}, None),
    ],
)
def test_it_finds_the_known_counterexamples(claim, options, rows):
    verdict = hunt(claim, **options, **LONG)
    assert replay(verdict.witness).details == {"reproduced": True}
    assert rows in (None, len(verdict.witness.step.combined))


def test_the_one_shot_witness_starts_from_parents_that_meet_the_bound():
    witness = hunt("lemma-12", drop="sequential", n=12, size=4, **LONG).witness
    parents = sorted(witness.step.combined[row][0] for row in witness.context["parents"])
    assert (parents[0], parents[-1], len(parents)) == (0, 12, 4)
    assert reference.mei([(k,) for k in parents]) <= 8 < reference.mei(witness.step.population)


@pytest.mark.slow
def test_local_search_loses_a_pareto_value_of_lotz():
    witness = hunt("theorem-5-keeps-front", n=12, **LONG).witness
    f, step = reference.problem("lotz", n=12, m=4), witness.step
    assert (len(step.combined), step.size, witness.context["size"]) == (98, 49, "shrunk")
    assert tuple(f(map(int, text)) for text in witness.context["strings"]) == step.combined
    assert (step.values - step.kept) & f.front


@pytest.mark.parametrize("engine", needs.quick_for(["enumeration", "local"], ["enumeration", "hypothesis", "local"]))
def test_each_engine_alone_and_only_enumeration_says_minimal(engine):
    verdict = hunt("theorem-2", distance="classic", engines=engine, **LONG)
    assert (verdict.details["minimal"], set(verdict.details["cases"])) == (engine == "enumeration", {engine})
    assert len(verdict.witness.step.combined) <= 6


def test_finding_nothing_is_a_pass_only_in_a_stated_space_that_was_finished():
    assert hunt("lemma-1", budget=0.5).status == "unknown"
    assert hunt("lemma-11", max_n=12, budget=0.3).status == "unknown"
    assert hunt("lemma-11", max_n=2, engines="local", budget=0.5).status == "unknown"
    assert hunt("lemma-11", n=1, size=2, **LONG).status == "unknown"  # nothing can be lost there
    verdict = hunt("lemma-1", max_rows=3, max_value=1, m=2, **LONG)
    assert (verdict.status, verdict.details["cases"], verdict.details["covered"]) == (
        "pass",
        {"enumeration": 4 + 10 + 20},
        ["3 rows of {0..1}^2"],
    )


def test_the_largest_tcd_removed():
    n, size = 9, 5
    lines = ([(k, n - k) for k in (0, *inner, n)] for inner in combinations(range(1, n), size - 1))
    largest = max(min(brute.distances(line, stable_orders(line)).values()) for line in lines)
    verdict = hunt("lemma-11-sharp", n=n, size=size, **LONG)
    assert (verdict.status, Fraction(verdict.details["closest"]["largest_removed"])) == ("pass", largest)


def test_an_interrupt_keeps_what_was_covered():
    def stop(cases, note):
        if cases > 20:
            raise KeyboardInterrupt

    verdict = hunt("lemma-1", progress=stop)
    assert (verdict.status, verdict.details["interrupted"], bool(verdict.details["covered"])) == ("unknown", True, True)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("own-objective", 7),
        ("smallest-term", 3),
        ("largest-term", 7),
        ("one-list", 21),
        ("ascending", 13),
        ("adjacent", 17),
        ("both-neighbours", 30),
    ],
)
def test_variants_by_hand(name, expected):
    """In quarters. Row 1 is 7 from row 0, 3 from row 2 and 5 from row 3; the lists are 0123, 3210 and 0123."""
    points = ((4, 0, 4), (1, 1, 1), (0, 2, 0), (0, 4, 0))
    assert crowding_for(name).measure(points, stable_orders(points))[1] * 4 == expected


def test_reachability_with_one_bit_mutation():
    f = reference.problem("omm", n=3)
    near, far = (reference.select_step([(3 - k, k) for k in ones], 2) for ones in ((0, 1, 2, 3), (0, 0, 2, 3)))
    pairs = reachability(near, f)["one_bit_pairs"]
    assert sorted(text.count("1") for pair in pairs for text in pair) == [0, 1, 2, 3]
    assert all(sum(a != b for a, b in zip(*pair)) == 1 for pair in pairs)
    assert reachability(far, f)["reachable"]["one-bit"].startswith("not with fair")


MINE = '''
import numpy as np
import tcdcheck

def flat(front):
    return np.ones(len(front))

def broken(front):
    return np.full(len(front), np.nan)

@tcdcheck.conjecture(hypotheses={"room": lambda step: step.size >= 2}, m=2, max_rows=4, max_value=1, budget=99)
def the_best_stays(step):
    """The best first objective survives."""
    return max(step.kept)[0] == max(step.values)[0]

@tcdcheck.conjecture(expected="fail", budget=99)
def nothing_is_lost(step):
    return step.kept == step.values

@tcdcheck.conjecture(budget=99)
def wishful(step):
    return step.size > 1

@tcdcheck.conjecture(budget=0.2)
def open_ended(step):
    return True
'''


def test_own_conjectures_and_distances_from_the_command_line(cli):
    Path("test_mine.py").write_text(MINE)
    assert cli("hunt", "test_mine.py:the_best_stays", "--workers", 1).code == 0
    assert cli("hunt", "test_mine.py:the_best_stays", "--drop", "room", "--out", "c.json").code == 1
    assert (cli("replay", "c.json").code, cli("shrink", "c.json", "--claim", "test_mine.py:the_best_stays").code) == (
        2,
        1,
    )
    assert "not a conjecture" in cli("hunt", "test_mine.py:flat").err
    assert "nan is not a finite" in cli("hunt", "lemma-1", "--distance", "test_mine.py:broken").err

    assert cli("hunt", "theorem-2", "--distance", "test_mine.py:flat", "--out", "d.json").code == 1
    assert "as it was recorded" in cli("replay", "d.json").out
    assert cli("replay", "d.json", "--distance", "classic").code == 3
    result = cli("replay", "d.json", "--distance", "test_mine.py:flat", "--export-test", "test_exported.py")
    assert "at distance 1, tied with" in result.out
    Path("d.json").unlink()
    output = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True).stdout
    assert "1 failed, 3 passed, 1 skipped" in output
    assert "FAILED test_mine.py::wishful" in output


def test_a_conjecture_that_forgets_to_return():
    with pytest.raises(InputError, match="True or False"):
        hunt(conjecture()(lambda step: None))


@pytest.mark.parametrize(
    "arguments",
    [
        ("theorem-7",),
        ("lemma-1", "--drop", "x"),
        ("lemma-1", "--set", "c=2"),
        ("lemma-11", "--set", "c=1e999999999"),
        ("lemma-1", "--size", "big"),
        ("lemma-1", "--n", 3),
        ("lemma-11", "--n", 3, "--m", 4),
        ("lemma-1", "--distance", "x"),
        ("lemma-1", "--budget", 0),
        ("lemma-1", "--engine", "x"),
        ("lemma-1", "--max-rows", 0),
    ],
)
def test_bad_hunts(cli, arguments):
    assert cli("hunt", *arguments).code == 2


def test_claims_lists_hypotheses(cli):
    listed = {claim["id"]: claim for claim in cli("claims", "--json").json["claims"]}
    assert set(listed["lemma-11"]["hypotheses"]) == {"truthful", "correlated", "sequential", "omm", "extremes"}
    assert "--set c=4" in cli("claims").out


def test_shrinking_a_500_row_step_from_a_trace(cli):
    cli("run", "omm", "--n", 28, "--m", 4, "--size", 250, "--distance", "classic", "--trace", "t.jsonl")
    result = cli("shrink", "t.jsonl", "--json", "--budget", 200).json
    big, small = Witness.load("tcdcheck-witness.json"), Witness.load("tcdcheck-shrunk.json")
    assert (result["from_rows"], small.violation.vector, small.source) == (500, big.violation.vector, "reference")
    assert result["rows"] <= 8


def test_shrinking_what_only_the_original_program_would_do(cli):
    line = [[k, 60 - k] for k in range(61)]
    lines = [
        {"format": "tcdcheck-trace", "version": 1},
        {"combined": line + line[:9], "survivors": sorted(set(range(62)) - {30})},
    ]
    Path("t.jsonl").write_text("\n".join(map(json.dumps, lines)))
    result = cli("shrink", "t.jsonl", "--json").json
    assert (result["rows"] <= 7, "excerpt" in result["reason"], [30, 30] in result["witness"]["points"]) == (True,) * 3

    Path("mine.py").write_text("def first(p, size):\n    return [r for r in range(len(p)) if r != size // 2][:size]\n")
    assert cli("shrink", "t.jsonl", "--function", "mine.py:first", "--json").json["rows"] == 3  # on a line

    Monitor(strict=False).observe(lines[1]["combined"], lines[1]["survivors"])[0].save("w.json")
    result = cli("shrink", "w.json", "--json").json
    assert (result["rows"], result["witness"]["source"], result["witness"]["violation"]["vector"]) == (
        3,
        "excerpt",
        [30, 30],
    )
