"""A monitor's counts in words: its table, and what a claim that was never at stake would need."""

from collections.abc import Iterable, Mapping

from tcdcheck.invariants.catalogue import CENTRAL
from tcdcheck.invariants.invariant import Invariant, Tally
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_table

FEASIBLE = "feasible"  # counts as a hypothesis of every invariant


def tally_table(invariants: Iterable[Invariant], tallies: Mapping[str, Tally]) -> str:
    rows = []
    for invariant in invariants:
        tally = tallies[invariant.id]
        text = {FEASIBLE: "a feasible row survives"} | {h.name: h.text for h in invariant.hypotheses}
        unmet = "; ".join(f"{count:,} (needs: {text[name]})" for name, count in tally.not_applicable.items())
        rows.append((invariant.id, *(f"{x:,}" for x in (tally.checked, tally.decisive, tally.violated)), unmet or "0"))
    return "\n".join(show_table(("invariant", "checked", "decisive", "violated", "not applicable"), rows, (1, 2, 3)))


def what_it_needs(invariant: Invariant, tally: Tally, last: Step | None) -> str:
    """Names the hypotheses that stopped it, unless some step met them all. `last` is the latest step."""
    unmet = []
    for hypothesis in () if tally.checked else invariant.hypotheses:
        # The tally knows only the first that a step missed. The later ones may rest on it, and are then not asked.
        missed = hypothesis.name in tally.not_applicable or last is None or not hypothesis.holds(last)
        if missed and hypothesis.name not in invariant.dropped:
            unmet.append(hypothesis.text + f" ({hypothesis.remedy})" * bool(hypothesis.remedy))
            last = last if hypothesis.droppable and invariant.id in CENTRAL else None
    return invariant.at_stake + f", where {' and '.join(unmet)}" * bool(unmet)
