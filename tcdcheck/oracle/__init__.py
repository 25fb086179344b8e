"""Judges other people's answers, and never accuses them of breaking ties differently."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tcdcheck.oracle.auditing.watching import watch
    from tcdcheck.oracle.auditing.whole_trace import audit
    from tcdcheck.oracle.checking.checks import check, check_input
    from tcdcheck.oracle.inputs.plan import STAGES
    from tcdcheck.oracle.inputs.traits import LIMITS
    from tcdcheck.oracle.judging.judges import judge_distances, judge_ranks, judge_survivors, judge_winners
    from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
    from tcdcheck.oracle.legality.conventions import CONVENTIONS
    from tcdcheck.oracle.legality.question import Explanation
    from tcdcheck.oracle.subjects.program import Program

__all__ = [
    "CONVENTIONS",
    "LIMITS",
    "STAGES",
    "Explanation",
    "Program",
    "WrongAnswer",
    "audit",
    "check",
    "check_input",
    "judge_distances",
    "judge_ranks",
    "judge_survivors",
    "judge_winners",
    "watch",
]

# Names load on first use, so that `--help` can read the conventions without numpy.
_HOMES = {
    "auditing.watching": ("watch",),
    "auditing.whole_trace": ("audit",),
    "checking.checks": ("check", "check_input"),
    "subjects.program": ("Program",),
    "inputs.plan": ("STAGES",),
    "inputs.traits": ("LIMITS",),
    "legality.conventions": ("CONVENTIONS",),
    "legality.question": ("Explanation",),
    "judging.judges": ("judge_distances", "judge_ranks", "judge_survivors", "judge_winners"),
    "judging.wrong_answer": ("WrongAnswer",),
}


def __getattr__(name: str) -> Any:
    if home := next((module for module, names in _HOMES.items() if name in names), None):
        return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
