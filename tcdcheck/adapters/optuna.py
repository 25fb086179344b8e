"""Optuna. It has no public functions for the roles of `check`, so those are the ones that `NSGAIISampler` calls."""

import math
from itertools import compress
from random import Random
from types import SimpleNamespace
from typing import Any

import numpy as np
from optuna.samplers.nsgaii import _elite_population_selection_strategy as elite
from optuna.samplers.nsgaii._constraints_evaluation import _evaluate_penalty
from optuna.study import StudyDirection
from optuna.study._multi_objective import _fast_non_domination_rank
from optuna.trial import create_trial

from tcdcheck.adapters.standings import survivors_with_standings
from tcdcheck.reference.inputs import InputError, as_integer

__all__ = ["TruthfulSelection"]


class TruthfulSelection:
    """NSGA-II's survival with tCD, for a sampler's `elite_population_selection_strategy`.

    Give it the sampler's `population_size`. It follows the study's directions and the trials' constraints.
    """

    def __init__(self, population_size: int, *, sequential: bool = False, seed: int | None = None) -> None:
        self.population_size, self.sequential = as_integer(population_size, "population_size", 1), sequential
        self._rng = Random(seed)

    def __call__(self, study: Any, population: list[Any]) -> list[Any]:
        if not population:
            return []
        maximise = [direction == StudyDirection.MAXIMIZE for direction in study.directions]
        values, size = [trial.values for trial in population], min(self.population_size, len(population))
        seed, violations = self._rng.getrandbits(63), _violations(population, maximise)
        chosen = survivors_with_standings(values, size, maximise, self.sequential, seed, violations)
        return [population[row] for row, _, _ in chosen]


def _violations(trials: list[Any], maximise: list[bool]) -> list[float] | None:
    """By the installed Optuna's own penalties. From version 5, a trial without constraint values is feasible.

    Before that its penalty is NaN, and such trials come last, in fronts of their own.
    """
    from tcdcheck import fast

    for trial in trials:
        given = trial.constraints.values() if hasattr(trial, "constraints") else trial.system_attrs.get("constraints")
        if any(map(math.isnan, () if given is None else given)):
            raise InputError(f"a constraint of trial {trial.number} is NaN")
    if (unknown := np.isnan(penalties := _evaluate_penalty(trials))).all():
        return None
    levels = np.searchsorted(np.unique([0, *penalties[~unknown]]), penalties)
    if unknown.any():
        levels[unknown] += fast.ranks([t.values for t in compress(trials, unknown)], maximise=maximise)
    return list(levels.tolist())


def _trials(points: Any, violations: Any = None) -> list[Any]:
    trials = [create_trial(values=x) for x in points.tolist()]
    for row, trial in enumerate(trials):
        trial.number = row
        trial.system_attrs = {} if violations is None else {"constraints": [float(violations[row])]}
    return trials


def distance(front: Any) -> list[float]:
    distances = elite._calc_crowding_distance(_trials(front))
    return [distances[row] for row in range(len(front))]


def ranks(points: Any, violations: Any = None) -> Any:
    return _fast_non_domination_rank(points, penalty=violations)


def survival(points: Any, size: int, violations: Any = None) -> list[int]:
    constraints = None if violations is None else lambda trial: [violations[trial.number]]
    strategy = elite.NSGAIIElitePopulationSelectionStrategy(population_size=2, constraints_func=constraints)
    strategy._population_size = size  # only the constructor refuses a size of 1
    study = SimpleNamespace(directions=[StudyDirection.MINIMIZE] * points.shape[1])
    return [trial.number for trial in strategy(study, _trials(points, violations))]


ROLES = {"distance": (distance, {"conventions": ["skip-constant"]}), "ranks": (ranks, {}), "survival": (survival, {})}
CONSTRAINED: dict[str, dict[str, Any]] = {"ranks": {}, "survival": {}}
