"""Replaying a witness of any kind, with or without the code that it is about."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.checking.asking_again import asked_again
from tcdcheck.oracle.checking.checks import as_subject
from tcdcheck.oracle.judging import wrong_answer
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.subjects.black_box import BlackBox, Rule
from tcdcheck.oracle.subjects.function import Subject
from tcdcheck.oracle.subjects.serving import Renewable, ServedFunction
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.reference.inputs import Direction, InputError
from tcdcheck.reference.step import Step
from tcdcheck.storage.files import PathLike, Stamp, parse, read_text
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture
from tcdcheck.theorem_checks.hunting.question import for_any_rule, resolve
from tcdcheck.theorem_checks.hunting.rule_witnesses import Run, Trial
from tcdcheck.theorem_checks.hunting.variant_distances import VARIANTS, crowding_for

RERUNS = 20  # of a whole run, since a rule may draw at random


def means_for(
    witness: Witness, claim: str | Conjecture | None, distance: str | Callable[..., Any] | None
) -> tuple[Invariant, Crowding | None]:
    """The witness's invariant and distance. Code is loaded only where the caller names it, never from a witness."""
    own = witness.step.distance
    name = distance or (own if own in VARIANTS or own in DISTANCES else None)
    return witness.invariant(resolve(claim)[0] if claim else None), crowding_for(name) if name else None


def _trial_of(witness: Witness, invariant: Invariant, box: BlackBox) -> Trial:
    """Smaller steps keep the witness's Pareto values, and its width if it has one."""
    known = witness.step
    if invariant.id == "parents-kept":
        raise InputError("parents-kept is about what a loop does between its selections, so no rule can be asked")

    def place(step: Step) -> Step | None:
        fits = (
            step.size < len(step.combined)
            and len(step.combined) <= max(2, len(known.combined) / known.size) * step.size
        )
        return replace(step, width=known.width, pareto=known.pareto) if fits else None

    return Trial(box, for_any_rule(invariant), place)


def _box_for(witness: Witness, survival: Rule, maximise: Direction | None) -> BlackBox:
    if maximise is None and witness.context.get("direction") == "mixed":
        raise InputError("the witness is of a rule with mixed directions; pass them as `maximise`")
    recorded = witness.context.get("direction") != "minimise"
    return BlackBox(survival, recorded if maximise is None else maximise, str(witness.context.get("kind", "float64")))


def _again(witness: Witness, trial: Trial) -> Run | None:
    if witness.earlier:
        return trial.rerun([*witness.earlier, witness.step], RERUNS)
    return trial.afresh(witness.step.combined, witness.step.size)


def shrunk_by_the_rule(
    witness: Witness, invariant: Invariant, survival: Rule, maximise: Direction | None, seconds: float
) -> Witness | None:
    """Fewer of the same rows. N then need only hold the first front, as it does where no width is known."""
    with _box_for(witness, survival, maximise) as box:
        trial = _trial_of(replace(witness, step=replace(witness.step, width=None)), invariant, box)
        run = _again(witness, trial)
        return trial.witness(trial.shrunk(run, seconds, keep_values=True), size="shrunk") if run else None


def as_witness(given: Any) -> Witness | WrongAnswer:
    """From either kind of witness, the contents of its file, or its path."""
    if isinstance(given, Witness | WrongAnswer):
        return given
    if not isinstance(given, Mapping | str | os.PathLike):
        raise InputError(f"a witness is needed, not {given!r:.40}")
    data, place = (
        (json.dumps(given).encode(), "the witness") if isinstance(given, Mapping) else (read_text(given), str(given))
    )
    is_answer = parse(data, Stamp, f"{place} is not a witness").format == wrong_answer.FORMAT
    return (WrongAnswer if is_answer else Witness).parse(data, place)


def subject_for(wrong: WrongAnswer, function: Rule) -> Subject:
    if isinstance(function, str):
        return ServedFunction(function, str(wrong.context.get("kind", "float64")))
    return as_subject(function.make() if isinstance(function, Renewable) else function)


def refuse(witness: Witness | WrongAnswer, **options: Any) -> None:
    """For options that mean nothing for this witness."""
    if given := [name for name, value in options.items() if value is not None]:
        kind = "a wrong answer" if isinstance(witness, WrongAnswer) else "a violated claim"
        raise InputError(f"{given[0]} does not apply here: the witness is of {kind}, and says itself how it is judged")


def replay(
    witness: Witness | WrongAnswer | Mapping[str, Any] | PathLike,
    *,
    claim: str | Conjecture | None = None,
    distance: str | Callable[..., Any] | None = None,
    survival: Rule | None = None,
    maximise: Direction | None = None,
    function: Rule | None = None,
) -> Verdict:
    """Works a witness out afresh.

    Args:
        witness: That of any verdict, the contents of its file, or the file's path.
        claim: Your conjecture, if the witness is about one.
        distance: Your distance, if the witness used one.
        survival: Another name for `function`.
        maximise: The direction of a survival rule that is asked again. By default it is the one that was recorded.
        function: Your code, to ask it again: a function, a `Program` or "FILE.py:FUNCTION". Without it, the recorded
            answer is taken as it stands.

    Returns:
        `fail` if the witness is confirmed, and else `unknown`.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.replay(tcdcheck.judge_ranks([(0,), (1,)], [0, 0]).witness).status
        'fail'
    """
    if survival is not None and function is not None:
        raise InputError("give `function` or `survival`, not both")
    found, function = as_witness(witness), survival if function is None else function
    if isinstance(found, WrongAnswer):
        refuse(found, claim=claim, distance=distance, maximise=maximise)
        return found.replay() if function is None else asked_again(found, subject_for(found, function))
    if function is None:
        refuse(found, maximise=maximise)
    invariant, crowding = means_for(found, claim, distance)
    if (verdict := found.replay(invariant, crowding)).status != "fail" or function is None:
        return verdict
    with _box_for(found, function, maximise) as box:
        trial = _trial_of(found, invariant, box)
        if (run := _again(found, trial)) is None:
            why = f"it gave no answer {box.trouble}" if box.trouble else f"in {box.answered:,} calls it keeps the claim"
            return Verdict("unknown", f"not confirmed by the rule: {why}", details={"kept": not box.trouble})
        again = trial.witness(run, **{key: found.context[key] for key in ("problem", "size") if key in found.context})
    return Verdict("fail", "confirmed: asked again from a fresh start, the rule breaks the claim", again)
