"""The words of a check's verdict."""

from dataclasses import replace
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.answer_sample import sampled_answers
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.failure_notes import notes_on
from tcdcheck.oracle.checking.faults import AFTER_A_FAULT
from tcdcheck.oracle.checking.fresh_process import reproduced
from tcdcheck.oracle.checking.plan_run import PlanRun
from tcdcheck.oracle.checking.scope import Scope
from tcdcheck.oracle.checking.trials import likely_causes
from tcdcheck.oracle.inputs.traits import as_flag, named, option_against
from tcdcheck.oracle.judging.diagnosis import Diagnosis, cautions, changes
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer, show_point

HINT_WORK = 40_000  # see `Diagnosis`
_NULLS = "Its null was read as infinity. JSON writers turn NaN into null too, so a NaN would be taken for that."
_DISCOVER = "--discover (discover=True) finds the settings that explain all its answers, and checks it under them."


def without_failure(exam: Examination, scope: Scope) -> Verdict:
    count, never_ran = scope.passed.total(), exam.subject.insight.never_ran()
    details = {"scope": scope.to_json(never_ran)}
    if exam.deadline.stopped:
        so_far = f"{count:,} answers are legal" if count else "no answer has been judged"
        return Verdict("unknown", f"{so_far}, {'but' if count else 'and'} {exam.deadline.stopped}", details=details)
    if scope.undecided or not count:
        why = f": {scope.undecided[0]}" if scope.undecided else ""
        reason = f"{count:,} answers are legal, and {len(scope.undecided):,} could not be decided{why}"
        return Verdict("unknown", reason, details=details)
    reason = f"all {count:,} answers are legal, on inputs of up to {scope.largest:,} points"
    if spared := len(scope.spared):
        reason += f"; {spared:,} of the {count + spared:,} planned inputs were left out, since it is too slow for them"
        reason += " (--whole or whole=True tries all)"
    lines = [reason, *scope.lines(never_ran), *[_NULLS] * exam.subject.nulls]
    return Verdict("pass", "\n".join(lines), details=details)


def with_failures(run: PlanRun, snapshot: bytes | None, seed: int, hint: bool) -> Verdict:
    """The first fault is shown whole. What takes further calls is left out if the deadline comes first."""
    exam, faults, notes, hints = run.exam, run.faults.listed(), list[str](), list[str]()
    domain, subject, details = exam.domain, exam.subject, dict[str, Any]()
    went_on = not (run.faults.enough or exam.deadline.stopped)
    options = [option_against(traits, domain.role, domain.rules) if run.options_help else None for traits, _ in faults]
    with exam.deadline.part():
        if not exam.pace.whole:
            exam.deadline.shorten(AFTER_A_FAULT, f"{AFTER_A_FAULT:g} s had passed in looking at the fault")
        for _, fault in faults:
            fault.best = reproduced(exam, fault, snapshot)
        notes.extend(notes_on(failure := faults[0][1].best, exam))
        hints = _hint(exam, failure, seed, details) if hint and failure.fault == "wrong" and not failure.earlier else []
        hints += likely_causes(exam, failure, seed) if hint and not options[0] else ()
        if failure.fault != "hang":
            exam.attempt(failure.case)  # once more, so that what is on stderr belongs to this input
    stderr, context = subject.stderr(), {"seed": seed, **domain.as_context(), "source": subject.source()}
    witnesses = [replace(f.best, context={"fresh_process": "not tried"} | f.best.context | context) for _, f in faults]
    failure = witnesses[0] = replace(witnesses[0], context=witnesses[0].context | {"stderr": stderr})
    listed = [(traits, witness) for (traits, _), witness in zip(faults, witnesses)]
    details["faults"] = [{"needs": named(t), "fault": w.fault, "reason": w.reason, "witness": w} for t, w in listed]
    lines = [str(failure), *notes, *[_NULLS] * subject.nulls, *_listing(listed, options)]
    if went_on:  # only then is it known that the faults need their traits
        lines.append(
            f"It gave {run.scope.passed.total():,} legal answers, and failed on no input without these traits."
        )
    if exam.deadline.stopped:
        lines.append(f"The check was cut short, since {exam.deadline.stopped}. There may be smaller or other faults.")
    lines += [*hints, *[f"Its stderr:\n{stderr}"] * bool(stderr)]
    details |= {"fault": failure.fault, "test": failure.as_test(), "needs": " ".join(notes)}
    return Verdict("fail", "\n".join(lines), failure, details)


def _listing(faults: list[tuple[frozenset[str], WrongAnswer]], options: list[str | None]) -> list[str]:
    if len(faults) == 1 and not faults[0][0]:
        return []
    lines = [f"{len(faults)} distinct faults, by what is special in the input:"] * (len(faults) > 1)
    for number, (traits, witness) in enumerate(faults):
        points = (
            f"{len(witness.points):,} points" if witness.is_large else " ".join(map(show_point, witness.case.points))
        )
        shown = f"{witness.verdict().reason:.300}, on {points}" + f", {witness.size} to survive" * bool(witness.size)
        advice = f". If it is not meant to take that, say {as_flag(option)}" if (option := options[number]) else ""
        special = " and ".join(named(traits)) or "nothing special"
        if faults[1:]:
            lines.append(f"- {special}: {shown if number else 'the one above'}{advice}")
        else:
            lines.append(f"The input has {special}{advice}.")
    return lines


def _hint(exam: Examination, failure: WrongAnswer, seed: int, details: dict[str, Any]) -> list[str]:
    rules, (answers, unanswered) = exam.domain.rules, sampled_answers(exam, seed)
    answers.insert(0, (failure.case, failure.answer))
    if len(answers) == 1 or not (
        other := Diagnosis(exam.domain.role, answers, rules, HINT_WORK, exam.deadline.left).nearest()
    ):
        return []
    details["fits"] = other.keywords()
    but = f", but {unanswered} more got no well-formed answer" * bool(unanswered)
    return [
        f"Its answers to {len(answers)} inputs all fit {' and '.join(changes(rules, other))}{but}.",
        *(f"{caution}." for caution in cautions(other.conventions[len(rules.conventions) :])),
        _DISCOVER,
    ]
