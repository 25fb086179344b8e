"""The spread guarantee for any two objectives."""

import json
from random import Random

import brute
import numpy as np
import pytest

from tcdcheck import Monitor, audit, fast, hunt
from tcdcheck.invariants.two_objectives import critical_values


def tally(points, survivors, **options):
    monitor = Monitor(strict=False, **options)
    monitor.observe(points, survivors)
    return monitor.tallies["lemma-11-general"]


def test_the_critical_front_against_brute_force():
    rng = Random(0)
    for _ in range(300):
        points = tuple((rng.randrange(4), rng.randrange(4)) for _ in range(rng.randint(1, 9)))
        ranks, size = brute.ranks(points), rng.randint(1, len(points))
        last = sorted(ranks)[size - 1]
        front = {x for x, rank in zip(points, ranks) if rank == last}
        assert critical_values(points, size) == (front, size - sum(rank < last for rank in ranks))


def test_by_hand():
    # Behind (20, 20), four of five survive, so the bound is 4/3. Row 3 has a tCD of 16/10, and row 2 of 10/10.
    points = [(20, 20), (0, 10), (2, 8), (5, 5), (10, 0), (1, 9)]
    assert tally(points, [0, 1, 2, 4, 5]).status == "fail"
    assert tally(points, [0, 1, 3, 4, 5]).status == "pass"
    assert tally([(-a, -b) for a, b in points], [0, 1, 2, 4, 5], maximise=False).status == "fail"
    assert tally(points, [0, 1]).not_applicable == {"two-of-the-front": 1}
    assert tally([(0, np.inf), (1, 1), (2, 0)], [0, 1]).not_applicable == {"two-objectives": 1}
    assert tally(points, range(6)).status == "unknown"


def test_a_tcd_at_the_bound_may_go():
    assert tally([(0, 4), (1, 3), (2, 2), (3, 1), (4, 0), (4, 0)], [0, 1, 3, 4, 5]).status == "pass"  # 1 = 4/(5-1)


@pytest.mark.parametrize("sequential", [False, True])
def test_continuous_selection_keeps_it_and_random_selection_does_not(sequential):
    rng = np.random.default_rng(0)
    points = np.column_stack([x := rng.random(60) ** 3, 1 - np.sqrt(x)])
    assert tally(points, fast.select(points, 30, sequential=sequential)).status == "pass"
    assert tally(points, rng.permutation(60)[:30]).status == "fail"


def test_it_can_be_hunted():
    assert hunt("lemma-11-general", max_rows=4, max_value=2)
    assert hunt("lemma-11-general", constants={"c": 1}).status == "fail"


@pytest.mark.parametrize(
    ("step", "options"),
    [
        ({"combined": [[1, 3], [3, 1], [0, 2], [2, 0]], "survivors": [0, 1], "critical": [2, 3],
          "distances": ["inf", "inf"], "removals": [2, 3]}, {}),
        ({"combined": [[0, 9], [0, 9], [1, 4], [2, 3], [3, 2], [7, 0], [7, 0]], "survivors": [0, 1]},
         {"conventions": ["boundary-copies"]}),
        ({"combined": [[k, 2 * 10**8 - k] for k in (0, 1, 10**8 + 1, 10**8 + 2, 2 * 10**8 - 1, 2 * 10**8)],
          "survivors": [0, 2, 3, 4, 5]}, {"tolerance": "float32"}),
    ],
)  # fmt: skip
def test_it_accuses_no_step_that_the_audit_was_told_to_allow(step, options, tmp_path):
    lines = [{"format": "tcdcheck-trace", "version": 1}, step, {"end": True, "steps": 1}]
    (tmp_path / "run.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
    assert "lemma-11-general" not in audit(tmp_path / "run.jsonl", **options).details["monitor"].witnesses
