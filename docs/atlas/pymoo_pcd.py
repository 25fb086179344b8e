"""What pymoo:pcd 0.6.2 can lose. All objectives are minimised. Written by benchmarks/atlas.py."""

# ruff: noqa: E501

from typing import Any

import numpy as np


def pymoo_rule(name: str) -> Any:
    from math import comb

    from pymoo.algorithms.moo import age, nsga3, sms, spea2
    from pymoo.core.population import Population
    from pymoo.core.problem import Problem
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
    from pymoo.util.ref_dirs import get_reference_directions

    made: list[Any] = []

    def make(m: int, size: int) -> Any:
        if name == "nsga3":  # as many directions as the population can fill
            parts = max(p for p in range(1, size + 1) if p == 1 or comb(p + m - 1, p) <= size)
            return nsga3.ReferenceDirectionSurvival(get_reference_directions("das-dennis", m, n_partitions=parts))
        if name == "spea2":
            return spea2.SPEA2Survival(normalize=True)
        others = {"sms-emoa": sms.LeastHypervolumeContributionSurvival, "age-moea": age.AGEMOEASurvival}
        return others[name]() if name in others else RankAndCrowding(crowding_func=name)

    def survival(points: Any, size: int) -> Any:
        made[:] = made or [make(points.shape[1], size)]
        parents = points[:size]  # SMSEMOA normalises by these
        bounds = {"ideal": parents.min(axis=0), "nadir": parents.max(axis=0) + 1e-32} if name == "sms-emoa" else {}
        problem, population = Problem(n_obj=points.shape[1]), Population.new(F=points.copy())
        return made[0].do(problem, population, n_survive=size, return_indices=True, **bounds)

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
        survival, kept = pymoo_rule("pcd"), np.array(first, float)
        for children in offspring:
            rows = np.vstack([kept, children])
            kept = rows[sorted(survival(rows.copy(), size))]
            if not guarantee(rows, kept):
                return True
    return False


# fmt: off
WITNESSES = {  # the guarantee, N, the first population, and the offspring of each generation
    "mei-kept, m=2": (an_even_spread_stays, 12, [[-24,0],[-22,-2],[-21,-3],[-20,-4],[-19,-5],[-18,-6],[-17,-7],[-16,-8],[-15,-9],[-14,-10],[-13,-11],[-12,-12]], [[[-11,-13],[-10,-14],[-9,-15],[-8,-16],[-7,-17],[-6,-18],[-5,-19],[-4,-20],[-3,-21],[-2,-22],[-1,-23],[0,-24]]]),
}
# fmt: on

for name, witness in WITNESSES.items():
    assert breaks(*witness), name
    print(name, "is broken")
