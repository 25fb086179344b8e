"""Properties of one selection step, and the monitor that asserts them on any run."""

from tcdcheck.invariants.catalogue import INVARIANTS
from tcdcheck.invariants.invariant import Hypothesis, Invariant, Tally, Violation
from tcdcheck.invariants.monitor import InvariantViolation, Monitor
from tcdcheck.invariants.records.trace import record_trace
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.invariants.width import width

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
