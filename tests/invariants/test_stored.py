"""Witness and trace files."""

import json
from dataclasses import replace
from fractions import Fraction as F
from math import inf

import pytest
from hypothesis import given
from needs import SAMPLES

from tcdcheck import InputError, Witness, record_trace
from tcdcheck.explore import strategies
from tcdcheck.invariants import INVARIANTS
from tcdcheck.invariants.records import steps as records
from tcdcheck.invariants.records.witness import is_correlated
from tcdcheck.reference import select_step
from tcdcheck.storage import files, notation

FROZEN = SAMPLES / "witness-1.json"


def edited(change):
    document = json.loads(FROZEN.read_text())
    change(document)
    return Witness.parse(json.dumps(document).encode())


def test_the_frozen_witness_opens_whole(tmp_path):
    witness = Witness.load(FROZEN)
    assert (witness.claim, witness.constants, witness.violation.values["distance"]) == ("lemma-11", {"c": 2}, F(4, 3))
    assert (witness.replay().status, witness.replay().details) == ("fail", {"reproduced": True})
    witness.save(tmp_path / "w.json")
    assert json.loads((tmp_path / "w.json").read_text()) == json.loads(FROZEN.read_text())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_witness_saved_by_an_editor(tmp_path, encoding):
    (tmp_path / "w.json").write_text(FROZEN.read_text(), encoding)
    assert Witness.load(tmp_path / "w.json") == Witness.load(FROZEN)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda d: d["constants"].update(c=4), "does not violate"),
        (lambda d: d["step"].update(sequential=False), "hypothesis"),
        (lambda d: d["step"]["distances"].__setitem__(0, 7), "another step"),
        (lambda d: d["step"].update(removals=d["step"]["removals"][::-1], updates=[[], [], []]), "another step"),
        (lambda d: d["step"].pop("orders"), "another step"),
    ],
)
def test_replay_believes_nothing(change, reason):
    verdict = edited(change).replay()
    assert verdict.status == "unknown"
    assert reason in verdict.reason


def test_replay_says_when_the_reference_was_not_involved():
    verdict = edited(lambda d: (d["step"].pop("orders"), d.update(source="recorded"))).replay()
    assert (verdict.status, verdict.details) == ("fail", {"reproduced": False})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(version=99), "version 99"),
        (lambda d: d.pop("version"), "version 0"),
        (lambda d: d.update(format="x"), "not a tcdcheck-witness"),
        (lambda d: d.update(claim="lemma-99"), "not a built-in"),
        (lambda d: d["step"].update(survivor=[]), "unknown field"),
        (lambda d: d["step"].update(survivors=[99]), "0 to 5"),
        (lambda d: d["step"].update(distances=[1]), "1 distances for 6"),
        (lambda d: d["step"].update(removals=[]), "the removals must be"),
        (lambda d: d["step"].update(updates=[]), "0 updates for 3"),
        (lambda d: d["step"].update(updates=[[[99, 1]], [], []]), "not in the front"),
        (lambda d: d["step"].update(updates=[[[0, -1]], [], []]), "0 or more"),
        (lambda d: d["step"].update(fronts=[[0]]), "leave out"),
        (lambda d: d["step"].update(tolerance=0.5), "tolerance"),
        (lambda d: d["step"].update(critical=[]), "is empty"),
        (lambda d: d["step"].update(orders=[[0]]), "1 orders"),
        (lambda d: d["step"].pop("critical"), "also needs critical"),
        (lambda d: d["step"].pop("distances"), "also needs distances"),
        (lambda d: d["step"].pop("removals"), "also needs removals"),
        (lambda d: d["step"]["combined"][0].__setitem__(0, "1/0"), "not a number"),
        (lambda d: d["step"]["combined"][0].__setitem__(0, "1e999999999"), "not a number"),
    ],
)
def test_damaged_witnesses(change, message):
    with pytest.raises(InputError, match=message):
        edited(change).replay()


@given(strategies.steps(strategies.populations()))
def test_steps_survive_the_round_trip(step):
    step = replace(step, generation=3, parents=step.combined[:1], width=2, pareto=step.kept, tolerance=1e-6)
    assert records.from_record(records.to_record(step)) == step


@pytest.mark.parametrize(
    ("value", "encoded"),
    [
        (3, 3),
        (F(6, 2), 3),
        (F(-1, 3), "-1/3"),
        (0.1, 0.1),
        (inf, "inf"),
        (2**53, 2**53),
        (-(2**53) - 1, "-9007199254740993"),
    ],
)
def test_numbers(value, encoded):
    assert notation.encode(value) == encoded
    assert notation.decode(encoded) == value


def test_number_text():
    assert notation.decode(notation.encode(F(1, 7**9000))) == F(1, 7**9000)
    assert notation.show_vector((2.0, -0.0, F(1, 2), 0.25)) == "(2, 0, 1/2, 0.25)"
    shown = [notation.show_decimal(x) for x in (F(2, 3), 1500, 10**400, F(1, 10**9), 0.5, inf)]
    assert shown == ["0.6666666667", "1500", "1e+400", "1e-9", "0.5", "inf"]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "a").write_text("old")
    with pytest.raises(ZeroDivisionError), files.atomic(path) as file:
        file.write(b"new" * (1 // 0))
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    with pytest.raises(InputError, match="cannot write"):
        files.write_json(tmp_path / "no" / "a", 1)


def test_a_trace_has_a_closing_line_only_if_it_is_whole(tmp_path):
    step = select_step([(0, 1), (1, 0)], 1, seed=0)
    with record_trace(tmp_path / "t", size=1) as record:
        record(step)
    lines = list(map(json.loads, (tmp_path / "t").read_text().splitlines()))
    assert (lines[0]["format"], lines[0]["size"], lines[2]) == ("tcdcheck-trace", 1, {"end": True, "steps": 1})
    with pytest.raises(KeyError), record_trace(tmp_path / "t") as record:
        record(step)
        INVARIANTS["none"]
    assert list(map(json.loads, (tmp_path / "t").read_text().splitlines()))[1:] == lines[1:2]


RESORTED = SAMPLES / "witness-2.json"


def test_the_frozen_witness_with_ties_sorted_anew(tmp_path):
    witness = Witness.load(RESORTED)
    assert (witness.step.resorted, witness.step.orders_kept) == (((1, ((1, 0), (1, 0))),), False)
    assert (witness.replay().details, witness.replay().reason[-15:]) == ({"reproduced": True}, "takes this step")
    witness.save(tmp_path / "w.json")
    assert json.loads((tmp_path / "w.json").read_text()) == json.loads(RESORTED.read_text())
    assert replace(witness, step=replace(witness.step, resorted=None)).replay().status == "unknown"
    assert not is_correlated(replace(witness.step, resorted=((1, ((1, 0), (0, 1))),)))


@pytest.mark.parametrize(
    ("resorted", "message"), [([[0, [[0, 1], [0, 1]]]], "from 1 to 1"), ([[1, [[0, 1, 2], [0, 1, 2]]]], "0 to 1")]
)
def test_damaged_new_orders(resorted, message):
    document = json.loads(RESORTED.read_text())
    document["step"]["resorted"] = resorted
    with pytest.raises(InputError, match=message):
        Witness.parse(json.dumps(document).encode())
