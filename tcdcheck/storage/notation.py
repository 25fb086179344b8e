"""Exact numbers as text and as JSON, in both directions and without loss, and tables of such text."""

import math
import re
from collections.abc import Container, Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeAlias

from tcdcheck.reference.inputs import InputError, Number

# In JSON, a number with a point or an exponent is a float64; a string is "inf", "-inf" or an exact "p" or "p/q".
Encoded: TypeAlias = int | float | str

MAX_ENCODED_DIGITS = 200_000
_RATIO = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")


def show(value: Number) -> str:
    """The exact value: 3, 7/2 or inf. A float appears in its shortest form that reads back the same."""
    if isinstance(value, float):
        return repr(value + 0.0).removesuffix(".0")
    # Decimal has no limit on the digits that it converts; str(int) has.
    return str(Decimal(value.numerator)) + (f"/{Decimal(value.denominator)}" if value.denominator > 1 else "")


def show_decimal(value: Number, digits: int = 10) -> str:
    """The value rounded to `digits` significant digits."""
    if isinstance(value, float):
        return f"{value + 0.0:.{digits}g}"
    context = Context(prec=digits)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return f"{rounded:f}" if -5 <= rounded.adjusted() < digits else f"{rounded:e}"


def show_briefly(value: Number) -> str:
    """Exact, unless that is a fraction too long to be read."""
    return text if len(text := show(value)) <= 15 or "/" not in text else show_decimal(value, 12)


def show_vector(vector: Iterable[Number]) -> str:
    return "(" + ", ".join(map(show, vector)) + ")"


def encode(value: Number) -> Encoded:
    """Integers that a float64 cannot hold become strings, because many JSON readers would round them."""
    if isinstance(value, float):
        return value if math.isfinite(value) else repr(value)
    return value.numerator if value.denominator == 1 and abs(value.numerator) <= 2**53 else show(value)


def decode(value: Encoded) -> Number:
    if not isinstance(value, str):
        return value
    if value in ("inf", "-inf"):
        return float(value)
    match = _RATIO.fullmatch(value) if len(value) <= MAX_ENCODED_DIGITS else None
    if match is None or Decimal(match[2] or 1) == 0:
        raise InputError(f'{value!r:.40} is not a number: a string must be "inf", "-inf", "p" or "p/q"')
    numerator = int(Decimal(match[1]))
    return numerator if match[2] is None else Fraction(numerator, int(Decimal(match[2])))


def show_table(header: Sequence[str], rows: Iterable[Sequence[str]], right: Container[int] = ()) -> list[str]:
    """Lines of aligned columns that are never cut or wrapped. Those numbered in `right` are flush right."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines)]
    return [
        "  ".join(c.rjust(w) if j in right else c.ljust(w) for j, (c, w) in enumerate(zip(line, widths))).rstrip()
        for line in lines
    ]
