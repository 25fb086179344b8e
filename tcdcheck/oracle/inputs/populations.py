"""Populations that were not made for testing: the user's own, and some from real runs.

`real_runs.json` has parents and offspring of pymoo's NSGA-II, early and late in a run, as maximised whole numbers.
`benchmarks/record_runs.py` writes it.
"""

import json
from collections.abc import Iterator
from importlib import resources
from random import Random

import numpy as np

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.growing_sizes import Planned, widened
from tcdcheck.oracle.inputs.rounding import SINGLE, finite_array
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import Vector

FRONTS = 3  # of a population, for a distance


def _parts(domain: Domain, points: Rows, maximise: bool | tuple[bool, ...]) -> list[Rows]:
    fronts = [range(len(points))] if domain.role.sorts else Case(points).fronts(maximise)[:FRONTS]
    return [tuple(points[row] for row in front) for front in fronts]


def _varied(domain: Domain, vectors: Rows, rng: Random, count: int) -> Iterator[Planned]:
    """Maximised rows on a fine grid, where plain code is right: shuffled, thinned out, and with copies."""
    values, bits = finite_array(vectors), min(domain.precision.gap_bits - 2, 30)
    shares = (values / 2 - values.min(axis=0) / 2) / np.where((span := np.ptp(values / 2, axis=0)) > 0, span, 1)
    rows: list[Vector] = list(map(tuple, np.round(shares * 2**bits).astype(np.int64).tolist()))
    for turn in range(count):
        some = rng.sample(rows, len(rows) if turn % 3 == 0 else rng.randint(min(len(rows), 3), len(rows)))
        some += rng.choices(some, k=len(some) // 4 + 1) if turn % 3 == 2 else []
        for part in _parts(domain, tuple(rng.sample(some, len(some))[: domain.max_points]), True):
            yield from (Planned(case, 0.4, "varied populations") for case in widened(domain).cases(part, rng))


def real_run_cases(domain: Domain, rng: Random, count: int) -> Iterator[Planned]:
    for rows in json.loads(resources.files(__package__).joinpath("real_runs.json").read_text("ascii")).values():
        yield from (one._replace(series="") for one in _varied(domain, tuple(map(tuple, rows)), rng, count))


def own_cases(domain: Domain, rng: Random, count: int, untried: dict[str, str]) -> Iterator[Planned]:
    """Notes in `untried` which of them could not be put as they are."""
    wide, skipped = widened(domain), set[int]()
    for number, given in enumerate(domain.inputs):
        if domain.kind != "fraction":
            kind = np.float32 if domain.precision is SINGLE else np.float64
            with np.errstate(over="ignore"):
                given = tuple(map(tuple, np.array(given, dtype=kind).tolist()))
        for part in _parts(domain, given, domain.rules.maximise):
            cases = list(wide.with_sizes(part, rng)) if wide.accepts(part) else []
            cases += [Case(part, len(part) // 2)] if cases and domain.role.selects and len(part) > 1 else []
            fair = [case for case in dict.fromkeys(cases) if wide.is_fair(case) and wide.admits(case)]
            skipped |= set() if fair else {number}
            yield from (Planned(case, 1) for case in fair)
        yield from _varied(domain, Case(given).vectors(domain.rules.maximise), rng, count)
    if skipped:
        untried["own"] = (
            f"{len(skipped)} of your {len(domain.inputs)} inputs exactly as given, since they are beyond the limits, "
            "or have gaps that plain code loses"
        )
