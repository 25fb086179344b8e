"""Verifies NSGA-II with the truthful crowding distance, and other people's implementations of it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tcdcheck import fast, reference
    from tcdcheck.invariants import InvariantViolation, Monitor, Verdict, Witness, record_trace, width
    from tcdcheck.oracle import (
        Program,
        audit,
        check,
        check_input,
        judge_distances,
        judge_ranks,
        judge_survivors,
        judge_winners,
        watch,
    )
    from tcdcheck.pointfiles import read_points
    from tcdcheck.pytest_plugin import suite
    from tcdcheck.reference import InputError, Step
    from tcdcheck.theorem_checks import conjecture, guarantees, hunt, replay, verify

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "InvariantViolation",
    "Monitor",
    "Program",
    "Step",
    "Verdict",
    "Witness",
    "audit",
    "check",
    "check_input",
    "conjecture",
    "fast",
    "guarantees",
    "hunt",
    "judge_distances",
    "judge_ranks",
    "judge_survivors",
    "judge_winners",
    "read_points",
    "record_trace",
    "reference",
    "replay",
    "suite",
    "verify",
    "watch",
    "width",
]

# Names load on first use, so that importing the package costs nothing.
_HOMES = {
    "reference": ("InputError", "Step"),
    "invariants": ("InvariantViolation", "Monitor", "Verdict", "Witness", "record_trace", "width"),
    "oracle": (
        "Program",
        "audit",
        "check",
        "check_input",
        "judge_distances",
        "judge_ranks",
        "judge_survivors",
        "judge_winners",
        "watch",
    ),
    "pytest_plugin": ("suite",),
    "pointfiles": ("read_points",),
    "theorem_checks": ("conjecture", "guarantees", "hunt", "replay", "verify"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"tcdcheck.{module}"), name)
    if name in __all__:
        return import_module(f"tcdcheck.{name}")
    raise AttributeError(f"module 'tcdcheck' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
