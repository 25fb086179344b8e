"""Defaults that can be told from the same value asked for."""

from typing import Any, TypeVar, cast

T = TypeVar("T", bool, int, str)


class _Default:
    value: Any

    def __repr__(self) -> str:
        return repr(self.value)


def unless_given(value: T) -> T:
    """Equal to `value`, but `is_given` knows that no caller gave it."""
    return cast(T, type("Default", (_Default, str if isinstance(value, str) else int), {"value": value})(value))


def is_given(value: object) -> bool:
    return not isinstance(value, _Default)
