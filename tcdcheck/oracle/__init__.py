"""Judges other people's answers, and never accuses them of breaking ties differently."""

from tcdcheck.oracle.auditing.whole_trace import audit
from tcdcheck.oracle.driving.checking import check, check_input
from tcdcheck.oracle.driving.program import Program
from tcdcheck.oracle.driving.stages import STAGES
from tcdcheck.oracle.driving.traits import LIMITS
from tcdcheck.oracle.judging.conventions import CONVENTIONS
from tcdcheck.oracle.judging.explanation import Explanation
from tcdcheck.oracle.judging.judges import judge_distances, judge_ranks, judge_survivors, judge_winners
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer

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
]
