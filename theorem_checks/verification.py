"""`verify`: runs the checks that bear on some claims."""

from collections.abc import Callable, Iterable
from contextlib import closing
from itertools import chain
from time import process_time
from typing import Any, NamedTuple

from tcdcheck.jobs.runner import Runner
from tcdcheck.jobs.workers import WorkersLost, pool_size
from tcdcheck.reference.inputs import require_one_of
from tcdcheck.storage.files import PathLike
from tcdcheck.theorem_checks.claims import CLAIMS, Claim, with_foundations
from tcdcheck.theorem_checks.outcomes import Check, Outcome
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.results import ClaimResult, Results, weigh


class Shard(NamedTuple):
    check: str
    number: int
    seed: int


def run_shard(shard: Shard) -> dict[str, Any]:
    return all_checks()[shard.check].run(shard.number, shard.seed).to_json()


def chosen_claims(ids: Iterable[str] | None) -> list[Claim]:
    names = [ids] if isinstance(ids, str) else list(dict.fromkeys(ids or CLAIMS))
    for name in names:
        require_one_of(name, "a claim", CLAIMS)
    return [CLAIMS[name] for name in names]


def checks_for(claims: list[Claim], deep: bool) -> list[Check]:
    """In the order in which they run.

    One worker starts on the fast engine, so that it is compiled once while the others do what needs no compiler.
    Within each part the long kinds lead, so that no worker is left alone with one.
    """
    ids = with_foundations(claim.id for claim in claims)
    needed = [check for check in all_checks().values() if not ids.isdisjoint(check.claims) and (deep or not check.deep)]
    opener = next((check for check in needed if check.compiled and "theorem-5" in check.claims), None)

    def turn(check: Check) -> tuple[bool, ...]:
        is_long = check.kind == "exhaustive" or check.name.startswith("ladder-")
        return check is not opener, check.compiled, not is_long

    return sorted(needed, key=turn)


def _is_of_a_proof(check: Check) -> bool:
    return check.name.startswith(("coq-", "model-"))


class _Progress:
    """The outcomes so far."""

    def __init__(self, checks: list[Check]) -> None:
        self.checks, self.stopped = checks, ""
        self.listed = [check for check in all_checks().values() if check in checks]  # from the strongest evidence down
        self.outcomes: dict[str, dict[int, Outcome]] = {check.name: {} for check in checks}
        self._results: dict[str, ClaimResult] = {}

    def is_finished(self, claim: str) -> bool:
        ids = with_foundations([claim])
        return all(len(self.outcomes[c.name]) == c.shards for c in self.checks if not ids.isdisjoint(c.claims))

    def result(self, claim: str) -> ClaimResult:
        """Asked for once the claim is finished, or the work has stopped."""
        if claim not in self._results:
            evidence = (weigh(c, claim, self.outcomes[c.name], self.stopped) for c in self.listed if claim in c.claims)
            foundations = tuple(map(self.result, CLAIMS[claim].rests_on))
            self._results[claim] = ClaimResult(CLAIMS[claim], tuple(evidence), foundations)
        return self._results[claim]


def by_proofs(claims: Iterable[str]) -> list[ClaimResult]:
    """A first verdict, in a second or two: from the record of Coq's proofs, and the reference beside their model."""
    state = _Progress(list(filter(_is_of_a_proof, checks_for(chosen := chosen_claims(claims), deep=False))))
    for check in state.checks:
        state.outcomes[check.name][0] = check.run(0, 0)
    return [state.result(claim.id) for claim in chosen]


def verify(
    claims: Iterable[str] | None = None,
    *,
    deep: bool = False,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int, int], object] | None = None,
    tell: Callable[[str], object] = lambda note: None,
    finished: Callable[[ClaimResult], object] = lambda result: None,
) -> list[ClaimResult]:
    """Checks claims, and those that they rest on. After Ctrl-C, what was not finished is `unknown`.

    Args:
        claims: Their ids. By default all are checked.
        deep: Whether to enumerate much larger spaces.
        seed: The seed of the sampled checks.
        workers: The number of processes. By default there is one for each core.
        scheduler: The address of a Dask scheduler, to use in place of local processes.
        checkpoint: A file in which finished work is saved, and from which it is resumed.
        progress: Is called with the pieces of work that are done, and their total.
        tell: Is called with notes for the user.
        finished: Is called with each result as soon as it is complete.

    Returns:
        One result for each claim, which is true only if that claim holds. The list is true if all the named claims
        hold. If none was named, it is true if each has its expected verdict.

    Examples:
        >>> import tcdcheck
        >>> [result.word for result in tcdcheck.verify(["lemma-1-classic"])]
        ['refuted']
    """
    chosen = chosen_claims(claims)
    state, waiting = _Progress(checks_for(chosen, deep)), [claim.id for claim in chosen]
    here, anywhere = (
        [
            Shard(check.name, number, seed)
            for check in state.checks
            if check.local == local
            for number in range(check.shards)
        ]
        for local in (True, False)
    )
    try:
        with closing(Runner(workers, scheduler, checkpoint, tell).results(run_shard, anywhere)) as results:
            for done, (shard, outcome) in enumerate(chain(zip(here, map(run_shard, here)), results), 1):
                (outcomes := state.outcomes[shard.check])[shard.number] = Outcome.from_json(outcome)
                for claim in (
                    list(filter(state.is_finished, waiting))
                    if len(outcomes) == all_checks()[shard.check].shards
                    else ()
                ):
                    waiting.remove(claim)
                    finished(state.result(claim))
                if progress is not None:
                    progress(done, len(here) + len(anywhere))
    except (KeyboardInterrupt, WorkersLost) as stop:
        state.stopped = str(stop) or "interrupted"
        tell(state.stopped)
    return Results((state.result(claim.id) for claim in chosen), named=bool(claims))


def estimate(claims: Iterable[str] | None, *, deep: bool, workers: int | None) -> dict[str, Any]:
    """The size of a job, and its time as scaled up from one shard of each long check and of a few short ones."""
    checks = checks_for(chosen_claims(claims), deep)
    short = [(check, number) for check in checks if not check.deep for number in range(check.shards)]

    def seconds(check: Check, number: int) -> float:
        start = process_time()
        check.run(number, 0)
        return process_time() - start

    if any(check.deep for check in checks):
        all_checks()["compiled-agrees"].run(0, 0)  # compiles, which happens only once
    sample = short[:: max(len(short) // 10, 1)]
    total = sum(check.shards * seconds(check, check.shards // 2) for check in checks if check.deep)
    total += len(short) * sum(seconds(*shard) for shard in sample) / max(len(sample), 1)
    return {
        "cases": sum(check.cases or 0 for check in checks), "shards": sum(check.shards for check in checks),
        "workers": pool_size(workers), "seconds": round(total / pool_size(workers)),
    }  # fmt: skip
