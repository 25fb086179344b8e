"""tCD survival inside the real libraries."""

import random
from functools import partial
from types import SimpleNamespace

import needs
import numpy as np
import pytest

from tcdcheck import InputError, Monitor, check, reference

QUICK = {"stages": ["fixed", "general", "duplicates", "dominated-points"], "effort": 0.3, "timeout": 60}


@pytest.mark.parametrize("sequential", [False, True])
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
