"""What the runtime theorems rest on: the front, the width against the stated N, and that nothing is lost."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product
from typing import Any

from tcdcheck.explore.bitlevel import every_outcome
from tcdcheck.invariants.monitor import Monitor
from tcdcheck.invariants.width import width
from tcdcheck.reference import selection
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.problems import Problem, problem
from tcdcheck.theorem_checks.outcomes import Check, Outcome


def front_size(f: Problem) -> int:
    """The closed form."""
    b = 2 * f.n // f.m
    return int(
        {"cocz": b // 2 + 1, "dltb": b // 2 + 1, "ojzj": b - 2 * (f.k or 0) + 3}.get(f.name, b + 1) ** (f.m // 2)
    )


def grid_size(f: Problem) -> int:
    """(2n/m+1)^(m/2), which for two objectives is n+1."""
    return int((2 * f.n // f.m + 1) ** (f.m // 2))


def _problems(names: str, objectives: tuple[int, ...]) -> list[Problem]:
    shapes = [(n, m) for m in objectives for n in range(m, 13 if m > 2 else 17, m)]
    return [
        problem(name, n=n, m=m, k=k)
        for name in names.split()
        for n, m in shapes
        for k in (range(1, n // m + 1) if name == "ojzj" else [None])
    ]


# The problems of each theorem, and the N that it states. Theorem 5's N is below the width: see `theorem-5-width`.
THEOREMS: dict[str, tuple[str, tuple[int, ...], Callable[[Problem], int]]] = {
    "theorem-4-repaired": ("omm cocz", (2, 4, 6), grid_size),
    "theorem-5": ("lotz", (2, 4, 6), width),
    "theorem-6": ("ojzj", (2, 4, 6), width),
    "theorem-7": ("omm cocz", (2,), grid_size),
    "theorem-8": ("lotz", (2,), grid_size),
    "theorem-9": ("ojzj", (2,), front_size),
    "theorem-10": ("dltb", (2,), grid_size),
}
WATCHED, CAP = 150, 20_000  # a run goes on until so many steps have met the hypotheses, however long that takes
PARENTS: list[dict[str, Any]] = [
    {"parents": "fair"},
    {"parents": "random"},
    {"parents": "random", "crossover_rate": 0.9},
]


def _sizes(claim: str, shard: int, seed: int) -> Outcome:
    names, objectives, stated = THEOREMS[claim]
    outcome = Outcome()
    for f in _problems(names, objectives):
        front = len(f.front)
        holds = f.front == {*nondominated_values(f.values)} and front == front_size(f) and stated(f) >= width(f)
        outcome.cases += 1
        outcome.decide(claim, holds, "" if holds else f"{f} has {front} Pareto values and width {width(f)}")
    return outcome


def _watched(
    claims: tuple[str, ...], needs: str, runs: list[tuple[Problem, int, dict[str, Any]]], shard: int, seed: int
) -> Outcome:
    from tcdcheck import fast

    outcome = Outcome()
    for number, (f, size, options) in enumerate(runs):
        monitor = Monitor(f, strict=False)
        for _ in islice(fast.nsga2(f, size, seed=seed * len(runs) + number, observer=monitor, **options), CAP):
            if monitor.witnesses or monitor.tallies[needs].checked >= WATCHED:
                break
        outcome.cases += monitor.steps
        for claim in claims:
            if monitor.witnesses or monitor.tallies[needs].checked:
                outcome.decide(claim, not monitor.witnesses, "".join(map(str, monitor.witnesses.values())))
            else:
                outcome.leave_open(claim, f"{needs} never applied in the run on {f} with {options}")
    return outcome


def _uniform_ties(shard: int, seed: int) -> Outcome:
    """The lower bound needs it. Of five copies the first survives, and with it any two of the others."""
    outcome, rows, tcd = Outcome(), ((0, 1),) * 5 + ((1, 0),), DISTANCES["truthful"]
    for sequential in (False, True):
        take = partial(selection.seeded_survival, rows, 4, tcd, sequential=sequential, ties="independent")
        counts = Counter(step.survivors for step in every_outcome(take))
        outcome.cases += counts.total()
        holds = list(counts.values()) == [2] * 6
        outcome.decide("omm-lower-bound", holds, "" if holds else f"the reference keeps {dict(counts)}")
    return outcome


def checks() -> Iterator[Check]:
    scope = "every draw of the reference among equal distances is as likely as any other: 6 rows, N=4"
    yield Check("uniform-ties", "exact", scope, ("omm-lower-bound",), _uniform_ties)
    for claim, (names, objectives, stated) in THEOREMS.items():
        against = "" if stated is width else ", and the stated N reaches the width"
        scope = (
            f"front size{against}: {names}, m={'/'.join(map(str, objectives))}, n ≤ {12 if len(objectives) > 1 else 16}"
        )
        yield Check(f"sizes-{claim}", "exhaustive", scope, (claim,), partial(_sizes, claim))
        chosen = [
            f for f in _problems(names, objectives) if (f.n, f.m) == (8, min(objectives[-1], 4)) and f.k in (None, 2)
        ]
        runs = [
            (f, stated(f), {**parents, "sequential": sequential})
            for f, parents, sequential in product(chosen, PARENTS, (False, True))
        ]
        size = "the width" if stated is width else "as stated"
        scope = f"nothing is lost, with every allowed operator: {', '.join(map(str, chosen))}, N {size}"
        yield Check(
            f"watched-{claim}",
            "sampled",
            scope,
            (claim,),
            partial(_watched, (claim,), "theorem-2", runs),
            compiled=True,
        )
    runs = [
        (problem("omm", n=10), 6, {**parents, "mutation": mutation, "sequential": True})
        for parents, mutation in product(PARENTS[:2], ("bitwise", "one-bit"))
    ]
    runs += [(f, size, {**options, "crossover_rate": 0.3}) for f, size, options in runs[2:]]
    claims = ("lemma-12", "theorem-13")
    scope = "the MEI bound is kept, with every allowed operator: omm n=10, N=6"
    yield Check(
        "watched-approximation", "sampled", scope, claims, partial(_watched, claims, "mei-kept", runs), compiled=True
    )
