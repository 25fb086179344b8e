"""Judges one recorded step: each thing that it records must be legal, and they must fit together."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from time import monotonic

from tcdcheck.invariants.removals import removals
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.decision import Certificate, decide
from tcdcheck.oracle.judging.explanation import Explanation, Reference
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.legality.ranks import fronts_from
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import GRACE
from tcdcheck.reference.inputs import Vector, is_finite
from tcdcheck.reference.orders import Orders, correlated, restricted
from tcdcheck.reference.selection import critical_front
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_decimal


def judge_step(step: Step, size: int | None, rules: Rules, budget: float) -> Verdict:
    """A pass has the details of the verdict on the survivors. All parts share the budget."""
    points = Case(step.combined).vectors(rules.maximise)  # turned back, so that a witness has them as recorded
    critical, case, end = step.critical or (), Case(points, size, step.violations), monotonic() + budget
    orders = step.orders and tuple(tuple(critical[j] for j in order) for order in step.orders)
    claimed = Certificate(orders, step.removals)

    def left() -> float:
        return max(end - monotonic(), 0)

    verdicts = [judge("survival", case, step.survivors, rules, budget, claimed)]
    if step.fronts is not None:
        rank = {row: r for r, front in enumerate(step.fronts) for row in front}
        ranks = [rank[row] for row in sorted(rank)]
        verdicts.append(judge("ranks", case.with_size(None), ranks, Rules(maximise=rules.maximise), left()))
    if step.distances is not None:
        front = _front_of(points, critical, rules)
        verdict = judge("distance", front, step.distances, rules, left(), Certificate(step.orders))
        verdicts.append(replace(verdict, reason=f"among the critical rows, {verdict.reason}"))

    if all(verdicts) and step.critical is not None:
        fronts = fronts_from(case.ranks(rules.maximise))
        readings = [rules] if case.finite else rules.readings()
        earlier, true = critical_front(fronts, step.size)
        if set(critical) != set(true):
            # Where whole fronts fill the population, some programs call the next one critical, and remove all of it.
            filled = len(earlier) + len(true) == step.size
            if not filled or set(critical) != set(critical_front(fronts, step.size + 1)[1]):
                return Verdict("fail", "the rows recorded as critical are not the critical front")
        elif verdicts[0].explanation is None:  # infinite values leave the distances open
            return verdicts[0]
        elif slip := _against_distances(step, rules) or min(_against_orders(step, orders, r) for r in readings):
            return Verdict("fail", slip)
        elif step.sequential and step.removals and not _in_that_order(step, verdicts[0]):
            verdict = decide("survival", case, list(step.survivors), rules, left(), replace(claimed, binding=True))
            verdicts.append(replace(verdict, reason=f"in the recorded order of removals, {verdict.reason}"))
        if all(verdicts):
            verdicts += _against_updates(step, points, orders, rules, end)[:1]
    return min(verdicts, key=lambda verdict: ("fail", "unknown", "pass").index(verdict.status))


def _front_of(points: tuple[Vector, ...], rows: Iterable[int], rules: Rules) -> Case:
    population = points if rules.definition.ranges == "population" else None
    return Case(tuple(points[row] for row in rows), population=population)


def cuts_a_front(verdict: Verdict) -> bool:
    """Whether the distance had a say in a step that passed."""
    return bool(verdict and verdict.explanation and verdict.explanation.removals)


def _against_updates(
    step: Step, points: tuple[Vector, ...], orders: Orders | None, rules: Rules, end: float
) -> list[Verdict]:
    """The verdict on the first distances, recorded after a removal, that are not legal for the rows left."""
    if step.updates is None or rules.definition.frozen:
        return []
    if not step.sequential:
        return [Verdict("fail", "a one-shot selection has no updates")] * any(step.updates)
    plain = rules.distance == "truthful" and not rules.conventions
    for removal in removals(step):
        if not removal.others or (plain and not removal.distance and not removal.update):  # see `zero_removal.py`
            continue
        now = removal.others | dict(removal.update)
        kept = Certificate(orders and restricted(orders, now))
        left = end - monotonic()
        verdict = judge("distance", _front_of(points, now, rules), list(now.values()), rules, left, kept)
        if verdict and kept.orders and step.orders_kept and is_finite(step.values):
            reference = Reference([step.combined[row] for row in now], rules, population=step.combined)
            if reference.gives_distances(list(now.values()), Explanation(kept.orders)) is False:
                verdict = Verdict("fail", "the recorded orders do not give the recorded distances")
        if verdict and left < -GRACE:
            verdict = Verdict("unknown", "the budget ran out")
        if not verdict:
            return [replace(verdict, reason=f"among the rows left after removal {removal.number}, {verdict.reason}")]
    return []


def _in_that_order(step: Step, verdict: Verdict) -> bool:
    """Whether the explanation that the judge found removes the same vectors in the recorded order."""
    found, recorded = (
        [step.combined[row] for row in rows or ()] for rows in (verdict.explanation.removals, step.removals)
    )
    return found == recorded


def _against_distances(step: Step, rules: Rules) -> str:
    """Whether a row was removed although, by the recorded distances, another had less."""
    if step.distances is not None and not step.sequential:
        distance, kept = dict(zip(step.critical or (), step.distances)), set(step.survivors)
        least = min(d for row, d in distance.items() if row in kept)
        pairs = [(row, d, least) for row, d in distance.items() if row not in kept]
    else:
        known = islice(removals(step), None if step.updates is not None else 1)
        pairs = [(removal.row, removal.distance, min(removal.others.values())) for removal in known]
    m = len(step.combined[0])
    for row, own, least in pairs:
        if own > least and (not least or rules.meant(own, m)[0] > rules.meant(least, m)[1]):
            return f"row {row} is removed at a recorded {show_decimal(own)}, while another has {show_decimal(least)}"
    return ""


def _against_orders(step: Step, orders: Orders | None, rules: Rules) -> str:
    """Whether the reference, given the recorded orders, arrives at something else."""
    if orders is None or step.orders is None:
        return ""
    critical, reference = step.critical or (), Reference(step.combined, rules)
    if rules.distance == "truthful" and not correlated([step.combined[row] for row in critical], step.orders):
        return "the recorded orders are not correlated"
    if step.distances is not None:
        values = dict(zip(critical, step.distances))
        if (
            reference.gives_distances([values.get(row, 0) for row in range(len(step.combined))], Explanation(orders))
            is False
        ):
            return "the recorded orders do not give the recorded distances"
    gone = step.removals or ()
    if not step.sequential:
        gone = tuple(set(critical) - set(step.survivors))
    if (
        reference.gives_removals(Explanation(orders, gone if step.orders_kept or not step.sequential else gone[:1]))
        is False
    ):
        return "the recorded orders do not lead to the recorded removals"
    return ""
