"""A monitor passes only steps that make up whole runs on the stated problem."""

from itertools import islice

import pytest

from tcdcheck import InputError, InvariantViolation, Monitor, Step
from tcdcheck.invariants import benchmark_values
from tcdcheck.reference import nsga2, problem
from tcdcheck.reference.inputs import as_survivors

ENDS = [(0, 2), (2, 0), (2, 0), (0, 2)]
ZEROS = [(0, 0)] * 4


def watched(*steps, **options):
    monitor = Monitor(strict=False, **options)
    for combined, survivors, generation in steps:
        monitor.observe(combined, survivors, generation=generation)
    return monitor


@pytest.mark.parametrize(
    ("first", "second", "status", "words"),
    [
        (0, (ZEROS, [0, 1], 0), "unknown", "lacks survivors"),
        (3, (ZEROS, [0, 1], 2), "unknown", "falls from 3 to 2"),
        (3, (ENDS, [0, 1], 0), "unknown", "falls from 3 to 0"),
        (0, (ENDS, [0, 1], 2), "unknown", "steps are missing"),
        (0, (ENDS, [0], 1), "unknown", "shrinks from 2 to 1"),
        (0, (ZEROS, [0, 1], 1), "fail", "parents-kept"),
        (3, (ZEROS, [0, 1], 3), "fail", "parents-kept"),
        (0, (ENDS[1:] + ENDS[:1], [0, 2], 1), "pass", "2 steps"),
        (0, (ENDS, [0, 1, 2], 0), "pass", "theorem-2"),
    ],
)
def test_what_follows_a_step_that_keeps_both_ends(first, second, status, words):
    verdict = watched((ENDS, [0, 1], first), second).verdict()
    assert (verdict.status, words in verdict.reason) == (status, True), verdict.reason


def test_a_copy_that_vanishes_between_steps_and_a_doubt_that_stays():
    monitor = watched((ENDS, [0, 1, 2], 0), ([(0, 2), (2, 0), (1, 1), (1, 1)], [0, 1, 2], 1))
    monitor.observe([(0, 2), (2, 0), (1, 1), (1, 1)], [0, 1, 2])
    assert "generation 1 lacks survivors" in monitor.verdict().reason


def test_a_new_run_is_declared_by_a_restart_or_by_empty_parents():
    monitor = watched((ENDS, [0, 1], 0))
    monitor.restart()
    monitor.observe(ZEROS, [0])
    monitor(Step(combined=((1, 1),), survivors=(0,), generation=1, parents=()))
    assert (monitor.verdict().status, monitor.succession.runs, monitor.tallies["parents-kept"].checked) == (
        "pass",
        3,
        0,
    )
    for size in (5, 4):
        list(islice(nsga2(problem("omm", n=3), size, seed=0, observer=monitor), 4))
    assert (monitor.verdict().status, monitor.succession.runs, monitor.tallies["parents-kept"].checked) == (
        "pass",
        5,
        4,
    )


def test_a_step_that_follows_none_may_name_its_own_parents():
    with pytest.raises(InvariantViolation, match="parents-kept"):
        Monitor()(Step(combined=((1,),), survivors=(0,), parents=((2,),)))


@pytest.mark.parametrize(
    ("f", "row", "stranger"),
    [
        (problem("omm", n=2), (7, 0), "(7, 0) is not a value of omm n=2 m=2"),
        (problem("omm", n=2), (1, 1), ""),
        (problem("omm", n=2), (1, 1, 0), "the vectors have 3 objectives, but omm n=2 m=2 has 2"),
        (problem("omm", n=3000, m=4), (0, 1500, 1500, 0), ""),
        (problem("omm", n=3000, m=4), (0, 1500, 1499, 0), "(0, 1500, 1499, 0) is not"),
        (problem("omm", n=3000, m=4), (0, 1500, 1499.5, 0.5), "(0, 1500, 1499.5, 0.5) is not"),
        (problem("omm", n=3000, m=4), (0, 1500, 1501, -1), "(0, 1500, 1501, -1) is not"),
        (problem("omm", n=3000, m=4), (0, 1500, 1, 1499), ""),
        (problem("ojzj", n=9000, k=3), (9003, 3), ""),
        (problem("lotz", n=9000), (9001, 0), "(9001, 0) is not"),
        (problem(lambda x: x, n=2), (7, 0), ""),
    ],
    ids=str,
)
def test_vectors_that_the_benchmark_does_not_have(f, row, stranger):
    monitor = Monitor(f)
    monitor.observe([row, row], [0])
    assert (monitor.stranger.startswith(stranger), bool(monitor.stranger)) == (True, bool(stranger))
    assert stranger in monitor.verdict().reason
    assert not (stranger and monitor.verdict())


def test_a_stranger_is_named_as_it_was_given():
    monitor = watched(([(0, 2), (1, 1), (7, 0)], [0, 1], 0), problem=problem("omm", n=2), maximise=False)
    assert monitor.stranger.startswith("(7, 0)")


@pytest.mark.parametrize(
    ("maximise", "signs", "front", "width"),
    [
        (False, (-1, -1), {(2, 0), (1, 1), (0, 2)}, 3),  # the negatives are minimised
        (False, (1, 1), {(0, 0)}, 3),  # lotz itself is minimised
        (True, (-1, -1), {(0, 0)}, 3),
        ((True, False), (1, 1), {(2, 0)}, 2),  # (1, 1) and (0, 0) are then incomparable, and no three values are
    ],
)
def test_the_front_and_the_width_follow_the_direction(maximise, signs, front, width):
    rows = [(signs[0] * a, signs[1] * b) for a, b in ((0, 0), (1, 1))]
    monitor = watched((rows, [0, 1], 0), problem=problem("lotz", n=2), maximise=maximise)
    assert (monitor.stranger, monitor.front, monitor.width) == ("", front, width)


def test_minimising_omm_is_held_to_lemma_11():
    """(7, 1) is 8 from end to end of its neighbours, so its tCD is 2, which is above 4/(N-1) = 4/3."""
    rows = [(0, 8), (7, 1), (8, 0), (8, 0), (0, 8)]
    for maximise in (True, False):
        monitor = watched((rows, [0, 2, 3, 4], 0), sequential=True, maximise=maximise)
        assert monitor.witnesses["lemma-11"].violation.values["distance"] == 2
        assert monitor.tallies["mei-kept"].checked == 1
    assert watched(([(-1, 3), (2, 0), (0, 2)], [1, 2], 0), sequential=True).tallies["lemma-11"].checked == 0


@pytest.mark.parametrize(
    ("given", "size", "rows"),
    [
        ([1, 0], 1, (0,)), ([1, 0], 2, (1, 0)), ([1, 0], None, (1, 0)), ([1, 1], None, (0, 1)), ([0], 1, (0,)),
        ([1], 1, (0,)), ([0.0, 1.0, 1.0], 2, (1, 2)), ([False, True], None, (1,)), ([2.0, 0, 1], None, (2, 0, 1)),
    ],
)  # fmt: skip
def test_zeros_and_ones_are_a_mask_where_they_cannot_be_rows(given, size, rows):
    assert as_survivors(given, len(given), size) == rows


@pytest.mark.parametrize(
    ("given", "count", "message"),
    [
        ([1, 0, 1], 3, "read as a mask, there are 2 survivors, not 1"),
        ([1, 0], 3, "read as a list of rows, there are 2 survivors, not 1"),
        ([0, 0], 2, "read as a mask, there are no survivors"),
        ([[0], 1], 2, "must be an integer"),
        ([0.5, 1], 2, "must be an integer"),
    ],
)
def test_a_wrong_count_says_how_the_survivors_were_read(given, count, message):
    with pytest.raises(InputError, match=message):
        as_survivors(given, count, 1)


def test_a_second_generation_0_follows_the_first_if_it_has_its_survivors():
    assert watched((ENDS, [0, 1], 0), (ENDS, [0, 1], 0)).tallies["parents-kept"].checked == 1


def test_a_function_of_ones_own_gives_its_width_and_front_unless_they_are_given():
    f = problem(lambda x: (sum(x), -sum(x)), n=1)
    assert (Monitor(f).width, Monitor(f).front) == (2, {(0, 0), (1, -1)})
    assert (Monitor(f, width=7).width, Monitor(f, front=[(1, -1)]).front) == (7, {(1, -1)})


def test_a_minimised_benchmark_that_is_too_large_to_list_has_no_width():
    monitor = watched(([(0, 9000), (0, 9000)], [0], 0), problem=problem("lotz", n=9000), maximise=False)
    assert (monitor.stranger, monitor.width, monitor.front) == ("", None, None)


def test_twice_a_value_is_not_taken_for_one():
    assert watched(([(-2, 0), (-2, 0)], [0], 0), problem=problem("omm", n=1)).stranger
    assert watched(([(0.5, 0.5), (0.5, 0.5)], [0], 0), problem=problem("omm", n=2)).stranger


def test_a_width_of_one_can_be_too_small():
    with pytest.raises(InputError, match="given as 1, but 2"):
        Monitor(width=1).observe(ENDS, [0])


def test_a_minimised_benchmark_whose_width_is_not_computed_gets_none(monkeypatch):
    monkeypatch.setattr(benchmark_values, "known_width", lambda problem: None)
    values = benchmark_values.BenchmarkValues(problem("lotz", n=2), False)
    assert (values.stranger(frozenset({(-1, -1)})), values.width) == ("", None)


def test_a_benchmark_that_is_too_large_to_list_takes_no_multiple_of_its_values():
    values = benchmark_values.BenchmarkValues(problem("omm", n=200, m=20), True)  # each pair sums to 20
    assert [bool(values.stranger(frozenset({(k, k) * 10}))) for k in (5, 10)] == [True, False]
