"""The types that the algorithms work on, and the checks that turn a caller's data into them."""

import math
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

# A float stands for its exact binary value. Python compares and hashes the three types exactly, so floats
# stay floats until something is computed from them.
Number: TypeAlias = int | Fraction | float
Vector: TypeAlias = tuple[Number, ...]
Points: TypeAlias = Iterable[Iterable[Any]]
Direction: TypeAlias = bool | Iterable[bool]


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


def as_number(value: Any, place: str, infinite: bool = False) -> Number:
    """`value` without loss, as one of Python's own numbers. It must be finite, unless `infinite` is set."""
    if type(value) is int:
        return value
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if isinstance(value, Integral):
        return int(value)
    try:
        numerator, denominator = value.as_integer_ratio()
    except (ValueError, OverflowError) as error:
        if infinite and isinstance(error, OverflowError):
            return float(value)
        raise InputError(f"{place}: {value} is not a {'' if infinite else 'finite '}number") from None
    except AttributeError:
        raise InputError(f"{place}: {value!r:.40} is not a number") from None
    return int(numerator) if denominator == 1 else Fraction(numerator, denominator)


def as_list(items: Any, what: str) -> list[Any]:
    """The items of a sequence or an array."""
    if not isinstance(items, str | bytes | Mapping):
        try:
            return list(items.tolist() if hasattr(items, "tolist") else items)
        except TypeError:
            pass
    raise InputError(f"{what} must be a sequence, not {items!r:.40}")


def as_vectors(points: Points, maximise: Direction = True, infinite: bool = False) -> tuple[Vector, ...]:
    """Rows by objectives as vectors to be maximised: minimised objectives are negated."""
    rows = [as_list(row, f"row {r}") for r, row in enumerate(as_list(points, "points"))]
    if not rows:
        raise InputError("there are no points")
    m = len(rows[0])
    if m == 0:
        raise InputError("row 0 has no objectives")
    for r, row in enumerate(rows):
        if len(row) != m:
            raise InputError(f"row {r} has {len(row)} objectives, but row 0 has {m}")
    signs = as_signs(maximise, m)
    return tuple(
        tuple(signs[i] * as_number(value, f"row {r}, objective {i}", infinite) for i, value in enumerate(row))
        for r, row in enumerate(rows)
    )


def is_finite(vectors: Iterable[Vector]) -> bool:
    return not any(math.inf in x or -math.inf in x for x in vectors)


def as_signs(maximise: Any, m: int) -> list[int]:
    """1 for each maximised objective and -1 for each minimised one."""
    if isinstance(maximise, bool):
        return [1 if maximise else -1] * m
    single = not isinstance(maximise, Iterable)
    flags = [maximise] * m if single else as_list(maximise, "maximise")
    if len(flags) != m or any(flag not in (True, False) for flag in flags):
        raise InputError(f"maximise must be one bool, or one for each of the {m} objectives")
    return [1 if flag else -1 for flag in flags]


def as_integer(value: Any, name: str, lowest: int, highest: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not lowest <= int(value) <= highest:
        bounds = f"of at least {lowest}" if highest == math.inf else f"from {lowest} to {highest}"
        raise InputError(f"{name} must be an integer {bounds}, not {value!r:.40}")
    return int(value)


def as_rows(rows: Any, name: str, count: int) -> tuple[int, ...]:
    """Distinct row numbers below `count`."""
    result = tuple(as_integer(row, f"each row of {name}", 0, count - 1) for row in as_list(rows, name))
    if len(set(result)) != len(result):
        twice = next(row for row in result if result.count(row) > 1)
        raise InputError(f"row {twice} appears twice in {name}")
    return result


def require_one_of(value: Any, name: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        nearest = get_close_matches(value[:100], choices, 1) if isinstance(value, str) else []
        hint = "".join(f". Did you mean {choice}?" for choice in nearest)
        if hint and len(choices) > 15:  # a long list would bury the hint
            raise InputError(f"{name} cannot be {value!r:.40}{hint}")
        raise InputError(f"{name} must be one of {', '.join(choices)}; not {value!r:.40}{hint}")


def as_survivors(given: Any, count: int, size: int | None = None) -> tuple[int, ...]:
    """The surviving rows, from a list of them or from a mask. 0s and 1s are a mask if they cannot be `size` rows."""
    items = as_list(given, "the survivors")
    items = [int(item) if isinstance(item, float) and item.is_integer() else item for item in items]
    if len(items) == count and all(isinstance(item, Integral) or _is_bool(item) for item in items):
        could_be_rows = sorted(items) == list(range(count)) and size in (None, count)
        if all(map(_is_bool, items)) or (set(items) <= {0, 1} and not could_be_rows):
            rows = tuple(row for row, survives in enumerate(items) if survives)
            return _counted(rows, size, "read as a mask, ")
    return _counted(as_rows(items, "the survivors", count), size, "read as a list of rows, ")


def _is_bool(item: Any) -> bool:
    return type(item).__name__ == "bool"  # numpy has one of its own


def _counted(rows: tuple[int, ...], size: int | None, how: str) -> tuple[int, ...]:
    if not rows or size not in (None, len(rows)):
        raise InputError(how + (f"there are {len(rows)} survivors, not {size}" if rows else "there are no survivors"))
    return rows
