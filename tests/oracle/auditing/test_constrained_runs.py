"""Runs with constraints and with infinite values, through the monitor, a trace and the audit."""

import json
import pickle
from dataclasses import replace
from math import inf
from random import Random

import needs
import pytest

from tcdcheck import Monitor, Witness, audit, fast, record_trace, reference


def run(engine, sequential, failures=False):
    """Everything is infeasible at first."""
    rng, population = Random(0), []
    for generation in range(25):
        for k in rng.choices(range(5), k=6 if population else 12):
            value = (-inf, 9) if failures and generation > 3 and rng.random() < 0.1 else (k, 4 - k - rng.randrange(2))
            population.append((value, rng.choice([1, 2] + [0] * min(generation, 3))))
        points, violations = zip(*population)
        more = {"infinite": True} if failures else {}
        step = engine.select_step(points, 6, sequential=sequential, violations=violations, seed=generation, **more)
        population = [population[row] for row in step.survivors]
        yield replace(step, generation=generation)


def written(path, steps):
    with record_trace(path) as record:
        for step in steps:
            record(step)
    return path


@pytest.mark.parametrize("sequential", [False, True])
@pytest.mark.parametrize("engine", [reference, fast], ids=["reference", "fast"])
def test_a_constrained_run_passes_and_needs_its_violations(engine, sequential, tmp_path):
    steps = list(run(engine, sequential))
    verdict = audit(written(tmp_path / "t", steps))
    assert (verdict.status, verdict.details["monitor"].tallies["theorem-2"].status) == ("pass", "pass"), verdict
    assert json.loads((tmp_path / "t").read_text().splitlines()[0])["version"] == 2
    assert audit(written(tmp_path / "t", (replace(step, violations=None) for step in steps))).status == "fail"
    uncompared = (replace(step, violations=tuple(map(bool, step.violations))) for step in steps)
    assert audit(written(tmp_path / "t", uncompared)).witness.case.violations is not None


@pytest.mark.parametrize("sequential", [False, True])
def test_infinite_values_in_a_trace(sequential, tmp_path):
    path = written(tmp_path / "t", run(fast, sequential, failures=True))
    assert "only the fronts were judged" in audit(path).reason
    verdict = audit(path, conventions=["finite-range"])
    assert (verdict.status, "only the fronts" in verdict.reason) == ("pass", False), verdict


def test_the_version_of_a_trace_covers_its_later_steps(tmp_path):
    steps = [fast.select_step([(0, 1), (value, 0)], 1, infinite=True) for value in (1, inf)]
    versions = [json.loads(written(tmp_path / "t", steps[:k]).read_text().splitlines()[0])["version"] for k in (1, 2)]
    assert versions == [1, 2]


def test_the_monitor_holds_the_feasible_rows_to_the_claims():
    points, monitor = [(0, 2), (0, 2), (2, 0), (9, 9)], Monitor(strict=False)
    assert not monitor.observe(points, [0, 2], violations=[0, 0, 0, 1])
    assert pickle.loads(pickle.dumps(monitor)).verdict().status == "pass"
    assert Monitor(strict=False).observe(points, [0, 1], violations=[0, 0, 0, 1])[0].violation.vector == (2, 0)
    monitor.observe(points, [3], violations=[0, 0, 0, 1])
    assert (monitor.verdict().status, "all lost" in monitor.verdict().reason) == ("unknown", True)
    (never := Monitor()).observe(points, [0], violations=[1] * 4)
    assert never.verdict().status == "unknown"


def test_the_frozen_samples(tmp_path):
    verdict = audit(needs.SAMPLES / "trace-2.jsonl", conventions=["finite-range"])
    assert (verdict.status, verdict.details["steps"]) == ("pass", 2)
    witness = Witness.load(sample := needs.SAMPLES / "witness-3.json")
    assert (witness.violation.vector, witness.replay().status) == ((-inf, 5), "fail")
    witness.save(tmp_path / "w.json")
    assert json.loads((tmp_path / "w.json").read_text()) == json.loads(sample.read_text())
