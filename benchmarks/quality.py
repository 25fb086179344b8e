"""IGD and hypervolume on DTLZ1 and DTLZ2, inside pymoo: python benchmarks/quality.py [RUNS]

Every algorithm has pymoo's own operators for it, one individual for each reference direction, and the same
evaluations. Objectives are scaled so that the true front spans 0 to 1; the hypervolume's reference point is 1.1.
"""

import sys

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

from tcdcheck.adapters.pymoo import TruthfulSurvival
from tcdcheck.jobs.workers import each_result

GENERATIONS = {"dtlz1": 400, "dtlz2": 200}
PARTITIONS = {3: (12, 60), 5: (5, 14)}  # for the algorithms (91 and 126 directions), and for IGD's reference set
ALGORITHMS = {
    "NSGA-II": lambda directions: NSGA2(len(directions)),
    "NSGA-II-T": lambda directions: NSGA2(len(directions), survival=TruthfulSurvival()),
    "seq. NSGA-II-T": lambda directions: NSGA2(len(directions), survival=TruthfulSurvival(sequential=True)),
    "NSGA-III": lambda directions: NSGA3(directions, pop_size=len(directions)),
}


def run(task):
    name, m, algorithm, seed = task
    problem = get_problem(name, n_var=m + (4 if name == "dtlz1" else 9), n_obj=m)
    directions, dense = (get_reference_directions("das-dennis", m, n_partitions=p) for p in PARTITIONS[m])
    front = problem.pareto_front(dense)
    result = minimize(problem, ALGORITHMS[algorithm](directions), ("n_gen", GENERATIONS[name]), seed=seed)
    found = result.pop.get("F") / front.max()
    return moocore.igd(found, ref=front / front.max()), moocore.hypervolume(found, ref=[1.1] * m) / 1.1**m


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 5)
    cells = [(name, m, algorithm) for name in GENERATIONS for m in PARTITIONS for algorithm in ALGORITHMS]
    results = dict(each_result(run, [(*cell, seed) for cell in cells for seed in seeds]))
    print("| Problem | Algorithm | IGD | Hypervolume |\n" + "| --- " * 4 + "|")
    for name, m, algorithm in cells:
        columns = np.array([results[name, m, algorithm, seed] for seed in seeds]).T
        figures = " | ".join(f"{np.median(c):.3f} ({c.min():.3f} to {c.max():.3f})" for c in columns)
        print(f"| {name.upper()}, m={m} | {algorithm} | {figures} |")
