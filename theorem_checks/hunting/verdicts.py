"""The verdict of a search, in a sentence or two. Its `details` have the rest."""

import time
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from random import Random
from typing import Any

from tcdcheck.explore.ties import TooManyOrders
from tcdcheck.invariants.removals import largest_removed
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.invariants.width import known_width
from tcdcheck.oracle.subjects.black_box import OutOfTime
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.notation import show
from tcdcheck.theorem_checks.hunting.engines import Find, some_values
from tcdcheck.theorem_checks.hunting.levels import Level
from tcdcheck.theorem_checks.hunting.question import ENGINES, Question
from tcdcheck.theorem_checks.hunting.search import Search

TIMING = 0.3  # seconds for which a space is tried, to tell how long all of it would take
_UNITS = {"years": 31_557_600, "days": 86_400, "hours": 3600, "minutes": 60}


def verdict_of(search: Search, interrupted: bool, shrinking: float) -> Verdict:
    question, finished = search.question, search.finished_levels()
    largest = [a for a in finished if not any(a != b and a.is_within(b) for b in finished)]
    cases = Counter[str]()
    for engine, count in search.cases.items():  # against a rule, the released results count both samplers as one
        cases["sampling" if question.survival is not None and engine in ENGINES[1:] else engine] += count
    details: dict[str, Any] = {
        "cases": dict(cases), "covered": list(map(str, largest)), "interrupted": interrupted,
        "tried": _tried(question), "question": question,
    }  # fmt: skip
    if box := getattr(search.selector, "box", None):
        details |= {"steps": box.answered, "unanswered": box.unanswered}
    if search.found:
        return _refuted(search, search.found[1], finished, details, 0 if interrupted else shrinking)
    details |= _closest(search)
    if not (why := _why_no_pass(search, finished, interrupted)):
        total = sum(level.populations for level in finished if level.top == largest[-1].top)
        how_many = "the" if question.size and not question.problems else f"all {total:,}"
        among = f"{how_many} populations of {_space_in_words(question)}"
        reason = " ".join([f"there is no counterexample among {among}.", *_assumed(search)])
        return Verdict("pass", reason, details=details)
    amount = f"{box.answered:,} steps" if box else f"{search.cases.total():,} populations"
    how = f"no counterexample in {amount}" if search.cases.total() or box else "no population was tried"
    why = f"{why[0].upper()}{why[1:]}" + "." * (why[-1] not in ".\n")
    return Verdict("unknown", f"{'it was interrupted, with ' * interrupted}{how}. {why}", details=details)


def _space_in_words(question: Question) -> str:
    levels, sizes = question.levels, {level.rows // 2 for level in question.levels}
    if not (problems := question.problems):
        has_size = bool(question.size and question.selections)
        return f"up to {max(levels).in_words}" + f" that allow N = {question.size}" * has_size
    if len(sizes) == 1 or question.size is not None:
        size = f"N = {max(sizes) if len(sizes) == 1 else question.size}"
    elif "width" in question.hypotheses:
        size = "N at the width or one more"
    else:
        size = f"N up to one more than the width, but at most {max(sizes)}"
    last = problems[-1]
    named = last.name + f" (m = {last.m}{f', k = {last.k}' * bool(last.k)})" * last.is_benchmark
    return f"{named} with n {'up to' if len(problems) > 1 else '='} {last.n} and {size}"


def _refuted(search: Search, find: Find, finished: list[Level], details: dict[str, Any], seconds: float) -> Verdict:
    question, level = search.question, find.level
    smaller = [other for other in search.levels if other != level and other.is_within(level)]
    minimal = find.engine == "enumeration" and question.survival is None and set(smaller) <= set(finished)
    is_singled_out = bool(question.n or question.size or question.m)  # then smaller spaces were left out
    minimal = minimal and (bool(smaller) or level.rows <= 2 or not is_singled_out)
    witness = search.selector.witness(find, seconds, minimal)
    if question.survival is None:
        if (replayed := witness.replay(question.invariant, question.crowding)).status != "fail":
            return Verdict("unknown", f"a violation was seen, but is {replayed.reason}", details=details)
        witness = replayed.witness
    steps = len(witness.earlier)
    after = f", after {steps} earlier step{'s' * (steps > 1)} of a run" * bool(steps)
    no = "With these options, no" if is_singled_out else "No"
    size = f"{no} smaller space than {level.in_words} has one." if minimal else "A smaller counterexample may exist."
    size = "It was interrupted. " * details["interrupted"] + size
    hint = f"\n{witness.context['hint']}" if "hint" in witness.context else ""
    return Verdict("fail", f"{witness.violation.message}{after}. {size}{hint}", witness, details | {"minimal": minimal})


def _why_no_pass(search: Search, finished: list[Level], interrupted: bool) -> str:
    question = search.question
    outside = {name for task, r in search.results.items() if task.engine == "enumeration" for name in r["outside"]}
    unvaried = next((name for name in question.drop if name not in outside), "")
    if doubts := search.selector.doubts():
        return "; ".join(doubts)
    if not search.selector.settles:
        return "a pass needs a rule that is declared deterministic, and a bounded space"
    if not question.finite:
        bounds = "--max-n" if question.problems else "--m, --max-rows and --max-value"
        return f"a pass needs a bounded space: give {bounds}"
    if "enumeration" not in question.engines:
        return "a pass needs the engine enumeration"
    if left := [level for level in search.levels if level not in finished]:
        return "a pass needs the whole space" if interrupted else _too_large(search, left, finished)
    idle = _idle_lengths(search)
    if not search.decisive or (question.problems and question.problems[-1].n in idle):
        where = f" with n = {', '.join(map(str, idle))}" * bool(search.decisive)
        last, needs_width = question.levels[-1], "width" in question.hypotheses
        is_narrow = needs_width and last.problem and last.rows // 2 < (known_width(last.problem) or 0)
        cause = ", since N is below the width; see --drop width" * bool(is_narrow)
        return f"no population{where} gave the claim anything to decide{cause}"
    return unvaried and f"every step there meets the dropped hypothesis `{unvaried}`, so dropping it was not tested"


def _idle_lengths(search: Search) -> list[int]:
    """The n at which no step could have broken the claim."""
    tested = {search.levels[task.level].problem for task, result in search.results.items() if result["decisive"]}
    return [one.n for one in search.question.problems if one not in tested]


def _too_large(search: Search, left: list[Level], finished: list[Level]) -> str:
    question, total = search.question, sum(search.selector.space(level).count for level in left)
    each, is_whole = _seconds_for_each(search, left[-1])
    seconds = min(total, 10**30) * each
    amount = f"{total:,}" if total < 10**15 else f"over 10^{len(show(total)) - 1}"
    text = f"a pass needs {amount} more populations, which would take {_duration(seconds, is_whole)} on one core"
    if all(map(search.can_enumerate, left)) and seconds < 86_400:
        return f"{text}; raise --budget" + "".join(f", or keep to {_flags(level)}" for level in finished[-1:])
    shorter = list[Level]()
    with suppress(InputError):
        shorter = replace(question, n=None, max_n=question.n - 1).levels if question.n and question.n > 1 else []

    end = time.time() + 5 * TIMING

    def would_finish(level: Level) -> bool:
        if time.time() > end or not search.can_enumerate(level):
            return False
        each, is_whole = _seconds_for_each(search, level)
        return is_whole and 2 * search.selector.space(level).count * each < question.budget

    fitting = next(reversed(finished or list(takewhile(would_finish, shorter))), None)
    advice = f"{_flags(fitting)} would finish" if fitting else "a smaller --size may do"
    return f"{text}. That is too many, but {advice}"


def _flags(level: Level) -> str:
    if level.problem:
        return f"--n {level.problem.n} --size {level.rows // 2}"
    return f"--max-rows {level.rows} --max-value {level.top}"


def _seconds_for_each(search: Search, level: Level) -> tuple[float, bool]:
    """By random populations, and whether all of those could be finished. If not, it takes longer."""
    rng, count, start, is_whole = Random(0), 0, time.time(), True
    try:
        while is_whole and time.time() < start + TIMING and count < 200:
            count += 1
            rows = tuple(sorted(rng.choices(some_values(level, rng, level.rows), k=level.rows)))
            is_whole = all(time.time() < start + 3 * TIMING for _ in search.selector.steps(level, rows))
    except (OutOfTime, TooManyOrders):
        is_whole = False
    return (time.time() - start) / max(count, 1), is_whole


def _duration(seconds: float, is_whole: bool) -> str:
    if seconds >= 1e16:
        return "billions of years"
    unit, length = next(((unit, length) for unit, length in _UNITS.items() if seconds >= 2 * length), ("seconds", 1))
    return f"{'about' if is_whole else 'well over'} {max(float(f'{seconds / length:.2g}'), 2):,.0f} {unit}"


def _assumed(search: Search) -> list[str]:
    """What a pass takes for granted, or leaves out."""
    question, idle = search.question, _idle_lengths(search)
    refused = sorted({*range(1, (question.max_n or 0) + 1)} - {one.n for one in question.problems})
    is_own, own_distance = refused and not question.problems[0].is_benchmark, question.crowding.name.startswith("own:")
    has_own_code = own_distance or not question.built_in or not all(one.is_benchmark for one in question.problems)
    assumed = {
        f"With n = {', '.join(map(str, idle))} the claim had nothing to decide.": idle,
        "The problem is maximised, so your rule got its negative.": question.problems and question.maximise is False,
        "The checkpoint notices a change only in the modules that your file imports from its folder as it loads.": (
            question.checkpoint and has_own_code
        ),
        "This takes the rule to be deterministic.": question.survival is not None,
        "This takes your distance to be deterministic, whatever the order of the rows.": own_distance,
        f"The problem refuses n = {', '.join(map(str, refused))}.": is_own,
    }
    return [text for text, holds in assumed.items() if holds]


def _tried(question: Question) -> str:
    if question.survival is not None:
        return "Enumeration tries each population in every order of its rows."
    ties = "every order of ties" + " that lists copies alike" * question.correlated
    sequential = "sequential removal, with the orders kept" + " or sorted anew" * question.sorts_anew
    selections = " and ".join(sequential if one else "one-shot removal" for one in question.selections)
    has_gaps = True in question.selections and question.sorts_anew and not question.built_in
    gaps = " With ties sorted anew, each set of remaining rows is reached, but not by every order of removals."
    return f"Enumeration tries {ties}{', for ' * bool(selections)}{selections}.{gaps * has_gaps}"


def _closest(search: Search) -> dict[str, Any]:
    near = (
        (r["margin"], -search.issued[task], task) for task, r in search.results.items() if r["run"] and not r["found"]
    )
    score, _, task = max(near, default=(0, 0, None))
    if not score or task is None:
        return {}
    find = search.find_of(task)
    removed = show(largest_removed(find.run[-1]))
    return {"closest": {"margin": score, "largest_removed": removed, "where": str(find.level), "step": find.run[-1]}}
