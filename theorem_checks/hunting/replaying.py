"""Replaying a witness that may rest on a variant distance or on a user's conjecture."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.witness import Witness
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture
from tcdcheck.theorem_checks.hunting.request import resolve
from tcdcheck.theorem_checks.hunting.variant_distances import VARIANTS, crowding_for


def means_for(
    witness: Witness, claim: str | Conjecture | None, distance: str | Callable[..., Any] | None
) -> tuple[Invariant, Crowding | None]:
    """The witness's invariant and distance. Code is loaded only where the caller names it, never from a witness."""
    own = witness.step.distance
    name = distance or (own if own in VARIANTS or own in DISTANCES else None)
    return witness.invariant(resolve(claim)[0] if claim else None), crowding_for(name) if name else None


def replay(
    witness: Witness | Mapping[str, Any],
    *,
    claim: str | Conjecture | None = None,
    distance: str | Callable[..., Any] | None = None,
) -> Verdict:
    """`fail` confirms the witness, which may be the contents of its file. Name your own `claim` or `distance`."""
    found = witness if isinstance(witness, Witness) else Witness.parse(json.dumps(witness).encode())
    return found.replay(*means_for(found, claim, distance))
