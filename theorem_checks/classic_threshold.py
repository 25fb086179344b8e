"""From which N the classic distance never loses a value of the bi-objective OneMinMax, by exact search over all ties.

The orders of one value's copies change no other value's distances, and they hand out four shares: to the first and the
last copy in each list. So four copies stand for any more, and each value's orders are tried on their own. A value is
lost when its best copy goes, which needs N rows of other values with at least that distance. In sequential removal that
copy is the last one. The most such rows, over every set of values, bound the N that lose. The reference then takes a
step that reaches the bound.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, permutations
from typing import NamedTuple

from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.theorem_2 import THEOREM_2
from tcdcheck.reference.crowding import DISTANCES, classic
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.orders import Orders
from tcdcheck.reference.selection import survival
from tcdcheck.theorem_checks.outcomes import Check, Outcome

CLAIM, UP_TO = "classic-least-size", 8


def conjectured(n: int, sequential: bool) -> int:
    return 3 if n == 1 else n + 3 if sequential else 4 * n + 1


class Copies(NamedTuple):
    second: tuple[int, ...]  # their order in the second list; in the first they ascend
    distances: tuple[Number, ...]


@cache
def _ways(below: int, above: int, span: int) -> list[Copies]:
    """For a value with these gaps to its neighbours, 0 for none. Every set of distances that its copies can have."""
    own = 0 if not below else span if not above else below
    others = sorted({0, span, own - below, own + above} - {own})
    ways = {}
    for count in range(1, 5):
        for second in permutations(range(count)):
            chosen = dict.fromkeys(others, Copies((0,), ())) | {own: Copies(second, ())}
            rows, orders = _population(chosen, span)
            distances = tuple(d for x, d in zip(rows, classic(rows, orders)) if x[0] == own)
            ways[tuple(sorted(distances))] = Copies(second, distances)
    return list(ways.values())


def _population(chosen: dict[int, Copies], n: int) -> tuple[tuple[tuple[int, int], ...], Orders]:
    rows: list[tuple[int, int]] = []
    second: list[int] = []
    for k in sorted(chosen, reverse=True):
        second[:0] = [len(rows) + j for j in chosen[k].second]
        rows += [(k, n - k)] * len(chosen[k].second)
    return tuple(rows), (tuple(range(len(rows))), tuple(second))


def _sets(n: int) -> Iterator[tuple[int, ...]]:
    return (values for count in range(2, n + 2) for values in combinations(range(n + 1), count))


@cache
def _most_rivals(gaps: tuple[int, int, int], bar: Number, all_of_them: bool) -> tuple[int, Copies] | None:
    """The most copies of one value that can have at least `bar`, with the fewest rows."""
    counted = [(sum(d >= bar for d in way.distances), way) for way in _ways(*gaps)]
    counted = [pair for pair in counted if not all_of_them or pair[0] == len(pair[1].second)]
    return max(counted, key=lambda pair: (pair[0], -len(pair[1].second)), default=None)


def _losses(n: int, sequential: bool) -> Iterator[tuple[int, int, dict[int, Copies]]]:
    """For each set of values, each victim and each order of its copies: the most rivals, the victim, and all orders."""
    for values in _sets(n):
        padded, span = (values[0], *values, values[-1]), values[-1] - values[0]
        gaps = {k: (k - a, b - k, span) for a, k, b in zip(padded, values, padded[2:])}
        for victim in values:
            for own in _ways(*gaps[victim])[: 1 if sequential else None]:
                rivals = {k: _most_rivals(gaps[k], max(own.distances), sequential) for k in values if k != victim}
                if None not in rivals.values():
                    found = {k: pair for k, pair in rivals.items() if pair}
                    yield (
                        sum(pair[0] for pair in found.values()),
                        victim,
                        {victim: own} | {k: pair[1] for k, pair in found.items()},
                    )


def least_safe_size(n: int, sequential: bool) -> tuple[int, Witness | None]:
    """No N from this one on loses a value. The witness, if the reference confirms one, loses one with N just below."""
    losses = list(_losses(n, sequential))
    size = max(rivals for rivals, _, _ in losses)
    tries = (_witness(n, size, victim, chosen, sequential) for rivals, victim, chosen in losses if rivals == size)
    return size + 1, next(filter(None, tries), None)


def _witness(n: int, size: int, victim: int, chosen: dict[int, Copies], sequential: bool) -> Witness | None:
    """Further copies go second in both lists of a value that has two, where they have distance 0."""
    spare = 2 * size - sum(len(way.second) for way in chosen.values())
    host = max(chosen, key=lambda k: (k != victim, len(chosen[k].second)))
    if spare < 0 or (spare and len(chosen[host].second) < 2):
        return None
    first, *rest = (j + spare * (j > 0) for j in chosen[host].second)
    rows, orders = _population(chosen | {host: Copies((first, *range(1, spare + 1), *rest), ())}, n)
    pick = partial(max, key=lambda row: rows[row][0] == victim)
    step = survival(rows, size, DISTANCES["classic"], sequential=sequential, pick=pick, sort=lambda front: orders)
    step, invariant = replace(step, width=n + 1), THEOREM_2.variant(drop=["width"] * (size <= n))
    if (violation := invariant.violation(step)) is None:
        return None
    return Witness.of(invariant, violation, step, "reference", problem={"name": "omm", "n": n, "m": 2, "k": None})


def _search(shard: int, seed: int) -> Outcome:
    outcome = Outcome()
    for n in range(1, UP_TO + 1):
        for sequential in (False, True):
            size, witness = least_safe_size(n, sequential)
            outcome.cases += 2 ** (n + 1) - n - 2
            note = f"for n={n} and {'sequential' if sequential else 'one-shot'} removal, the least N is {size}"
            if witness and witness.replay().status == "fail":
                outcome.decide(CLAIM, size == conjectured(n, sequential), note)
            else:
                outcome.leave_open(CLAIM, f"{note} at most, but the reference confirms no loss just below it")
    return outcome


def checks() -> Iterator[Check]:
    yield Check(CLAIM, "exhaustive", f"omm n=1..{UP_TO}: every set of values, and all ties", (CLAIM,), _search)
