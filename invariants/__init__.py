"""Properties of one selection step, and the monitor that asserts them on any run."""

from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.invariant import Hypothesis, Invariant, Tally, Violation
from tcdcheck.invariants.monitor import InvariantViolation, Monitor
from tcdcheck.invariants.trace import record_trace
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.invariants.width import width
from tcdcheck.invariants.witness import Witness

__all__ = [
    "INVARIANTS",
    "Hypothesis",
    "Invariant",
    "InvariantViolation",
    "Monitor",
    "Tally",
    "Verdict",
    "Violation",
    "Witness",
    "record_trace",
    "width",
]
