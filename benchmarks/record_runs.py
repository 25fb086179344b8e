"""Writes the populations of the stage `real-runs`: python benchmarks/record_runs.py"""

import json
from pathlib import Path

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.problems import get_problem

PROBLEMS = {"zdt1": {}, "zdt3": {}, "dtlz1": {"n_obj": 3}, "dtlz2": {"n_obj": 5}}
GENERATIONS = (3, 200)

recorded = {}
for name, options in PROBLEMS.items():
    algorithm = NSGA2(pop_size=30).setup(get_problem(name, **options), seed=1, termination=("n_gen", GENERATIONS[-1]))
    for generation in range(1, GENERATIONS[-1] + 1):
        offspring = algorithm.ask()
        algorithm.evaluator.eval(algorithm.problem, offspring)
        if generation in GENERATIONS:
            values = np.vstack([algorithm.pop.get("F"), offspring.get("F")])
            shares = (values.max(axis=0) - values) / np.ptp(values, axis=0)
            recorded[f"{name}, generation {generation}"] = np.round(shares * 2**24).astype(int).tolist()
        algorithm.tell(infills=offspring)
lines = [f"{json.dumps(name)}:{json.dumps(rows, separators=(',', ':'))}" for name, rows in recorded.items()]
Path(__file__).parents[1].joinpath("tcdcheck/oracle/inputs/real_runs.json").write_text(
    "{\n" + ",\n".join(lines) + "\n}\n"
)
