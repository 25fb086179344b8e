"""The stages of a check, and the inputs of each. They follow from the seed, the options and the `Guide` alone."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import cycle, islice, product
from math import isqrt
from random import Random

from tcdcheck.oracle.inputs import (
    awkward_numbers,
    guided,
    large_inputs,
    optional_inputs,
    populations,
    shortcut_inputs,
    small_inputs,
)
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.few_shapes import in_few_shapes
from tcdcheck.oracle.inputs.growing_sizes import Planned, at_size, growing, widened
from tcdcheck.oracle.inputs.large_inputs import TOP, plain, rounded
from tcdcheck.oracle.inputs.related_inputs import related_cases
from tcdcheck.oracle.inputs.tricky_inputs import FRONTS
from tcdcheck.oracle.inputs.whole_questions import with_slack, within_limits
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Vector

BASIC = ("fixed", "exhaustive", *small_inputs.SHAPES, "hypothesis", "large")
STAGES = (
    *BASIC[:-1], "coarse-grids", "near-axis", "constraints", "infinite-values", "small-numbers", "equal-values",
    "close-cuts", "repeats", "layouts", "own-inputs", "real-runs", "long-selections", "converged",
    "far-dominators", "large", "guided",
)  # fmt: skip
MAX_AIMED = 10_000  # rows, for a number in the implementation's code


def stages_for(domain: Domain) -> list[str]:
    role = domain.role
    applies = {
        "constraints": domain.constrained, "infinite-values": domain.infinite, "dominated-points": role.sorts,
        "close-cuts": role.sorts and role.measures, "long-selections": role.selects, "near-axis": role.measures,
        "far-dominators": role.sorts,
        "converged": role.measures, "layouts": domain.in_python and domain.given_as.layouts,
        "own-inputs": domain.inputs,
    }  # fmt: skip
    return [stage for stage in STAGES if applies.get(stage, True)]


@dataclass
class Guide:
    """What the guided stage knows of the implementation. It grows while the plan is run."""

    constants: set[float]  # the numbers in its code
    novel: list[Case] = field(default_factory=list)  # the small inputs that took a new branch
    complete: bool = True  # whether every small input was put; if not, `novel` is not that of the whole plan
    untried: dict[str, str] = field(default_factory=dict)  # for each topic, what the stage leaves out


def planned(stage: str, domain: Domain, seed: int, effort: float, guide: Guide) -> Iterator[Planned]:
    """Whole questions within the limits. Plain floating-point code is sure to be right on each."""
    if stage not in (*BASIC, *stages_for(domain)):
        return
    rng, wide = Random(f"{seed} {stage}"), widened(domain)

    def times(count: int) -> int:
        return max(round(count * effort), 1)

    sources: dict[str, Callable[[], Iterable[Case | Planned]]] = {
        "fixed": lambda: small_inputs.fixed_cases(domain),
        "exhaustive": lambda: small_inputs.exhaustive_cases(domain, rng),
        **dict.fromkeys(small_inputs.SHAPES, lambda: small_inputs.shaped_cases(domain, stage, rng, times(60))),
        "hypothesis": lambda: small_inputs.hypothesis_cases(domain, rng, times(120), seed),
        "coarse-grids": lambda: shortcut_inputs.coarse_grid_cases(
            domain, rng, times(60 if domain.role.measures else 600)
        ),
        "near-axis": lambda: shortcut_inputs.near_axis_cases(domain, rng, times(20 if domain.role.sorts else 50)),
        "converged": lambda: shortcut_inputs.converged_cases(domain, rng),
        "far-dominators": lambda: shortcut_inputs.far_dominator_cases(domain, rng),
        "real-runs": lambda: populations.real_run_cases(domain, rng, times(1 if domain.role.selects else 3)),
        "own-inputs": lambda: populations.own_cases(domain, rng, times(9), guide.untried),
        "layouts": lambda: _in_layouts(domain, rng, times(2)),
        "constraints": lambda: optional_inputs.constrained_cases(domain, rng, times(200)),
        "infinite-values": lambda: optional_inputs.infinite_cases(domain, rng, times(300)),
        "small-numbers": lambda: awkward_numbers.small_number_cases(
            domain, rng, times(50 if domain.rules.sequential else 70)
        ),
        "equal-values": lambda: awkward_numbers.equal_value_cases(domain, rng, times(60)),
        "close-cuts": lambda: awkward_numbers.close_cut_cases(domain, rng, times(100)),
        "repeats": lambda: _repeats(domain, rng, times(4)),
        "long-selections": lambda: _long_selections(domain, rng, times(11)),
        "large": lambda: growing(domain, rng, effort),
        "guided": lambda: _guided(domain, rng, times, guide),
    }
    for item in sources[stage]():
        one = item if isinstance(item, Planned) else Planned(item, 0.1 if len(item.points) <= 40 else 0.4)
        case = within_limits(wide, one.case) if stage in BASIC[:-1] or domain.is_fair(one.case) else None
        if case and domain.given_as.compiles and stage != "own-inputs":
            case = in_few_shapes(wide, case)
        if case:
            yield one._replace(case=with_slack(wide, case))


def _repeats(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    for rows in [*islice(cycle([4, 6, 9]), count), 60, 200, 520]:  # numpy abridges over 1,000 numbers when it prints
        yield from related_cases(domain, rng, rows)


def _in_layouts(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    """At any effort, each layout gets fixed inputs that are large enough for a misread entry to matter."""
    fixed = [case for case in small_inputs.fixed_cases(domain) if len(case.points) > 2 and len(case.points[0]) > 1]
    for layout in islice(cycle(domain.given_as.layouts), 4):
        cases = [c for s in ("general", "duplicates", "ties") for c in small_inputs.shaped_cases(domain, s, rng, count)]
        cases += rng.sample(fixed, min(len(fixed), 15))
        cases += [one.case for one in at_size(domain, plain(domain, rng, 70), rng)][:1]
        yield from (replace(case, layout=layout) for case in cases)


def _long_selections(domain: Domain, rng: Random, count: int) -> Iterator[Case]:
    late = [(name, 40) for name in ("range-shrinks", "worst-is-finite", "pairs")] + [("range-shrinks", 130)]
    for name, turn in product(("range-shrinks", "worst-is-finite"), (1, 2)):  # each objective has that range once
        yield from domain.cases([(*x[turn:], *x[:turn]) for x in FRONTS[name]])
    for name, rows in late:
        for size in range(3, len(FRONTS[name])):
            if points := domain.turned(large_inputs.padded(domain, rng, FRONTS[name], rows)):
                yield Case(points, size)
    kinds = [(plain, 40, 3), (plain, 48, 2), *[(rounded, 56, 6)] * 3, (plain, 70, 4), (rounded, 80, 3), (plain, 100, 3)]
    for draw, rows, m in islice(cycle([*kinds, (plain, 140, 2), (rounded, 140, 4), (plain, 300, 3)]), count):
        if points := domain.turned(draw(domain, rng, rows, m)):
            yield Case(points, m + rng.randint(2, rows // 6))


def _guided(domain: Domain, rng: Random, times: Callable[[int], int], guide: Guide) -> Iterator[Case | Planned]:
    parents = list(small_inputs.fixed_cases(domain))
    yield from parents[::3]  # so that its branches are known if this stage runs alone
    known = sorted(guide.constants - {1, 2, -1})
    constants = sorted(rng.sample(known, min(len(known), times(30))))
    if len(constants) < len(known):
        guide.untried["constants"] = f"{len(known) - len(constants)} of the {len(known)} numbers in its code"
    for constant in constants:
        yield from guided.around_a_value(domain, constant, rng)
    for count in sorted({int(abs(constant)) for constant in constants if constant % 1 == 0} - {0, 1, 2}):
        yield from _around_a_count(domain, rng, count)
    tries, novel = times(200), guide.novel
    while tries > 0 and parents and guide.complete:
        # The latest are the deepest in the code.
        parent = rng.choice(novel[-rng.choice([2, len(novel)]) :] if novel and rng.random() < 0.8 else parents)
        found = len(novel)
        yield from guided.varied(domain, parent, constants, rng)
        tries += times(100) * (len(novel) > found) - 1
    if not guide.complete:
        guide.untried["variations"] = "variations of the inputs that took a new branch"


def _around_a_count(domain: Domain, rng: Random, count: int) -> Iterator[Planned]:
    """As a number of rows, of values or of pairs, and of copies, fronts, removals, survivors and objectives."""
    most, wide = domain.max_points or MAX_AIMED, widened(domain)
    sizes = {count, count + 1} if count < most else {count // 3 + 1, isqrt(count) + 1}
    inputs: list[tuple[Callable[..., list[Vector]], int, int]] = [
        (plain, rows, 3) for rows in sorted(sizes) if rows <= most and (rows > TOP or count < most)
    ]
    if count < min(most - 12, TOP // 2):
        inputs += [(large_inputs.copies, count + 12, count + more) for more in (0, 1)]
        inputs += [(large_inputs.fronts, count + 12, count + 1)] * domain.role.sorts
        inputs += [(plain, 2 * count + more, 2) for more in (0, 3)]
    elif count < most:
        inputs += [(large_inputs.small_numbers, count + 1, 2), (large_inputs.copies, count + 1, count // 2)]
    if count + 1 in wide.objectives:
        inputs += [(large_inputs.many_objectives, 24, m) for m in (count, count + 1)]
    for rows, size, parameter in inputs:
        yield from at_size(domain, rows(wide, rng, size, parameter), rng, "plain points" * (rows is plain))
