"""DEAP."""

from collections.abc import Callable
from functools import cache, wraps
from types import SimpleNamespace
from typing import Any

from deap import base, tools

from tcdcheck.invariants import Monitor
from tcdcheck.reference.inputs import InputError

__all__ = ["watch"]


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


ROLES = {"distance": (distance, {"conventions": ["mean"]}), "ranks": (ranks, {}), "survival": (survival, {})}


def watch(select: Callable[..., list[Any]], monitor: Monitor) -> Callable[..., list[Any]]:
    """`select`, such as `tools.selNSGA2`, with each call shown to `monitor`.

    The monitor sees the weighted values, which DEAP maximises.
    """
    if monitor.maximise is not True:
        raise InputError("DEAP's weights give the direction, so the monitor must maximise")

    @wraps(select)
    def watched(individuals: list[Any], k: int, *args: Any, **kwargs: Any) -> list[Any]:
        values = [individual.fitness.wvalues for individual in individuals]
        chosen = select(individuals, k, *args, **kwargs)
        if len(chosen) == len(values):
            monitor.restart()  # such a call only ranks an initial population
        elif chosen:
            monitor.observe(values, [individual.fitness.wvalues for individual in chosen])
        return chosen

    return watched
