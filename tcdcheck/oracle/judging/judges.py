"""The judges: is this answer legal?"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.decision import confirmed, decide
from tcdcheck.oracle.judging.diagnosis import Diagnosis, cautions, changes
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS, SURVIVAL, TOURNAMENT, Role, as_pairs
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import BUDGET, Clock
from tcdcheck.oracle.search.guesses import Claimed
from tcdcheck.reference.constraints import as_violations
from tcdcheck.reference.inputs import Direction, InputError, Points, as_integer, as_list, as_rows, as_vectors
from tcdcheck.reference.orders import Orders, as_orders, restricted

HINT_WORK = 4000  # see `Diagnosis`


def judge_distances(
    points: Points,
    values: Iterable[Any],
    *,
    distance: str = "truthful",
    maximise: Direction = True,
    conventions: Iterable[str] = (),
    tolerance: str | float = "float64",
    orders: Iterable[Iterable[int]] | None = None,
    budget: float = BUDGET,
) -> Verdict:
    """Decides whether one family of admissible tie orders gives every row its distance.

    Args:
        points: The objective vectors, one row for each individual.
        values: The distance that was computed for each row.
        distance: "truthful" or "classic".
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        orders: Your own sorted lists, from best to worst. They are tried first, which spares a search.
        budget: The seconds of search after which the verdict is `unknown`.

    Returns:
        A `Verdict`, which is true only if the answer is legal.

    Examples:
        >>> import tcdcheck
        >>> from math import inf
        >>> tcdcheck.judge_distances([(0, 2), (1, 1), (1, 1), (2, 0)], [inf, 0, 2, inf]).status
        'pass'
    """
    rules, case = Rules.of(distance, False, maximise, conventions, tolerance), _case(points)
    return _with_hint(DISTANCE, case, values, rules, budget, Claimed(_checked(case, rules, orders)))


def judge_ranks(
    points: Points,
    ranks: Iterable[Any],
    *,
    maximise: Direction = True,
    conventions: Iterable[str] = (),
    budget: float = BUDGET,
    violations: Iterable[Any] | None = None,
) -> Verdict:
    """Decides whether each row was given the number of its front.

    Args:
        points: The objective vectors, one row for each individual.
        ranks: The rank that was computed for each row, from 0.
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        budget: The seconds of search after which the verdict is `unknown`.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Returns:
        A `Verdict`, which is true only if the answer is legal.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.judge_ranks([(0, 0), (1, 1)], [0, 1]).status
        'fail'
    """
    rules = Rules.of(maximise=maximise, conventions=conventions)
    return _with_hint(RANKS, _case(points, violations), ranks, rules, budget)


def judge_survivors(
    points: Points,
    survivors: Iterable[Any],
    *,
    size: int | None = None,
    distance: str = "truthful",
    sequential: bool = False,
    maximise: Direction = True,
    conventions: Iterable[str] = (),
    tolerance: str | float = "float64",
    orders: Iterable[Iterable[int]] | None = None,
    removals: Iterable[int] | None = None,
    budget: float = BUDGET,
    violations: Iterable[Any] | None = None,
) -> Verdict:
    """Decides whether some admissible tie orders and removals leave exactly these rows.

    Args:
        points: The objective vectors, one row for each individual.
        survivors: The surviving rows, or a mask.
        size: How many should survive. By default, as many as do.
        distance: "truthful" or "classic".
        sequential: Whether the distances are updated after each removal.
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        orders: Your own sorted lists, from best to worst. They are tried first, which spares a search. They may list
            all rows, or just the critical front.
        removals: The rows in the order in which you removed them. That order is tried first.
        budget: The seconds of search after which the verdict is `unknown`.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Returns:
        A `Verdict`, which is true only if the answer is legal.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.judge_survivors([(0, 2), (1, 1), (1, 1), (2, 0)], [0, 2, 3]).status
        'pass'
    """
    rules, case = Rules.of(distance, sequential, maximise, conventions, tolerance), _case(points, violations)
    case = case.with_size(None if size is None else as_integer(size, "size", 1, len(case.points)))
    gone = () if removals is None else as_rows(removals, "removals", len(case.points))
    return _with_hint(SURVIVAL, case, survivors, rules, budget, Claimed(_checked(case, rules, orders), gone))


def judge_winners(
    points: Points,
    pairs: Iterable[Iterable[int]],
    winners: Iterable[Any],
    *,
    distance: str = "truthful",
    maximise: Direction = True,
    conventions: Iterable[str] = (),
    tolerance: str | float = "float64",
    budget: float = BUDGET,
    violations: Iterable[Any] | None = None,
) -> Verdict:
    """Decides whether one family of admissible tie orders lets each winner win its tournament.

    The lower rank wins, then the larger distance within the front, and then either row.

    Args:
        points: The objective vectors, one row for each individual.
        pairs: The two rows of each tournament.
        winners: The row that won each.
        distance: "truthful" or "classic".
        maximise: Whether larger values are better: one bool, or one for each objective.
        conventions: The names of deliberate departures from the definition.
        tolerance: "float64", "float32", "exact", or a relative error.
        budget: The seconds of search after which the verdict is `unknown`.
        violations: For each row, 0 if it is feasible, and else its total violation of constraints.

    Returns:
        A `Verdict`, which is true only if the answer is legal.

    Examples:
        >>> import tcdcheck
        >>> tcdcheck.judge_winners([(0, 0), (1, 1)], [(0, 1)], [1]).status
        'pass'
    """
    rules, case = Rules.of(distance, False, maximise, conventions, tolerance), _case(points, violations)
    return _with_hint(TOURNAMENT, replace(case, pairs=as_pairs(pairs, len(case.points))), winners, rules, budget)


def _case(points: Points, violations: Iterable[Any] | None = None) -> Case:
    vectors = as_vectors(points, infinite=True)
    return Case(vectors, violations=as_violations(violations, len(vectors)))


def _checked(case: Case, rules: Rules, orders: Iterable[Iterable[int]] | None) -> Orders | None:
    if orders is None:
        return None
    vectors = case.vectors(rules.maximise)
    lists = tuple(as_rows(order, f"order {i}", len(vectors)) for i, order in enumerate(as_list(orders, "orders")))
    rows = sorted({row for order in lists for row in order}) or [0]
    as_orders([vectors[row] for row in rows], restricted(lists, rows))
    return lists


def judge(
    role: Role, case: Case, answer: Any, rules: Rules, budget: float | Clock = BUDGET, claimed: Claimed | None = None
) -> Verdict:
    """Any answer, however malformed. A failure carries a `WrongAnswer` as its witness."""
    case.vectors(rules.maximise)  # a fault of the caller's is no fault of the answer
    try:
        formed = role.formed(case, answer)
    except InputError as error:
        shown = " ".join(repr(answer.tolist() if hasattr(answer, "tolist") else answer).split())
        return WrongAnswer(role.name, case, rules, "malformed", str(error), shown[:2000]).verdict()
    may_be_a_mask = role.selects and case.size is None and len(formed) == len(case.points) == 2
    case = case.with_size(len(formed)) if role.selects and case.size is None else case
    verdict = confirmed(decide(role, case, formed, rules, budget, claimed), role, case, formed, rules)
    if verdict.status == "fail":
        return replace(verdict, witness=WrongAnswer(role.name, case, rules, "wrong", verdict.reason, formed))
    note = " (read as a list of both rows; with a size of 1 it is a mask)"
    return replace(verdict, reason=verdict.reason + note) if may_be_a_mask else verdict


def as_budget(budget: float) -> float:
    if not isinstance(budget, int | float) or not budget >= 0:
        raise InputError(f"budget must be a number of seconds, not {budget!r:.40}")
    return budget


def hint(role: Role, failures: list[WrongAnswer], left: Callable[[], float]) -> tuple[str, Rules] | None:
    """Other rules under which all these wrong answers are legal, and a sentence that says so."""
    rules = failures[0].rules
    if (other := Diagnosis(role, [(w.case, w.answer) for w in failures], rules, HINT_WORK, left).nearest()) is None:
        return None
    sentence = f"It would pass with {' and '.join(changes(rules, other))}"
    return ". ".join([sentence, *cautions(other.conventions[len(rules.conventions) :])]), other


def _with_hint(
    role: Role, case: Case, answer: Any, rules: Rules, budget: float, claimed: Claimed | None = None
) -> Verdict:
    verdict = judge(role, case, answer, rules, clock := Clock(as_budget(budget)), claimed)
    if verdict.details.get("fault") != "wrong" or (found := hint(role, [verdict.witness], clock.left)) is None:
        return verdict
    details = {**verdict.details, "fits": found[1].keywords()}
    return replace(verdict, reason=f"{verdict.reason}. {found[0]}", details=details)
