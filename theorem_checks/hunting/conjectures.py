"""A user's own claim about selection steps."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from tcdcheck.invariants.invariant import Hypothesis, Invariant, Violation
from tcdcheck.oracle.driving.loading import guarded
from tcdcheck.reference.inputs import InputError, Number, require_one_of
from tcdcheck.reference.step import Step


@dataclass(frozen=True, eq=False)
class Conjecture:
    invariant: Invariant
    options: Mapping[str, Any]  # for `hunt`
    expected: str
    budget: float  # of its hunt under pytest


def conjecture(
    *,
    hypotheses: Mapping[str, Callable[[Step], bool]] | None = None,
    constants: Mapping[str, Number] | None = None,
    margin: Callable[[Step], float] | None = None,
    expected: str = "pass",
    budget: float = 10.0,
    **options: Any,
) -> Callable[[Callable[..., Any]], Conjecture]:
    """Makes a claim of a function that says whether a `Step` is as it should be. Its docstring is the statement.

    Args:
        hypotheses: Named conditions on a step, which a hunt can drop.
        constants: Numbers that are passed to the function by name, and that a hunt can change.
        margin: A function of a step that is larger the nearer it is to a violation.
        expected: The verdict that pytest wants when it finds the conjecture in a test module.
        budget: The seconds of that hunt.
        **options: Those of `hunt`.

    Examples:
        >>> import tcdcheck
        >>> @tcdcheck.conjecture(m=2, max_rows=3, max_value=1)
        ... def nothing_is_lost(step):
        ...     return step.kept == step.values
        >>> tcdcheck.hunt(nothing_is_lost).status
        'fail'
    """
    require_one_of(expected, "expected", ("pass", "fail"))

    def decorate(function: Callable[..., Any]) -> Conjecture:
        name = function.__name__.replace("_", "-")
        statement = " ".join((function.__doc__ or name).split())
        holds = guarded(function, f"the conjecture {name}")

        def violations(step: Step, **values: Number) -> Iterator[Violation]:
            result = holds(step, **values)
            if type(result).__name__ != "bool":  # a forgotten `return` must not look like a verdict
                raise InputError(f"the conjecture {name} must return True or False, not {result!r:.40}")
            if not result:
                lost = sorted(step.values - step.kept)
                row = step.combined.index(lost[0]) if lost else None
                yield Violation(f"it is not so that: {statement}", row, lost[0] if lost else None)

        given = tuple(
            Hypothesis(key, key, guarded(test, f"the hypothesis {key}")) for key, test in (hypotheses or {}).items()
        )
        steer = margin and guarded(margin, "the margin")
        invariant = Invariant(
            f"own:{name}", statement, given, violations, constants=dict(constants or {}), margin=steer
        )
        return Conjecture(invariant, options, expected, budget)

    return decorate
