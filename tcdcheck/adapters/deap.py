"""DEAP."""

import random
from collections.abc import Callable
from functools import cache, wraps
from types import SimpleNamespace
from typing import Any

import numpy as np
from deap import base, tools

from tcdcheck.adapters.standings import survivors_with_standings
from tcdcheck.invariants import Monitor
from tcdcheck.reference.inputs import InputError, require_one_of

__all__ = ["select_truthful", "watch"]


def select_truthful(individuals: list[Any], k: int, nd: str = "standard", *, sequential: bool = False) -> list[Any]:
    """`tools.selNSGA2` with tCD. It follows the weights, draws from `random`, and sets `fitness.crowding_dist`.

    Individuals whose `ConstrainedFitness` violates constraints come last, by their total violation.

    Args:
        individuals: The combined population.
        k: The number of survivors.
        nd: One of DEAP's ways to sort. They give the same fronts, so it changes nothing.
        sequential: Whether the distances are updated after each removal.

    Examples:
        >>> from deap import base
        >>> from tcdcheck.adapters.deap import select_truthful
        >>> base.Toolbox().register("select", select_truthful, sequential=True)
    """
    require_one_of(nd, "nd", ("standard", "log"))
    feasible, infeasible = [], []
    for row, individual in enumerate(individuals):
        if individual.fitness.valid:
            feasible.append(individual)
        elif _violation(individual):
            individual.fitness.crowding_dist = 0.0
            infeasible.append(individual)
        else:
            raise InputError(f"individual {row} has not been evaluated")
    chosen = []
    if size := min(k, len(feasible)):
        values = [individual.fitness.wvalues for individual in feasible]
        for row, _, crowding in survivors_with_standings(values, size, True, sequential, random.getrandbits(63)):
            feasible[row].fitness.crowding_dist = crowding
            chosen.append(feasible[row])
    return chosen + sorted(random.sample(infeasible, len(infeasible)), key=_violation)[: k - size]


def _violation(individual: Any) -> float:
    each = getattr(individual.fitness, "constraint_violation", None)
    return 0 if each is None else float(np.sum(np.maximum(np.asarray(each, float), 0)))


@cache
def _fitness_class(m: int) -> Any:
    return type("Fitness", (base.Fitness,), {"weights": (-1.0,) * m})


def _individuals(points: Any) -> list[Any]:
    fitness = _fitness_class(points.shape[1])
    return [SimpleNamespace(row=row, fitness=fitness(tuple(x))) for row, x in enumerate(points.tolist())]


def distance(front: Any) -> list[float]:
    tools.emo.assignCrowdingDist(individuals := _individuals(front))
    return [individual.fitness.crowding_dist for individual in individuals]


def ranks(points: Any) -> list[int]:
    fronts = tools.sortNondominated(_individuals(points), len(points))
    rank = {individual.row: r for r, front in enumerate(fronts) for individual in front}
    return [rank[row] for row in range(len(points))]


def survival(points: Any, size: int) -> list[int]:
    return [individual.row for individual in tools.selNSGA2(_individuals(points), size)]


def tournament(points: Any, pairs: Any) -> list[int]:
    """`selTournamentDCD` draws its own pairs. Among a, a, a and b, it chooses b only if b beats a."""
    individuals = tools.selNSGA2(_individuals(points), len(points))
    by_row = {individual.row: individual for individual in individuals}
    groups = ((a, b, tools.selTournamentDCD([by_row[row] for row in (a, a, a, b)], 4)) for a, b in pairs.tolist())
    return [b if any(winner.row == b for winner in winners) else a for a, b, winners in groups]


ROLES = {"distance": (distance, {"conventions": ["mean"]}), "ranks": (ranks, {}), "survival": (survival, {})}
TOURNAMENT = tournament, {"conventions": ["dominance-tournament"]}


def watch(select: Callable[..., list[Any]], monitor: Monitor) -> Callable[..., list[Any]]:
    """A selection function with each call shown to a monitor, which sees the weighted values.

    Args:
        select: A function such as `tools.selNSGA2`.
        monitor: A monitor that maximises, as DEAP does with the weighted values.

    Examples:
        >>> from deap import tools
        >>> from tcdcheck import Monitor
        >>> from tcdcheck.adapters.deap import watch
        >>> select = watch(tools.selNSGA2, Monitor(strict=False))
    """
    if not np.all(np.array(monitor.maximise)):
        raise InputError("DEAP's weights give the direction, so the monitor must maximise")

    @wraps(select)
    def watched(individuals: list[Any], k: int, *args: Any, **kwargs: Any) -> list[Any]:
        values = [individual.fitness.wvalues for individual in individuals if individual.fitness.valid]
        chosen = select(individuals, k, *args, **kwargs)
        if len(chosen) == len(individuals):
            monitor.restart()  # such a call only ranks an initial population
        elif kept := [individual.fitness.wvalues for individual in chosen if individual.fitness.valid]:
            monitor.observe(values, kept)
        return chosen

    return watched
