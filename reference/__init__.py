"""The algorithms and benchmarks of Zheng, Gao and Doerr (arXiv 2407.17687), in exact arithmetic.

Everything maximises, and everything here uses the standard library only.
"""

from tcdcheck.reference.algorithms import Generation, gsemo, nsga2
from tcdcheck.reference.crowding import classic_crowding_distance, truthful_crowding_distance
from tcdcheck.reference.dominance import nondominated_sort, strictly_dominates, weakly_dominates
from tcdcheck.reference.inputs import InputError
from tcdcheck.reference.problems import Problem, mei, problem
from tcdcheck.reference.selection import select, select_step
from tcdcheck.reference.step import Step

__all__ = [
    "Generation",
    "InputError",
    "Problem",
    "Step",
    "classic_crowding_distance",
    "gsemo",
    "mei",
    "nondominated_sort",
    "nsga2",
    "problem",
    "select",
    "select_step",
    "strictly_dominates",
    "truthful_crowding_distance",
    "weakly_dominates",
]
