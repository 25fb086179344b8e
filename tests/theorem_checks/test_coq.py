"""The record of the Coq proofs, the tie between the model and the reference, and that both can fail."""

import inspect
import json
import re
import shutil

import needs
import pytest

from tcdcheck import verify
from tcdcheck.reference import algorithms, benchmarks, crowding, dominance, problems, selection, variation
from tcdcheck.theorem_checks import registry, verification
from tcdcheck.theorem_checks.proofs import (
    coq_evidence,
    coq_sources,
    coq_tools,
    model_answers,
    recheck,
    value_questions,
)
from tcdcheck.theorem_checks.runtime import bounds, chains


@pytest.fixture
def sources(tmp_path, monkeypatch):
    """A copy that may be changed, and no record from this machine."""
    shutil.copytree(coq_sources.FOLDER, tmp_path / "coq")
    monkeypatch.setattr(coq_sources, "FOLDER", tmp_path / "coq")
    monkeypatch.setattr(coq_sources, "user_cache", lambda: tmp_path / "cache")
    model_answers.shipped_lines.cache_clear()
    yield tmp_path / "coq"
    model_answers.shipped_lines.cache_clear()


def change(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def finding(check, claim):
    return registry.all_checks()[check].run(0, 0).finding(claim)


def test_the_shipped_record_is_that_of_these_sources_and_has_every_theorem():
    record, texts = coq_sources.shipped_record(), coq_sources.sources()
    assert record, "run `make record-proofs`"
    proved = set(re.findall(r"Theorem (\w+)_holds", "".join(texts.values())))
    assert (
        {one.name for one in coq_sources.statements()}
        == set(record["assumptions"])
        == proved
        >= set(coq_evidence.DECIDED)
    )
    assert set(record["assumptions"].values()) == {"Closed under the global context"}


@pytest.mark.parametrize("claim", bounds.UPPER | bounds.LOWER)
def test_each_bound_is_that_of_its_statement(claim):
    line = inspect.getsource((bounds.UPPER | bounds.LOWER)[claim]).partition("lambda n, m, b, k: ")[2].rstrip(",}\n")
    in_coq = re.sub(r"(lg|harmonic)\((\w)\)", r"\1 \2", line).replace("**", " ^ ")
    (text,) = [one.text for one in coq_sources.statements() if one.name == claim.replace("-", "_")]
    assert re.search(rf"[( ]{re.escape(in_coq)}(\)|\.| <=)", text.replace("rational ", ""))


def test_the_docs_name_each_statement_and_quote_truly():
    page = (needs.ROOT / "docs" / "proofs.md").read_text()
    assert [one.name for one in coq_sources.statements() if f"`{one.name}`" not in page] == []
    quoted = re.findall(r"^```coq\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert quoted and all(text in "".join(coq_sources.sources().values()) for text in quoted)
    rows = re.findall(r"^\| (?:Lemma|Theorem|Corollary) (\d+) \|.*`(\w+)` in `(\w+.v)` \|$", page, re.MULTILINE)
    assert [int(number) for number, _, _ in rows] == list(range(1, 14))
    assert {(name, f"Statements/{file}") for _, name, file in rows} <= {
        (s.name, s.file) for s in coq_sources.statements()
    }


def test_a_changed_source_or_answer_is_no_longer_proved(sources):
    assert finding("coq-lemma-1", "lemma-1").note == "proved in Coq, by the shipped record"
    change(sources / "Model" / "Crowding.v", "Qabs (f i x - f i y)", "(f i x - f i y)")
    assert "not those of the record" in finding("coq-lemma-1", "lemma-1").open
    (sources / coq_sources.ANSWERS).write_bytes(b"")
    assert "not those to these questions" in finding("model-steps", "lemma-1").open


def test_windows_line_ends_change_no_digest(sources):
    file = sources / "Model" / "Crowding.v"
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert coq_sources.shipped_record()


def planted(function, old, new):
    text, names = inspect.getsource(function), dict(function.__globals__)
    assert old in text
    exec(text.replace(old, new), names)
    return names[function.__name__]


@pytest.mark.parametrize("entries", needs.quick_for([40], [7, 40, 100]))
def test_a_look_back_in_the_reference_fails_theorem_2(entries, monkeypatch, cli):
    short = planted(crowding.truthful, "order[:j]", f"order[max(j - {entries}, 0) : j]")
    monkeypatch.setitem(crowding.DISTANCES, "truthful", crowding.Crowding("truthful", short))
    only = {name: check for name, check in registry.all_checks().items() if name.startswith(("coq-", "model-"))}
    monkeypatch.setattr(verification, "all_checks", lambda: only)
    result = cli("verify", "theorem-2", "--workers", 1)
    assert (result.code, "the reference is not the proved model" in " ".join(result.out.split())) == (1, True)


@pytest.mark.parametrize(
    ("module", "name", "old", "new"),
    [
        (selection, "survival", "if sequential:", "if sequential and len(removals) < 4:"),
        (selection, "critical_front", ">= size", "> size"),
        (dominance, "weakly_dominates", "x, y))", "x[:4], y))"),
        (crowding, "normalised", "max(column) - min(column) or 1", "max(map(abs, column)) or 1"),
    ],
)
def test_other_faults_of_the_reference_are_noticed(module, name, old, new, monkeypatch):
    monkeypatch.setattr(module, name, planted(getattr(module, name), old, new))
    assert finding("model-steps", "theorem-2").tally.status == "fail"


def test_another_mutation_rate_is_noticed(monkeypatch):
    assert finding("model-chances", "theorem-7-omm").tally.status == "pass"
    monkeypatch.setitem(variation.MUTATIONS, "bitwise", planted(variation.bitwise_mutation, "len(x)", "min(len(x), 4)"))
    assert "probabilities" in finding("model-chances", "theorem-7-omm").note


def test_a_constant_that_the_chains_exceed_fails(monkeypatch):
    monkeypatch.setitem(bounds.UPPER, "theorem-7-omm", lambda n, m, b, k: 0.4)  # n = 1 takes 1/2 of an iteration
    assert finding("bound-chains", "theorem-7-omm").tally.status == "fail"
    monkeypatch.setitem(bounds.UPPER, "theorem-10", lambda n, m, b, k: 0.1)
    monkeypatch.setattr(chains, "GENERATIONS", {"reference": 1, "fast": 1})
    assert finding("chain-dltb", "theorem-10").tally.status == "fail"
    assert "where at most 0.1 are proved" in finding("bound-theorem-10", "theorem-10").open


ON_COCZ, ON_LOTZ = {"theorem-4-repaired", "theorem-7"}, {"theorem-5-repaired", "theorem-8"}
APPROXIMATING = {"lemma-12", "theorem-13"}
CROSSING = {*ON_COCZ, *ON_LOTZ, *APPROXIMATING, "theorem-6", "theorem-9", "theorem-10", "property-ii-repaired"}
PLAIN = {"theorem-7-omm", "omm-lower-bound"}
PLANTED = {
    "omm": (benchmarks, "omm", ", sum(y)", ", min(sum(y), 90)", ON_COCZ | APPROXIMATING | PLAIN),
    "cocz": (problems, "_cocz", "sum(x[:half])", "sum(x[: min(half, 40)])", ON_COCZ),
    "lotz": (benchmarks, "lotz", "return leading_ones(y)", "return min(leading_ones(y), 64)", ON_LOTZ),
    "ojzj": (benchmarks, "ojzj", "u <= b - k", "u <= b - min(k, 6)", {"theorem-6", "theorem-9", "omm-lower-bound"}),
    "dltb": (benchmarks, "dlb", "== (0, 0)", "== (0, 0) and c != 33", {"theorem-10"}),
    "one-bit": (variation, "one_bit_mutation", "len(x)", "min(len(x), 64)", APPROXIMATING),
    "crossover": (variation, "uniform_crossover", "randrange(2)", "randrange(2 + (len(x) > 20)) % 2", CROSSING),
    "rate": (variation, "offspring", "< how.crossover_rate", "< how.crossover_rate * 0.999", CROSSING),
    "bitwise": (variation, "bitwise_mutation", "len(x)", "min(len(x), 64)", CROSSING | PLAIN),
    "parents": (variation, "offspring", "row = rng.randrange(len(population))",
                "row = rng.randrange(min(len(population), 64))", CROSSING | PLAIN),
    "fair": (variation, "offspring", "x in population]", "x in (population[:64] * 3)[: len(population)]]",
             CROSSING | PLAIN),
    "start": (algorithms, "random_string", "randrange(2)", "randrange(3) % 2", CROSSING | PLAIN),
}  # fmt: skip


@pytest.mark.parametrize("bug", needs.quick_for(["lotz", "rate"], PLANTED))
def test_a_planted_bug_fails_just_the_theorems_about_it(bug, monkeypatch):
    module, name, old, new, about = PLANTED[bug]
    wrong = planted(getattr(module, name), old, new)
    for key in [key for key, function in variation.MUTATIONS.items() if function is getattr(module, name)]:
        monkeypatch.setitem(variation.MUTATIONS, key, wrong)
    monkeypatch.setattr(module, name, wrong)
    results = {result.claim.id: result for result in verification.by_proofs(coq_evidence.DECIDED.values())}
    assert {claim for claim in coq_evidence.TOPICS if results[claim].status == "fail"} == about
    refuted = "unknown" if "omm-lower-bound" in about else "refuted in Coq"
    assert [results[claim].standing for claim in ("theorem-4", "theorem-9-k1")] == [refuted] * 2


def test_a_front_that_lacks_a_value_or_a_biased_removal_is_noticed(monkeypatch):
    assert finding("uniform-ties", "omm-lower-bound").tally.status == "pass"
    monkeypatch.setattr(benchmarks, "ojzj_optima", planted(benchmarks.ojzj_optima, "+ 1), b)", "+ 1))"))
    assert finding("sizes-theorem-9", "theorem-9").tally.status == "fail"
    monkeypatch.setattr(selection, "seeded_survival", planted(selection.seeded_survival, "rng.choice", "min"))
    assert finding("uniform-ties", "omm-lower-bound").tally.status == "fail"


def test_the_long_strings_have_every_value():
    for question in value_questions.value_questions():
        if question.blocks == 1 and len(question.strings[0]) == 100:
            # By hand: LO + TZ is 100 or at most 98, and for dltb the pairs between the two ends are none, one or more.
            count = {"omm": 101, "ojzj": 101, "cocz": 51 * 51, "lotz": 101 + 99 * 50, "dltb": 51 + 50 + 4 * 49 * 25}
            assert len(set(map(tuple, question.answer()))) == count[question.name], str(question)


def tool(folder, name, script):
    (folder / name).write_text(f"#!/bin/sh\n{script}\n")
    (folder / name).chmod(0o755)


@pytest.mark.parametrize(
    ("name", "script", "said"),
    [
        ("coqc", "echo 8.12.2 4.11.1", "need Coq 8.16 or later, not Coq 8.12.2"),
        ("coqc", '[ "$1" = --print-version ] && echo 8.16.1 || { echo "Cannot find a physical path"; exit 1; }',
         "does not work"),
        ("coqc", "kill -9 $$", "signal 9"),
        ("rocq", 'case "$*" in *version) echo 9.7;; *Dominance.v*) [ $1 = dep ] && echo "Model/Dominance.vo: x";; esac',
         "Coq 9.7 cannot build"),
    ],
)  # fmt: skip
def test_a_tool_that_cannot_run_is_unknown_and_keeps_the_record(name, script, said, sources, monkeypatch, tmp_path):
    needs.program("sh")
    for other in ("coqdep", "coqchk", "ocamlfind"):
        tool(tmp_path, other, "")
    tool(tmp_path, name, script)
    monkeypatch.setenv("PATH", str(tmp_path))
    (record := coq_sources.local_record_file()).parent.mkdir()
    record.write_text("{}")
    verdict = recheck.recheck()
    assert (verdict.status, said in verdict.reason, record.exists()) == ("unknown", True, True), verdict.reason


def test_what_coqchk_lists():
    summary = (
        "CONTEXT SUMMARY\n\n* Theory: Set is predicative\n\n* Theory: Rewrite rules are not allowed\n\n"
        "* Axioms: <none>\n\n* Constants/Inductives relying on type-in-type: <none>\n\n"
        "* Constants/Inductives relying on unsafe (co)fixpoints: <none>\n\n"
        "* Inductives whose positivity is assumed: <none>\n\n"
        "* Inductives relying on indices not mattering:\n    Corelib.Init.Logic.eq\n"
    )
    assert coq_tools.assumed_by_coqchk(summary) == []
    assert coq_tools.assumed_by_coqchk(summary.replace("Axioms: <none>", "Axioms:\n    TCD.a")) == ["Axioms: TCD.a"]
    assert coq_tools.assumed_by_coqchk(summary.replace("is predicative", "is impredicative"))
    assert len(coq_tools.assumed_by_coqchk("")) == 4


def test_without_coq_it_says_how_to_get_it_and_can_still_export(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    result = cli("proofs")
    assert (result.code, "apt-get install coq" in result.out) == (3, True)
    assert cli("proofs", "--out", "there").code == 0
    assert (tmp_path / "there" / "Statements" / "Claims.v").read_text() == coq_sources.sources()["Statements/Claims.v"]


@pytest.mark.slow
def test_coq_accepts_the_proofs_and_gives_the_shipped_answers(sources, cli):
    needs.program("coqc")
    result = cli("proofs", "--json")
    assert (result.code, len(result.json["statements"])) == (0, len(coq_sources.statements())), result.out
    assert result.json["compared"] == json.loads((sources / coq_sources.RECORD).read_text())["compared"]
    assert min(result.json["certificates"].values()) > 5000
    assert verify(["best-mei"], workers=1)[0].evidence[0].note == "proved in Coq, rechecked on this machine"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("Model/Crowding.v", "(before x (o i))).", "(firstn 7 (rev (before x (o i))))).", "coqc says"),
        ("Proofs/Lemma1.v", "Theorem lemma_1_holds : lemma_1.", "Axiom lemma_1_holds : lemma_1.\nGoal lemma_1.",
         "lemma_1 rests on Axioms"),
        ("Answers/answer.ml", "List.hd (among tied priority)", "List.hd tied", "removals differ"),
        ("Answers/Certificate.v", "then true else false", "then true else true", "the checker differs"),
    ],
)  # fmt: skip
def test_a_changed_model_or_a_missing_proof_fails(file, old, new, said, sources, monkeypatch):
    needs.program("coqc")
    monkeypatch.setattr(coq_tools, "check_again", lambda folder, modules: None)  # only to save time
    monkeypatch.setattr(recheck, "further_questions", list)
    change(sources / file, old, new)
    only = [one for one in coq_sources.statements() if one.name == "lemma_1"]
    monkeypatch.setattr(coq_sources, "statements", lambda: only)
    for proof in [*sources.glob("Analysis/*.v"), *sources.glob("Proofs/*.v")]:
        if proof.stem not in ("Basics", "Lemma1"):
            proof.unlink()
    verdict = recheck.recheck()
    assert (verdict.status, said in verdict.reason) == ("fail", True), verdict.reason
