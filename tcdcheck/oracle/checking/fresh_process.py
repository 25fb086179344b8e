"""Makes sure that a failure happens again in a fresh process, and finds the calls that must come before it."""

import math
import os
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from itertools import count

from tcdcheck.explore.shrinking import Rows, shrink
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.shrinking import Shrinking
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.oracle.subjects.serving import SERVING, ServedFunction
from tcdcheck.reference.inputs import InputError

MOST_STARTS = 60  # of a process, to find the fewest earlier calls


def reproduced(exam: Examination, fault: Shrinking, snapshot: bytes | None) -> WrongAnswer:
    """`fresh_process` in its context says how that went. It is missing if the implementation cannot be restarted."""
    with ExitStack() as cleanup, suppress(InputError):  # it may not load there
        program = exam.subject if isinstance(exam.subject, Program) else None
        if program is None and snapshot is not None and not os.environ.get(SERVING):
            program = ServedFunction.of(snapshot, exam.domain.kind, cleanup)
        if program is not None and fault.first.fault != "hang":
            again = _again(Examination(program, exam.domain, exam.pace.timeout, exam.deadline), fault)
            found, outcome = (again, "reproduced") if again else (fault.best, "not reproduced")
            return replace(found, context=found.context | {"fresh_process": outcome})
    return fault.best


def _again(fresh: Examination, fault: Shrinking) -> WrongAnswer | None:
    first, history = fault.first, fault.history

    def after(earlier: Sequence[Case], case: Case, most_tries: int = 1) -> WrongAnswer | None:
        """A randomised implementation may need several tries."""
        fresh.subject.close()
        if not all(map(fresh.answered, earlier)):
            return None
        tries = (
            fresh.attempt(case).witness for _ in range(min(most_tries, 100 if len(case.points) <= MAX_SHOWN else 3))
        )
        found = next((witness for witness in tries if witness and witness.fault == first.fault), None)
        return found and replace(found, earlier=tuple(earlier), context=first.context)

    if after((), fault.best.case, 100):
        return fault.best
    if first.case != fault.best.case and (found := after((), first.case, 100)):
        fault.best, starts = found, count()
        anew = Shrinking(found, fresh.domain, lambda case: after((), case, 10) if next(starts) < MOST_STARTS else None)
        return replace(anew.run(), context=first.context | {"minimal": False})
    shape = len(first.case.points), len(first.case.points[0])
    alike = [case for case in history if (len(case.points), len(case.points[0])) == shape]
    guesses = dict.fromkeys(map(tuple, (history[-1:], alike[:1], alike, history)))
    if (found := next(filter(None, (after(earlier, first.case) for earlier in guesses if earlier)), None)) is None:
        return None
    calls, starts = found.earlier, count()

    def with_only(numbers: Rows, _: int | None) -> WrongAnswer | None:
        again = after([calls[int(number)] for (number,) in numbers], first.case) if next(starts) < MOST_STARTS else None
        fault.best = again or fault.best
        return again

    fault.best = found  # which stands if the deadline comes first
    shrink(tuple((number,) for number in range(len(calls))), None, found, with_only, math.inf, keep_values=True)
    return replace(fault.best, context=first.context | {"minimal": False, "fewest_calls": next(starts) <= MOST_STARTS})
