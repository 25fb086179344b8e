"""Defaults, directions and limits."""

from itertools import islice

import numpy as np
import pytest

from tcdcheck import InputError, Step, reference
from tcdcheck.reference import problem, problems
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import as_vectors
from tcdcheck.reference.selection import survival


@pytest.mark.parametrize(
    ("maximise", "expected"), [(False, (-3, -5)), (np.True_, (3, 5)), ([True, False], (3, -5)), ((0, 1), (-3, 5))]
)
def test_directions(maximise, expected):
    assert as_vectors([(3, 5)], maximise) == (expected,)


def test_one_bad_flag_is_enough():
    with pytest.raises(InputError):
        as_vectors([(3, 5)], [True, "max"])


def test_by_default_it_maximises_in_one_shot():
    steps = []
    next(islice(reference.nsga2(problem("omm", n=2), 2, observer=steps.append), 1, None))
    assert as_vectors([(3,)]) == ((3,),)
    assert (steps[0].sequential, reference.select_step([[0], [1]], 1).survivors) == (False, (1,))
    assert vars(Step(combined=(), survivors=())) | {"combined": None, "survivors": None, "distance": None} == {
        **dict.fromkeys(Step.__dataclass_fields__), "generation": 0, "sequential": False, "orders_kept": False,
        "tolerance": 0,
    }  # fmt: skip
    step = survival(((0,),), 1, DISTANCES["truthful"], sequential=False, pick=min)
    assert (step.generation, step.orders_kept) == (0, True)


def test_problems_compare_and_print_by_their_parameters():
    assert problem("omm", n=4) == problem("omm", n=4) != problem("omm", n=6)
    assert repr(problem("omm", n=4)) == "Problem(name='omm', n=4, m=2, k=None)"
    assert (problem("omm", n=1).is_benchmark, problem(lambda x: x, n=1).is_benchmark) == (True, False)
    assert problem("ojzj", n=2, k=1).front == {(1, 3), (2, 2), (3, 1)}


def test_the_limit_on_listing_values(monkeypatch):
    monkeypatch.setattr(problems, "MAX_STRINGS", 4)
    assert len(problem("omm", n=3).values) == 4
    with pytest.raises(InputError, match="over 4 strings"):
        _ = problem("omm", n=4).values
    monkeypatch.setattr(problems, "MAX_BITS", 9)
    with pytest.raises(InputError, match="over 3 strings"):
        _ = problem("omm", n=3).values
