"""Shortcuts of fast code, layouts in memory, the user's own inputs, and advice that a trial has confirmed."""

import json
from pathlib import Path

import numpy as np
import pytest
import tuned

from tcdcheck import InputError, check, check_input, replay
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import Guide, planned
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.memory_layouts import LAYOUTS, SHARED_ROWS, layout_of
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS
from tcdcheck.oracle.legality.rules import Rules

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
FEW = ["fixed", "general", "duplicates"]


def tcd_by(nearest):
    """`nearest` gets the differences to the earlier rows, the closest in the list first, and the objective."""

    def distances(points):
        f, total = tuned.scaled(points), np.zeros(len(points))
        for i in range(f.shape[1]):
            order = np.argsort(-points[:, i], kind="stable")
            total[order[0]] = np.inf
            for j in range(1, len(order)):
                total[order[j]] += nearest(abs(f[order[j - 1 :: -1]] - f[order[j]]), i)
        return total

    return distances


def stopping_at(share):
    def nearest(gaps, i):
        best = np.minimum.accumulate(gaps.sum(axis=1))
        stops = np.flatnonzero(gaps[1:, i] > share * best[:-1])
        return best[stops[0] if len(stops) else -1]

    return nearest


def among_the_nearest(count, norm):
    return lambda gaps, i: gaps[np.argsort(np.linalg.norm(gaps, norm, axis=1))[:count]].sum(axis=1).min()


def first_fault(function, role, stage, seed=0, **declared):
    """The size of the first input of the stage on which it is wrong, without the work of shrinking."""
    domain = Domain(role, Rules(), **declared)
    cases = (one.case for one in planned(stage, domain, seed, 1, Guide(set())))
    wrong = (case for case in cases if judge(role, case, function(np.array(case.points, float)), Rules(), 1).witness)
    return next((len(case.points) for case in wrong), None)


@pytest.mark.parametrize(
    ("stage", "nearest", "status"),
    [
        ("near-axis", stopping_at(1), "pass"),
        ("near-axis", stopping_at(0.98), "fail"),
        ("converged", among_the_nearest(200, 2), "fail"),
        ("converged", among_the_nearest(200, np.inf), "fail"),
        ("converged", lambda gaps, i: gaps[:1000].sum(axis=1).min(), "fail"),
        ("real-runs", lambda gaps, i: gaps[:8].sum(axis=1).min(), "fail"),
    ],
)
def test_each_stage_refutes_its_shortcut(stage, nearest, status):
    assert bool(first_fault(tcd_by(nearest), DISTANCE, stage)) == (status == "fail")


@pytest.mark.parametrize("seed", range(4))
def test_a_fault_that_needs_many_distinct_rows_with_ties(seed):
    def ranks(points):
        """Of four rows that tie in the first objective, in a large input, the worst is ranked too well."""
        right = np.array(tuned.ranks(points))
        tied = np.flatnonzero(points[:, 0] == points[0, 0])
        right[0] -= len(points) > 30 and len(tied) == 4 and right[0] > np.delete(right[tied], 0).max()
        return right

    assert first_fault(ranks, RANKS, "coarse-grids", seed, limits=("no-copies", "no-constant-objective")) > 30


def raw_memory(points):
    return tuned.ranks(np.lib.stride_tricks.as_strided(points, points.shape, np.empty(points.shape).strides))


def only_plain_arrays(points):
    if not points.flags.c_contiguous:
        raise ValueError("ndarray is not C-contiguous")
    return tuned.ranks(points)


def test_a_wrong_answer_under_a_layout_is_a_failure_that_can_be_replayed(cli):
    verdict = check(raw_memory, "ranks", stages=["layouts"])
    assert (verdict.status, verdict.witness.case.layout) == ("fail", "column-major")
    assert "as a column-major array" in verdict.reason
    assert replay(json.loads(json.dumps(verdict.witness.to_json())), function=raw_memory).status == "fail"
    test = verdict.witness.as_test().replace(f"from {raw_memory.__module__} import raw_memory", "")
    exec(test, names := {"raw_memory": raw_memory})
    with pytest.raises(AssertionError, match="column-major"):
        names["test_ranks_on_the_witness"]()
    Path("raw.py").write_text("import tcdcheck\nf = lambda p: tcdcheck.fast.ranks(p.ravel('K').reshape(p.shape))")
    verdict.witness.save("witness.json")
    assert cli("replay", "witness.json", "--function", "raw.py:f").code == 1


def test_a_misread_layout_is_found_with_few_rows_and_little_effort():
    verdict = check(raw_memory, "ranks", stages=["layouts"], max_points=4, effort=0.01, seed=3)
    assert (verdict.status, verdict.witness.case.layout != "") == ("fail", True)


def test_a_layout_that_is_refused_is_named_in_the_scope():
    verdict = check(only_plain_arrays, "ranks", stages=["layouts"])
    refused = [text for text in verdict.details["scope"]["not_tried"] if "which it refuses (ValueError" in text]
    assert (verdict.status, len(refused)) == ("pass", 3)


def test_a_fault_is_not_put_down_to_a_layout_that_it_does_not_need():
    assert check(lambda points: [0] * len(points), "ranks", stages=["layouts"]).witness.case.layout == ""


@pytest.mark.parametrize("name", LAYOUTS)
def test_check_input_hands_over_the_layout(name):
    rows, seen = [[0.0, 3.0], [1.0, 2.0], [0.0, 3.0]], []
    kind, points = ("list", rows) if name == SHARED_ROWS else ("float64", np.array(rows))
    given = LAYOUTS[name].made(points)
    assert check_input(lambda x: seen.append(x) or [0, 0, 0], "ranks", given, kind=kind, repeats=1)
    assert (layout_of(points), layout_of(seen[0]), np.array(seen[0]).tolist()) == ("", name, rows)
    assert layout_of(eval(LAYOUTS[name].source, {"np": np, "points": points})) == name
    assert kind == "list" or seen[0] is given


def test_an_array_that_was_modified_is_put_back():
    points = np.array([[1.0], [2.0]])
    assert check_input(lambda x: x.fill(0) or [1, 0], "ranks", points).details["fault"] == "modified-input"
    assert points.tolist() == [[1], [2]]


def test_copies_in_a_list_are_sometimes_one_object():
    def by_identity(points):
        rank = dict(zip(map(id, points), tuned.ranks(np.array(points))))
        return [rank.pop(id(x), 0) for x in points]

    assert check(by_identity, "ranks", kind="list", stages=FEW)
    assert check(by_identity, "ranks", kind="list", stages=["layouts"]).witness.case.layout == SHARED_ROWS


OWN = [(0.3, 7.25), (0.1, 9.5), (0.9, 1.75), (0.05, 1.0)]


def test_own_inputs_are_put_as_they_are_and_varied():
    seen = []
    verdict = check(lambda x: seen.append(x.tolist()) or tuned.tcd(x), "distance", inputs=[OWN], stages=["own-inputs"])
    assert verdict and seen[:2] == [[list(x) for x in OWN[:3]], [list(OWN[3])]]
    assert any(len(rows) > len(set(map(tuple, rows))) for rows in seen)
    lost = check(tuned.tcd, "distance", inputs=[[(0, 1), (1e-30, 0.5), (1, 0)]], stages=["own-inputs"])
    assert "1 of your 1 inputs exactly as given" in lost.reason
    with pytest.raises(InputError, match="input 0 of the list"):
        check(tuned.tcd, "distance", inputs=OWN)


def test_own_inputs_and_mixed_directions_on_the_command_line(cli):
    Path("own.csv").write_text("cost,time\n" + "".join(f"{a},{b}\n" for a, b in OWN))
    Path("mine.py").write_text(
        "import tcdcheck\nf = lambda p: [0] * 4 if p.tolist()[:1] == [[0.3, 7.25]] and len(p) == 4 else "
        "tcdcheck.fast.ranks(p * [1, -1])"
    )
    command = ["check", "mine.py:f", "--role", "ranks", "--minimise-only", 2, "--effort", 0.02, "--max-points", 20]
    result = cli(*command, "--inputs", "own.csv")
    assert "mixed directions" in result.out and "input: 4 points, (maximise, minimise)" in result.out
    assert cli(*command, "--json").json["status"] == "pass"
    assert "not both" in cli(*command, "--minimise").err


@pytest.mark.parametrize("option", ["min_points", "max_points", "min_objectives", "max_objectives"])
def test_sizes_that_no_check_could_finish_are_refused(option):
    with pytest.raises(InputError, match=option):
        check(tuned.ranks, "ranks", **{option: 900_000})


def test_no_limit_is_offered_against_a_fault_that_shows_under_it():
    def ranks(points):
        copies = len(np.unique(points, axis=0)) < len(points)
        return [99] * len(points) if copies or len(points) == rows else tuned.ranks(points)

    rows = 0
    assert "--limit no-copies" in check(ranks, "ranks", stages=["duplicates"]).reason
    rows = 5  # which the stage has without copies only once a limit has taken those out
    verdict = check(ranks, "ranks", stages=["duplicates"])
    assert "--limit" not in verdict.reason and len(verdict.details["faults"][0]["witness"].points) <= 5


def test_copies_are_never_ruled_out_for_tcd_and_two_positive_ones_point_to_the_sort():
    def distances(points):
        _, first, place = np.unique(points, axis=0, return_index=True, return_inverse=True)
        return np.array(tuned.tcd(points[first]))[place.ravel()]

    reason = check(distances, "distance", stages=FEW).reason
    assert "no-copies" not in reason and "a sort is not stable" in reason


def test_rows_twice_size_is_offered_only_where_it_is_the_limit():
    right, options = tuned.survival(tuned.tcd), {"stages": ["general"], "max_points": 12, "effort": 0.1}
    assert "rows-twice-size" in check(lambda x, size: right(x, len(x) // 2 or 1), "survival", **options).reason
    assert "rows-twice-size" not in check(lambda x, size: range(size), "survival", **options).reason


def test_single_precision_is_named_only_where_it_is_the_cause():
    def cast(points):
        return tuned.ranks(points.astype(np.float32))

    assert "--kind float32" in check(cast, "ranks", stages=["small-numbers"]).reason
    assert "--kind float32" not in check(lambda x: tuned.ranks(x.round(9)), "ranks", stages=["small-numbers"]).reason


@pytest.mark.parametrize("kind", [bool, int])
def test_a_mask_given_as_ranks_is_told_about_the_filter(kind):
    verdict = check(lambda x: (np.array(tuned.ranks(x)) == 0).astype(kind), "ranks", stages=["fixed"])
    assert "--role filter" in verdict.reason
    assert "--role filter" not in check(lambda x: [0] * len(x), "ranks", stages=["fixed"]).reason


def test_a_witness_is_not_called_minimal_if_it_fails_with_a_row_less():
    witness = check(lambda x: [0.5] * len(x), "distance", stages=["general"]).witness
    assert (len(witness.points), witness.context["minimal"]) == (2, False)


def test_one_objective_comes_with_many_distinct_values():
    def ranks(points):
        return tuned.ranks(points) * (points.shape[1] > 1 or len(np.unique(points)) < 30)

    wrong = check(ranks, "ranks", stages=["large"], max_points=150, max_objectives=3).witness
    assert (len(wrong.points), len(wrong.points[0])) == (30, 1)
