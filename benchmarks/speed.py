"""The fast engine beside other code, warm and in one run: python benchmarks/speed.py

It rewrites its table in docs/speed.md. Contestants take turns, and each figure is a median of the turns.
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from itertools import cycle
from statistics import median
from time import perf_counter

import moocore
import numpy as np
import pygmo
from doc_tables import rewrite
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.crossover.nox import NoCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.operators.selection.rnd import RandomSelection
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from tcdcheck import Monitor, fast, reference

RNG = np.random.default_rng(0)


def sphere(rows: int, m: int):
    points = np.abs(RNG.normal(size=(rows, m)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def omm(rows: int, m: int = 4):
    """Twice as many rows as 4-objective OneMinMax has values, drawn uniformly."""
    b = round((rows / 2) ** 0.5) - 1
    ones = RNG.integers(0, b + 1, size=(rows, 2))
    return np.column_stack([b - ones[:, 0], ones[:, 0], b - ones[:, 1], ones[:, 1]]).astype(float)


def race(*contestants, turns: int = 9) -> list[float]:
    """Seconds a call. A turn repeats the call for at least 50 ms."""

    def turn(call) -> float:
        start, calls = perf_counter(), 0
        while not calls or perf_counter() - start < 0.05:
            call()
            calls += 1
        return (perf_counter() - start) / calls

    times = [[turn(call) for call in contestants] for _ in range(turns + 1)]
    return [median(column) for column in zip(*times[1:])]


def numpy_tcd(points):
    span = np.ptp(points, axis=0)
    f = points / np.where(span, span, 1)
    d = np.abs(f[:, None] - f[None]).sum(axis=2)
    total, earlier = np.zeros(len(f)), np.tri(len(f), k=-1, dtype=bool)
    for order in np.argsort(-points, axis=0, kind="stable").T:
        total[order] += np.where(earlier, d[np.ix_(order, order)], np.inf).min(axis=1)
    return total


def pymoo_survival(points, crowding: str):
    """The population is built beforehand, as it is in a run."""
    population, survival = Population.new(F=points), RankAndCrowding(crowding_func=crowding)
    return partial(survival.do, Problem(n_obj=points.shape[1]), population, n_survive=len(points) // 2)


class OneMinMax(Problem):
    def _evaluate(self, x, out):
        ones = x.reshape(len(x), 2, -1).sum(axis=2)
        out["F"] = -np.column_stack([ones, self.n_var // 2 - ones]).astype(float)


def pymoo_run():
    algorithm = NSGA2(
        441, BinaryRandomSampling(), RandomSelection(), NoCrossover(), BitflipMutation(prob_var=1 / 40),
        eliminate_duplicates=False,
    )  # fmt: skip
    algorithm.setup(OneMinMax(n_var=40, n_obj=4, xl=0, xu=1, vtype=bool), termination=("n_gen", 10**9), seed=0)
    return algorithm.next


def fast_run(monitored: bool):
    """Past the generations in which the population is still filling the front."""
    problem = reference.problem("omm", n=40, m=4)
    run = fast.nsga2(problem, 441, seed=0, observer=Monitor(problem) if monitored else None)
    for _ in range(300):
        next(run)
    return partial(next, run)


def row(work: str, beside: str, ours: float, theirs: float) -> tuple[str, ...]:
    ratio = f"{theirs / ours:.1f}× faster" if ours < theirs else f"{ours / theirs:.1f}× the time"
    return work, f"{float(f'{ours * 1e3:.3g}'):g}", beside, ratio


def selection():
    for m in (3, 10):
        points = sphere(2000, m)
        assert np.allclose(fast.truthful_crowding_distance(points), numpy_tcd(points))
        times = race(partial(fast.truthful_crowding_distance, points), partial(numpy_tcd, points))
        yield row(f"tCD, 2,000 rows, m={m}", "numpy with a full matrix", *times)
    for rows in (200, 2000):
        for name, points in (*((f"sphere m={m}", sphere(rows, m)) for m in (2, 3, 5, 10)), ("omm m=4", omm(rows))):
            ours, *theirs = race(
                partial(fast.select, points, rows // 2, maximise=False, seed=0),
                pymoo_survival(points, "cd"),
                partial(pygmo.select_best_N_mo, points, rows // 2),
            )
            best = ("pymoo", "pygmo")[theirs.index(min(theirs))]
            yield row(f"Survival, {rows:,} rows, {name}", best, ours, min(theirs))
    points = sphere(2000, 3)
    times = race(
        partial(fast.select, points, 1000, sequential=True, maximise=False, seed=0), pymoo_survival(points, "pcd")
    )
    yield row("Sequential survival, 2,000 rows, m=3", "pymoo's `pcd`", *times)
    select = partial(fast.select, sphere(20_000, 10), 10_000)
    yield row("Sequential survival, 20,000 rows, m=10", "one-shot", *race(partial(select, sequential=True), select))
    plain, watched, theirs = race(fast_run(False), fast_run(True), pymoo_run())
    yield row("A generation, omm m=4, n=40, N=441", "pymoo", plain, theirs)
    yield row("The same, monitored", "unmonitored", watched, plain)
    small, large = sphere(10_000, 3), sphere(100_000, 3)
    for work, call in (
        ("tCD", fast.truthful_crowding_distance),
        ("Survival", lambda points: fast.select(points, len(points) // 2)),
        ("Sequential survival", lambda points: fast.select(points, len(points) // 2, sequential=True)),
    ):
        yield row(f"{work}, 100,000 rows, m=3", "10,000 rows", *race(partial(call, large), partial(call, small)))


def in_rotation(function, inputs):
    """A processor learns the branches of a small input that is repeated, so each call gets the next of several."""
    following = cycle(inputs)
    return lambda: function(next(following))


def ranks():
    ours, rng = partial(fast.ranks, maximise=False), np.random.default_rng(0)
    for m in (2, 3, 5):
        for rows in (2000, 20_000):
            inputs = list(rng.random((40_000 // rows, rows, m)))
            theirs = moocore.pareto_rank(inputs[0])
            assert np.array_equal(ours(inputs[0]), theirs - theirs.min())
            times = race(in_rotation(ours, inputs), in_rotation(moocore.pareto_rank, inputs))
            yield row(f"Ranks, {rows:,} rows, uniform m={m}", "moocore", *times)


def fresh_processes() -> None:
    code = (
        "import time; start = time.time(); import numpy as np; from tcdcheck import fast\n"
        "p = np.random.default_rng(0).dirichlet([1, 1, 1], 100_000)\n"
        "fast.select(p[:200], 100); first = time.time() - start\n"
        "fast.select(p, 50_000, sequential=True)\n"
        "peak = [line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0]\n"
        "print(f'import and first select {first:.1f} s; peak memory {int(peak) // 1024} MB')"
    )
    with tempfile.TemporaryDirectory() as cache:
        for state in ("Empty cache", "Warm cache"):
            print(f"\n{state}: ", end="", flush=True)
            subprocess.run([sys.executable, "-c", code], env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True)


if __name__ == "__main__":
    rewrite("speed.md", ("Work", "ms", "Beside", "Ratio"), [*selection(), *ranks()])
    fresh_processes()
