"""One `Role` for each kind of answer. It holds all that differs between them, so no other code goes by names."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

from tcdcheck.invariants.observations import surviving_rows
from tcdcheck.oracle.legality import checker
from tcdcheck.oracle.legality.question import Case, Explanation, Pairs
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search import distances_and_survivors, every_certificate, guesses, tournaments
from tcdcheck.reference.constraints import Violations, as_violations
from tcdcheck.reference.inputs import InputError, Number, as_integer, as_list, as_number, require_one_of
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.selection import critical_front
from tcdcheck.storage.notation import show_decimal

SIGNED = "signed"  # as the value of `constrained`: a violation of at most 0 is feasible


@dataclass(frozen=True)
class Role:
    name: str
    # The parts of a selection that its answers depend on, its own first. Conventions name the part that they change.
    parts: tuple[str, ...]
    formed: Callable[[Case, Any], list[Any]]  # the answer as plain numbers; raises `InputError` if it is malformed
    check: Callable[[Case, Rules, Any, Explanation | None], bool]
    sample: Callable[[Case, Rules], list[Any]]  # one legal answer, with ties in row order
    shown: Callable[[list[Any], int], str]  # what an answer says of one row, or of one pair
    # Sources of certificates: the likely ones, the whole search, and all of them.
    guesses: Callable[..., Iterable[Explanation]] = lambda *_: ()
    search: Callable[..., Explanation] | None = None
    every: Callable[..., Iterator[Explanation]] = lambda *_: iter(())
    argument: str | None = None  # the field of `Case` that a function takes after the points

    def __reduce__(self) -> tuple[Any, ...]:
        return role_named, (self.name,)

    @property
    def measures(self) -> bool:
        """Whether distances have a say."""
        return "distances" in self.parts

    @property
    def sorts(self) -> bool:
        """Whether it is given whole populations, and not single fronts."""
        return "fronts" in self.parts or not self.measures

    @property
    def selects(self) -> bool:
        """Whether it is given a size, and answers with so many rows."""
        return self.argument == "size"

    @property
    def filters(self) -> bool:
        """Whether it answers with the rows of the first front."""
        return "members" in self.parts

    @property
    def compares(self) -> bool:
        """Whether it is given pairs, and answers for each."""
        return self.argument == "pairs"


def as_pairs(given: Any, count: int) -> Pairs:
    pairs = [as_list(pair, f"pair {j}") for j, pair in enumerate(as_list(given, "pairs"))]
    if not pairs:
        raise InputError("there are no pairs")
    if odd := [j for j, pair in enumerate(pairs) if len(pair) != max(len(pairs[0]), 2)]:
        raise InputError(f"pair {odd[0]} has {len(pairs[odd[0]])} rows, not {max(len(pairs[0]), 2)}")
    return tuple(
        tuple(as_integer(row, f"each row of pair {j}", 0, count - 1) for row in pair) for j, pair in enumerate(pairs)
    )


def as_constrained(given: Any) -> bool | str:
    if isinstance(given, str):
        require_one_of(given, "constrained, unless it is a bool,", [SIGNED])
    return given if isinstance(given, str) else bool(given)


def as_given_violations(given: Iterable[Any] | None, count: int, signed: bool) -> Violations:
    if given is None or not signed:
        return as_violations(given, count)
    items = [x[0] if isinstance(x, list | tuple) and len(x) == 1 else x for x in as_list(given, "violations")]
    values = tuple(as_number(item, f"the violation of row {row}", infinite=True) for row, item in enumerate(items))
    as_violations([max(value, 0) for value in values], count)
    return values


def as_a_mask(role: Role, case: Case, answer: Any) -> list[bool] | None:
    """The other reading of a filter's answer, if it could be a list of all rows as well as a mask of 0s and 1s."""
    with suppress(InputError, TypeError):
        if role.filters and len(case.points) <= 2 and not isinstance(answer, set | frozenset):
            items = as_list(answer, "the answer")
            if {*map(type, items)} <= {int, float} and sorted(items) == [*range(len(case.points))]:
                return list(map(bool, items))
    return None


def unwrapped(answer: Any, points: Any) -> Any:
    """Row numbers as `argwhere` gives them, in a column, or as `where` does, in a tuple. Anything else stays as it is.

    Those could be vectors only if the points that it was given are whole numbers too, and of that length.
    """
    with suppress(InputError, IndexError):
        if isinstance(answer, Iterator) or not isinstance((items := as_list(answer, ""))[0], Iterable):
            return answer
        lists, first = [as_list(item, "") for item in items], as_list(points[0], "")
        is_wrapped = (type(answer) is tuple and len(lists) == 1) or {*map(len, lists)} == {1}
        could_be_vectors = type(first[0]) is int and len(first) == len(lists[0])
        if is_wrapped and not could_be_vectors and all(type(row) is int for rows in lists for row in rows):
            return [row for rows in lists for row in rows]
    return answer


def _kept(case: Case, answer: Any) -> list[int]:
    """From rows, a mask or vectors."""
    rows = surviving_rows(case.points, as_list(answer, "the answer"), True, case.excess, case.size)
    if case.size not in (None, len(rows)):
        raise InputError(f"read as vectors, there are {len(rows)} survivors, not {case.size}")
    return list(rows)


def _entries(answer: Any, count: int, what: str) -> list[Any]:
    if isinstance(answer, set | frozenset):
        raise InputError("the answer must be a sequence, not a set")
    if len(items := as_list(answer, "the answer")) != count:
        raise InputError(f"the answer has {len(items)} {what.format(count)}")
    return items


def _number(row: int, item: Any, what: str, origin_of_nan: str = "") -> Number:
    if isinstance(item, Real) and item != item:
        raise InputError(f"row {row}: NaN is not a {what}{origin_of_nan}")
    if isinstance(item, bool):
        raise InputError(f"row {row}: {item} is not a number")
    if (value := as_number(item, f"row {row}", infinite=True)) < 0 or (what == "rank" and value % 1 != 0):
        raise InputError(f"row {row}: {item} is not a {what}")
    return value


def _distances(case: Case, answer: Any) -> list[Number]:
    return [
        item if type(item) is float and item >= 0 else _number(row, item, "distance", "; 0/0 and inf - inf give it")
        for row, item in enumerate(_entries(answer, len(case.points), "entries for {} points"))
    ]


def _ranks(case: Case, answer: Any) -> list[int]:
    items = _entries(answer, len(case.points), "entries for {} points")
    return [
        item if type(item) is int and item >= 0 else int(_number(row, item, "rank")) for row, item in enumerate(items)
    ]


def _winners(case: Case, answer: Any) -> list[int]:
    """A column, as pymoo gives them, is as good as a list."""
    items = _entries(answer, len(case.pairs or ()), "winners for {} pairs")
    items = [item[0] if isinstance(item, list) and len(item) == 1 else item for item in items]
    for j, (item, pair) in enumerate(zip(items, case.pairs or ())):
        if isinstance(item, bool) or not isinstance(item, Real) or item not in pair:
            raise InputError(f"pair {j} is of the rows {' and '.join(map(str, pair))}, so {item!r:.40} cannot win it")
    return list(map(int, items))


def _measured(case: Case, rules: Rules, front: Sequence[int], gone: Sequence[int] = ()) -> dict[int, Number]:
    rows = [row for row in front if row not in gone]
    if not checker.is_measurable(case, rules, front):
        return dict.fromkeys(rows, math.inf)
    measured = checker.measure(case, rules, front, stable_orders(case.vectors(rules.maximise), rows), gone)
    return {row: measured.distance(row) for row in rows}


def _some_distances(case: Case, rules: Rules) -> list[Number]:
    return [d * rules.scale(len(case.points[0])) for d in _measured(case, rules, range(len(case.points))).values()]


def _some_survivors(case: Case, rules: Rules) -> list[int]:
    (earlier, critical), gone = critical_front(case.fronts(rules.maximise), case.size or 1), list[int]()
    while excess := len(earlier) + len(critical) - len(gone) - (case.size or 1):
        distance = _measured(case, rules, critical, gone)
        gone += sorted(distance, key=distance.__getitem__)[: 1 if rules.sequential else excess]
    return sorted({*earlier, *critical} - {*gone})


def _some_winners(case: Case, rules: Rules) -> list[int]:
    own = {row: d for front in case.fronts(rules.maximise) for row, d in _measured(case, rules, front).items()}
    pairs = (sorted(pair, key=own.__getitem__, reverse=True) for pair in case.pairs or ())
    return [next(a for a in pair if not any(checker.beats(case, rules, b, a) for b in pair)) for pair in pairs]


def _first_front(case: Case, rules: Rules) -> list[int]:
    front = case.fronts(rules.maximise)[0]
    return sorted({case.points[row]: row for row in front[::-1]}.values()) if rules.definition.drops_copies else front


DISTANCE = Role(
    "distance", ("values", "distances", "copies"), _distances, checker.check_distances, _some_distances,
    lambda answer, row: show_decimal(answer[row], 12),
    guesses.for_distances, distances_and_survivors.for_distances, every_certificate.for_distances,
)  # fmt: skip
RANKS = Role(
    "ranks", ("ranks",), _ranks, checker.check_ranks,
    lambda case, rules: [rank + rules.definition.first_rank for rank in case.ranks(rules.maximise)],
    lambda answer, row: str(answer[row]),
)  # fmt: skip
SURVIVAL = Role(
    "survival", ("removals", "fronts", "distances", "copies"), _kept,
    checker.check_survivors, _some_survivors, lambda answer, row: "survives" if row in answer else "removed",
    guesses.for_survivors, distances_and_survivors.for_survivors, every_certificate.for_survivors, "size",
)  # fmt: skip
TOURNAMENT = Role(
    "tournament", ("winners", "fronts", "distances", "copies"), _winners, checker.check_winners, _some_winners,
    lambda answer, pair: f"row {answer[pair]} wins",
    guesses.for_winners, tournaments.for_winners, every_certificate.for_winners, "pairs",
)  # fmt: skip
FILTER = Role(
    "filter", ("members", "copies"), _kept, checker.check_filter, _first_front,
    lambda answer, row: "kept" if row in answer else "dropped",
)  # fmt: skip
ROLES = {role.name: role for role in (DISTANCE, RANKS, SURVIVAL, TOURNAMENT, FILTER)}


def role_named(name: Any) -> Role:
    require_one_of(name, "role", ROLES)
    return ROLES[name]
