from collections import Counter
from fractions import Fraction
from itertools import islice, product

import brute
import numpy as np
import pytest
from scipy.stats import chi2_contingency

from tcdcheck import Monitor, audit, fast, record_trace, reference
from tcdcheck.fast import runs
from tcdcheck.reference import problem

PROBLEMS = [
    *(problem(name, n=8, m=m) for name in ("omm", "cocz", "lotz") for m in (2, 4)),
    problem("ojzj", n=8, k=3), problem("ojzj", n=8, m=4, k=2), problem("dltb", n=8), problem("omm", n=8, m=8),
    problem(lambda x: (Fraction(sum(x), 3), -x[0], 0.5 - sum(x[:4])), n=8),
]  # fmt: skip


@pytest.mark.parametrize("f", PROBLEMS, ids=str)
def test_benchmarks_agree_with_the_reference_on_every_string(f):
    strings = list(product((0, 1), repeat=8))
    values = runs._evaluate(f, np.array(strings, np.uint8))
    assert runs.vectors(values) == tuple(map(f, strings))
    assert runs.coverage(f)(values[:40]) == len(f.front & set(map(f, strings[:40])))


@pytest.mark.parametrize("f", PROBLEMS, ids=str)
@pytest.mark.parametrize("sequential", [False, True])
def test_traces_pass_the_audit(f, sequential, tmp_path):
    with record_trace(tmp_path / "t") as record:
        for size, parents in ((4, "tournament"), (12, "fair")):
            run = list(islice(fast.nsga2(f, size, sequential=sequential, parents=parents, seed=1, observer=record), 12))
            assert all(runs.vectors(g.values) == tuple(map(f, g.population)) for g in run)
    verdict = audit(tmp_path / "t")
    assert verdict, verdict.reason


def test_the_monitor_watches_a_fast_run():
    monitor = Monitor(f := problem("omm", n=30))
    for size in (7, 31):
        list(islice(fast.nsga2(f, size, sequential=True, seed=0, observer=monitor), 600))
    assert {row["status"] for row in monitor.summary()} == {"pass"}


def test_watching_does_not_change_the_run():
    f = problem("lotz", n=8, m=4)
    a, b = (list(islice(fast.nsga2(f, 9, sequential=True, seed=3, observer=o), 50))[-1] for o in (None, [].append))
    assert np.array_equal(a.population, b.population)


@pytest.mark.parametrize(
    "options", [{}, {"parents": "fair", "mutation": "one-bit"}, {"parents": "tournament", "crossover_rate": 0.6}]
)
def test_offspring_follow_the_law_of_the_reference(options):
    """The joint law of a parent and a child, by their values."""
    f, counts = problem(lambda x: (sum(x), x[0], -x[1]), n=3), []
    for engine in (reference, fast):
        steps = []
        for seed in range(2500):
            list(islice(engine.nsga2(f, 2, seed=seed, observer=steps.append, **options), 2))
        counts.append(Counter((step.combined[0], step.combined[2]) for step in steps))
    common = [pair for pair in counts[0] | counts[1] if counts[0][pair] + counts[1][pair] > 10]
    assert chi2_contingency([[count[pair] for pair in common] for count in counts]).pvalue > 1e-4


@pytest.mark.parametrize("f", [PROBLEMS[0], PROBLEMS[5], PROBLEMS[8], PROBLEMS[-1]], ids=str)
def test_gsemo_keeps_the_best_and_covers_the_front(f):
    seen = set()
    for generation in islice(fast.gsemo(f, seed=0, every=50), 3000):
        values = runs.vectors(generation.values)
        assert values == tuple(map(f, generation.population))
        seen = list({*seen, *values})
        assert sorted(values) == sorted(x for x, rank in zip(seen, brute.ranks(seen)) if rank == 0)
        if set(values) == f.front:
            return
    pytest.fail("the front was not covered")
