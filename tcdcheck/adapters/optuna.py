"""Optuna. It has no public functions for these three jobs, so these are the ones that `NSGAIISampler` calls."""

from types import SimpleNamespace
from typing import Any

from optuna.samplers.nsgaii import _elite_population_selection_strategy as elite
from optuna.study import StudyDirection
from optuna.study._multi_objective import _fast_non_domination_rank
from optuna.trial import create_trial

__all__: list[str] = []


def _trials(points: Any) -> list[Any]:
    trials = [create_trial(values=x) for x in points.tolist()]
    for row, trial in enumerate(trials):
        trial.number = row
    return trials


def distance(front: Any) -> list[float]:
    distances = elite._calc_crowding_distance(_trials(front))
    return [distances[row] for row in range(len(front))]


def ranks(points: Any) -> Any:
    return _fast_non_domination_rank(points)


def survival(points: Any, size: int) -> list[int]:
    strategy = elite.NSGAIIElitePopulationSelectionStrategy(population_size=2)
    strategy._population_size = size  # only the constructor refuses a size of 1
    study = SimpleNamespace(directions=[StudyDirection.MINIMIZE] * points.shape[1])
    return [trial.number for trial in strategy(study, _trials(points))]


ROLES = {"distance": (distance, {"conventions": ["skip-constant"]}), "ranks": (ranks, {}), "survival": (survival, {})}
