"""`hunt`: from a claim and what is to be changed about it, to a search."""

import pickle
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

from tcdcheck.explore.ties import remembering
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.runner import Runner
from tcdcheck.oracle.subjects.black_box import BlackBox, Rule
from tcdcheck.oracle.subjects.loading import is_python_name, load, load_function, source_of
from tcdcheck.reference.inputs import Direction, InputError, Number, as_integer, require_one_of
from tcdcheck.reference.problems import BENCHMARKS, Problem, problem
from tcdcheck.storage.files import PathLike
from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.hunting.campaign import ENGINES, Campaign
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture
from tcdcheck.theorem_checks.hunting.question import Level, Question, for_any_rule, size_by
from tcdcheck.theorem_checks.hunting.rule_hunt import RuleHunt
from tcdcheck.theorem_checks.hunting.variant_distances import crowding_for

# Hypotheses about the algorithm rather than the step. Every claim about NSGA-II-T has them.
OF_THE_ALGORITHM = {"truthful": "the distance is tCD", "correlated": "copies are sorted alike in all objectives"}
MAX_VALUES = 5000  # of a problem whose length the hunt chooses


def droppable(invariant: Invariant) -> dict[str, str]:
    return OF_THE_ALGORITHM | {h.name: h.text for h in invariant.hypotheses if h.droppable}


def resolve(claim: str | Conjecture) -> tuple[Invariant, Mapping[str, Any]]:
    """The claim's invariant, and the options of `hunt` that it brings along."""
    found = load(claim) if isinstance(claim, str) and is_python_name(claim) else claim
    if isinstance(found, Conjecture):
        return found.invariant, found.options
    if found is not claim:
        raise InputError(f"{claim} is not a conjecture; decorate it with @tcdcheck.conjecture()")
    require_one_of(claim, "the claim to hunt", [c.id for c in CLAIMS.values() if c.huntable])
    known = CLAIMS[str(claim)]
    assert known.invariant is not None
    return known.invariant, known.hunt


@dataclass(frozen=True)
class Request:
    """The options of `hunt` that say what to search for, as plain data."""

    claim: str | Conjecture
    drop: tuple[str, ...] = ()
    constants: tuple[tuple[str, Number], ...] = ()
    distance: str | Callable[..., Any] | None = None
    sequential: bool | None = None
    problem: str | Callable[..., Any] | None = None
    n: int | None = None
    m: int | None = None
    k: int | None = None
    size: str | int | None = None
    max_n: int | None = None
    max_rows: int | None = None
    max_value: int | None = None
    of_a_rule: bool = False  # whether a black box selects

    def __call__(self) -> tuple[Question, list[Level]]:
        return _asked(self)

    def question(self) -> Question:
        base, _ = resolve(self.claim)
        for name in self.drop:
            require_one_of(name, f"a hypothesis of {base.id} to drop", droppable(base))
        crowding = crowding_for(self.distance or ("classic" if "truthful" in self.drop else "truthful"))
        drop = {*self.drop, *["truthful"] * (crowding.name != "truthful")}
        invariant = base.variant(
            drop=[h.name for h in base.hypotheses if h.name in drop], constants=dict(self.constants)
        )
        if self.of_a_rule:
            if self.distance or self.sequential is not None or {*self.drop} & {*OF_THE_ALGORITHM, "sequential"}:
                raise InputError(
                    "a survival rule selects in its own way, so it takes no distance and no kind of removal"
                )
            invariant = for_any_rule(invariant)
        needs = {h.name for h in invariant.hypotheses} - drop
        selections: tuple[bool, ...] = (False, True) if self.sequential is None else (self.sequential,)
        if needs & {"sequential", "updates-known"}:
            selections = selections[-1:]
        elif base.id == "lemma-1" and self.sequential is None:
            selections = ()
        problems = self._problems(self.problem or ("omm" if "omm" in needs else None))
        if self.size is not None:
            size_by(str(self.size), 1, 1)
        m = self.m or (2 if "two-objectives" in needs else None)
        bounded = self.n or self.max_n if problems else self.max_rows and self.max_value and m
        return Question(
            invariant,
            remembering(crowding),
            correlated="correlated" not in drop and crowding.name != "classic",
            selections=selections,
            problems=problems,
            size=None if self.size is None else str(self.size),
            objectives=range(m or 1 + self.of_a_rule, (m or 4) + 1),
            max_rows=self.max_rows or (2 * self.size if isinstance(self.size, int) else 24),
            max_value=self.max_value or 12,
            finite=bool(bounded),
            built_in=isinstance(self.claim, str) and self.claim in CLAIMS,
            dropped=tuple(dict.fromkeys(self.drop)),
        )

    def _problems(self, name: str | Callable[..., Any] | None) -> tuple[Problem, ...]:
        if self.n and self.max_n:
            raise InputError("give n or max_n, not both")
        if name is None:
            if self.n or self.max_n or self.k:
                raise InputError("n, max_n and k need a problem")
            return ()
        if isinstance(name, str) and not is_python_name(name):
            require_one_of(name, "the problem", BENCHMARKS)
        source = load_function(name) if isinstance(name, str) and is_python_name(name) else name
        if self.n or callable(source):
            return (problem(source, n=as_integer(self.n, "n", 1, 1000), m=self.m, k=self.k),)
        found, refusal = [], None
        for n in range(1, (self.max_n or 16) + 1):
            try:
                candidate = problem(source, n=n, m=self.m, k=self.k)
            except InputError as error:
                refusal = error
                continue
            if not self.max_n and len(candidate.values) > MAX_VALUES:
                break
            found.append(candidate)
        if not found:
            raise refusal or InputError("the problem has too many values; give n")
        return tuple(found)


@lru_cache(maxsize=4)
def _asked(request: Request) -> tuple[Question, list[Level]]:
    question = request.question()
    if not (levels := question.levels()):
        raise InputError("the size is below 1 for every problem in question")
    return question, levels


def hunt(
    claim: str | Conjecture,
    *,
    budget: float = 30.0,
    engines: Iterable[str] = ENGINES,
    seed: int = 0,
    workers: int | None = 1,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int, str], object] | None = None,
    survival: Rule | None = None,
    maximise: Direction = True,
    deterministic: bool = False,
    kind: str = "float64",
    timeout: float = 5.0,
    **options: Any,
) -> Verdict:
    """Searches for the smallest counterexample to a claim.

    Args:
        claim: The id of a claim, or a `conjecture`.
        budget: The seconds to search.
        engines: Some of "enumeration", "hypothesis" and "local".
        seed: The seed of the search.
        workers: The number of processes, or None for all cores. A survival rule is always asked from one.
        scheduler: The address of a Dask scheduler.
        checkpoint: A file in which finished work is saved, and from which it is resumed.
        progress: Is called with the cases so far, and with what is being tried.
        survival: A rule to hunt against in place of NSGA-II: a function `f(points, size)`, or a `Program`.
        maximise: Whether that rule takes larger values to be better.
        deterministic: Declares that the rule's answer depends on nothing but its input, which a pass needs.
        kind: The type of the points that the rule gets, as for `check`.
        timeout: The seconds that one call of the rule may take.
        **options: What to change, and where to search: `drop`, `constants`, `distance`, `sequential`, `problem`, `n`,
            `m`, `k`, `size`, `max_n`, `max_rows` and `max_value`. They mean what the flags of `tcdcheck hunt` mean.

    Returns:
        `fail` with a witness, `pass` if the options bound a space and all of it was enumerated, or else `unknown`.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.hunt("lemma-1", drop="truthful").witness.step.combined
        ((0,), (0,))
    """
    allowed = (engines,) if isinstance(engines, str) else tuple(engines)
    for engine in allowed:
        require_one_of(engine, "an engine", ENGINES)
    if not budget > 0:
        raise InputError(f"the budget must be above 0 seconds, not {budget}")
    request = _request(claim, {key: value for key, value in options.items() if value not in (None, (), [], {})})
    seed, progress = as_integer(seed, "seed", 0), progress or (lambda cases, note: None)
    _asked.cache_clear()
    if survival is not None:
        if scheduler or checkpoint:
            raise InputError("a hunt against a survival rule takes no scheduler and no checkpoint")
        with BlackBox(survival, maximise, kind, timeout) as box:
            request = replace(
                request, of_a_rule=True, m=request.m or (None if isinstance(box.maximise, bool) else len(box.maximise))
            )
            against = RuleHunt(box, *request(), deterministic, seed)
            verdict = against.verdict(against.search(budget, allowed, progress), min(budget / 3, 20))
        return replace(verdict, details={**verdict.details, "question": against.question})
    if deterministic or maximise is not True:
        raise InputError("the direction and `deterministic` describe a survival rule, but none is given")
    runner = Runner(workers, scheduler, checkpoint)
    try:
        pickle.dumps(request)
    except (pickle.PicklingError, AttributeError, TypeError):
        runner = replace(runner, workers=1, scheduler=None)
    named = [text for text in (request.claim, request.distance, request.problem) if text is not None]
    if checkpoint is not None and not all(isinstance(text, str) for text in named):
        raise InputError("with a checkpoint, name functions as FILE.py:NAME, so that a change in them is noticed")
    campaign = Campaign(request, allowed, seed)
    files = [source_of(text) for text in named if isinstance(text, str) and is_python_name(text)]
    interrupted = campaign.run(budget, runner, (request, files), progress)
    verdict = campaign.verdict(interrupted, shrink_seconds=min(budget / 3, 20))
    return replace(verdict, details={**verdict.details, "question": campaign.question})


def _request(claim: str | Conjecture, given: dict[str, Any]) -> Request:
    _, own = resolve(claim)
    options = {**own, **given}
    for name in options:
        require_one_of(name, "an option of hunt", [field.name for field in fields(Request)][1:-1])
    for name, most in (("n", 1000), ("m", 100), ("k", 1000), ("max_n", 1000), ("max_rows", 200), ("max_value", 200)):
        if name in options:
            as_integer(options[name], name, 1, most)
    drops = [[side] if isinstance(side := part.get("drop", ()), str) else side for part in (own, given)]
    options["drop"] = tuple(name for side in drops for name in side)
    options["constants"] = tuple(dict(options.get("constants", ())).items())
    if isinstance(size := options.get("size"), str) and size.isascii() and size.isdigit():
        options["size"] = as_integer(int(size[:9]), "size", 1, 1000)
    return Request(claim, **options)
