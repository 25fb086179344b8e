"""What Coq contributes to `verify`: the record of each proof, and the test that the reference is the proved model."""

import json
from collections.abc import Iterator
from functools import partial

from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.proofs import coq_sources, model_answers
from tcdcheck.theorem_checks.proofs.model_questions import MOST_POINTS, SEEDED, ChanceQuestion, shipped_questions

_NAMESAKES = (
    "lemma-1", "theorem-2", "corollary-3", "lemma-11", "lemma-11-general", "lemma-11-sharp", "mei-kept",
    "zero-removal", "never-lower", "finite-sum", "removal-gap", "best-mei",
)  # fmt: skip
# The claims that each Coq statement bears on. Theorem 7 also speaks of cocz and crossover, so it stays unproved.
PROVED: dict[str, tuple[str, ...]] = {claim.replace("-", "_"): (claim,) for claim in _NAMESAKES}
PROVED["theorem_7"] = ("theorem-7-omm", "theorem-7")
RECHECKED, SHIPPED = "rechecked on this machine", "by the shipped record"


def _recorded(statement: str, shard: int, seed: int) -> Outcome:
    outcome, local = Outcome(1), coq_sources.local_record()
    record = local or coq_sources.shipped_record()
    for claim in PROVED[statement]:
        if record and record["assumptions"].get(statement) == coq_sources.CLOSED:
            outcome.decide(claim, True, f"proved in Coq, {RECHECKED if local else SHIPPED}")
        else:
            outcome.leave_open(claim, "the Coq sources are not those of the record; run `tcdcheck proofs`")
    return outcome


def _agreement(chances: bool, claims: tuple[str, ...], shard: int, seed: int) -> Outcome:
    outcome, questions, lines = Outcome(), shipped_questions(), model_answers.shipped_lines()
    pairs = [pair for pair in zip(questions, lines) if isinstance(pair[0], ChanceQuestion) == chances]
    difference, foreign = "", len(lines) != len(questions)
    for question, line in pairs:
        fingerprint, answer = json.loads(line)
        if foreign := foreign or fingerprint != model_answers.fingerprint(question):
            break
        outcome.cases += 1
        if difference := model_answers.disagreement(question, answer):
            break
    for claim in claims:
        if foreign:
            outcome.leave_open(claim, "the model's answers in the package are not those to these questions")
        else:
            outcome.decide(claim, not difference, difference and f"the reference is not the proved model: {difference}")
    return outcome


def checks() -> Iterator[Check]:
    for statement, claims in PROVED.items():
        scope = f"Coq: {statement}" + ", which is the case of omm without crossover" * (statement == "theorem_7")
        yield Check(
            f"coq-{claims[0]}", "proved", scope, claims, partial(_recorded, statement), prover="coq", local=True
        )
    every = tuple(claim for claims in PROVED.values() for claim in claims)
    for name, scope, claims in (
        ("steps", f"small spaces, and {SEEDED:,} inputs of up to {MOST_POINTS} points", every),
        ("chances", "the probabilities of the start and of the offspring, for n ≤ 5", PROVED["theorem_7"]),
    ):
        run = partial(_agreement, name == "chances", claims)
        yield Check(f"model-{name}", "sampled", f"the reference against the Coq model: {scope}", claims, run)
