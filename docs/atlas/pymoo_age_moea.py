"""What pymoo:age-moea 0.6.2 can lose. All objectives are minimised. Written by benchmarks/atlas.py."""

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
        survival, kept = pymoo_rule("age-moea"), np.array(first, float)
        for children in offspring:
            rows = np.vstack([kept, children])
            kept = rows[sorted(survival(rows.copy(), size))]
            if not guarantee(rows, kept):
                return True
    return False


# fmt: off
WITNESSES = {  # the guarantee, N, the first population, and the offspring of each generation
    "theorem-2, m=2": (nothing_good_is_lost, 8, [[-3,-50],[-40,-46],[-60,-1],[-60,-1],[-40,-46],[-40,-46],[-40,-46],[-40,-46]], [[[-5,-48],[-5,-48],[-5,-48],[-1,-90],[-3,-50],[-3,-50],[-40,-46],[-1,-90]]]),  # noqa: E501
    "theorem-2, m=3": (nothing_good_is_lost, 7, [[-30,-3,-9],[-8,-20,-1],[-1,-9,-70],[-6,-5,-52],[-4,-7,-50],[-6,-5,-52],[-6,-5,-52]], [[[-8,-20,-1],[-8,-20,-1],[-1,-9,-70],[-30,-3,-9],[-1,-9,-70],[-30,-3,-9],[-1,-9,-70]]]),  # noqa: E501
    "theorem-2, m=4": (nothing_good_is_lost, 9, [[-6,-5,-52,-9],[-4,-7,-50,-7],[-10,-1,-5,-40],[-6,-5,-52,-9],[-4,-7,-50,-7],[-10,-1,-5,-40],[-1,-9,-70,-5],[-6,-5,-52,-9],[-30,-3,-9,-3]], [[[-6,-5,-52,-9],[-10,-1,-5,-40],[-6,-5,-52,-9],[-30,-3,-9,-3],[-8,-20,-1,-1],[-8,-20,-1,-1],[-4,-7,-50,-7],[-6,-5,-52,-9],[-8,-20,-1,-1]]]),  # noqa: E501
    "corollary-3, m=2": (nothing_good_is_lost, 8, [[-3,-50],[-40,-46],[-60,-1],[-60,-1],[-40,-46],[-40,-46],[-40,-46],[-40,-46]], [[[-5,-48],[-5,-48],[-5,-48],[-1,-90],[-3,-50],[-3,-50],[-40,-46],[-1,-90]]]),  # noqa: E501
    "corollary-3, m=3": (nothing_good_is_lost, 7, [[-30,-3,-9],[-8,-20,-1],[-1,-9,-70],[-6,-5,-52],[-4,-7,-50],[-6,-5,-52],[-6,-5,-52]], [[[-8,-20,-1],[-8,-20,-1],[-1,-9,-70],[-30,-3,-9],[-1,-9,-70],[-30,-3,-9],[-1,-9,-70]]]),  # noqa: E501
    "corollary-3, m=4": (nothing_good_is_lost, 9, [[-6,-5,-52,-9],[-4,-7,-50,-7],[-10,-1,-5,-40],[-6,-5,-52,-9],[-4,-7,-50,-7],[-10,-1,-5,-40],[-1,-9,-70,-5],[-6,-5,-52,-9],[-30,-3,-9,-3]], [[[-6,-5,-52,-9],[-10,-1,-5,-40],[-6,-5,-52,-9],[-30,-3,-9,-3],[-8,-20,-1,-1],[-8,-20,-1,-1],[-4,-7,-50,-7],[-6,-5,-52,-9],[-8,-20,-1,-1]]]),  # noqa: E501
    "extremes-kept, m=3": (extremes_stay, 3, [[0,-1,0],[0,-1,0],[0,0,-1]], [[[0,0,-1],[-1,0,0],[0,-1,0]]]),
    "extremes-kept, m=4": (extremes_stay, 9, [[0,-1,-1,0],[-1,0,-1,0],[-1,0,0,-1],[0,-1,0,-1],[0,0,-1,-1],[-1,0,-1,0],[0,0,0,-2],[0,0,-2,0],[-2,0,0,0]], [[[0,-1,-1,0],[-1,0,-1,0],[0,-1,0,-1],[0,0,-1,-1],[-1,0,0,-1],[-1,0,-1,0],[-1,0,0,-1],[0,0,-2,0],[-1,-1,0,0]]]),  # noqa: E501
    "mei-kept, m=2": (an_even_spread_stays, 34, [[-16,-8],[0,-24],[-10,-14],[-3,-21],[-16,-8],[-1,-23],[-18,-6],[-8,-16],[0,-24],[-24,0],[-10,-14],[-9,-15],[-22,-2],[-4,-20],[-6,-18],[-19,-5],[-8,-16],[-2,-22],[-23,-1],[-1,-23],[-8,-16],[-19,-5],[-1,-23],[-14,-10],[-23,-1],[-13,-11],[-22,-2],[-10,-14],[-13,-11],[-14,-10],[-2,-22],[-1,-23],[-17,-7],[0,-24]], [[[-13,-11],[-7,-17],[-20,-4],[-2,-22],[-18,-6],[-11,-13],[-11,-13],[-6,-18],[-15,-9],[-4,-20],[-16,-8],[-15,-9],[-3,-21],[-5,-19],[-18,-6],[-13,-11],[-13,-11],[-5,-19],[-20,-4],[-19,-5],[-17,-7],[-21,-3],[-18,-6],[-10,-14],[0,-24],[-2,-22],[-21,-3],[-5,-19],[-4,-20],[-11,-13],[-12,-12],[-12,-12],[-12,-12],[-12,-12]]]),  # noqa: E501
}
# fmt: on

for name, witness in WITNESSES.items():
    assert breaks(*witness), name
    print(name, "is broken")
