"""The record of the Coq proofs, the tie between the model and the reference, and that both can fail."""

import inspect
import json
import re
import shutil

import needs
import pytest

from tcdcheck import verify
from tcdcheck.reference import crowding, dominance, selection, variation
from tcdcheck.theorem_checks import registry, verification
from tcdcheck.theorem_checks.proofs import coq_evidence, coq_sources, model_answers, recheck
from tcdcheck.theorem_checks.runtime import proved_bound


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
        >= set(coq_evidence.PROVED)
    )
    assert set(record["assumptions"].values()) == {"Closed under the global context"}
    assert f"<= {proved_bound.CONSTANT} * rational n * harmonic n." in texts["Statements/Claims.v"]


def test_the_docs_quote_each_claim_as_it_is_proved():
    page = (needs.ROOT / "docs" / "proofs.md").read_text()
    assert [one.name for one in coq_sources.statements() if one.group == "claim" and one.text not in page] == []
    assert [one.name for one in coq_sources.statements() if one.group != "claim" and one.name not in page] == []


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
    monkeypatch.setattr(proved_bound, "CONSTANT", 0.4)  # n = 1 takes 1/2 of an iteration
    assert finding("bound-chains", "theorem-7-omm").tally.status == "fail"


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
        ("Proofs/Theorem7.v", "  exact (cover_time n N mates how tie_breaking lawful large initial T Hinitial).\nQed.",
         "Admitted.", "theorem_7 rests on Axioms"),
        ("Answers/answer.ml", "List.hd (among tied priority)", "List.hd tied", "removals differ"),
        ("Answers/Certificate.v", "then true else false", "then true else true", "the checker differs"),
    ],
)  # fmt: skip
def test_a_changed_model_or_a_missing_proof_fails(file, old, new, said, sources, monkeypatch):
    needs.program("coqc")
    monkeypatch.setattr(recheck, "_check_again", lambda folder, modules: None)  # only to save half a minute
    monkeypatch.setattr(recheck, "further_questions", list)
    change(sources / file, old, new)
    verdict = recheck.recheck()
    assert (verdict.status, said in verdict.reason) == ("fail", True), verdict.reason
