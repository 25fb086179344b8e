"""One call of a watched function: which of its arguments are the question, and how to ask it a smaller one."""

import inspect
from collections.abc import Callable, Iterator, Sequence, Sized
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np

from tcdcheck.oracle.judging.roles import SIGNED, Role, as_given_violations, as_pairs, unwrapped
from tcdcheck.oracle.legality.question import Case
from tcdcheck.reference.inputs import InputError, as_vectors


class Layout:
    """Where a function takes each part of a question. The order is that of `check`, after `self` or `cls`."""

    def __init__(self, function: Callable[..., Any], role: Role, constrained: bool | str) -> None:
        self.function, self.role, self.signed = function, role, constrained == SIGNED
        parameters: list[inspect.Parameter] = []
        with suppress(ValueError, TypeError):  # a compiled function may have no signature
            parameters = [p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]
        self.skipped = int(bool(parameters) and parameters[0].name in ("self", "cls"))
        self.places: dict[str, tuple[int | None, str]] = {}  # the position, if there is one, and the name
        self.defaults: dict[int | str, Any] = {p.name: p.default for p in parameters if p.default is not p.empty}
        for at, part in enumerate(
            ["points", *filter(None, [role.argument]), *["violations"] * bool(constrained)], self.skipped
        ):
            own = parameters[at] if at < len(parameters) else None
            self.places[part] = (None if own and own.kind == own.KEYWORD_ONLY else at, own.name if own else part)


class Call:
    def __init__(self, layout: Layout, arguments: Sequence[Any], keywords: dict[str, Any]) -> None:
        self.layout, self.given = layout, dict[int | str, Any](enumerate(arguments)) | keywords
        keys = {part: at if at in self.given else name for part, (at, name) in layout.places.items()}
        self.given = {key: layout.defaults[key] for key in keys.values() if key in layout.defaults} | self.given
        self.keys = {part: key for part, key in keys.items() if self.given.get(key) is not None}
        if "size" in self.keys and not _is_a_count(self.given[self.keys["size"]]):
            del self.keys["size"]

    def case(self) -> Case | None:
        """As it is before the function runs. None if nothing is asked."""
        parts = {part: self.given[key] for part, key in self.keys.items()}
        if any(isinstance(part, Iterator) for part in parts.values()):
            raise InputError("its arguments must be sequences or arrays, since reading an iterator would use it up")
        if missing := self.layout.places.keys() - parts.keys() - {"size", "violations"}:
            raise InputError(f"it was called without the {min(missing)}")
        if parts.get("size") == 0 or any(isinstance(part, Sized) and not len(part) for part in parts.values()):
            return None
        points = as_vectors(parts["points"], infinite=True)
        return Case(
            points,
            min(int(parts["size"]), len(points)) if "size" in parts else None,
            as_given_violations(parts.get("violations"), len(points), self.layout.signed),
            as_pairs(parts["pairs"], len(points)) if "pairs" in parts else None,
        )

    def can_be_varied(self) -> bool:
        """Not if a further argument may speak of the rows, or if the function finds its size elsewhere."""
        own = {*self.keys.values(), *range(self.layout.skipped)}
        further = [value for key, value in self.given.items() if key not in own and not isinstance(value, str)]
        plain = isinstance(self.given[self.keys["points"]], np.ndarray | list | tuple)
        return plain and len(self.keys) == len(self.layout.places) and not any(isinstance(v, Sized) for v in further)

    def answer_to(self, case: Case) -> Any:
        """With the same further arguments, and the question in the same types."""
        given = self.given | {key: _like(self.given[key], getattr(case, part)) for part, key in self.keys.items()}
        arguments = [value for key, value in given.items() if isinstance(key, int)]
        answer = self.layout.function(*arguments, **{k: value for k, value in given.items() if isinstance(k, str)})
        return self.unwrapped(list(answer) if isinstance(answer, Iterator) else answer)

    def unwrapped(self, answer: Any) -> Any:
        names_rows = self.layout.role.selects or self.layout.role.filters
        return unwrapped(answer, self.given[self.keys["points"]]) if names_rows else answer


def _is_a_count(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0 and not value < 0


def _like(model: Any, value: Any) -> Any:
    if isinstance(model, np.ndarray):
        return np.array(value, model.dtype).reshape(-1, *model.shape[1:])
    if isinstance(model, list | tuple) and isinstance(value, tuple):
        return (list if isinstance(model, list) else tuple)(_like(model[0], item) for item in value)
    return value
