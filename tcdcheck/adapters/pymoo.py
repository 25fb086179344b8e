"""pymoo."""

from copy import deepcopy
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

from tcdcheck.adapters.standings import survivors_with_standings
from tcdcheck.invariants import Monitor
from tcdcheck.reference.inputs import InputError, as_signs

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


def _survivors(points: Any, size: int, violations: Any) -> tuple[Any, list[int]]:
    population = Population.new(F=points) if violations is None else Population.new(F=points, G=violations[:, None])
    problem = Problem(n_obj=points.shape[1], n_ieq_constr=int(violations is not None))
    return population, RankAndCrowding().do(problem, population, n_survive=size, return_indices=True)


def survival(points: Any, size: int, violations: Any = None) -> list[int]:
    return _survivors(points, size, violations)[1]


def tournament(points: Any, pairs: Any, violations: Any = None) -> Any:
    algorithm = NSGA2()
    algorithm.random_state = np.random.default_rng(0)
    return binary_tournament(_survivors(points, len(points), violations)[0], pairs, algorithm)


def distance(front: Any) -> Any:
    return calc_crowding_distance(front)


ROLES = {
    "distance": (distance, {"conventions": ["mean", "skip-constant"]}),
    "ranks": (ranks, {}),
    "survival": (survival, {}),
}
TOURNAMENT = tournament, {"conventions": ["dominance-tournament", "skip-constant", "tiny-infinite"]}
# Among infeasible rows of equal violation it uses no distance.
CONSTRAINED = {role: {"limits": ["no-equal-violations"]} for role in ("survival", "tournament")}


class _Watched:
    """A survival that reports to a monitor. pymoo copies an algorithm before it runs it; the copy reports too."""

    _OWN = ("inner", "monitor", "started")

    def __init__(self, inner: Any, monitor: Monitor, started: bool = False) -> None:
        self.inner, self.monitor, self.started = inner, monitor, started

    def __getattr__(self, name: str) -> Any:
        """Algorithms read their survival's reference points, its optimum and more."""
        if name in self._OWN or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.inner, name)

    def __setattr__(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value) if name in self._OWN else setattr(self.inner, name, value)

    def __deepcopy__(self, memo: dict[int, Any]) -> "_Watched":
        return _Watched(deepcopy(self.inner, memo), self.monitor, self.started)

    def do(self, problem: Any, pop: Any, *args: Any, **kwargs: Any) -> Any:
        result = self.inner.do(problem, pop, *args, **kwargs)
        if not len(pop):
            return result
        chosen = result[0] if isinstance(result, tuple) else result  # C-TAEA gives two archives
        ids = {id(pop[row]) for row in chosen} if kwargs.get("return_indices") else set(map(id, chosen))
        survives = [id(individual) in ids for individual in pop]
        monitor, values = self.monitor, -pop.get("F")
        feasible = pop.get("FEAS").all(axis=1) if problem.has_constraints() else np.ones(len(pop), bool)
        rows = list(map(tuple, values[feasible].tolist()))
        monitor.succession.excuse_dominated(rows)  # GDE3 drops a parent that its child dominates
        # A call that only ranks begins a run if its population is new, as it is when DNSGA2 has evaluated anew.
        begins = all(survives) and (not self.started or bool(monitor.succession.missing_from(rows)))
        if begins or not self.started:
            monitor.restart()
        if any(survives) and not begins:
            signs = as_signs(monitor.maximise, values.shape[1])
            monitor.observe(values * signs, survives, violations=1.0 - feasible if problem.has_constraints() else None)
        self.started = True
        return result


def watch(algorithm: Any, monitor: Monitor | None = None) -> Monitor:
    """Has a monitor see each survival step of a pymoo algorithm, among the feasible individuals.

    pymoo minimises F, so each objective that the monitor maximises, as the default one does, is shown as -F.

    Args:
        algorithm: An algorithm with a `survival`. It is changed in place.
        monitor: By default, a new monitor that counts violations and does not raise them.

    Returns:
        The monitor. For an algorithm that is watched already, as one from a checkpoint may be, it is that one's.

    Examples:
        >>> from pymoo.algorithms.moo.nsga2 import NSGA2
        >>> from tcdcheck.adapters.pymoo import watch
        >>> watch(NSGA2()).steps
        0
    """
    if (inner := getattr(algorithm, "survival", None)) is None:
        raise InputError(f"{type(algorithm).__name__} has no survival step to watch")
    if monitor is None and isinstance(inner, _Watched):
        return inner.monitor
    monitor = Monitor(strict=False) if monitor is None else monitor
    algorithm.survival = _Watched(inner, monitor)
    return monitor
