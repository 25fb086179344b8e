"""A user's own claim about selection steps."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import update_wrapper
from inspect import Signature
from typing import Any
from unittest import TestCase

from tcdcheck.invariants.invariant import Hypothesis, Invariant, Violation
from tcdcheck.oracle.subjects.loading import guarded
from tcdcheck.reference.inputs import InputError, Number, require_one_of
from tcdcheck.reference.step import Step


@dataclass(eq=False)
class Conjecture:
    """Calling it hunts for a counterexample and asserts the outcome. That makes it an ordinary test to pytest."""

    invariant: Invariant
    options: Mapping[str, Any]  # for `hunt`
    expected: str
    budget: float  # of its hunt under pytest
    strict: bool = False  # whether `unknown` fails the test, rather than skipping it

    def __set_name__(self, owner: type, name: str) -> None:
        """unittest goes by names alone."""
        if issubclass(owner, TestCase) and not name.startswith("test"):
            setattr(owner, f"test_{name}", self)

    def __call__(self) -> None:
        import pytest

        from tcdcheck.theorem_checks import hunt

        __tracebackhide__ = True
        verdict = hunt(self, budget=self.budget)
        if verdict.status == "unknown" and self.expected == "pass" and not self.strict:
            pytest.skip(str(verdict))
        if verdict.status != self.expected:
            step = verdict.witness and verdict.witness.step
            rows = f"\nR = {list(step.combined)}, N = {step.size}" if step else ""
            pytest.fail(f"expected {self.expected}, but got {verdict}{rows}", pytrace=False)


def conjecture(
    *,
    hypotheses: Mapping[str, Callable[[Step], bool]] | None = None,
    constants: Mapping[str, Number] | None = None,
    margin: Callable[[Step], float] | None = None,
    expected: str = "pass",
    budget: float = 10.0,
    strict: bool = False,
    **options: Any,
) -> Callable[[Callable[..., Any]], Conjecture]:
    """Makes a claim of a function that says whether a `Step` is as it should be. Its docstring is the statement.

    Args:
        hypotheses: Named conditions on a step, which a hunt can drop.
        constants: Numbers that are passed to the function by name, and that a hunt can change.
        margin: A function of a step that is larger the nearer it is to a violation.
        expected: The verdict that pytest wants when it finds the conjecture in a test module.
        budget: The seconds of that hunt.
        strict: Whether a hunt that ends in `unknown` fails the test. By default it skips the test.
        **options: Those of `hunt`, except for `progress`.

    Examples:
        >>> import tcdcheck
        >>> @tcdcheck.conjecture(m=2, max_rows=3, max_value=1)
        ... def nothing_is_lost(step):
        ...     return step.kept == step.values
        >>> tcdcheck.hunt(nothing_is_lost).status
        'fail'
    """
    from tcdcheck.theorem_checks.hunting.question import OPTIONS

    require_one_of(expected, "expected", ("pass", "fail"))
    for option in options:
        require_one_of(option, "an option of hunt", OPTIONS)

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
        made = Conjecture(invariant, options, expected, budget, strict)
        # With the function's name, place and marks, pytest collects it whatever it is called, and asks for no fixture.
        update_wrapper(made, function)
        vars(made).update(__test__=True, __signature__=Signature())
        return made

    return decorate
