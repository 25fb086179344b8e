"""Any survival rule as a black box: points and a size go in, and rows come out."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any, Self, TypeAlias

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.judging.kinds import kind_named
from tcdcheck.oracle.judging.roles import SURVIVAL
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.function import PATIENCE, CallFailed, Function, Subject, as_timeout
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.oracle.subjects.serving import LOADING, Renewable, ServedFunction, is_in_python
from tcdcheck.reference.inputs import Direction, InputError, as_list, as_signs
from tcdcheck.reference.step import Step

RULE = "rule"  # in place of a distance's name, in a step that a black box took


Rule: TypeAlias = Callable[..., Any] | Program | Renewable | str  # a string is FILE.py:FUNCTION


class BlackBox:
    def __init__(self, rule: Rule, maximise: Direction = True, kind: str = "float64", timeout: float = 5.0) -> None:
        kind_named(kind, is_in_python(rule))
        self.rule, self.kind, self.timeout = rule, kind, as_timeout(timeout)
        self.maximise = maximise if isinstance(maximise, bool) else tuple(as_list(maximise, "maximise"))
        self.answered = self.unanswered = 0
        self.trouble = ""  # with the first call that was not answered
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
        try:
            answer = self._subject.ask(SURVIVAL.name, case, Rules(maximise=self.maximise), self.kind, seconds)
        except CallFailed as failed:
            said = self._subject.stderr() if type(self._subject) is Program and not self.trouble else ""
            return self._missed(case, f"{failed.fault}: {failed.reason}" + f"\nIts stderr:\n{said}\n" * bool(said))
        self._warm = True
        try:
            survivors = tuple(sorted(SURVIVAL.formed(case, answer)))
        except InputError as error:
            return self._missed(case, f"malformed: {error}")
        self.answered += 1
        return Step(combined=rows, survivors=survivors, distance=RULE)

    def prefers_dominated_rows(self, m: int) -> bool:
        """Of a chain, in either order. These calls are not counted."""
        counts, chain = (self.answered, self.unanswered, self.trouble), tuple((k,) * m for k in range(4))
        steps = (self.step(rows, 2) for rows in (chain, chain[::-1]))
        reverses = all(step and step.kept == set(chain[:2]) for step in steps)
        self.answered, self.unanswered, self.trouble = counts
        return reverses

    def _missed(self, case: Case, why: str) -> Step | None:
        self.unanswered += 1
        self.trouble = self.trouble or f"on {len(case.points)} rows with m={len(case.points[0])}, N={case.size}, {why}"
        return None

    def restart(self) -> bool:
        """Forgets all earlier calls. False if that cannot be done: a function must be pickled for a new process."""
        if isinstance(self.rule, Renewable) and isinstance(self._subject, ServedFunction):
            self._subject.renew()
            return True
        self._warm, snapshot, self._snapshot = False, self._snapshot, None
        if isinstance(self._subject, Program):
            self._subject.close()
        elif snapshot is not None:
            with suppress(InputError, CallFailed):  # it does not load there
                (served := ServedFunction.of(snapshot, self.kind, self._cleanup)).start(LOADING)
                self._subject = served
        return isinstance(self._subject, Program)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._subject.close()
        self._cleanup.close()
