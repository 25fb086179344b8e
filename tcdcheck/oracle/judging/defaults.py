"""Defaults that can be told from the same value asked for."""

from typing import TypeVar

T = TypeVar("T", int, str)


def unless_given(value: T) -> T:
    """Equal to `value`, but no caller's value is identical with it."""
    default: T = type("Default", (type(value),), {})(value)
    return default
