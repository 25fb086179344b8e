"""What libraries do on purpose. Each convention is a name, a sentence, and its effect on the `Definition`.

Judges, hints, discovery, help and docs all read this table, and no other code knows a convention by name.
"""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from tcdcheck.oracle.legality.definition import Definition
from tcdcheck.reference.inputs import InputError, require_one_of

MEASURING = ("distance", "survival", "tournament")


class Convention(NamedTuple):
    sentence: str
    effect: Mapping[str, Any]  # fields of `Definition`
    roles: tuple[str, ...] = MEASURING  # in whose answers it can show
    only: Mapping[str, Any] = {}  # the settings without which it changes nothing
    caution: str = ""  # said whenever it is proposed


TABLE = {
    "mean": Convention("distances are divided by the number of objectives", {"averaged": True}, ("distance",)),
    "half": Convention("distances are divided by 2", {"halved": True}, ("distance",)),
    "large-infinity": Convention(
        "a number of at least 1000, and above every possible distance, stands for infinity",
        {"large_is_infinite": True},
        ("distance",),
    ),
    "skip-constant": Convention(
        "a constant objective is ignored, so the ends of its list are not infinite", {"constant": "skipped"}
    ),
    "tiny-infinite": Convention("in a front of one or two points, all are infinite", {"tiny_is_infinite": True}),
    "drop-duplicates": Convention(
        "all copies of a vector but one get 0, and are left out of the others' distances", {"drops_copies": True}
    ),
    "frozen-ranges": Convention(
        "sequential removal keeps the ranges that the front had at first",
        {"frozen": True},
        ("survival",),
        {"sequential": True},
    ),
    "unnormalised": Convention("differences are not divided by the range", {"ranges": "none"}),
    "population-ranges": Convention(
        "ranges are those of the whole population, not of the front", {"ranges": "population"}, MEASURING[1:]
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
        "a tournament compares by dominance, not by rank, and then by distance", {"by_dominance": True}, ("tournament",)
    ),
    "ranks-from-1": Convention("the best front has rank 1", {"first_rank": 1}, ("ranks",)),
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
            return Convention(f"distances are multiplied by {text}", {"factor": Fraction(text)}, ("distance",))
    except ValueError:
        pass
    raise InputError(f"{name!r:.40} must give a positive number, as scale=0.5 and scale=1/3 do")


def clash(names: Iterable[str]) -> tuple[str, str] | None:
    """Two that decide the same matter in different ways."""
    pairs = combinations([name for name in names if name in TABLE], 2)
    return next(((a, b) for a, b in pairs if TABLE[a].effect.keys() & TABLE[b].effect.keys()), None)


def definition_under(names: Iterable[str]) -> Definition:
    effects = [convention(name).effect for name in names]
    fields = {field: value for effect in effects for field, value in effect.items()}
    fields["factor"] = math.prod(effect.get("factor", Fraction(1)) for effect in effects)
    return Definition(**fields)
