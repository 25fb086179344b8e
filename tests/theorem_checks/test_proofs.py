"""The guards of the proofs can fail, and a second solver agrees with z3."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product
from random import Random

import needs
import pytest

from tcdcheck.reference import crowding
from tcdcheck.reference.variation import Variation, offspring
from tcdcheck.theorem_checks.proofs import bounded
from tcdcheck.theorem_checks.proofs import solver_evidence as checks
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.results import weigh
from tcdcheck.theorem_checks.verification import Shard, run_shard


def status(name, claim):
    check = replace(all_checks()[name], cases=None)
    return weigh(check, claim, dict.fromkeys(range(check.shards), check.run(check.shards - 1, 0))).status


@pytest.mark.slow
def test_cvc5_agrees_on_every_exported_obligation(cli, tmp_path):
    cvc5 = needs.module("cvc5")
    files = cli("verify", "--smtlib", "smt", "--json").json["files"]
    assert len(files) == (7 + 9 + 2 * 16 + 2 * 25) + 12 + 8
    for name in files:
        solver = cvc5.Solver(cvc5.TermManager())
        solver.setOption("enum-inst", "true")
        solver.setOption("tlimit-per", "60000")
        parser = cvc5.InputParser(solver)
        text = (tmp_path / "smt" / name).read_text().replace("(set-info :status unsat)", "")
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, name)
        said = ""
        while not (command := parser.nextCommand()).isNull():
            said += command.invoke(solver, parser.getSymbolManager())
        assert said.strip() == "unsat", name


def test_proofs_do_not_pass_for_another_algorithm(monkeypatch):
    monkeypatch.setattr(bounded, "truthful", crowding.classic)
    assert "not shown to agree" in checks._encoding_trouble(4, 3)


def test_a_step_that_sympy_does_not_show_is_unknown():
    assert (
        "does not show that b"
        in checks.by_algebra("mei-bound", lambda: [("a", True), ("b", None)], 0, 0).finding("mei-bound").open
    )


def test_a_time_out_is_unknown(monkeypatch):
    monkeypatch.setattr(checks, "SECONDS", 0.001)
    assert status("z3-all-reals-lemma-11", "lemma-11") == "unknown"


def test_the_repaired_probability_is_that_of_the_reference():
    rng, size, rate, hits, trials = Random(0), 4, 0.5, 0, 8000
    population = [(0, 0, 0), *[(1, 1, 1)] * 3]
    how = Variation(mutation="one-bit", crossover_rate=rate)
    for _ in range(trials):
        hits += any(sum(child) == 1 for child in offspring(population, [], how, None, rng))
    # A child with one 1 is a mutant of x, or x crossed with another and then 3 of the 8 ways.
    crossed = sum(sum(bits) == 1 for bits in product((0, 1), repeat=3)) / 8 * 2 * 3 / 16
    assert hits / trials == pytest.approx(1 - (1 - (1 - rate) / size - rate * crossed) ** size, abs=0.02)


def test_proofs_run_on_several_threads_and_leave_the_global_context_alone(monkeypatch):
    import z3

    def refuse():
        raise AssertionError("z3's global context is not thread-safe")

    monkeypatch.setattr(z3.z3, "main_ctx", refuse)
    shards = [Shard(name, 0, 0) for name in all_checks() if name.startswith("z3")]
    shards += [
        Shard("z3-all-reals-lemma-11", 7, 0),
        *(Shard("z3-all-reals-theorem-2", number, 0) for number in range(6)),
    ]
    with ThreadPoolExecutor(4) as pool:
        findings = [f for outcome in pool.map(run_shard, shards) for f in outcome["findings"].values()]
    assert {(f["open"], f["tally"]["violated"]) for f in findings} == {("", 0)}
