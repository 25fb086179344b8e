"""Libraries' survival rules as they ship them, for `hunt` and `guarantees`. All minimise.

Each function gives a new `survival(points, size)`, with the state that its library keeps during a run. It names nothing
outside itself, so its source is the first half of a script that needs only that library.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from tcdcheck.adapters import library
from tcdcheck.oracle.subjects.serving import Renewable
from tcdcheck.reference.inputs import require_one_of

__all__ = ["library_rule"]


def pymoo_rule(name: str) -> Any:
    from math import comb

    from pymoo.algorithms.moo import age, nsga3, sms, spea2
    from pymoo.core.population import Population
    from pymoo.core.problem import Problem
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
    from pymoo.util.ref_dirs import get_reference_directions

    made: list[Any] = []

    def make(m: int, size: int) -> Any:
        if name == "nsga3":  # as many directions as the population can fill
            parts = max(p for p in range(1, size + 1) if p == 1 or comb(p + m - 1, p) <= size)
            return nsga3.ReferenceDirectionSurvival(get_reference_directions("das-dennis", m, n_partitions=parts))
        if name == "spea2":
            return spea2.SPEA2Survival(normalize=True)
        others = {"sms-emoa": sms.LeastHypervolumeContributionSurvival, "age-moea": age.AGEMOEASurvival}
        return others[name]() if name in others else RankAndCrowding(crowding_func=name)

    def survival(points: Any, size: int) -> Any:
        made[:] = made or [make(points.shape[1], size)]
        parents = points[:size]  # SMSEMOA normalises by these
        bounds = {"ideal": parents.min(axis=0), "nadir": parents.max(axis=0) + 1e-32} if name == "sms-emoa" else {}
        problem, population = Problem(n_obj=points.shape[1]), Population.new(F=points.copy())
        return made[0].do(problem, population, n_survive=size, return_indices=True, **bounds)

    return survival


def deap_rule(name: str) -> Any:
    from math import comb
    from types import SimpleNamespace

    from deap import base, tools

    made: list[Any] = []

    def make(m: int, size: int) -> Any:
        if name == "nsga3":  # as many reference points as the population can fill
            parts = max(p for p in range(1, size + 1) if p == 1 or comb(p + m - 1, p) <= size)
            directions = tools.uniform_reference_points(m, parts)
            return lambda individuals, k: tools.selNSGA3(individuals, k, directions)
        return tools.selSPEA2 if name == "spea2" else tools.selNSGA2

    def survival(points: Any, size: int) -> Any:
        made[:] = made or [make(points.shape[1], size)]
        fitness = type("Fitness", (base.Fitness,), {"weights": (-1.0,) * points.shape[1]})
        individuals = [SimpleNamespace(row=row, fitness=fitness(tuple(x))) for row, x in enumerate(points.tolist())]
        return [individual.row for individual in made[0](individuals, size)]

    return survival


def optuna_rule(name: str) -> Any:
    from types import SimpleNamespace

    from optuna.samplers.nsgaii._elite_population_selection_strategy import NSGAIIElitePopulationSelectionStrategy
    from optuna.study import StudyDirection
    from optuna.trial import create_trial

    def survival(points: Any, size: int) -> Any:
        trials = [create_trial(values=x) for x in points.tolist()]
        for row, trial in enumerate(trials):
            trial.number = row
        study = SimpleNamespace(directions=[StudyDirection.MINIMIZE] * points.shape[1])
        return [trial.number for trial in NSGAIIElitePopulationSelectionStrategy(population_size=size)(study, trials)]

    return survival


def platypus_rule(name: str) -> Any:
    import platypus

    def survival(points: Any, size: int) -> Any:
        solutions = [platypus.Solution(platypus.Problem(0, len(x))) for x in points]
        for row, solution in enumerate(solutions):
            solution.row, solution.objectives[:] = row, points[row].tolist()
        platypus.nondominated_sort(solutions)
        return [solution.row for solution in platypus.nondominated_truncate(solutions, size)]

    return survival


def pygmo_rule(name: str) -> Any:
    import pygmo

    return pygmo.select_best_N_mo


# The first rule of each library is the one that its bare name stands for.
RULES: dict[str, tuple[Callable[[str], Any], tuple[str, ...]]] = {
    "pymoo": (pymoo_rule, ("cd", "pcd", "ce", "mnn", "2nn", "nsga3", "sms-emoa", "spea2", "age-moea")),
    "deap": (deap_rule, ("nsga2", "nsga3", "spea2")),
    "optuna": (optuna_rule, ("nsga2",)),
    "platypus": (platypus_rule, ("nsga2",)),
    "pygmo": (pygmo_rule, ("nsga2",)),
}


def library_rule(spec: str) -> Renewable:
    """A library's survival rule, for `hunt` and `guarantees`. It minimises.

    Args:
        spec: LIBRARY or LIBRARY:RULE, such as "pymoo:spea2".

    Examples:
        >>> from tcdcheck.adapters.survival_rules import library_rule
        >>> library_rule("deap").name
        'deap:nsga2'
    """
    name, _, rule = spec.lower().partition(":")
    library(name)  # says how to install it
    make, rules = RULES[name]
    require_one_of(rule := rule or rules[0], f"the rule of {name}", rules)
    return Renewable(f"{name}:{rule}", partial(make, rule))
