"""pymoo's NSGA-II on 4-objective OneMinMax: with its own survival it keeps losing Pareto values, with tCD never."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize

from tcdcheck import Monitor, reference
from tcdcheck.adapters.pymoo import TruthfulSurvival, watch

omm = reference.problem("omm", n=16, m=4)


class OneMinMax(Problem):
    def _evaluate(self, x, out):
        out["F"] = -np.array([omm(bits) for bits in x.astype(int)], dtype=float)


for survival, distance in ((RankAndCrowding(), "classic"), (TruthfulSurvival(), "truthful")):
    algorithm = NSGA2(
        pop_size=len(omm.front),
        sampling=BinaryRandomSampling(),
        crossover=UniformCrossover(prob=0.5),
        mutation=BitflipMutation(),
        survival=survival,
        eliminate_duplicates=False,
    )
    monitor = watch(algorithm, Monitor(omm, distance=distance, strict=False))
    result = minimize(OneMinMax(n_var=omm.n, n_obj=omm.m, xl=0, xu=1, vtype=bool), algorithm, ("n_gen", 200), seed=0)
    covered, losses = len(np.unique(result.pop.get("F"), axis=0)), monitor.tallies["corollary-3"].violated
    print(f"{distance}: covers {covered} of {len(omm.front)}, lost a Pareto value in {losses} of {monitor.steps} steps")
    if losses:
        print(f"  {monitor.witnesses['corollary-3']}")
