import random
from math import isnan

import needs
import numpy as np
import pytest

from tcdcheck import Monitor, check, reference
from tcdcheck.adapters import LIBRARIES, library

EXAMPLES = needs.ROOT / "examples" / "other_libraries.py"
STAGES = ["fixed", "general", "duplicates", "ties", "constant-objectives"]


@pytest.mark.parametrize("role", ["distance", "ranks", "survival"])
@pytest.mark.parametrize("name", LIBRARIES)
def test_verdicts_and_that_each_convention_is_needed(name, role):
    needs.module(name)
    function, options = library(name).roles[role]
    options = {"distance": "classic", "maximise": False, "stages": STAGES, "effort": 0.3, **options}
    verdict = check(function, role, **options)
    assert verdict.status == ("fail" if name == "pygmo" and role != "ranks" else "pass"), verdict.reason
    for convention in options.get("conventions", ()):
        fewer = [other for other in options["conventions"] if other != convention]
        assert check(function, role, **options | {"conventions": fewer}).status == "fail", convention


def test_two_known_departures():
    for name in ("pygmo", "pymoo"):
        needs.module(name)
    assert any(map(isnan, library("pygmo").roles["distance"][0]([(0, 2, 2), (0, 2, 2), (2, 0, 2)])))
    assert library("pymoo").roles["distance"][0](np.ones((2, 2))).tolist() == [0, 0]


@pytest.mark.slow
def test_the_command(cli):
    needs.module("pymoo")
    result = cli("check", "--library", "pymoo", "--role", "distance", "--effort", 0.1, "--json")
    assert (result.code, result.json["direction"], result.json["conventions"]) == (
        0,
        "minimise",
        ["mean", "skip-constant"],
    )
    assert cli("check", "--library", "jmetal").code == 2


def test_the_monitor_sees_deap_lose_a_pareto_value():
    needs.module("deap")
    from deap import base, tools

    from tcdcheck.adapters.deap import watch

    f, rng = reference.problem("omm", n=8, m=4), random.Random(0)
    fitness = type("Fitness", (base.Fitness,), {"weights": (-1,) * 4})

    def individuals():
        values = [f(rng.choices((0, 1), k=8)) for _ in range(25)]
        return [type("Individual", (), {"fitness": fitness([-v for v in x])}) for x in values]

    select = watch(tools.selNSGA2, monitor := Monitor(f, distance="classic", strict=False))
    population = select(individuals(), 25)
    for _ in range(20):
        population = select(population + individuals(), 25)
    assert (monitor.steps, set(monitor.witnesses)) == (20, {"theorem-2", "corollary-3"})


@pytest.mark.parametrize("name", ["pymoo", "deap"])
def test_tournaments_and_that_each_convention_is_needed(name):
    needs.module(name)
    function, options = library(name).tournament
    options = {
        "distance": "classic",
        "maximise": False,
        "stages": [*STAGES, "dominated-points"],
        "effort": 0.2,
        **options,
    }
    verdict = check(function, "tournament", **options)
    assert verdict, verdict.reason
    for convention in options["conventions"]:
        fewer = [other for other in options["conventions"] if other != convention]
        assert check(function, "tournament", **options | {"conventions": fewer}).status == "fail", convention


@pytest.mark.slow
@pytest.mark.parametrize("name", ["pymoo", "optuna", "platypus"])
def test_constraints(cli, name):
    needs.module(name)
    result = cli("check", "--library", name, "--constrained", "--max-points", 40, "--effort", 0.2, "--json")
    assert (result.code, all(one["scope"]["infeasible"] for one in result.json["checks"])) == (0, True), result.out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "target", "role", "code", "conventions"),
    [
        ("inspyred", f"{EXAMPLES}:inspyred_survival", "survival", 0, {"unnormalised"}),
        ("pygad", f"{EXAMPLES}:pygad_survival", "survival", 0, {"population-ranges"}),
        ("paretoset", "paretoset:crowding_distance", "distance", 1, {"mean"}),
    ],
)
def test_discovery_on_libraries_without_an_adapter(cli, name, target, role, code, conventions):
    needs.module(name)
    result = cli("check", target, "--role", role, "--discover", "--max-points", 20, "--effort", 0.2, "--json")
    assert (result.code, set(result.json["conventions"])) == (code, conventions), result.json["reason"]
