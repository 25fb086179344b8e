"""`hunt`: from a claim and what is to be changed about it, to a verdict."""

import pickle
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.runner import Runner
from tcdcheck.oracle.judging.defaults import is_given, unless_given
from tcdcheck.oracle.subjects.black_box import BlackBox, Rule
from tcdcheck.oracle.subjects.loading import is_python_name, sources_of
from tcdcheck.reference.inputs import Direction, InputError
from tcdcheck.storage.files import PathLike
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture
from tcdcheck.theorem_checks.hunting.question import ENGINES, Question
from tcdcheck.theorem_checks.hunting.reference_selector import Reference
from tcdcheck.theorem_checks.hunting.rule_selector import OVERTIME, AnyRule
from tcdcheck.theorem_checks.hunting.search import Progress, Search, pursue
from tcdcheck.theorem_checks.hunting.verdicts import verdict_of

_SEED, _WORKERS, _KIND = unless_given(0), unless_given(1), unless_given("float64")
_YES, _NO = unless_given(True), unless_given(False)


def hunt(
    claim: str | Conjecture,
    *,
    budget: float = 30.0,
    engines: Iterable[str] = ENGINES,
    seed: int = _SEED,
    workers: int | None = _WORKERS,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int, str], object] | None = None,
    survival: Rule | None = None,
    maximise: Direction = _YES,
    deterministic: bool = _NO,
    kind: str = _KIND,
    timeout: float = 5.0,
    **options: Any,
) -> Verdict:
    """Searches for the smallest counterexample to a claim.

    Args:
        claim: The id of a claim, or a `conjecture`.
        budget: The seconds for everything. Shrinking a late find may take three more.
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
    options |= {"engines": None if engines is ENGINES else engines, "seed": seed, "scheduler": scheduler}
    options |= {"checkpoint": checkpoint, "survival": survival, "maximise": maximise, "deterministic": deterministic}
    options |= {"kind": kind, "timeout": None if timeout == Question.timeout else timeout}
    given = {key: value for key, value in options.items() if value is not None and is_given(value)}
    end = time.time() + budget
    question = Question.of(claim, given | {"budget": budget} | ({"workers": workers} if is_given(workers) else {}))
    if question.survival is None:
        return _hunted(Search(Reference(question)), *_where_to_run(question), end, progress)
    with BlackBox(question.survival, question.maximise, question.kind, question.timeout) as box:
        box.until = end + OVERTIME
        return _hunted(Search(AnyRule(question, box)), Runner(1), None, end, progress)


def _where_to_run(question: Question) -> tuple[Runner, object]:
    """And what a checkpoint must know of the question."""
    runner = Runner(question.workers, question.scheduler, question.checkpoint)
    try:
        pickle.dumps(question)
    except (pickle.PicklingError, AttributeError, TypeError):
        runner = replace(runner, workers=1, scheduler=None)
    named = [text for text in (question.claim, question.distance, question.problem) if text is not None]
    if question.checkpoint is not None and not all(isinstance(text, str) for text in named):
        raise InputError("with a checkpoint, name functions as FILE.py:NAME, so that a change in them is noticed")
    files = [sources_of(text) for text in named if isinstance(text, str) and is_python_name(text)]
    return runner, (question, files)


def _hunted(search: Search, runner: Runner, settings: object, end: float, progress: Progress | None) -> Verdict:
    tell, here = progress or (lambda cases, note: None), replace(runner, workers=1, scheduler=None)
    phases = [(search.opening(), here)] * (search.question.survival is None) + [(search.tasks(), runner)]
    interrupted = any(pursue([search], tasks, where, settings, lambda: end, tell) for tasks, where in phases)
    return verdict_of(search, interrupted, min(search.question.budget / 3, 20, max(end + OVERTIME - time.time(), 0)))
