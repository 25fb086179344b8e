"""Judges other people's answers, and never accuses them of breaking ties differently."""

from tcdcheck.oracle.auditing import audit
from tcdcheck.oracle.checking import check, check_input
from tcdcheck.oracle.examination import STAGES
from tcdcheck.oracle.explanation import Explanation
from tcdcheck.oracle.judges import judge_distances, judge_ranks, judge_survivors
from tcdcheck.oracle.program import Program
from tcdcheck.oracle.rules import CONVENTIONS
from tcdcheck.oracle.wrong_answer import WrongAnswer

__all__ = [
    "CONVENTIONS",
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
]
