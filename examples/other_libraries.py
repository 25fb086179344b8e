"""inspyred and PyGAD in the form that `check` takes. docs/libraries.md has the verdicts.

tcdcheck check examples/other_libraries.py:inspyred_survival --role survival --discover
"""

from typing import Any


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
