"""Any survival rule as a black box: points and a size go in, and rows come out."""

import math
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from typing import Any, Self, TypeAlias

import numpy as np

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.judging.kinds import KINDS, kind_named
from tcdcheck.oracle.judging.roles import SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.function import PATIENCE, CallFailed, Function, Subject, as_timeout
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.oracle.subjects.serving import LOADING, Renewable, ServedFunction, is_in_python
from tcdcheck.reference.inputs import Direction, InputError, Vector, as_list, as_signs
from tcdcheck.reference.step import Step

RULE = "rule"  # in place of a distance's name, in a step that a black box took


Rule: TypeAlias = Callable[..., Any] | Program | Renewable | str  # a string is FILE.py:FUNCTION


class OutOfTime(Exception):
    """The budget is used up."""


class BlackBox:
    def __init__(self, rule: Rule, maximise: Direction = True, kind: str = "float64", timeout: float = 5.0) -> None:
        kind_named(kind, is_in_python(rule))
        self.rule, self.kind, self.timeout = rule, kind, as_timeout(timeout)
        self.maximise = maximise if isinstance(maximise, bool) else tuple(as_list(maximise, "maximise"))
        self.answered = self.unanswered = 0
        self.trouble = ""  # with the last call that was not answered
        self.until = math.inf  # by the wall clock; a call that would end later raises `OutOfTime`
        self.start_up = 0.0  # the most seconds that a first call has taken
        self.keeps_state = False  # once it has been seen to, so that only runs tell what it does
        self.can_restart = True  # until that has been tried in vain
        self._reverses: dict[int, bool] = {}
        self._cleanup, self._warm = ExitStack(), False
        self._snapshot = snapshots.take(rule) if callable(rule) else None
        self._subject: Subject
        if isinstance(rule, str):
            self._subject, self.name = ServedFunction(rule, kind, probing=False), rule
        elif isinstance(rule, Program):
            self._subject, self.name = rule, " ".join(rule.command)
        elif isinstance(rule, Renewable):
            self._subject, self.name = ServedFunction.of(snapshots.take(rule) or b"", kind, self._cleanup), rule.name
        elif callable(rule):
            self._subject, self.name = Function(rule, probing=False), getattr(rule, "__name__", "the function")
        else:
            raise InputError(f"the survival rule must be a function or a Program, not {rule!r:.40}")

    @property
    def direction(self) -> str:
        return Rules(maximise=self.maximise).direction

    def step(self, rows: Rows, size: int) -> Step | None:
        """What it does with these maximised rows. None if it crashes, hangs or gives a malformed answer."""
        signs = as_signs(self.maximise, len(rows[0]))
        case = Case(tuple(tuple(value if sign > 0 else 0 - value for value, sign in zip(x, signs)) for x in rows), size)
        seconds, self._warm = self.timeout * (1 if self._warm else PATIENCE), False
        rules, start = Rules(maximise=self.maximise), time.time()
        try:
            self._subject.start(self._within_time(LOADING))
            answer = self._subject.ask(SURVIVAL.name, case, rules, self.kind, self._within_time(seconds))
            self.start_up = max(self.start_up, time.time() - start) if seconds > self.timeout else self.start_up
        except CallFailed as failed:
            self._within_time(0)  # a call that the budget ends is no hang
            said = self._subject.stderr() if type(self._subject) is Program else ""
            return self._missed(case, f"{failed.fault}: {failed.reason}" + f"\nIts stderr:\n{said}\n" * bool(said))
        self._warm = True
        try:
            survivors = tuple(sorted(SURVIVAL.formed(case, answer)))
        except InputError as error:
            return self._missed(case, f"malformed: {error}")
        self.answered += 1
        return Step(combined=rows, survivors=survivors, distance=RULE)

    def require_apart(self, values: Iterable[Vector], name: str) -> None:
        """A rule that is given two different numbers as one is not to blame for what it loses."""
        dtype = KINDS[self.kind].dtype
        for column in () if dtype == "fraction" else map(set, zip(*values)):
            if dtype == "int64":
                is_held = all(abs(value) < 2**63 and value == int(value) for value in column)
            else:
                most = float(np.finfo(dtype).max)
                is_held = len({np.dtype(dtype).type(float(x)) for x in column if abs(x) <= most}) == len(column)
            if not is_held:
                raise InputError(f"the kind {self.kind} cannot hold the values of {name}; the kind fraction can")

    def _within_time(self, seconds: float) -> float:
        if (left := self.until - time.time()) <= 0:
            raise OutOfTime
        return min(seconds, left)

    def prefers_dominated_rows(self, m: int) -> bool:
        """Of a chain, in either order. These calls are made once, and are not counted."""
        counts, chain = (self.answered, self.unanswered, self.trouble), tuple((k,) * m for k in range(4))
        steps = (self.step(rows, 2) for rows in (chain, chain[::-1]))
        with suppress(OutOfTime):
            if m not in self._reverses:
                self._reverses[m] = all(step and step.kept == set(chain[:2]) for step in steps)
        self.answered, self.unanswered, self.trouble = counts
        return self._reverses.get(m, False)

    def _missed(self, case: Case, why: str) -> Step | None:
        self.unanswered += 1
        self.trouble = f"on {len(case.points)} rows with m={len(case.points[0])}, N={case.size}, {why}"
        return None

    def restart(self) -> None:
        """Forgets all earlier calls, if that can be done: a function must be pickled for a new process."""
        if isinstance(self.rule, Renewable) and isinstance(self._subject, ServedFunction):
            self._subject.renew()
            return
        self._warm, snapshot, self._snapshot, start = False, self._snapshot, None, time.time()
        if isinstance(self._subject, Program):
            self._subject.close()
        elif snapshot is not None:
            with suppress(InputError, CallFailed):  # it does not load there
                (served := ServedFunction.of(snapshot, self.kind, self._cleanup)).start(LOADING)
                self._subject, self.start_up = served, time.time() - start
        self.can_restart = isinstance(self._subject, Program)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._subject.close()
        self._cleanup.close()
