"""How long the judges take at real sizes, and how often they give up: python benchmarks/judges.py [STEPS]"""

import sys
from collections import Counter
from itertools import islice
from random import Random
from statistics import median
from time import perf_counter

import numpy as np

from tcdcheck import judge_distances, judge_ranks, judge_survivors, reference
from tcdcheck.explore.random_ties import random_step
from tcdcheck.reference.crowding import DISTANCES


def timed(function, *arguments, **options):
    start = perf_counter()
    return function(*arguments, **options), perf_counter() - start


def tie_free() -> None:
    points = np.abs(np.random.default_rng(0).normal(size=(1000, 3)))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    values, alone = timed(reference.truthful_crowding_distance, points)
    print(f"1,000 points on a sphere, m=3; the reference's tCD alone takes {alone:.2f} s")
    for name, judge, answer in (
        ("distances", judge_distances, list(map(float, values))),
        ("ranks", judge_ranks, [0] * 1000),
        ("survivors", judge_survivors, reference.select(points, 500)),
    ):
        verdict, seconds = timed(judge, points, answer)
        print(f"  {name}: {verdict.status} in {seconds:.2f} s, {seconds / alone:.2f} of that")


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


if __name__ == "__main__":
    tie_free()
    omm_steps(int(sys.argv[1]) if sys.argv[1:] else 200)
