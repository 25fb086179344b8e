"""Makes a failure small, and makes sure that it happens again in a fresh process."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from tcdcheck.explore.shrinking import Rows, fewest_rows, shrink
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.traits import traits_of
from tcdcheck.oracle.inputs.whole_questions import completed
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.wrong_answer import MAX_SHOWN, WrongAnswer
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.oracle.subjects.serving import SERVING, ServedFunction
from tcdcheck.reference.inputs import InputError

SHRINK_SECONDS = 15.0
LONG_SECONDS = 40.0  # to find the threshold of a large input, or the calls that must come first


def _shrunk(failure: WrongAnswer, domain: Domain, fails: Callable[[Case], WrongAnswer | None]) -> WrongAnswer:
    """It gains no trait, which could turn it into another fault. An input on which plain code is right stays one."""
    first = failure.case
    m, constrained = len(first.points[0]), first.violations is not None
    domain = replace(domain, objectives=range(domain.objectives.start, max(m + 1, domain.objectives.stop)))
    fair, traits = domain.is_fair(first), traits_of(domain.role, first, domain.rules)

    def rows_of(case: Case) -> Rows:
        """The violations shrink as one more column."""
        return tuple((*x, v) for x, v in zip(case.points, case.violations)) if case.violations else case.points

    def attempt(rows: Rows, size: int | None) -> WrongAnswer | None:
        nonlocal traits
        case = Case(tuple(x[:-1] for x in rows), size, tuple(x[-1] for x in rows)) if constrained else Case(rows, size)
        if not (domain.accepts(case.points) and domain.takes_violations(case.violations or ()) and domain.admits(case)):
            return None
        if not (own := traits_of(domain.role, case, domain.rules)) <= traits or (fair and not domain.is_fair(case)):
            return None
        if again := fails(completed(domain, case)):
            traits = own
        return again

    smaller, at_threshold = failure, False
    if len(first.points) > MAX_SHOWN and failure.fault != "hang":
        smaller, at_threshold = fewest_rows(rows_of(first), failure.size, failure, attempt, LONG_SECONDS)
    seconds = SHRINK_SECONDS / (5 if at_threshold and len(smaller.case.points) > 600 else 1)
    smaller, finished = shrink(rows_of(smaller.case), smaller.size, smaller, attempt, seconds)
    if (last := smaller.case).pairs and failure.fault != "hang":

        def with_only(pairs: Any, _: int | None) -> WrongAnswer | None:
            return fails(replace(last, pairs=pairs))

        smaller, _ = shrink(last.pairs, None, smaller, with_only, seconds / 3, keep_values=True)
    context = {**failure.context, "minimal": finished}
    if len(smaller.case.points) > MAX_SHOWN and (at_threshold or finished):
        context["threshold"] = len(smaller.case.points)
    return replace(smaller, context=context)


def _again(exam: Examination, case: Case, fault: str, tries: int) -> WrongAnswer | None:
    for _ in range(tries):
        witness: WrongAnswer | None = exam.attempt(case, patient=False).witness
        if witness is not None and witness.fault == fault:
            return witness
    return None


class Found(NamedTuple):
    failure: WrongAnswer  # as it first happened
    history: list[Case]  # the calls before that
    smaller: WrongAnswer


def note_down(exam: Examination, failure: WrongAnswer) -> Found:
    """For the failure that has just happened."""
    return Found(failure, exam.history[:-1], _shrunk_here(exam, failure))


def _shrunk_here(exam: Examination, failure: WrongAnswer) -> WrongAnswer:
    """The same kind of fault on the smallest input found. Small ones get three tries, in case it is random."""
    if failure.fault == "hang" and len(failure.case.points) <= 8:  # each further try would cost a timeout
        return failure

    def fails(case: Case) -> WrongAnswer | None:
        return _again(exam, case, failure.fault, 3 if len(case.points) <= 12 and failure.fault != "hang" else 1)

    return _shrunk(failure, exam.domain, fails)


@contextmanager
def _restartable(exam: Examination, snapshot: bytes | None) -> Iterator[Program | None]:
    if isinstance(exam.subject, Program):
        yield exam.subject
    elif snapshot is None or os.environ.get(SERVING):
        yield None
    else:
        with TemporaryDirectory() as folder:
            (path := Path(folder, f"function{snapshots.SUFFIX}")).write_bytes(snapshot)
            with closing(ServedFunction(str(path), exam.domain.kind)) as program:
                yield program


def reproducible(exam: Examination, fault: Found, snapshot: bytes | None) -> WrongAnswer:
    """With the calls that must come before it. `fresh_process` in its context says how the replay went."""
    (failure, history, smaller), again, outcome = fault, None, "not tried"
    with _restartable(exam, snapshot) as program:
        try:
            if program is not None and failure.fault != "hang":
                again = _in_fresh_processes(program, exam, failure, smaller, history)
                outcome = "not reproduced" if again is None else "reproduced"
        except InputError:  # it cannot be loaded there
            pass
    return replace(again or smaller, context={**(again or smaller).context, "fresh_process": outcome})


def _in_fresh_processes(
    program: Program, exam: Examination, failure: WrongAnswer, smaller: WrongAnswer, history: list[Case]
) -> WrongAnswer | None:
    def after(earlier: Sequence[Case], case: Case, tries: int = 1) -> WrongAnswer | None:
        program.close()
        fresh = Examination(program, exam.domain, exam.seed, exam.effort, exam.timeout)
        if not all(map(fresh.answered, earlier)):
            return None
        found = _again(fresh, case, failure.fault, tries)
        return found and replace(found, earlier=tuple(earlier), context=failure.context)

    def tries(case: Case) -> int:
        return 100 if len(case.points) <= MAX_SHOWN else 3  # a randomised implementation may need several

    if after((), smaller.case, tries(smaller.case)):
        return smaller
    if failure.case != smaller.case and (found := after((), failure.case, tries(failure.case))):
        return _shrunk(found, exam.domain, lambda case: after((), case, min(tries(case), 10)))
    shape = len(failure.case.points), len(failure.case.points[0])
    alike = [case for case in history if (len(case.points), len(case.points[0])) == shape]
    guesses = dict.fromkeys(map(tuple, (history[-1:], alike[:1], alike, history)))
    if (found := next(filter(None, (after(earlier, failure.case) for earlier in guesses if earlier)), None)) is None:
        return None
    calls = found.earlier

    def with_only(numbers: Rows, _: int | None) -> WrongAnswer | None:
        return after([calls[int(number)] for (number,) in numbers], failure.case)

    numbered = tuple((number,) for number in range(len(calls)))
    found, finished = shrink(numbered, None, found, with_only, LONG_SECONDS, keep_values=True)
    return replace(found, context={**found.context, "minimal": False, "fewest_calls": finished})
