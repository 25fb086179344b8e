"""Rewrites the two tables of docs/design-choices.md by hunting: python benchmarks/hunt_tables.py [SECONDS FOR EACH]"""

import sys

from doc_tables import rewrite

from tcdcheck import hunt
from tcdcheck.jobs.workers import each_result
from tcdcheck.theorem_checks import CLAIMS
from tcdcheck.theorem_checks.hunting.question import droppable
from tcdcheck.theorem_checks.hunting.variant_distances import VARIANTS

CENTRAL = ("lemma-1", "theorem-2", "lemma-11")
BUDGET = float(sys.argv[1]) if sys.argv[1:] else 10.0


def cell(task) -> str:
    claim, option, value = task
    verdict = hunt(claim, budget=BUDGET, **{option: value})
    if verdict.witness is None:
        return f"none in {sum(verdict.details['cases'].values()):,}"
    step = verdict.witness.step
    size = f", N={step.size}" if step.size < len(step.combined) else ""
    return f"**breaks**: {len(step.combined)} rows, m={len(step.combined[0])}{size}"


if __name__ == "__main__":
    choices = {f"{text} (`{name}`)": ("distance", name) for name, text in VARIANTS.items()}
    choices["(v) undone: ties are not correlated"] = ("drop", "correlated")
    drops = [(claim, "drop", name) for claim in (*CENTRAL, "lemma-12") for name in droppable(CLAIMS[claim].invariant)]
    found = dict(each_result(cell, list({*drops, *((claim, *how) for how in choices.values() for claim in CENTRAL)})))
    rows = ([name, *(found[claim, *how] for claim in CENTRAL)] for name, how in choices.items())
    rewrite("design-choices.md", ("Design choice", "Lemma 1", "Theorem 2", "Lemma 11"), rows)
    rows = ([f"`{claim}`", f"`{name}`", found[claim, "drop", name]] for claim, _, name in drops)
    rewrite("design-choices.md", ("Claim", "Hypothesis dropped", "Counterexample"), rows)
