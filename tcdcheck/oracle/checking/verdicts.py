"""The words of a check's verdict."""

import math
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.answer_sample import sampled_answers
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.failure_notes import notes_on
from tcdcheck.oracle.inputs.traits import named, option_against
from tcdcheck.oracle.judging.diagnosis import Diagnosis, cautions, changes
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer, show_point

_NULLS = "Its null was read as infinity. JSON writers turn NaN into null too, so a NaN would be taken for that."
_DISCOVER = "--discover (discover=True) finds the settings that explain all its answers, and checks it under them."


def without_failure(exam: Examination) -> Verdict:
    count, scope, never_ran = exam.passed.total(), exam.scope, exam.subject.insight.never_ran()
    if exam.too_slow_from < math.inf:
        slow = f"some inputs of {exam.too_slow_from:,} or more points, since it is too slow for them"
        scope.left_out["slow"] = f"{slow} (a longer timeout lets it take more)"
    details = {"scope": scope.to_json(never_ran)}
    if exam.undecided or not count:
        why = f": {exam.undecided[0]}" if exam.undecided else ""
        reason = f"{count:,} answers are legal, and {len(exam.undecided):,} could not be decided{why}"
        return Verdict("unknown", reason, details=details)
    reason = f"all {count:,} answers are legal, on inputs of up to {scope.largest:,} points"
    return Verdict(
        "pass", "\n".join([reason, *scope.lines(never_ran), *[_NULLS] * exam.subject.nulls]), details=details
    )


def with_failures(exam: Examination, faults: list[tuple[frozenset[str], WrongAnswer]], hint: bool) -> Verdict:
    """The first of `faults` is shown whole."""
    domain, subject, failure = exam.domain, exam.subject, faults[0][1]
    details: dict[str, Any] = {"needs": " ".join(notes := list(notes_on(failure, exam)))}
    if failure.fault != "hang":
        exam.attempt(failure.case)  # once more, so that what is on stderr belongs to this input
    stderr = subject.stderr()
    context = {"seed": exam.seed, "kind": domain.kind, "source": subject.source()}
    context |= {"limits": list(domain.limits)} if domain.limits else {}
    witnesses = [replace(witness, context=witness.context | context) for _, witness in faults]
    failure = witnesses[0] = replace(witnesses[0], context=witnesses[0].context | {"stderr": stderr})
    details["faults"] = [
        {"needs": named(traits), "fault": witness.fault, "reason": witness.reason, "witness": witness}
        for (traits, _), witness in zip(faults, witnesses)
    ]
    lines = [str(failure), *notes, *[_NULLS] * subject.nulls, *_listing(exam, faults)]
    if hint and failure.fault == "wrong" and not failure.earlier:
        lines += _hint(exam, failure, details)
    lines += [f"Its stderr:\n{stderr}"] * bool(stderr)
    return Verdict("fail", "\n".join(lines), failure, {"fault": failure.fault, "test": failure.as_test(), **details})


def _listing(exam: Examination, faults: list[tuple[frozenset[str], WrongAnswer]]) -> list[str]:
    """That a fault needs a trait is known only if the check went on without it to the end."""
    if len(faults) == 1 and not faults[0][0]:
        return []
    lines = [f"{len(faults)} distinct faults, by what is special in the input:"] * (len(faults) > 1)
    for number, (traits, witness) in enumerate(faults):
        points = (
            f"{len(witness.points):,} points" if witness.is_large else " ".join(map(show_point, witness.case.points))
        )
        shown = f"{witness.verdict().reason:.300}, on {points}" + f", {witness.size} to survive" * bool(witness.size)
        flag = option_against(traits) if not witness.is_large else None
        advice = f". If it is not meant to take that, say {flag}" if flag else ""
        special = " and ".join(named(traits)) or "nothing special"
        if faults[1:]:
            lines.append(f"- {special}: {shown if number else 'the one above'}{advice}")
        else:
            lines.append(f"The input has {special}{advice}.")
    if not exam.failure:
        lines.append(f"It gave {exam.passed.total():,} legal answers, and failed on no input without these traits.")
    return lines


def _hint(exam: Examination, failure: WrongAnswer, details: dict[str, Any]) -> list[str]:
    rules, (answers, unanswered) = exam.domain.rules, sampled_answers(exam, 5)
    answers.insert(0, (failure.case, failure.answer))
    if len(answers) == 1 or not (other := Diagnosis(exam.domain.role, answers, rules, seconds=4).nearest()):
        return []
    details["fits"] = other.keywords()
    but = f", but {unanswered} more got no well-formed answer" * bool(unanswered)
    return [
        f"Its answers to {len(answers)} inputs all fit {' and '.join(changes(rules, other))}{but}.",
        *(f"{caution}." for caution in cautions(other.conventions[len(rules.conventions) :])),
        _DISCOVER,
    ]
