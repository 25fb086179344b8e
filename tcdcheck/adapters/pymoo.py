"""pymoo."""

from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

from tcdcheck.adapters.standings import survivors_with_standings
from tcdcheck.invariants import Monitor

__all__ = ["TruthfulSurvival", "watch"]


class TruthfulSurvival(Survival):  # type: ignore[misc]
    """NSGA-II's survival with tCD: `NSGA2(survival=TruthfulSurvival())`.

    Like pymoo's own, it minimises, takes feasible individuals first, and sets `rank` and `crowding`.
    """

    def __init__(self, *, sequential: bool = False) -> None:
        super().__init__(filter_infeasible=True)
        self.sequential = sequential

    def _do(self, problem: Any, pop: Any, *_: Any, n_survive: int, random_state: Any = None, **__: Any) -> Any:
        seed = int(np.random.default_rng(random_state).integers(2**63))
        chosen = survivors_with_standings(pop.get("F"), n_survive, False, self.sequential, seed) if n_survive else []
        for row, rank, crowding in chosen:
            pop[row].set("rank", rank).set("crowding", crowding)
        return pop[[row for row, _, _ in chosen]]


def ranks(points: Any) -> Any:
    return NonDominatedSorting().do(points, return_rank=True)[1]


def survival(points: Any, size: int) -> Any:
    population = Population.new(F=points)
    return RankAndCrowding().do(Problem(n_obj=points.shape[1]), population, n_survive=size, return_indices=True)


def distance(front: Any) -> Any:
    return calc_crowding_distance(front)


ROLES = {
    "distance": (distance, {"conventions": ["mean", "skip-constant"]}),
    "ranks": (ranks, {}),
    "survival": (survival, {}),
}


class _Watched:
    """A survival that reports to a monitor. pymoo copies an algorithm before it runs it; the copy reports too."""

    def __init__(self, inner: Any, monitor: Monitor) -> None:
        self.inner, self.monitor = inner, monitor

    def __deepcopy__(self, memo: dict[int, Any]) -> "_Watched":
        return self

    def do(self, problem: Any, pop: Any, *args: Any, return_indices: bool = False, **kwargs: Any) -> Any:
        rows = self.inner.do(problem, pop, *args, return_indices=True, **kwargs)
        feasible = np.flatnonzero(pop.get("FEAS").all(axis=1)) if problem.has_constraints() else np.arange(len(pop))
        algorithm = kwargs.get("algorithm")
        if algorithm is not None and len(rows) == len(pop) and algorithm.n_iter in (None, 1):
            self.monitor.restart()  # the first call only ranks the initial population
        elif (survives := np.isin(feasible, rows)).any():
            self.monitor.observe(pop.get("F")[feasible] * (-1 if self.monitor.maximise is True else 1), survives)
        return rows if return_indices else pop[rows]


def watch(algorithm: Any, monitor: Monitor | None = None) -> Monitor:
    """Has `monitor` see each survival step of `algorithm`, among the feasible individuals.

    pymoo minimises F, so a monitor that maximises, as the default one does, is shown -F.
    """
    monitor = monitor or Monitor(strict=False)
    algorithm.survival = _Watched(algorithm.survival, monitor)
    return monitor
