"""Any survival rule as a black box: points and a size go in, and rows come out."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self, TypeAlias

from tcdcheck.explore.shrinking import Rows
from tcdcheck.oracle.checking.examination import PATIENCE
from tcdcheck.oracle.inputs.domain import KINDS
from tcdcheck.oracle.judging.answers import Case, well_formed
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.function import CallFailed, Function, Subject, as_timeout
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.oracle.subjects.serving import AFRESH, Renewable, ServedFunction
from tcdcheck.reference.inputs import Direction, InputError, as_list, as_signs, require_one_of
from tcdcheck.reference.step import Step

RULE = "rule"  # in place of a distance's name, in a step that a black box took


Rule: TypeAlias = Callable[..., Any] | Program | Renewable | str  # a string is FILE.py:FUNCTION


class BlackBox:
    def __init__(self, rule: Rule, maximise: Direction = True, kind: str = "float64", timeout: float = 5.0) -> None:
        require_one_of(kind, "kind", KINDS)
        self.rule, self.kind, self.timeout = rule, kind, as_timeout(timeout)
        self.maximise = maximise if isinstance(maximise, bool) else tuple(as_list(maximise, "maximise"))
        self.answered = self.unanswered = 0
        self.trouble = ""  # with the first call that was not answered
        self._cleanup, self._warm, self._role = ExitStack(), False, "survival"
        self._snapshot = snapshots.take(rule) if callable(rule) else None
        self._subject: Subject
        if isinstance(rule, str):
            self._subject, self.name = ServedFunction(rule, kind, probing=False), rule
        elif isinstance(rule, Program):
            self._subject, self.name = rule, " ".join(rule.command)
        elif isinstance(rule, Renewable):
            self._subject, self.name = self._served(snapshots.take(rule) or b""), rule.name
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
        role, self._role = self._role, "survival"
        try:
            answer = self._subject.ask(role, case, Rules(maximise=self.maximise), self.kind, seconds)
        except CallFailed as failed:
            said = self._subject.stderr() if type(self._subject) is Program and not self.trouble else ""
            return self._missed(case, f"{failed.fault}: {failed.reason}" + f"\nIts stderr:\n{said}\n" * bool(said))
        self._warm = True
        try:
            survivors = tuple(sorted(well_formed("survival", case, answer)))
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
        if isinstance(self.rule, Renewable):
            self._role = AFRESH
            return True
        self._warm = False
        if isinstance(self._subject, Program):
            self._subject.close()
        elif self._snapshot is not None:
            self._move_to_a_process(self._snapshot)
        return isinstance(self._subject, Program)

    def _served(self, snapshot: bytes) -> ServedFunction:
        file = Path(self._cleanup.enter_context(TemporaryDirectory()), f"rule{snapshots.SUFFIX}")
        file.write_bytes(snapshot)
        return ServedFunction(str(file), self.kind, probing=False)

    def _move_to_a_process(self, snapshot: bytes) -> None:
        self._snapshot = None
        with self._served(snapshot) as served:
            try:
                served.ask("survival", Case(((0, 1), (1, 0)), 1), Rules(), self.kind, self.timeout * PATIENCE)
            except InputError:  # it does not load there
                return
            except CallFailed:  # it does, which is all that this asks
                pass
        self._subject = served

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._subject.close()
        self._cleanup.close()
