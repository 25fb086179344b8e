import re
import subprocess
import sys
from dataclasses import replace
from math import comb, inf

import needs
import pytest

from tcdcheck import InputError, Witness, verify
from tcdcheck.explore.populations import grid, measured, selected
from tcdcheck.invariants import Tally
from tcdcheck.reference import problem
from tcdcheck.reference.crowding import Crowding, truthful
from tcdcheck.theorem_checks import CLAIMS, ClaimResult, Evidence, exhaustive, sampled
from tcdcheck.theorem_checks.outcomes import Outcome
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.results import weigh
from tcdcheck.theorem_checks.verification import checks_for


def test_case_counts():
    """`weigh` passes a check only if it saw this many cases."""
    expected = {
        "grid3^2-upto5": 2001, "grid3^3-upto3": 4059, "grid2^3-upto4": 494, "grid4^1-upto6": 209,
        "omm-n1..3": 5 + 28 + 165, "omm-n4": 1001, "omm-n1..4-above": 7 + 45 + 286 + 1820,
        "lotz-n1..3": 5 + 84 + 3003, "cocz-n4": 3003, "ojzj-n4": 210, "dltb-n4": 3003, "cube": 1716,
        "omm-m4-n4-sets": 511,
        "spread-n1..4": sum(comb(n + 2 * size, n) for n in range(1, 5) for size in range(2, n + 2)),
        "spread-n1..10-sets": sum(
            comb(n - 1, inner) for n in range(1, 11) for size in range(2, n + 2) for inner in range(2 * size - 1)
        ),
        "bits-n2": 4 * 2 * (35 + 84), "bits-n3": 2 * 2 * 330,
    }  # fmt: skip
    assert {name: all_checks()[name].cases for name in expected} == expected


def test_all_13_numbered_statements_have_a_row():
    assert [int(c.id.split("-")[1]) for c in CLAIMS.values() if c.role == "paper"] == list(range(1, 14))


def test_an_estimate_counts_the_cases(cli):
    size = cli("verify", "lemma-1-classic", "--estimate", "--json").json
    assert (size["cases"], size["shards"]) == (2001, 1)


def test_every_claim_has_evidence():
    assert {claim for check in all_checks().values() for claim in check.claims} == set(CLAIMS)


def test_what_was_cut_short_or_decided_nothing_is_unknown():
    check = all_checks()["grid4^1-upto6"]
    whole = {0: check.run(0, 0)}
    assert weigh(check, "lemma-1", whole).status == "pass"
    assert weigh(replace(check, shards=2), "lemma-1", whole).status == "unknown"
    assert weigh(replace(check, cases=210), "lemma-1", whole).status == "unknown"
    assert weigh(check, "lemma-1", {0: Outcome(209)}).status == "unknown"


def test_an_interrupt_gives_unknown():
    def stop(done, total):
        raise KeyboardInterrupt

    assert [r.status for r in verify(["lemma-1"], workers=1, progress=stop)] == ["unknown"]


def both_ends(vectors, orders):
    return [inf if any(row == o[-1] for o in orders) else d for row, d in enumerate(truthful(vectors, orders))]


BROKEN = Crowding("truthful", both_ends)


@pytest.mark.parametrize(
    ("claim", "space"),
    [
        ("lemma-1", measured(grid(3, 2), 3, BROKEN)),
        ("theorem-2", selected(problem("omm", n=2).values, 3, BROKEN)),
        ("lemma-11", selected(problem("omm", n=2).values, 2, BROKEN)),
    ],
)
def test_enumeration_catches_a_broken_reference(claim, space, monkeypatch):
    check = exhaustive.enumeration("broken", "", (claim,), space)
    outcomes = {0: check.run(0, 0)}
    assert weigh(check, claim, outcomes).status == "unknown"  # the witness does not replay on the real reference
    monkeypatch.setitem(exhaustive.DISTANCES, "truthful", BROKEN)
    assert weigh(check, claim, outcomes).status == "fail"


@pytest.mark.parametrize(
    ("name", "claim"),
    [("random-populations", "lemma-1"), ("random-runs", "lemma-1"), ("runs-at-width", "lemma-1")],
)
def test_sampling_catches_a_broken_reference(name, claim, monkeypatch):
    monkeypatch.setattr(sampled, "TRUTHFUL", BROKEN)
    monkeypatch.setitem(exhaustive.DISTANCES, "truthful", BROKEN)
    check = all_checks()[name]
    assert weigh(check, claim, {0: check.run(0, 0)}).status == "fail"


def test_the_command_refutes_controls_on_several_workers(cli):
    controls = [claim.id for claim in CLAIMS.values() if claim.role == "control"][:5]
    result = cli("verify", *controls, "--json", "--workers", 2, "--witnesses", "w")
    assert result.code == 0
    assert [(c["id"], c["status"], c["expected"]) for c in result.json["claims"]] == [
        (c, "fail", "fail") for c in controls
    ]
    assert {"kind", "scope", "cases"} <= set(result.json["claims"][0]["evidence"][0])
    assert all(Witness.load(f"w/{claim}.json").replay().status == "fail" for claim in controls)


def test_a_surprise_exits_with_1(cli, monkeypatch):
    monkeypatch.setitem(CLAIMS, "lemma-1-classic", replace(CLAIMS["lemma-1-classic"], expected="pass"))
    result = cli("verify", "lemma-1-classic")
    assert (result.code, "NOT AS EXPECTED" in result.out) == (1, True)
    assert cli("replay", "tcdcheck-lemma-1-classic.json").code == 1


def test_an_unknown_claim():
    with pytest.raises(InputError, match=r"a claim cannot be 'lemma-99'. Did you mean lemma-1\?"):
        verify(["lemma-99"])


@pytest.mark.slow
def test_the_suite_runs_a_shard_once_however_many_workers_need_it(tmp_path):
    """Five claims need this check."""
    (tmp_path / "counting.py").write_text(
        "from tcdcheck.theorem_checks.registry import all_checks\n"
        "from dataclasses import replace\n"
        "check = all_checks()['bits-n2']\n"
        "run = lambda shard, seed: print(shard, file=open('runs', 'a'), flush=True) or check.run(shard, seed)\n"
        "all_checks()[check.name] = replace(check, run=run)\n"
    )
    options = ["--pyargs", "tcdcheck.theorem_checks", "-p", "counting", "-n", "2", "-k", "bits-n2"]
    done = subprocess.run([sys.executable, "-m", "pytest", *options], cwd=tmp_path, capture_output=True, text=True)
    assert "5 passed" in done.stdout, done.stdout
    assert sorted(map(int, (tmp_path / "runs").read_text().split())) == [0]


def made_up(claim, *evidence, rests_on=()):
    parts = tuple(
        Evidence("made-up", kind, "", status, 1, Tally(), "a note", prover="coq") for kind, status in evidence
    )
    return ClaimResult(CLAIMS[claim], parts, rests_on)


@pytest.mark.parametrize(
    ("below", "status", "standing"),
    [
        (("proved", "pass"), "pass", "proved in Coq"),
        (("exhaustive", "pass"), "pass", "exhaustive"),
        (("sampled", "pass"), "pass", "consistent"),
        (("proved", "unknown"), "unknown", "unknown"),
        (("exhaustive", "fail"), "fail", "FAILS, NOT AS EXPECTED"),
    ],
)
def test_a_claim_is_never_stronger_than_what_it_rests_on(below, status, standing):
    theorem = made_up("theorem-2", ("proved", "pass"), rests_on=(made_up("lemma-1", below),))
    corollary = made_up("corollary-3", ("proved", "pass"), rests_on=(theorem,))
    assert [(r.status, r.standing) for r in (theorem, corollary)] == [(status, standing)] * 2
    assert ("rests on lemma-1" in theorem.reason) == (status != "pass")


def test_a_proved_theorem_needs_no_slope_and_an_open_one_does():
    ladders = [
        [c.name for c in checks_for(list(CLAIMS.values()), deep) if "ladder" in c.name] for deep in (False, True)
    ]
    assert (ladders[0], len(ladders[1])) == (["ladder-lotz-m4"], 11)
    assert made_up("theorem-5", ("sampled", "pass"), ("exhaustive", "pass")).standing == "consistent"
    assert made_up("theorem-8", ("proved", "pass"), ("sampled", "pass")).standing == "proved in Coq"


def test_naming_a_claim_also_checks_what_it_rests_on():
    assert "grid3^2-upto5" in [check.name for check in checks_for([CLAIMS["corollary-3"]], False)]


def test_a_proof_with_trusted_steps_says_so():
    (whole,) = verify(["mei-bound"], workers=1)
    trusting = replace(whole, evidence=(replace(whole.evidence[0], trusted="an induction"),))
    assert (trusting.standing, "on trust" in trusting.strength) == ("partly proved", True)
    assert (whole.standing, whole.to_json()["evidence"][0]["prover"]) == ("proved in SymPy", "sympy")


@pytest.mark.slow
def test_the_screen(cli):
    result = cli("verify")
    lines = result.out.splitlines()
    assert (result.code, len(lines) <= 50, max(map(len, lines)) <= 100, "..." in result.out) == (0, True, True, False)
    rows = [line.split()[0] for line in lines if line.startswith("  ")]
    assert rows[:16] == ["lemma-1", "theorem-2", "lemma-11", *(c.id for c in CLAIMS.values() if c.role == "paper")]
    shown = re.search(r"^\$ tcdcheck verify\n(.*?)^```", (needs.ROOT / "README.md").read_text(), re.S | re.M)[1]
    assert [line for line in shown.splitlines() if line != "..." and line not in lines] == []
