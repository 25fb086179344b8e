"""Calling the implementation under test, and telling apart the ways in which a call can go wrong."""

import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from time import monotonic
from typing import Any, Protocol

import numpy as np

from tcdcheck.oracle.judging.kinds import KINDS
from tcdcheck.oracle.judging.memory_layouts import LAYOUTS
from tcdcheck.oracle.judging.roles import ROLES, unwrapped
from tcdcheck.oracle.judging.wrong_answer import Fault
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import tensors
from tcdcheck.oracle.subjects.code_probe import Insight, Probe
from tcdcheck.reference.inputs import InputError

PATIENCE = 6  # times the timeout: a call that takes longer hangs, and one that takes less is only slow
TRACED_ROWS = 40  # in larger inputs only new lines are looked for, since following every branch is slow


class CallFailed(Exception):
    def __init__(self, fault: Fault, reason: str) -> None:
        super().__init__(reason)
        self.fault, self.reason = fault, reason


class Subject(Protocol):
    insight: Insight
    nulls: bool  # whether an answer had JSON's null, which is read as infinity

    def start(self, seconds: float) -> None:
        """Loads it, if that is needed and can be told apart from a call. Raises `CallFailed`."""

    def ask(self, role: str, case: Case, rules: Rules, kind: str, timeout: float | None) -> Any:
        """The raw answer. Raises `CallFailed`."""

    def source(self) -> dict[str, Any]:
        """Where a generated test can find it."""

    def stderr(self) -> str:
        """What it wrote there during its last call."""

    def close(self) -> None: ...


def as_timeout(seconds: float) -> float:
    if not 0 < seconds <= 10**5:
        raise InputError(f"timeout must be above 0 and at most 100,000 seconds, not {seconds}")
    return seconds


def arguments_for(case: Case, kind: str) -> dict[str, Any]:
    """What a function is called with, in order."""
    number, dtype = {"list": float, "fraction": Fraction}.get(kind), KINDS[kind].dtype
    given: dict[str, Any] = {
        "points": [list(map(number, x)) for x in case.points] if number else np.array(case.points, dtype=dtype)
    }
    if case.layout in KINDS[kind].layouts:
        given["points"] = LAYOUTS[case.layout].made(given["points"])
    if case.size:
        given["size"] = case.size
    if case.pairs:
        given["pairs"] = list(map(list, case.pairs)) if number else np.array(case.pairs, dtype=np.int64)
    if case.violations is not None:
        given["violations"] = list(map(number, case.violations)) if number else np.array(case.violations, dtype=dtype)
    return given


class Function:
    """A Python function, called in this process."""

    def __init__(self, function: Callable[..., Any], probing: bool = True) -> None:
        self.function, self._probe = function, Probe(function) if probing else None
        self.insight, self.nulls = self._probe.insight if self._probe else Insight(), False

    def start(self, seconds: float) -> None:
        """It is loaded already."""

    def ask(self, role: str, case: Case, rules: Rules, kind: str, timeout: float | None) -> Any:
        given = arguments_for(case, kind) | ({} if case.array is None else {"points": case.array})
        function = tensors.on_tensors(self.function, KINDS[kind])

        def plain() -> Any:
            answer = function(*given.values())
            return list(answer) if isinstance(answer, Iterator) else answer

        call = partial(self._probe.watching, plain, branches=len(case.points) <= TRACED_ROWS) if self._probe else plain
        try:
            answer = call() if timeout is None else _within(timeout, call)
        except _TimeUp:
            raise CallFailed("hang", f"no answer within {timeout:g} s") from None
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = getattr(getattr(self.function, "__code__", None), "co_filename", None)
            frame = next((frame for frame in reversed(frames) if frame.filename == own), frames[-1])
            place = (
                f" (in {frame.name}, line {frame.lineno})" if frame.filename not in (__file__, tensors.__file__) else ""
            )
            raise CallFailed("crash", f"{type(error).__name__}: {error!s:.500}{place}") from None
        for (name, now), fresh in zip(given.items(), arguments_for(case, kind).values()):
            if not (np.array_equal(now, fresh) if isinstance(now, np.ndarray) else now == fresh):
                shown = now.tolist() if isinstance(now, np.ndarray) else now
                if now is case.array:
                    now[...] = fresh
                raise CallFailed("modified-input", f"after the call, the {name} were {shown!s:.300}")
        return unwrapped(answer, given["points"]) if ROLES[role].selects or ROLES[role].filters else answer

    def source(self) -> dict[str, Any]:
        module, name = (getattr(self.function, key, None) for key in ("__module__", "__qualname__"))
        return {} if module == "__main__" or name is None else {"module": module, "name": name}

    def stderr(self) -> str:
        return ""

    def close(self) -> None:
        """There is nothing to release."""


class _TimeUp(BaseException):
    """Not an `Exception`, so that the function does not catch it."""


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """By an alarm where there is one. That interrupts Python code, but not a loop inside an extension."""
    if threading.current_thread() is not threading.main_thread() or not hasattr(signal, "setitimer"):
        return _on_a_thread(seconds, call)

    def ring(*_: object) -> None:
        raise _TimeUp

    start, handler = monotonic(), signal.signal(signal.SIGALRM, ring)
    pending, _ = signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        return call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if pending:  # someone else's alarm, such as pytest-timeout's
            signal.setitimer(signal.ITIMER_REAL, max(pending - (monotonic() - start), 0.001))


def _on_a_thread(seconds: float, call: Callable[[], Any]) -> Any:
    """A call that hangs is left behind, since a thread cannot be stopped."""
    from concurrent.futures import Future

    outcome: Future[Any] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(seconds)
    if not outcome.done():
        raise _TimeUp
    return outcome.result()
