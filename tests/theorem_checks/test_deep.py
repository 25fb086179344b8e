from itertools import combinations_with_replacement

import pytest

from tcdcheck.explore.populations import last_removals, selected
from tcdcheck.invariants.removals import largest_removed, removals
from tcdcheck.reference import problem
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.theorem_checks import deep
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.verification import weigh


def evidence(check):
    return weigh(check, "theorem-2", {shard: check.run(shard, 0) for shard in range(check.shards)})


def test_deep_counts():
    expected = {
        "deep-omm-m2-n8": 1_562_275, "deep-omm-m4-n4": 1_562_275, "deep-lotz-m2-n4": 184_756, "grid3^3-upto4": 31_464,
        "deep-spread-n2..20": 2**20 - 21,
    }  # fmt: skip
    assert {name: all_checks()[name].cases for name in expected} == expected


def test_shards_start_where_they_should():
    assert [tuple(deep.multiset_at(j, 4, 5)) for j in range(56)] == list(combinations_with_replacement(range(4), 5))


def test_the_compiled_engine_agrees_with_the_reference():
    assert evidence(all_checks()["compiled-agrees"]).status == "pass"


@pytest.mark.parametrize(("size", "status"), [(5, "pass"), (4, "fail")])
def test_a_compiled_check_can_pass_and_fail(size, status, monkeypatch):
    monkeypatch.setattr(deep, "SHARD", 300)
    found = evidence(deep.compiled("", "", problem("omm", n=4).values, size))
    assert (found.status, found.cases == 1001, found.witness is None) == (status, status == "pass", status == "pass")


def test_last_removals_are_all_the_removals_of_values():
    def seen(space):
        return {
            (frozenset(step.combined[row] for row in (*r.others, r.row)), r.distance)
            for case in space.cases() for step in case() for r in removals(step)
            if r.distance and {(0, 4), (4, 0)} <= step.values
        }  # fmt: skip

    values, tcd = problem("omm", n=4).values, DISTANCES["truthful"]
    assert set().union(*(seen(selected(values, size, tcd, [True])) for size in (2, 3, 4))) == seen(
        last_removals(4, tcd)
    )
    assert max(largest_removed(step) for case in last_removals(4, tcd).cases() for step in case()) == 2
