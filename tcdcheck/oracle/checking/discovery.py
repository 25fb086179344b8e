"""Finds the rules that an implementation follows, and checks it under them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.answer_sample import sampled_answers
from tcdcheck.oracle.checking.declaration import as_call, as_command
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.judging.decision import decide
from tcdcheck.oracle.judging.diagnosis import Answered, Diagnosis, cautions, changes
from tcdcheck.oracle.judging.forfeits import GUARANTEES, forfeits
from tcdcheck.oracle.judging.roles import Role
from tcdcheck.oracle.legality.conventions import convention
from tcdcheck.oracle.legality.rules import Rules

WORK = 120_000  # see `Diagnosis`
_OF_A_DISTANCE = ("lemma-1", "theorem-2")
RETRIES = 2  # of the check, if other rules explain its witnesses as well as the sample


def discovered(exam: Examination, seed: int, keep: list[str], check_under: Callable[[Rules], Verdict]) -> Verdict:
    """`exam` has the rules that were declared, and serves only to ask. `keep` names the settings that the user gave."""
    role, declared, deadline = exam.domain.role, exam.domain.rules, exam.deadline

    def diagnosis(answered: list[Answered]) -> Diagnosis:
        return Diagnosis(role, answered, declared, WORK, deadline.left, keep)

    with deadline.part():
        answers, unanswered = sampled_answers(exam, seed)
        fitting = diagnosis(answers).plainest() if answers else []
        rules, left = (fitting[0], 0) if fitting else diagnosis(answers).best()
    if deadline.stopped and exam.broken:
        first = min(exam.broken, key=lambda fault: len(fault.case.points))
        first = replace(first, context={"seed": seed, **exam.domain.as_context(), "source": exam.subject.source()})
        reason = f"{first}\nThe check was cut short, since {deadline.stopped}. There may be smaller or other faults."
        return Verdict("fail", reason, first, {"fault": first.fault, "test": first.as_test()})
    if deadline.stopped:
        return check_under(declared)
    sampled = len(answers) + unanswered
    if 2 * (left + unanswered) >= sampled:
        verdict, explained = check_under(declared), sampled - left - unanswered
        line = f"No settings are offered, since the best explain only {explained} of {sampled} sampled answers."
        found = _as_data(role, declared, [], sampled, left + unanswered) | {"command": None, "call": None}
        return replace(verdict, reason=f"{verdict.reason}\n{line}", details={**verdict.details, "discovered": found})
    verdict = check_under(rules)
    for _ in range(0 if left else RETRIES):
        witnesses = [fault["witness"] for fault in verdict.details.get("faults", ())]
        more, wider = [(w.case, w.answer) for w in witnesses if w.fault == "wrong" and not w.earlier], list[Rules]()
        with deadline.part():
            wider = diagnosis(more + answers).plainest() if more and not deadline.stopped else []
        if not wider:
            break
        fitting, rules, answers = wider, wider[0], more + answers
        verdict = check_under(rules)
    found = _as_data(role, rules, fitting[1:], len(answers) + unanswered, left + unanswered)
    source, domain = exam.subject.source(), replace(exam.domain, rules=rules)
    found |= {"command": as_command(source, domain), "call": as_call(source, domain)}
    verdict = _without_laundering(verdict, role, rules.conventions[len(declared.conventions) :], left + unanswered)
    lines = _in_words(role, rules, found, verdict)
    if verdict and exam.domain.infinite and role.measures and not rules.definition.measures_infinite_values:
        stricter = replace(rules, conventions=(*rules.conventions, "finite-range"))
        fits = all(decide(role, case, answer, stricter) for case, answer in answers if not case.finite)
        lines.append(f"Its sampled answers {'also' if fits else 'do not'} fit finite-range.")
    lines += ["To declare these settings:", *(f"  {found[key]}" for key in ("command", "call") if found[key])]
    return replace(
        verdict, reason="\n".join([verdict.reason, *lines]), details={**verdict.details, "discovered": found}
    )


def _without_laundering(verdict: Verdict, role: Role, added: tuple[str, ...], unexplained: int) -> Verdict:
    """A pass under discovered settings stands only if they explain the sample too, and can hide no NaN."""
    if verdict and unexplained:
        return replace(
            verdict, status="unknown", reason=f"{unexplained} sampled answers do not fit, but {verdict.reason}"
        )
    if verdict and "values" not in role.parts and (risky := [name for name in added if convention(name).caution]):
        doubt = f"its answers cannot tell {risky[0]} from NaN distances. Check those, and declare it if it is meant"
        return replace(verdict, status="unknown", reason=f"{doubt}.\nUnder it, {verdict.reason}")
    return verdict


def _as_data(role: Role, rules: Rules, others: list[Rules], sampled: int, unexplained: int) -> dict[str, Any]:
    lost = forfeits(rules) if role.measures else []
    return {
        "distance": rules.distance, "sequential": rules.sequential, "maximise": rules.maximise,
        "conventions": list(rules.conventions), "sampled": sampled, "unexplained": unexplained,
        "gives_up": [claim for claim in lost if role.selects or claim in _OF_A_DISTANCE],
        "also_fits": [_difference(rules, other) for other in others],
    }  # fmt: skip


def _difference(rules: Rules, other: Rules) -> str:
    words = changes(rules, replace(other, conventions=()))
    if set(other.conventions) != set(rules.conventions):
        words.append(f"the conventions {', '.join(other.conventions)}")
    return " and ".join(words)


def described(role: Role, rules: Rules) -> list[str]:
    about = ["mixed directions" if rules.direction == "mixed" else f"{rules.direction[:-1]}ing"]
    about += [f"{rules.distance} distance"] * role.measures
    return about + ["sequential removal" if rules.sequential else "one-shot removal"] * role.selects


def _in_words(role: Role, rules: Rules, found: dict[str, Any], verdict: Verdict) -> list[str]:
    settings = ", ".join([*described(role, rules), *["no conventions"] * (not rules.conventions)])
    if verdict.status != "fail":
        lines = [f"Discovered: {settings}."]
    else:
        missed = f", which leave {found['unexplained']} of {found['sampled']} sampled answers" * bool(
            found["unexplained"]
        )
        none = "No settings were found that explain every answer"
        lines = [f"{none}. The input above is what is left under the best{missed}: {settings}."]
    lines += [f"- {name}: {convention(name).sentence}" for name in rules.conventions]
    lines += [f"{caution}." for caution in cautions(rules.conventions)]
    if found["also_fits"] and verdict.status != "fail":
        lines.append(f"The sampled answers fit just as well with {'; or with '.join(found['also_fits'][:3])}.")
    if found["gives_up"]:
        lines.append(f"These settings give up {'; '.join(GUARANTEES[claim] for claim in found['gives_up'])}.")
    elif role.measures and (rules.conventions or rules.distance != "truthful"):
        lines.append("No guarantee of the paper was seen to break under these settings, but it proves none for them.")
    return lines
