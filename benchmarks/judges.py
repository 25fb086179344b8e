"""How long the judges take at real sizes: python benchmarks/judges.py [STEPS]

It rewrites its tables in docs/speed.md. With STEPS, it also prints how often they give up on so many steps with ties.
"""

import sys
import tracemalloc
from collections import Counter
from functools import partial
from itertools import islice
from random import Random
from statistics import median
from time import perf_counter

import numpy as np
from doc_tables import rewrite

from tcdcheck import fast, judge_distances, judge_ranks, judge_survivors, reference, watch
from tcdcheck.explore.random_ties import random_step
from tcdcheck.reference.crowding import DISTANCES


def timed(function, *arguments, **options):
    start = perf_counter()
    return function(*arguments, **options), perf_counter() - start


def at_scale():
    """Float points with m = 3. The answers are the fast engine's; each time is the best of three."""
    for name, rows in (("distances", 20_000), ("ranks", 20_000), ("survivors", 20_000), ("sequential", 2000)):
        judge, points, legal, wrong = large_answers(name, rows)
        times = []
        for answer, status in ((legal, "pass"), (wrong, "fail")):
            runs = [timed(judge, points, answer) for _ in range(3)]
            assert {verdict.status for verdict, _ in runs} == {status}, runs
            times.append(min(seconds for _, seconds in runs))
        peaks = []
        for count in (rows // 2, rows):
            judge, points, legal, _ = large_answers(name, count)
            tracemalloc.start()
            assert judge(points, legal, budget=600)
            peaks.append(f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
            tracemalloc.stop()
        yield f"{name}, {rows:,} rows", *(f"{t:.1f} s" for t in times), ", ".join(peaks)


def large_answers(name: str, rows: int):
    rng, sequential = np.random.default_rng(0), name == "sequential"
    points = np.abs(rng.normal(size=(rows, 3)))
    points /= 1 if name == "ranks" else np.linalg.norm(points, axis=1, keepdims=True)
    work = {"distances": fast.truthful_crowding_distance, "ranks": fast.ranks}.get(name)
    work = work or partial(fast.select, size=rows // 2, sequential=sequential, seed=0)
    wrong, legal = work(points), work(points)
    if name in ("distances", "ranks"):
        wrong[rows // 2] += 1 if name == "ranks" else 1e-6
        return judge_ranks if name == "ranks" else judge_distances, points, legal, wrong
    # The last row to go and a survivor change places, which only shows at the very end.
    wrong[rows // 4] = fast.select_step(points, rows // 2, sequential=sequential, seed=0).removals[-1]
    return partial(judge_survivors, sequential=sequential), points, legal, wrong


def legal_answer(rows, size: int, distance: str, role: str, sequential: bool, rng: Random) -> list:
    """From the reference. With tCD the copies go first and change nothing, so they can go in one shot."""
    shortcut = max(size, len(set(rows))) if distance == "truthful" else len(rows)
    step = random_step(rows, shortcut, DISTANCES[distance], rng, sequential=False)
    if role == "distances":
        return list(map(float, step.distances))
    rest = random_step(step.population, size, DISTANCES[distance], rng, sequential=sequential)
    return [step.survivors[row] for row in rest.survivors]


def spoiled(answer: list, role: str, rng: Random) -> list:
    """The answer with one entry changed. Now and then that is still legal."""
    if role == "survivors":
        return [*rng.sample(answer, len(answer) - 1), rng.choice(sorted(set(range(242)) - set(answer)))]
    values = list(answer)
    row = rng.randrange(len(values))
    values[row] = rng.choice(sorted({*values, 0.1, 0.2} - {values[row]}))
    return values


def omm_steps(count: int) -> None:
    steps: list = []
    for seed in range(-(-count // 10)):
        run: list = []
        list(islice(reference.nsga2(reference.problem("omm", n=20, m=4), 121, seed=seed, observer=run.append), 47))
        steps += run[::5]
    print(f"\n{count} steps of 4-objective omm, n=20, 242 rows, with random tie orders\n")
    print("| Answer | Legal: unknown | median | worst | One entry changed: refuted | unknown | median | worst |")
    print("| --- " * 8 + "|")
    rng = Random(0)
    for distance, role, sequential, size in (
        *((d, "distances", False, 121) for d in DISTANCES),
        *((d, "survivors", s, size) for size in (121, 60) for d in DISTANCES for s in (False, True)),
    ):
        results: dict[bool, list] = {True: [], False: []}
        for step in steps[: count if size == 121 else count // 5]:
            legal = legal_answer(step.combined, size, distance, role, sequential, rng)
            judge, options = (
                (judge_survivors, {"sequential": sequential}) if role == "survivors" else (judge_distances, {})
            )
            for right, answer in ((True, legal), (False, spoiled(legal, role, rng))):
                results[right].append(timed(judge, step.combined, answer, distance=distance, budget=4, **options))
        cells = [f"{distance} {role}" + ", sequential" * sequential + f", N={size}" * (role == "survivors")]
        for right, found in results.items():
            statuses, times = Counter(verdict.status for verdict, _ in found), [seconds for _, seconds in found]
            assert not (right and statuses["fail"]), "a legal answer was refuted"
            cells += [] if right else [str(statuses["fail"])]
            cells += [f"{statuses['unknown']} of {len(found)}", f"{median(times):.2f} s", f"{max(times):.2f} s"]
        print("| " + " | ".join(cells) + " |", flush=True)


def in_pymoo():
    """NSGA-II-T on DTLZ2 with m = 3, plain and with each step judged and monitored. Each time is the best of three."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    from tcdcheck.adapters.pymoo import TruthfulSurvival

    class Watched(TruthfulSurvival):
        def _do(self, problem, pop, *arguments, n_survive, **options):
            kept = super()._do(problem, pop, *arguments, n_survive=n_survive, **options)
            self.examine(pop.get("F"), n_survive, np.isin(list(map(id, pop)), list(map(id, kept))))
            return kept

    def seconds(size: int, generations: int, sequential: bool, watched: bool) -> float:
        survival = (Watched if watched else TruthfulSurvival)(sequential=sequential)
        survival.examine = watch(lambda points, size, mask: mask, "survival", sequential=sequential, maximise=False)
        _, taken = timed(minimize, get_problem("dtlz2"), NSGA2(size, survival=survival), ("n_gen", generations), seed=0)
        assert bool(survival.examine.verdict()) == watched, survival.examine.verdict()
        return taken

    for size, generations in ((100, 100), (1000, 30)):
        best = [min(seconds(size, generations, s, w) for _ in range(3)) for s in (False, True) for w in (False, True)]
        yield f"{size:,}", generations, f"{best[1] / best[0]:.1f}×", f"{best[3] / best[2]:.1f}×"


if __name__ == "__main__":
    rewrite("speed.md", ("Answer", "Legal", "One entry wrong", "Memory at half and full size"), at_scale())
    rewrite("speed.md", ("N", "Generations", "One-shot", "Sequential"), in_pymoo())
    if sys.argv[1:]:
        omm_steps(int(sys.argv[1]))
