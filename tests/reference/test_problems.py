from itertools import product

import brute
import pytest

from tcdcheck import InputError, reference, width
from tcdcheck.reference import problem

TABLE = [  # name, n, m, k: values, front, width
    ("omm", 8, 2, None, 9, 9, 9), ("omm", 8, 4, None, 25, 25, 25),
    ("cocz", 8, 2, None, 25, 5, 5), ("cocz", 8, 4, None, 45, 9, 9),
    ("lotz", 8, 2, None, 37, 9, 9), ("lotz", 6, 4, None, 49, 16, 16), ("lotz", 8, 4, None, 121, 25, 30),
    ("lotz", 10, 4, None, 256, 36, 52), ("lotz", 12, 4, None, 484, 49, 82), ("lotz", 9, 6, None, 343, 64, 96),
    ("ojzj", 8, 2, 2, 9, 7, 7), ("ojzj", 10, 2, 3, 11, 7, 7), ("ojzj", 8, 4, 2, 25, 9, 12),
    ("ojzj", 12, 4, 3, 49, 9, 16),
    ("dltb", 6, 2, None, 19, 4, 5), ("dltb", 8, 2, None, 33, 5, 7), ("dltb", 12, 2, None, 73, 7, 11),
]  # fmt: skip


@pytest.mark.parametrize(("name", "n", "m", "k", "values", "front", "widest"), TABLE)
def test_known_sizes(name, n, m, k, values, front, widest):
    f = problem(name, n=n, m=m, k=k)
    assert (len(f.values), len(f.front), width(f)) == (values, front, widest)
    everything = list({f(x) for x in product((0, 1), repeat=n)})
    assert f.values == set(everything)
    assert f.front == {x for x, rank in zip(everything, brute.ranks(everything)) if rank == 0}
    assert all(f(x) == value for value, x in f.strings.items())


@pytest.mark.parametrize(
    ("name", "options", "bits", "value"),
    [
        ("omm", {"m": 4}, "110000", (1, 2, 3, 0)),
        ("lotz", {"m": 4}, "11011000", (2, 0, 1, 3)),
        ("ojzj", {"k": 2}, "111110", (1, 3)),
        ("ojzj", {"k": 2}, "111111", (8, 2)),
        ("cocz", {"m": 4}, "11101101", (5, 3, 4, 4)),
        ("dltb", {}, "11001100", (3, 3)),
        ("dltb", {}, "111110", (4, 0)),
        ("dltb", {}, "1111", (4, 1)),
    ],
)
def test_values_by_hand(name, options, bits, value):
    assert problem(name, n=len(bits), **options)(map(int, bits)) == value


def test_a_function_of_ones_own():
    def mine(x):
        return [x[0] + x[1], x[2] - x[0], 0.5]

    f = problem(mine, n=3)
    assert (str(f), len(f.values), f.front) == ("mine n=3 m=3", 7, {(2, 0, 0.5), (1, 1, 0.5)})
    assert str(problem("ojzj", n=4, k=2)) == "ojzj n=4 m=2 k=2"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: problem("omm", n=7, m=4), "multiple of 2, not n=7"),
        (lambda: problem("cocz", n=6, m=4), "multiple of 4"),
        (lambda: problem("dltb", n=3), "multiple of 2"),
        (lambda: problem("omm", n=6, m=3), "even m"),
        (lambda: problem("omm", n=6, m=0), "at least 2"),
        (lambda: problem("omm", n=0), "at least 1"),
        (lambda: problem("dltb", n=8, m=4), "m = 2"),
        (lambda: problem("ojzj", n=8), "gap k"),
        (lambda: problem("ojzj", n=8, k=5), "from 1 to 4"),
        (lambda: problem("ojzj", n=1, k=1), "at least 2"),
        (lambda: problem("omm", n=8, k=2), "only ojzj"),
        (lambda: problem("zdt", n=8), "one of omm"),
        (lambda: problem("omm", n=2)((0, 2)), "each 0 or 1"),
        (lambda: problem("omm", n=2)((0,)), "takes 2 bits"),
        (lambda: problem(lambda x: x, n=2, m=3), "gave 2 objectives, not 3"),
        (lambda: problem(lambda x: (), n=2), "gave 0 objectives"),
        (lambda: problem(lambda x: [0] * (1 + x[0]), n=1)((1,)), "but 1 before"),
        (lambda: problem(lambda x: x[:2], n=40).front, "too many values"),
    ],
)
def test_bad_problems(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_mei():
    assert reference.mei([(9, 0), (0, 9), (2, 7), (2, 7), (6, 3)]) == 4
    assert reference.mei([(3, 3)]) == reference.mei([(3, 0), (3, 9)]) == 0
