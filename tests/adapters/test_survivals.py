"""tCD survival inside the real libraries."""

import pickle
import random
from functools import partial
from types import SimpleNamespace

import cloudpickle
import needs
import numpy as np
import pytest

from tcdcheck import InputError, Monitor, check, reference

QUICK = {"stages": ["fixed", "general", "duplicates", "dominated-points"], "effort": 0.3, "timeout": 60}


@pytest.mark.parametrize("sequential", needs.quick_for([False], [False, True]))
def test_pymoo_survival_passes_the_oracle(sequential):
    needs.module("pymoo")
    from pymoo.core.population import Population
    from pymoo.core.problem import Problem

    from tcdcheck.adapters.pymoo import TruthfulSurvival

    def survive(points, size):
        survival = TruthfulSurvival(sequential=sequential)
        return survival.do(
            Problem(n_obj=points.shape[1]), Population.new(F=points), n_survive=size, return_indices=True
        )

    assert check(survive, "survival", maximise=False, sequential=sequential, **QUICK)
    kept = TruthfulSurvival().do(Problem(n_obj=2), Population.new(F=np.array([[5, 5], [0, 4], [1, 3], [4, 0]])))
    assert [tuple(x.get("rank", "crowding")) for x in kept] == [(0, np.inf), (0, np.inf), (0, 2), (1, np.inf)]


def test_pymoo_with_constraints_repeats_from_its_seed():
    needs.module("pymoo")
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    from tcdcheck.adapters.pymoo import TruthfulSurvival, watch

    monitor = watch(algorithm := NSGA2(30, survival=TruthfulSurvival()))
    a, b = (minimize(get_problem("tnk"), algorithm, ("n_gen", 25), seed=1).pop for _ in range(2))
    assert a.get("FEAS").all()
    assert np.array_equal(a.get("F"), b.get("F"))
    assert (monitor.steps, monitor.witnesses) == (48, {})


@pytest.mark.parametrize("sequential", [False, True])
def test_deap_selection_follows_the_weights(sequential):
    base = needs.module("deap.base")
    from tcdcheck.adapters.deap import select_truthful

    fitness = type("Fitness", (base.Fitness,), {"weights": (2.0, -1.0, 0.5)})

    def survive(points, size):
        individuals = [SimpleNamespace(row=row, fitness=fitness(x)) for row, x in enumerate(points)]
        return [x.row for x in select_truthful(individuals, size, sequential=sequential)]

    assert check(survive, "survival", maximise=[True, False, True], sequential=sequential, kind="list", **QUICK)


def test_deap_covers_the_front_with_its_own_tournament():
    base, tools = needs.module("deap.base"), needs.module("deap.tools")
    from tcdcheck.adapters.deap import select_truthful, watch

    f, fitness = reference.problem("omm", n=6, m=4), type("Fitness", (base.Fitness,), {"weights": (1,) * 4})
    select = watch(partial(select_truthful, sequential=True), monitor := Monitor(f))
    random.seed(0)

    def child(bits):
        (bits,) = tools.mutFlipBit(list(bits), 1 / 6)
        return SimpleNamespace(bits=bits, fitness=fitness(f(bits)))

    population = select([child([0] * 6) for _ in range(16)], 16)
    for _ in range(150):
        population = select(population + [child(x.bits) for x in tools.selTournamentDCD(population, 16)], 16)
    assert ({x.fitness.values for x in population}, monitor.verdict().status) == (f.front, "pass")


def test_deap_constraints():
    base = needs.module("deap.base")
    from tcdcheck.adapters.deap import select_truthful

    fitness = type("Fitness", (base.ConstrainedFitness,), {"weights": (1, 1)})
    bad, good, new = (SimpleNamespace(fitness=f) for f in (fitness((), [True]), fitness((0, 0)), fitness()))
    assert [list(map(id, select_truthful([bad, good], k))) for k in (0, 1, 3)] == [[], [id(good)], [id(good), id(bad)]]
    with pytest.raises(InputError, match="individual 1"):
        select_truthful([good, new], 1)


def test_deap_takes_arrays_of_violations_and_nd():
    base = needs.module("deap.base")
    from tcdcheck.adapters.deap import select_truthful, watch

    fitness = type("Fitness", (base.ConstrainedFitness,), {"weights": (1, 1)})
    rows = [fitness((), np.array([True, True])), fitness((), np.array([False, True])), fitness((0, 0))]
    individuals = [SimpleNamespace(row=row, fitness=f) for row, f in enumerate(rows)]
    select = watch(select_truthful, Monitor())
    assert [x.row for x in select(individuals, 2, nd="log")] == [x.row for x in select(individuals, 2, "log")] == [2, 1]


def optuna_survivors(points, size, violations=None):
    optuna = needs.module("optuna")
    from tcdcheck.adapters.optuna import TruthfulSelection, _trials

    study = SimpleNamespace(directions=[optuna.study.StudyDirection.MINIMIZE] * points.shape[1])
    return [trial.number for trial in TruthfulSelection(size)(study, _trials(points, violations))]


def pymoo_survivors(points, size):
    needs.module("pymoo")
    from pymoo.core.population import Population
    from pymoo.core.problem import Problem

    from tcdcheck.adapters.pymoo import TruthfulSurvival

    return TruthfulSurvival().do(Problem(), Population.new(F=points), n_survive=size, return_indices=True)


def deap_survivors(points, size):
    needs.module("deap")
    from tcdcheck.adapters.deap import _individuals, select_truthful

    return [individual.row for individual in select_truthful(_individuals(points), size)]


@pytest.mark.parametrize("survivors", [optuna_survivors, pymoo_survivors, deap_survivors])
def test_all_three_take_infinite_objectives(survivors):
    assert sorted(survivors(np.array([[np.inf, np.inf], [0, np.inf], [1, 1], [1, 1]]), 2))[0] == 1
    options = {"stages": ["infinite-values"], "effort": 0.1, "max_points": 40, "timeout": 60}
    verdict = check(survivors, "survival", maximise=False, infinite=True, conventions=["finite-range"], **options)
    assert verdict, verdict.reason


def test_optuna_selection_with_constraints_passes_the_oracle():
    needs.module("optuna")
    options = {"stages": ["fixed", "constraints"], "effort": 0.1, "max_points": 40, "timeout": 60}
    assert check(optuna_survivors, "survival", maximise=False, constrained=True, **options)


@pytest.mark.filterwarnings("ignore:.*experimental")
def test_optuna_keeps_every_value_through_its_public_hook():
    optuna = needs.module("optuna")
    from tcdcheck.adapters.optuna import TruthfulSelection

    def objective(trial):
        ones = sum(trial.suggest_int(f"x{j}", 0, 1) for j in range(4))
        return (ones, ones) if trial.number % 7 else (-np.inf, np.inf)

    def watched(study, population):
        elite = select(study, population)
        monitor.observe([trial.values for trial in population], list(map(population.index, elite)))
        return elite

    select, monitor = TruthfulSelection(5, seed=0), Monitor(maximise=[True, False])
    sampler = optuna.samplers.NSGAIISampler(population_size=5, elite_population_selection_strategy=watched, seed=0)
    optuna.create_study(directions=["maximize", "minimize"], sampler=sampler).optimize(objective, n_trials=80)
    assert monitor.tallies["theorem-2"].decisive > 5


@pytest.mark.parametrize(
    "name", ["nsga3.NSGA3", "unsga3.UNSGA3", "rnsga3.RNSGA3", "rvea.RVEA", "ctaea.CTAEA", "nsga2.NSGA2"]
)
def test_watching_changes_no_pymoo_run_and_survives_a_checkpoint(name):
    module, _, kind = name.partition(".")
    kind = getattr(needs.module(f"pymoo.algorithms.moo.{module}"), kind)
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    from tcdcheck.adapters.pymoo import watch

    def algorithm():
        if module == "rnsga3":
            return kind(ref_points=np.array([[0.3, 0.4]]), pop_per_ref_point=8)
        return kind(10) if module == "nsga2" else kind(ref_dirs=np.array([[k / 9, 1 - k / 9] for k in range(10)]))

    problem, monitor = get_problem("zdt1", n_var=4), watch(watched := algorithm())
    plain, *again = (minimize(problem, a, ("n_gen", 6), seed=1).pop.get("F") for a in (algorithm(), watched, watched))
    assert (all(np.array_equal(plain, values) for values in again), monitor.steps >= 10) == (True, True)
    watched.setup(problem, termination=("n_gen", 6), seed=1)
    for _ in range(3):
        watched.next()
    dumps = pickle.dumps if module == "nsga2" else cloudpickle.dumps  # the others hold lambdas of their own
    resumed, before = pickle.loads(dumps(watched)), monitor.steps
    assert (np.array_equal(resumed.run().pop.get("F"), plain), watch(resumed).steps) == (True, before + 3)


@pytest.mark.parametrize("maximise", [True, False, [True, True], [False, True]])
@pytest.mark.parametrize("name", ["nsga2.NSGA2", "gde3.GDE3", "dnsga2.DNSGA2"])
def test_watching_pymoo_accuses_no_correct_run(name, maximise):
    module, _, kind = name.partition(".")
    kind = getattr(needs.module(f"pymoo.algorithms.moo.{module}"), kind)
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem
    from pymoo.problems.dyn import TimeSimulation
    from pymoo.problems.dynamic.df import DF1

    from tcdcheck.adapters.pymoo import watch

    monitor = watch(algorithm := kind(pop_size=20), Monitor(maximise=maximise))
    if module == "dnsga2":
        minimize(DF1(taut=4, n_var=3), algorithm, ("n_gen", 20), callback=TimeSimulation(), seed=1)
    else:
        minimize(get_problem("zdt1", n_var=3), algorithm, ("n_gen", 20), seed=1)
    assert monitor.verdict(), monitor
    assert (monitor.succession.runs > 1) == (module == "dnsga2")


def test_watching_pymoo_still_notices_a_parent_that_is_lost_between_steps():
    needs.module("pymoo")
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    from tcdcheck.adapters.pymoo import watch

    class Forgetful(NSGA2):
        def _advance(self, infills=None, **options):
            self.pop = self.pop[np.argsort(self.pop.get("F")[:, 0])[1:]]
            super()._advance(infills, **options)

    monitor = watch(algorithm := Forgetful(20))
    minimize(get_problem("zdt1", n_var=3), algorithm, ("n_gen", 10), seed=1)
    assert "parents-kept" in monitor.witnesses
