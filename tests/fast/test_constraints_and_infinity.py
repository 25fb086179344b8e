import shutil
import subprocess
import sys
from fractions import Fraction
from math import inf, nan
from pathlib import Path
from random import Random

import brute
import numpy as np
import pytest
from brute_conventions import survivor_sets

from tcdcheck import InputError, check, fast, reference

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.parametrize("engine", [reference, fast], ids=["reference", "fast"])
def test_constrained_selection_against_brute_force(engine):
    rng = Random(0)
    for seed in range(200):
        m = rng.randint(1, 3)
        points = tuple(tuple(rng.randrange(4) for _ in range(m)) for _ in range(rng.randint(1, 5)))
        violations = tuple(rng.choice([0, 0, Fraction(1, 3), 1, 1, 1, inf]) for _ in points)
        size, kind, sequential = rng.randint(1, len(points)), rng.choice(["truthful", "classic"]), rng.random() < 0.5
        how = {
            "distance": kind,
            "sequential": sequential,
            "ties": rng.choice(["independent", "shuffled"]),
            "seed": seed,
        }
        rows = engine.select(points, size, violations=violations, **how)
        assert set(rows) in survivor_sets(points, size, kind, sequential, (), violations), (points, violations, how)
        step = engine.select_step(points, size, violations=violations, **how)
        rank = brute.constrained_ranks(points, violations)
        assert (step.violations, step.fronts[0]) == (violations, tuple(r for r in range(len(rank)) if not rank[r]))


@pytest.mark.parametrize("engine", [reference, fast], ids=["reference", "fast"])
@pytest.mark.parametrize("violations", [[0], [0, -1], np.array([0, nan]), np.array([0, -1.0]), "ab"])
def test_bad_violations(engine, violations):
    with pytest.raises(InputError, match="violation"):
        engine.select([(0, 1), (1, 0)], 1, violations=violations)


OPTIONS = {"stages": ["constraints", "infinite-values"], "effort": 0.15, "max_points": 70, "timeout": 60}


@pytest.mark.parametrize(("distance", "sequential"), [("truthful", False), ("truthful", True), ("classic", True)])
def test_selection_passes_the_oracle(distance, sequential):
    how = {"distance": distance, "sequential": sequential, "maximise": False, "infinite": True}
    verdict = check(
        lambda points, size, violations: fast.select(points, size, violations=violations, **how),
        "survival", constrained=True, conventions=["finite-range"], **how, **OPTIONS,
    )  # fmt: skip
    assert verdict, verdict.reason


def test_ranks_and_distances_pass_the_oracle():
    assert check(lambda p, v: fast.ranks(p, violations=v), "ranks", constrained=True, infinite=True, **OPTIONS)
    for name in ("truthful", "classic"):
        measure = getattr(fast, f"{name}_crowding_distance")
        how = {"distance": name, "infinite": True, "conventions": ["finite-range"]}
        verdict = check(lambda p, measure=measure: measure(p, infinite=True), "distance", **how, **OPTIONS)
        assert verdict, verdict.reason


def test_infinite_values_must_be_asked_for_and_nan_never_passes():
    with pytest.raises(InputError, match="row 0, objective 0"):
        fast.select([(inf, 0), (0, 1)], 1)
    with pytest.raises(InputError, match="row 1, objective 0"):
        fast.select([(inf, 0), (nan, 1)], 1, infinite=True)


@pytest.mark.slow
def test_a_kernel_is_compiled_anew_when_a_file_that_it_calls_changes(tmp_path):
    (package := tmp_path / "kernels").mkdir()
    shutil.copy(Path(fast.__file__).with_name("compiled.py"), package)
    head = "from kernels.compiled import kernel\n"
    (package / "outer.py").write_text(f"{head}from kernels.inner import g\n@kernel\ndef f():\n    return g()\n")
    code = "from kernels.outer import f; print(f(), sum(f.stats.cache_hits.values()))"
    outputs = []
    for value in (1, 1, 22):
        (package / "inner.py").write_text(f"{head}@kernel\ndef g():\n    return {value}\n")
        outputs.append(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split())
    assert outputs == [["1", "0"], ["1", "1"], ["22", "0"]]
