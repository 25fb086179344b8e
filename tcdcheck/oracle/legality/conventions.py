"""What libraries do on purpose. Each convention is a name, a sentence, and its effect on the `Definition`.

Judges, hints, discovery, help and docs all read this table, and no other code knows a convention by name.
"""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import Any, Literal, NamedTuple

from tcdcheck.reference.inputs import InputError, require_one_of


class Definition(NamedTuple):
    """The matters in which code departs from the paper. The defaults are the paper's."""

    factor: Fraction = Fraction(1)
    halved: bool = False
    averaged: bool = False
    large_is_infinite: bool = False
    ranges: Literal["front", "population", "none"] = "front"
    frozen: bool = False
    constant: Literal["counted", "skipped", "infinite"] = "counted"
    tiny_is_infinite: bool = False
    boundary_is_infinite: bool = False
    worst_end_counts: bool = True
    drops_copies: bool = False
    measures_infinite_values: bool = False
    by_dominance: bool = False
    first_rank: int = 0


class Convention(NamedTuple):
    sentence: str
    effect: Mapping[str, Any]  # fields of `Definition`
    shows_in: str = "distances"  # the part of an answer that it changes; each role names those that it has
    only: Mapping[str, Any] = {}  # the settings without which it changes nothing
    caution: str = ""  # said whenever it is proposed


TABLE = {
    "mean": Convention("distances are divided by the number of objectives", {"averaged": True}, "values"),
    "half": Convention("distances are divided by 2", {"halved": True}, "values"),
    "large-infinity": Convention(
        "a number of at least 1000, and above every possible distance, stands for infinity",
        {"large_is_infinite": True},
        "values",
    ),
    "skip-constant": Convention(
        "a constant objective is ignored, so the ends of its list are not infinite", {"constant": "skipped"}
    ),
    "tiny-infinite": Convention("in a front of one or two points, all are infinite", {"tiny_is_infinite": True}),
    "drop-duplicates": Convention(
        "all copies of a vector but one get 0, and are left out of the others' distances; a filter drops them",
        {"drops_copies": True},
        "copies",
    ),
    "frozen-ranges": Convention(
        "sequential removal keeps the ranges that the front had at first",
        {"frozen": True},
        "removals",
        {"sequential": True},
    ),
    "unnormalised": Convention("differences are not divided by the range", {"ranges": "none"}),
    "population-ranges": Convention(
        "ranges are those of the whole population, not of the front", {"ranges": "population"}, "fronts"
    ),
    "best-end-only": Convention(
        "only the best end of each list is infinite, and the worst end gets nothing from that objective",
        {"worst_end_counts": False},
        only={"distance": "classic"},
    ),
    "boundary-copies": Convention(
        "every row that has an objective's best or worst value is infinite",
        {"boundary_is_infinite": True},
        caution="any rows may then survive where an objective is constant, and the extremes can be lost. "
        "Dividing 0 by 0 gives NaN and the same symptom there, so check the distances themselves",
    ),
    "infinite-constant": Convention(
        "a constant objective makes every distance infinite",
        {"constant": "infinite"},
        caution="any rows may then survive where an objective is constant, and the extremes can be lost. "
        "Dividing 0 by 0 gives NaN and the same symptom, so check the distances themselves",
    ),
    "finite-range": Convention(
        "an infinite value is left out of its objective's range", {"measures_infinite_values": True}
    ),
    "dominance-tournament": Convention(
        "a tournament compares by dominance, not by rank, and then by distance", {"by_dominance": True}, "winners"
    ),
    "ranks-from-1": Convention("the best front has rank 1", {"first_rank": 1}, "ranks"),
}
CONVENTIONS = {name: convention.sentence for name, convention in TABLE.items()}
SCALE = "scale="


def convention(name: str) -> Convention:
    """One of the table, or scale=FACTOR."""
    if not isinstance(name, str) or not name.startswith(SCALE):
        require_one_of(name, "a convention", [*TABLE, f"{SCALE}FACTOR"])
        return TABLE[name]
    text = name.removeprefix(SCALE)
    try:
        if 0 < math.prod(map(float, text.split("/"))) < math.inf:
            return Convention(f"distances are multiplied by {text}", {"factor": Fraction(text)}, "values")
    except ValueError:
        pass
    raise InputError(f"{name!r:.40} must give a positive number, as scale=0.5 and scale=1/3 do")


def clash(names: Iterable[str]) -> tuple[str, str] | None:
    """Two that decide the same matter in different ways."""
    pairs = combinations([name for name in names if name in TABLE], 2)
    return next(((a, b) for a, b in pairs if TABLE[a].effect.keys() & TABLE[b].effect.keys()), None)


@lru_cache(maxsize=1024)
def definition_under(names: tuple[str, ...]) -> Definition:
    effects = [convention(name).effect for name in names]
    fields = {field: value for effect in effects for field, value in effect.items()}
    fields["factor"] = math.prod((effect.get("factor", 1) for effect in effects), start=Definition().factor)
    return Definition(**fields)
