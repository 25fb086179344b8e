"""Each adapter beside its library's own selection, on the populations of constrained runs.

They may differ only in the distance. So both must keep as many rows of each front, as the library itself sorts them.
"""

import random
from collections import Counter
from types import SimpleNamespace

import needs
import pytest


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("reports", ["always", "only violations", "not every time"])
def test_optuna(reports):
    optuna = needs.module("optuna")
    from optuna.samplers.nsgaii import _elite_population_selection_strategy as elite

    from tcdcheck.adapters.optuna import TruthfulSelection

    def objective(trial):
        x, y = trial.suggest_int("x", 0, 9), trial.suggest_int("y", 0, 9)
        if {"always": True, "only violations": x + y > 9, "not every time": trial.number % 3}[reports]:
            trial.storage.set_trial_system_attr(trial._trial_id, "constraints", [x + y - 9.0, -1.0])
        return x, -y

    def both(study, population):
        fronts = elite._rank_population(population, study.directions, is_constrained=True)
        rank = {trial.number: r for r, front in enumerate(fronts) for trial in front}
        ours, theirs = TruthfulSelection(8, seed=0)(study, population), own(study, population)
        compared.append([Counter(rank[trial.number] for trial in kept) for kept in (ours, theirs)])
        return theirs

    compared, own = [], elite.NSGAIIElitePopulationSelectionStrategy(population_size=8, constraints_func=len)
    sampler = optuna.samplers.NSGAIISampler(population_size=8, elite_population_selection_strategy=both, seed=0)
    optuna.create_study(directions=["maximize", "minimize"], sampler=sampler).optimize(objective, n_trials=64)
    assert len(compared) >= 7 and all(ours == theirs for ours, theirs in compared)


def test_pymoo():
    needs.module("pymoo")
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    from tcdcheck.adapters.pymoo import TruthfulSurvival

    def standing(kept):
        return Counter(x.get("rank") if x.FEAS.all() else ("infeasible", x.CV[0]) for x in kept)

    class Both(RankAndCrowding):
        def do(self, *arguments, **options):
            ours = standing(TruthfulSurvival().do(*arguments, **options))
            compared.append((ours, standing(theirs := super().do(*arguments, **options))))
            return theirs

    compared = []
    minimize(get_problem("tnk"), NSGA2(20, survival=Both()), ("n_gen", 12), seed=1)
    assert all(ours == theirs for ours, theirs in compared)
    assert {type(key) is tuple for ours, _ in compared[1:] for key in ours} == {True, False}


def test_deap():
    base, tools = needs.module("deap.base"), needs.module("deap.tools")
    from tcdcheck.adapters.deap import select_truthful

    # DEAP's own sorting needs a hash, which its ConstrainedFitness lacks.
    fitness = type("Fitness", (base.ConstrainedFitness,), {"weights": (1, -1), "__hash__": base.Fitness.__hash__})

    def individual():
        x, y = random.randrange(10), random.randrange(10)
        return SimpleNamespace(fitness=fitness((x, y), [False]) if x + y < 5 else fitness((), [True]))

    random.seed(0)
    population, infeasible_kept = [individual() for _ in range(8)], set()
    for _ in range(15):
        combined = population + [individual() for _ in range(8)]
        rank = {id(x): r for r, front in enumerate(tools.sortNondominated(combined, 16)) for x in front}
        ours, population = select_truthful(combined, 8), tools.selNSGA2(combined, 8)
        assert Counter(rank[id(x)] for x in ours) == Counter(rank[id(x)] for x in population)
        infeasible_kept.add(not all(x.fitness.valid for x in ours))
    assert infeasible_kept == {True, False}
