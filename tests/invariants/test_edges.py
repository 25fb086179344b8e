"""Boundaries, defaults and wording."""

import json
import math
import os
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations
from math import inf

import brute
import pytest
from needs import SAMPLES

from tcdcheck import InputError, Monitor, Step, Verdict, Witness, record_trace, width
from tcdcheck.invariants import INVARIANTS, Tally, best_mei, hypotheses, lemma_11, lemma_11_sharp, mei_kept, removal_gap
from tcdcheck.invariants.benchmark_values import known_front
from tcdcheck.invariants.catalogue import REPLAYABLE
from tcdcheck.invariants.records import steps as records
from tcdcheck.invariants.records import trace
from tcdcheck.invariants.removals import lower, removals
from tcdcheck.invariants.verdict import worst
from tcdcheck.invariants.width import known_width
from tcdcheck.reference import problem, select_step
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.selection import measurement
from tcdcheck.storage import files, notation


def omm(n, *ones):
    return tuple((k, n - k) for k in ones)


def record(claim, step, **variant):
    tally = Tally()
    return tally, tally.record(REPLAYABLE[claim].variant(**variant), step)


def bare(combined, *survivors, **more):
    return Step(combined=combined, survivors=survivors, sequential=True, **more)


def test_which_hypotheses_can_be_dropped():
    fixed = {(i.id, h.name) for i in REPLAYABLE.values() for h in i.hypotheses if not h.droppable}
    assert {name for _, name in fixed} == {
        "omm", "two-survive", "below-front", "distances-known", "updates-known", "front-known", "parents-known",
        "two-objectives", "two-of-the-front",
    }  # fmt: skip


def test_the_worst_verdict_and_added_tallies():
    assert [worst(s) for s in ([], ["pass"], ["pass", "unknown"], ["unknown", "fail"])] == [
        "unknown",
        "pass",
        "unknown",
        "fail",
    ]
    assert [str(Verdict("pass")), str(Verdict("fail", "why"))] == ["pass", "fail: why"]
    (total := Tally(5, 4, 3, Counter(a=2))).add(Tally(3, 2, 1, Counter(a=1)))
    assert total == Tally(8, 6, 4, Counter(a=3))


def test_lemma_1_blames_the_last_positive_copy_and_is_decisive_on_copies_in_the_front():
    step = Step(combined=((0,),) * 3, survivors=(0,), critical=(0, 1, 2), distances=(1, F(1, 2), 0))
    assert record("lemma-1", step)[1].row == 1
    step = select_step([(1, 1), (1, 1), (0, 1), (0, 0)], 1)
    assert record("lemma-1", step)[0].decisive == 1


def test_zero_removal_is_decisive_only_with_a_zero():
    assert record("zero-removal", select_step(omm(2, 0, 1, 2), 2, sequential=True))[0].decisive == 0
    assert record("never-lower", select_step(omm(2, 0, 2, 2), 2, sequential=True))[0].decisive == 0


def test_losses_are_told_from_the_largest_down():
    step = bare(omm(3, 0, 1, 2, 3), 0, 3, width=1, pareto=frozenset(omm(3, 1, 2)), parents=omm(9, 1, 2))
    assert [record(claim, step)[1].vector for claim in ("theorem-2", "corollary-3", "parents-kept")] == [
        (2, 1),
        (2, 1),
        (2, 7),
    ]
    assert record("theorem-2", bare(((0, 2), (2, 0), (0, 1)), 0, 1))[1] is None  # one better survivor is enough


def test_the_width_of_a_monitor():
    rows = omm(2, 0, 1, 2, 2)
    for monitor in (Monitor(problem("omm", n=3)), Monitor(width=4), Monitor(problem("omm", n=2), width=4)):
        monitor.observe(rows, [0, 1, 2])
        assert monitor.tallies["theorem-2"].not_applicable == {"width": 1}
    assert Monitor(width=1).observe([(0,), (0,)], [0]) == []
    with pytest.raises(InputError, match="3 values"):
        (monitor := Monitor(width=2)).observe(rows, [0, 2])
    assert monitor.tallies["theorem-2"].violated == 0
    large = problem("lotz", n=400, m=8)
    assert (known_width(large), known_front(large), width(omm(7000, *range(7001)))) == (None, None, 7001)


def test_generations():
    monitor = Monitor(strict=False)
    seen = []
    for generation in (None, 1, 1, 5, 2, 0, 0, "restart"):
        if generation == "restart":
            monitor.restart()
            generation = None
        found = monitor.observe([(len(seen),), (-1,)], [1], generation=generation)
        seen.append((found[0].step.generation, found[0].step.parents is not None, monitor.gaps))
    assert seen == [
        (0, False, 0),
        (1, True, 0),
        (1, True, 0),
        (5, False, 1),
        (2, False, 1),
        (0, False, 1),
        (0, True, 1),
        (0, False, 1),
    ]


def test_only_a_whole_list_of_bools_is_a_mask():
    assert Monitor(strict=False).observe([(1,), (0,)], [1, 0]) == []
    for survivors in ([True], [True, 0]):
        with pytest.raises(InputError):
            Monitor().observe([(1,), (0,)], survivors)


def test_where_decimals_turn_to_exponents():
    values = (F(1, 10**5), F(1, 10**6), 10**9, 10**10)
    assert list(map(notation.show_decimal, values)) == ["0.00001", "1e-6", "1000000000", "1e+10"]
    assert notation.show_decimal(-0.0) == notation.show(-0.0) == "0"


def test_records_have_defaults_and_limits():
    step = records.from_record(
        records.StepRecord([[1], [0]], [0], critical=[0, 1], distances=["inf", 0.5], distance="classic")
    )
    assert (step.distance, step.generation, step.tolerance, step.orders_kept) == ("classic", 0, 1e-9, False)
    assert (records.decode_vectors([[1]]), records.tolerance_for([inf, 1])) == (((1,),), 0)
    assert records.from_record(records.StepRecord([[1]], [0])).distance == "truthful"
    with pytest.raises(InputError):
        records.validate(replace(step, tolerance=0.01))
    assert list(removals(step)) == list(removals(replace(step, distances=None, removals=()))) == []


def test_rounding_is_allowed_for_twice_over():
    step = bare(((0,),), 0, tolerance=0.125)
    assert [lower(step, a, 8) for a in (5.5, 6, 7)] == [True, False, False]


def test_lemma_11_without_recorded_distances_has_the_true_ones():
    rows = omm(30, 0, 1, 3, 7, 12, 20, 30)
    true = brute.distances(rows, stable_orders(rows))
    assert dict(lemma_11.tcd_of_lost_values(bare(rows, 0), rows)) == {rows[row]: true[row] for row in range(1, 7)}
    assert dict(lemma_11.tcd_of_lost_values(bare(rows, *range(1, 7)), rows)) == {(0, 30): inf}
    step = bare(omm(8, 0, 1, 7, 8, 8), 0, 1, 3, 4, critical=(0, 1, 2, 3, 4))
    low = (inf, 1, 1, inf, 0)
    found = [
        record("lemma-11", replace(step, **known))[1]
        for known in ({"distances": low}, {"removals": (2,)}, {"distances": low, "removals": (2,)})
    ]
    assert [violation is not None for violation in found] == [True, True, False]
    assert record("lemma-11", bare(((0, 9), (1, 1), (9, 0)), 0, 1), drop=["omm"])[1] is None


def test_sums_and_gaps_removal_by_removal():
    step = select_step(omm(8, 0, 2, 3, 8, 8), 3, sequential=True)
    assert record("finite-sum", replace(step, updates=(((2, 5),), ())))[1].message.startswith("after removal 1,")
    assert [gap for _, gap in removal_gap.gaps(step)] == [3]
    assert [
        gap
        for seed in range(8)
        for _, gap in removal_gap.gaps(select_step(omm(1, 0, 1), 1, sequential=True, seed=seed))
    ] == []


@pytest.mark.parametrize("n", [6, 7])
def test_the_sharp_bound_is_the_largest_tcd_removed(n):
    for size in range(2, n + 1):
        lines = [omm(n, 0, *inner, n) for inner in combinations(range(1, n), size - 1)]
        largest, line = max((min(brute.distances(rows, stable_orders(rows)).values()), rows) for rows in lines)
        step = select_step(line, size, sequential=True)
        assert (lemma_11_sharp.sharp_bound(step), record("lemma-11-sharp", step)) == (largest, (Tally(1, 1), None))
        assert (
            record("lemma-11-sharp", replace(step, distances=tuple(d + 1 for d in step.distances)))[1].values["bound"]
            == largest
        )
        assert best_mei.best_mei(step) == math.ceil(n / (size - 1))
    assert hypotheses.BELOW_FRONT.holds(bare(omm(2, 0, 1, 2), 0, 1, 2)) is False


def test_the_mei_bound():
    assert [mei_kept.mei_bound(bare(omm(6, *[0] * size), *range(size))) for size in (4, 20)] == [4, 1]
    at_the_bound = bare(omm(6, 0, 4, 6, 6, 2), 0, 1, 2, 3)
    assert record("mei-kept", at_the_bound) == (Tally(1, 1), None)
    violation = record("mei-kept", bare(omm(6, 0, 1, 5, 6, 6), 0, 1, 3, 4))[1]
    assert (violation.vector, violation.values) == ((5, 1), {"before": 4, "after": 5, "bound": 4})
    assert record("mei-kept", bare(omm(6, 0, 5, 6, 6, 6), 0, 2, 3, 4)) == (Tally(1, 0), None)
    assert record("mei-kept", bare(omm(6, 0, 4, 5, 6, 6), 0, 1, 3, 4)) == (Tally(1, 1), None)


def test_replay_of_distances_alone_and_of_other_sources():
    step = measurement(((0, 0), (0, 0)), DISTANCES["truthful"], ((0, 1), (1, 0)))
    witness = Witness.of(INVARIANTS["lemma-1"], INVARIANTS["lemma-1"].violation(step), step, "variant")
    assert witness.replay().reason.endswith("takes this step (the orders are not correlated)")
    assert witness.replay(crowding=DISTANCES["classic"]._replace(measure=lambda *_: [1, 1])).status == "unknown"
    assert replace(witness, step=replace(step, distance="own"), dropped=("truthful",)).replay().details == {
        "reproduced": False
    }
    assert Witness.load(SAMPLES / "witness-1.json").replay().reason.endswith("takes this step")
    assert str(replace(witness, dropped=("truthful",))).startswith("lemma-1 (without truthful) is violated")


def test_replay_keeps_the_vector_that_the_witness_is_about():
    step, theorem = bare(omm(3, 0, 1, 2, 3), 0, 3, width=1), INVARIANTS["theorem-2"]
    witness = Witness.of(theorem, second := list(theorem.conclude(step))[1], step)
    assert witness.replay().witness.violation == second
    assert replace(witness, violation=replace(second, vector=None)).replay().witness.violation.vector == (2, 1)


def test_files(tmp_path):
    files.write_json(tmp_path / "a", {"a": [1]})
    assert (tmp_path / "a").read_text() == '{"a": [1]}\n'
    files.write_json(os.devnull, 1)
    assert not os.path.isfile(os.devnull)


def test_a_trace_without_steps(tmp_path):
    with record_trace(tmp_path / "t"):
        pass
    header, end = map(json.loads, (tmp_path / "t").read_text().splitlines())
    assert (header["sequential"], header["maximise"], end) == (False, True, {"end": True, "steps": 0})
    with pytest.raises(KeyError), record_trace(tmp_path / "none"):
        INVARIANTS["none"]
    assert not (tmp_path / "none").exists()


def test_an_antichain_in_which_one_value_is_matched_first():
    assert [width(rows) for rows in ([(0, 0), (1, 1)], [(0, 0), (1, 1), (2, 2), (0, 3)])] == [1, 2]


def test_decisive_from_three_values_and_a_best_mei_of_two():
    assert record("finite-sum", select_step(omm(2, 0, 1, 2), 2))[0].decisive == 1
    assert record("best-mei", bare(omm(2, 0, 2), 0, 1))[0].decisive == 1
    assert record("mei-kept", bare(omm(6, 0, 4, 5, 6, 6), 0, 1, 3, 4))[0].decisive == 1


def test_what_new_files_say(tmp_path):
    with record_trace(tmp_path / "t") as observer:
        observer(select_step(omm(1, 0, 1), 1))
    assert json.loads((tmp_path / "t").read_text().splitlines()[0])["version"] == 1
    assert "details" not in repr(Verdict("pass", details={"large": 1}))


@pytest.mark.parametrize(("generations", "linked"), [((3, 3), True), ((3, 2), False), ((0, 2), False)])
def test_which_step_follows_which(generations, linked):
    monitor = Monitor()
    for generation in generations:
        monitor.observe([(0,)], [0], generation=generation)
    assert monitor.tallies["parents-kept"].checked == linked


def test_limits_are_inclusive(monkeypatch):
    monkeypatch.setattr(notation, "MAX_ENCODED_DIGITS", 3)
    monkeypatch.setattr(sys.modules[width.__module__], "MAX_VALUES", 2)
    assert (notation.decode("123"), width([(0, 0), (77, 77)])) == (123, 1)
    assert files.parse(b'{"combined": [[0]], "survivors": [0], "width": 1}', records.StepRecord, "").width == 1
    assert files.parse(b'{"size": 1, "width": 1}', trace.Header, "") == trace.Header(size=1, width=1)
