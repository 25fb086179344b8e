"""What deap:spea2 1.4.4 can lose. All objectives are minimised. Written by benchmarks/atlas.py."""

from typing import Any

import numpy as np


def deap_rule(name: str) -> Any:
    from math import comb
    from types import SimpleNamespace

    from deap import base, tools

    made: list[Any] = []

    def make(m: int, size: int) -> Any:
        if name == "nsga3":  # as many reference points as the population can fill
            parts = max(p for p in range(1, size + 1) if p == 1 or comb(p + m - 1, p) <= size)
            directions = tools.uniform_reference_points(m, parts)
            return lambda individuals, k: tools.selNSGA3(individuals, k, directions)
        return tools.selSPEA2 if name == "spea2" else tools.selNSGA2

    def survival(points: Any, size: int) -> Any:
        made[:] = made or [make(points.shape[1], size)]
        fitness = type("Fitness", (base.Fitness,), {"weights": (-1.0,) * points.shape[1]})
        individuals = [SimpleNamespace(row=row, fitness=fitness(tuple(x))) for row, x in enumerate(points.tolist())]
        return [individual.row for individual in made[0](individuals, size)]

    return survival


def nothing_good_is_lost(rows, kept):
    return all((kept <= x).all(axis=1).any() for x in rows)


def extremes_stay(rows, kept):
    return (kept.min(axis=0) == rows.min(axis=0)).all()


def an_even_spread_stays(rows, kept):
    bound = max(2 * np.ptp(rows[:, 0]) / (len(kept) - 1), 1)
    gap = [np.diff(np.unique(some[:, 0])).max(initial=0) for some in (rows, kept)]
    return extremes_stay(rows, kept) and (gap[0] > bound or gap[1] <= bound)


def breaks(guarantee, size, first, offspring):
    """Within 3,000 runs, since the rule may draw at random."""
    for _ in range(3000):
        survival, kept = deap_rule("spea2"), np.array(first, float)
        for children in offspring:
            rows = np.vstack([kept, children])
            kept = rows[sorted(survival(rows.copy(), size))]
            if not guarantee(rows, kept):
                return True
    return False


# fmt: off
WITNESSES = {  # the guarantee, N, the first population, and the offspring of each generation
    "extremes-kept, m=3": (extremes_stay, 3, [[-1,-2,0],[0,-1,-2],[-1,-1,-1]], [[[-2,-1,0],[0,-2,-1],[-1,0,-2]]]),
}
# fmt: on

for name, witness in WITNESSES.items():
    assert breaks(*witness), name
    print(name, "is broken")
