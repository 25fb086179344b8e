"""What Coq contributes to `verify`: the record of each proof, and the test that the reference is the proved model."""

import json
from collections.abc import Iterator
from functools import partial

from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.proofs import coq_sources, model_answers
from tcdcheck.theorem_checks.proofs.model_questions import MOST_POINTS, SEEDED, shipped_questions
from tcdcheck.theorem_checks.proofs.model_strings import LONG, SHORT

_OF_STEPS = (
    "lemma-1", "theorem-2", "corollary-3", "lemma-11", "lemma-11-general", "lemma-11-sharp", "mei-kept",
    "zero-removal", "never-lower", "finite-sum", "removal-gap", "best-mei",
)  # fmt: skip
_COVERING = "steps chances crossover"
# For each claim that Coq proves, the parts of the model that it is about.
TOPICS = {
    **dict.fromkeys(_OF_STEPS, "steps"),
    "theorem-4-repaired": f"{_COVERING} omm cocz", "theorem-5-repaired": f"{_COVERING} lotz",
    "theorem-6": f"{_COVERING} ojzj", "theorem-7": f"{_COVERING} omm cocz", "theorem-8": f"{_COVERING} lotz",
    "theorem-9": f"{_COVERING} ojzj", "theorem-10": f"{_COVERING} dltb", "lemma-12": f"{_COVERING} one-bit omm",
    "theorem-13": f"{_COVERING} one-bit omm", "theorem-7-omm": "steps chances omm",
    "omm-lower-bound": "steps chances omm ojzj", "property-ii-repaired": "chances crossover",
}  # fmt: skip
_SCOPES = {
    "steps": f"small spaces, and {SEEDED:,} inputs of up to {MOST_POINTS} points",
    "chances": "the probabilities of the start, of the parents and of bit-wise mutation",
    "one-bit": "the probabilities of one-bit mutation",
    "crossover": "the probabilities of crossover",
}
# Each statement of Coq's with the claim that it decides. Those of a claim that is expected to fail refute it.
DECIDED = {claim.replace("-", "_"): claim for claim in TOPICS}
DECIDED |= {"theorem_4_refuted": "theorem-4", "theorem_9_k1_refuted": "theorem-9-k1"}
RECHECKED, SHIPPED = "rechecked on this machine", "by the shipped record"


def _recorded(statement: str, shard: int, seed: int) -> Outcome:
    outcome, local, claim = Outcome(1), coq_sources.local_record(), DECIDED[statement]
    record, holds = local or coq_sources.shipped_record(), CLAIMS[claim].expected == "pass"
    if record and record["assumptions"].get(statement) == coq_sources.CLOSED:
        outcome.decide(claim, holds, f"{'proved' if holds else 'refuted'} in Coq, {RECHECKED if local else SHIPPED}")
    else:
        outcome.leave_open(claim, "the Coq sources are not those of the record; run `tcdcheck proofs`")
    return outcome


def _agreement(topic: str, claims: tuple[str, ...], shard: int, seed: int) -> Outcome:
    outcome, questions, lines = Outcome(), shipped_questions(), model_answers.shipped_lines()
    difference, foreign = "", len(lines) != len(questions)
    for question, line in (pair for pair in zip(questions, lines) if pair[0].topic == topic):
        fingerprint, answer = json.loads(line)
        if foreign := foreign or fingerprint != model_answers.fingerprint(question):
            break
        outcome.cases += len(getattr(question, "strings", [question]))
        if difference := model_answers.disagreement(question, answer):
            break
    for claim in claims:
        if foreign or not outcome.cases:
            outcome.leave_open(claim, "the model's answers in the package are not those to these questions")
        else:
            outcome.decide(claim, not difference, difference and f"the reference is not the proved model: {difference}")
    return outcome


def checks() -> Iterator[Check]:
    for statement, claim in DECIDED.items():
        run = partial(_recorded, statement)
        yield Check(f"coq-{claim}", "proved", f"Coq: {statement}", (claim,), run, prover="coq", local=True)
    for topic in dict.fromkeys(" ".join(TOPICS.values()).split()):
        claims = tuple(claim for claim, topics in TOPICS.items() if topic in topics.split())
        scope = _SCOPES.get(topic, f"{topic} on all strings of up to {SHORT} bits, and on every value for n={LONG}")
        run = partial(_agreement, topic, claims)
        yield Check(f"model-{topic}", "sampled", f"the reference against the Coq model: {scope}", claims, run)
