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
from tcdcheck.oracle.legality.conventions import convention
from tcdcheck.oracle.legality.rules import Rules

SAMPLING, SEARCHING = 6.0, 12.0  # seconds
HURRY_AFTER = 28.0  # seconds, from when a slow implementation gets no more large inputs
_OF_A_DISTANCE = ("lemma-1", "theorem-2")
RETRIES = 2  # of the check, if other rules explain its witnesses as well as the sample


def discovered(exam: Examination, check_under: Callable[[Rules], Verdict]) -> Verdict:
    """`exam` has the rules that were declared, and serves only to ask."""
    role, declared = exam.domain.role, exam.domain.rules
    answers, unanswered = sampled_answers(exam, SAMPLING)
    search = Diagnosis(role, answers, declared, SEARCHING)
    fitting = search.plainest() if answers else []
    rules, left = (fitting[0], 0) if fitting else Diagnosis(role, answers, declared, SEARCHING / 2).best()
    verdict = check_under(rules)
    for _ in range(0 if left else RETRIES):
        witnesses = [fault["witness"] for fault in verdict.details.get("faults", ())]
        more: list[Answered] = [(w.case, w.answer) for w in witnesses if w.fault == "wrong" and not w.earlier]
        if not more or not (wider := Diagnosis(role, more + answers, declared, SEARCHING / 2).plainest()):
            break
        fitting, rules, answers = wider, wider[0], more + answers
        verdict = check_under(rules)
    found = _as_data(role, rules, fitting[1:], len(answers) + unanswered, left + unanswered)
    source, domain = exam.subject.source(), replace(exam.domain, rules=rules)
    found |= {"command": as_command(source, domain), "call": as_call(source, domain)}
    lines = _in_words(role, rules, found, verdict, search.cut_short and not fitting)
    if verdict and exam.domain.infinite and role != "ranks" and not rules.definition.measures_infinite_values:
        stricter = replace(rules, conventions=(*rules.conventions, "finite-range"))
        fits = all(decide(role, case, answer, stricter, 1) for case, answer in answers if not case.finite)
        lines.append(f"Its sampled answers {'also' if fits else 'do not'} fit finite-range.")
    lines += ["To declare these settings:", *(f"  {found[key]}" for key in ("command", "call") if found[key])]
    return replace(
        verdict, reason="\n".join([verdict.reason, *lines]), details={**verdict.details, "discovered": found}
    )


def _as_data(role: str, rules: Rules, others: list[Rules], sampled: int, unexplained: int) -> dict[str, Any]:
    lost = [] if role == "ranks" else forfeits(rules)
    return {
        "distance": rules.distance, "sequential": rules.sequential, "maximise": rules.maximise,
        "conventions": list(rules.conventions), "sampled": sampled, "unexplained": unexplained,
        "gives_up": [claim for claim in lost if role == "survival" or claim in _OF_A_DISTANCE],
        "also_fits": [_difference(rules, other) for other in others],
    }  # fmt: skip


def _difference(rules: Rules, other: Rules) -> str:
    words = changes(rules, replace(other, conventions=()))
    if set(other.conventions) != set(rules.conventions):
        words.append(f"the conventions {', '.join(other.conventions)}")
    return " and ".join(words)


def described(role: str, rules: Rules) -> list[str]:
    about = ["mixed directions" if rules.direction == "mixed" else f"{rules.direction[:-1]}ing"]
    about += [f"{rules.distance} distance"] * (role != "ranks")
    return about + ["sequential removal" if rules.sequential else "one-shot removal"] * (role == "survival")


def _in_words(role: str, rules: Rules, found: dict[str, Any], verdict: Verdict, cut_short: bool) -> list[str]:
    settings = ", ".join([*described(role, rules), *["no conventions"] * (not rules.conventions)])
    if verdict.status != "fail":
        lines = [f"Discovered: {settings}."]
    else:
        missed = f", which leave {found['unexplained']} of {found['sampled']} sampled answers" * bool(
            found["unexplained"]
        )
        none = (
            "The search for settings ran out of time"
            if cut_short
            else "No settings were found that explain every answer"
        )
        lines = [f"{none}. The input above is what is left under the best{missed}: {settings}."]
    lines += [f"- {name}: {convention(name).sentence}" for name in rules.conventions]
    lines += [f"{caution}." for caution in cautions(rules.conventions)]
    if found["also_fits"] and verdict.status != "fail":
        lines.append(f"The sampled answers fit just as well with {'; or with '.join(found['also_fits'][:3])}.")
    if found["gives_up"]:
        lines.append(f"These settings give up {'; '.join(GUARANTEES[claim] for claim in found['gives_up'])}.")
    elif role != "ranks" and (rules.conventions or rules.distance != "truthful"):
        lines.append("No guarantee of the paper was seen to break under these settings, but it proves none for them.")
    return lines
