"""An excerpt shows the fault that was recorded, and never one that dropping rows creates."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import inf
from random import Random

import pytest

from tcdcheck import Monitor, Witness, conjecture, reference
from tcdcheck.explore.excerpts import excerpt
from tcdcheck.invariants.catalogue import REPLAYABLE


def test_two_positive_copies_stay_two_positive_copies(cli):
    points = [(2, 2), (2, 2), (0, 4), (4, 0), (1, 3), (1, 3), (0, 4), (4, 0), (2, 2), (2, 2)]
    distances = dict(enumerate([0, 0, inf, inf, 1, 0, 0, 0, 1, 0.5]))
    Monitor(strict=False).observe(points, [1, 2, 3, 4, 8], distances=distances)[0].save("w.json")
    assert "2 copies of (2, 2) have a positive distance" in cli("shrink", "w.json").out
    step = Witness.load("tcdcheck-shrunk.json").step
    assert (step.combined, step.distances) == (((2, 2), (2, 2)), (1, 0.5))


def damaged_step(rng):
    """A step of the reference on OneMinMax, with some of its record changed."""
    n = rng.choice([3, 5, 12])
    ones = [0, n, *(rng.randint(0, n) for _ in range(rng.randint(2, 9)))]
    step = reference.select_step([(k, n - k) for k in ones], rng.randint(2, len(ones) - 1), sequential=True, seed=0)
    rows, values = range(len(ones)), [0, Fraction(1, 3), 1, 3, 7]
    step = replace(step, pareto=step.values, parents=(*step.combined[:2], *[(n + 1, -1)] * (rng.random() < 0.3)))
    match rng.randrange(4):
        case 0:
            return replace(step, distances=tuple(rng.choice([d, d, rng.choice(values)]) for d in step.distances))
        case 1:
            extra = [[(rng.choice(step.survivors), rng.choice(values))] * (rng.random() < 0.4) for _ in step.updates]
            return replace(step, updates=tuple(tuple(dict([*u, *e]).items()) for u, e in zip(step.updates, extra)))
        case 2:
            order = rng.sample(rows, len(rows))
            return replace(step, survivors=tuple(order[: step.size]), removals=tuple(order[step.size :]), updates=None)
    unknown = dict.fromkeys(["critical", "orders", "distances", "removals", "updates"])
    return replace(step, survivors=tuple(rng.sample(rows, step.size)), **unknown)


def facts(violation):
    """Read from the fields, where the excerpt goes by the words. Lemma 1 is about the positive copies, if any."""
    of_rows = sorted(value for name, value in violation.values.items() if name.startswith("row"))
    others = sorted(item for item in violation.values.items() if not item[0].startswith("row"))
    return violation.vector, others, [value for value in of_rows if value] or of_rows


# No survivors can violate best-mei, which is a fact about any N numbers.
@pytest.mark.parametrize("claim", sorted(REPLAYABLE.keys() - {"best-mei"}))
def test_every_fault_of_an_excerpt_was_recorded(claim):
    invariant, rng, shrunk = REPLAYABLE[claim], Random(claim), 0
    steps = [step for step in (damaged_step(rng) for _ in range(500)) if invariant.violation(step)][:15]
    for step in steps:
        recorded = list(invariant.conclude(step))
        small = excerpt(Witness.of(invariant, recorded[0], step), invariant, inf)
        assert facts(small.violation) == facts(recorded[0])
        assert all(facts(violation) in map(facts, recorded) for violation in invariant.conclude(small.step))
        assert Witness.parse(json.dumps(small.to_json()).encode()).replay().status == "fail"
        assert not Counter(small.step.population) - Counter(step.population)
        shrunk += len(small.step.combined) < len(step.combined)
    assert len(steps) >= 5 and shrunk


def test_a_claim_of_one_s_own_is_not_cut():
    claim = conjecture()(lambda step: step.size == 3).invariant
    step = reference.select_step([(0, 3), (1, 2), (2, 1), (3, 0), (3, 0)], 4)
    assert excerpt(Witness.of(claim, claim.violation(step), step), claim, inf).step == step
