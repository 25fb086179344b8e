"""Replaying a witness that may rest on a variant distance or on a user's conjecture."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.subjects.black_box import BlackBox, Rule
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.reference.inputs import Direction, InputError
from tcdcheck.reference.step import Step
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture
from tcdcheck.theorem_checks.hunting.request import resolve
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

    def place(step: Step) -> Step | None:
        fits = step.size < len(step.combined) <= 2 * step.size
        return replace(step, width=known.width, pareto=known.pareto) if fits else None

    return Trial(box, invariant, place)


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


def replay(
    witness: Witness | Mapping[str, Any],
    *,
    claim: str | Conjecture | None = None,
    distance: str | Callable[..., Any] | None = None,
    survival: Rule | None = None,
    maximise: Direction | None = None,
) -> Verdict:
    """Works a witness out afresh.

    Args:
        witness: A `Witness`, or the contents of its file.
        claim: Your conjecture, if the witness is about one.
        distance: Your distance, if the witness used one.
        survival: A survival rule to ask again. Without it, a rule's recorded answer is taken as it stands.
        maximise: That rule's direction. By default it is the one that the witness records.

    Returns:
        `fail` if the witness is confirmed, and else `unknown`.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.replay(tcdcheck.hunt("lemma-1", drop="truthful").witness).status
        'fail'
    """
    found = witness if isinstance(witness, Witness) else Witness.parse(json.dumps(witness).encode())
    invariant, crowding = means_for(found, claim, distance)
    if (verdict := found.replay(invariant, crowding)).status != "fail" or survival is None:
        return verdict
    with _box_for(found, survival, maximise) as box:
        trial = _trial_of(found, invariant, box)
        if (run := _again(found, trial)) is None:
            why = f"it gave no answer {box.trouble}" if box.trouble else f"in {box.answered:,} calls it keeps the claim"
            return Verdict("unknown", f"not confirmed by the rule: {why}", details={"kept": not box.trouble})
        again = trial.witness(run, **{key: found.context[key] for key in ("problem", "size") if key in found.context})
    return Verdict("fail", "confirmed: asked again from a fresh start, the rule breaks the claim", again)
