"""Other libraries in the form that `check` takes. docs/libraries.md has the verdicts.

tcdcheck check examples/other_libraries.py:inspyred_survival --role survival --discover
"""

from typing import Any

import numpy as np


def inspyred_survival(points: Any, size: int) -> list[int]:
    from inspyred import ec

    individuals = [ec.Individual(row) for row in range(len(points))]
    for individual, values in zip(individuals, points.tolist()):
        individual.fitness = ec.emo.Pareto(values)
    survivors = ec.replacers.nsga_replacement(None, individuals[:size], [], individuals[size:], {})
    return [individual.candidate for individual in survivors]


def _pygad() -> Any:
    import pygad

    return pygad.GA.__new__(pygad.GA)  # sorting needs none of the constructor's settings


def pygad_ranks(points: Any) -> Any:
    return _pygad().non_dominated_sorting(points)[1]


def pygad_survival(points: Any, size: int) -> Any:
    return _pygad().sort_solutions_nsga2(points)[:size]


def evotorch_survival(points: Any, size: int) -> Any:
    from evotorch import Problem, SolutionBatch  # pyright: ignore[reportMissingImports]

    count, m = points.shape
    batch = SolutionBatch(Problem(["max"] * m, solution_length=1, initial_bounds=(0, 1)), count)
    batch.set_values(points.new_tensor(range(count))[:, None])  # each solution holds its row
    batch.set_evals(points)
    return batch.take_best(size).values[:, 0].long()


def evox_distance(front: Any) -> Any:
    from evox.operators.selection import crowding_distance  # pyright: ignore[reportMissingImports]

    return crowding_distance(front, mask=None)


def evox_survival(points: Any, size: int) -> Any:
    from evox.operators.selection import nd_environmental_selection  # pyright: ignore[reportMissingImports]

    return nd_environmental_selection(points, points, size)[1]


def qdax_distance(front: Any) -> Any:
    from qdax.core.containers.nsga2_repertoire import NSGA2Repertoire  # pyright: ignore[reportMissingImports]

    return NSGA2Repertoire._compute_crowding_distances(None, front, np.zeros(len(front), bool))


def qdax_survival(points: Any, size: int) -> Any:
    from jax import jit  # pyright: ignore[reportMissingImports]
    from qdax.core.containers.nsga2_repertoire import NSGA2Repertoire  # pyright: ignore[reportMissingImports]

    rows = np.arange(len(points))[:, None]
    parents = NSGA2Repertoire(genotypes=rows[:size], fitnesses=points[:size], extra_scores={}, keys_extra_scores=())
    return jit(NSGA2Repertoire.add)(parents, rows[size:], points[size:]).genotypes[:, 0]
