"""Judges one recorded step: each thing that it records must be legal, and they must fit together."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice

from tcdcheck.invariants.removals import removals
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.decision import BASES, decide
from tcdcheck.oracle.judging.judges import judge
from tcdcheck.oracle.judging.roles import DISTANCE, RANKS, SURVIVAL
from tcdcheck.oracle.legality.checker import Rejected, check_distances, check_removals
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import GRACE, Clock
from tcdcheck.oracle.search.guesses import Claimed
from tcdcheck.reference.inputs import Number, Vector
from tcdcheck.reference.orders import Orders, restricted
from tcdcheck.reference.selection import critical_front
from tcdcheck.reference.step import Step
from tcdcheck.storage.notation import show_decimal


def judge_step(step: Step, size: int | None, rules: Rules, budget: float) -> Verdict:
    """A pass has the details of the verdict on the survivors. All parts share the budget."""
    points = Case(step.combined).vectors(rules.maximise)  # turned back, so that a witness has them as recorded
    critical, case, clock = step.critical or (), Case(points, size, step.violations), Clock(budget)
    orders = step.orders and tuple(tuple(critical[j] for j in order) for order in step.orders)
    verdicts = [judge(SURVIVAL, case, step.survivors, rules, clock, claimed := Claimed(orders, step.removals or ()))]
    if step.fronts is not None:
        rank = {row: r for r, front in enumerate(step.fronts) for row in front}
        ranks = [rank[row] for row in sorted(rank)]
        verdicts.append(judge(RANKS, case.with_size(None), ranks, Rules(maximise=rules.maximise)))
    if step.distances is not None:
        verdict = _judge_distances(
            _front_of(points, critical, rules), list(step.distances), step.orders, True, rules, clock
        )
        verdicts.append(replace(verdict, reason=f"among the critical rows, {verdict.reason}"))

    if all(verdicts) and step.critical is not None:
        earlier, true = critical_front(fronts := case.fronts(rules.maximise), step.size)
        if set(critical) != set(true):
            # Where whole fronts fill the population, some programs call the next one critical, and remove all of it.
            filled = len(earlier) + len(true) == step.size
            if not filled or set(critical) != set(critical_front(fronts, step.size + 1)[1]):
                return Verdict("fail", "the rows recorded as critical are not the critical front")
        elif verdicts[0].explanation is None:  # infinite values leave the distances open
            return verdicts[0]
        elif slip := _against_distances(step, rules) or _against_orders(step, case, orders, rules):
            return Verdict("fail", slip)
        elif step.sequential and step.removals and verdicts[0].explanation.removals != step.removals:
            verdicts.append(_in_that_order(step, case, rules, clock, claimed))
        if all(verdicts):
            verdicts += _against_updates(step, points, orders, rules, clock)[:1]
    return min(verdicts, key=lambda verdict: ("fail", "unknown", "pass").index(verdict.status))


def cuts_a_front(verdict: Verdict) -> bool:
    """Whether the distance had a say in a step that passed."""
    return bool(verdict and verdict.explanation and verdict.explanation.removals)


def tolerance_of_claims(rules: Rules) -> float:
    """For the invariants, which add up several distances."""
    return min(10 * float(rules.errors.relative), 0.009)


def foreign_claims(rules: Rules) -> tuple[str, ...]:
    """Off OneMinMax, some conventions give a distance of which the general Lemma 11 says nothing."""
    return ("lemma-11-general",) * (rules.definition.ranges != "front" or rules.definition.boundary_is_infinite)


def _front_of(points: tuple[Vector, ...], rows: Iterable[int], rules: Rules) -> Case:
    population = points if rules.definition.ranges == "population" else None
    return Case(tuple(points[row] for row in rows), population=population)


def _rejection(check: Callable[[Rules], object], rules: Rules) -> str:
    """Empty if the checker accepts what was recorded, under some reading of the rules."""
    for reading in rules.readings():
        try:
            check(reading)
            return ""
        except Rejected as rejection:
            reason = rejection.reason
    return reason


def _judge_distances(
    front: Case, values: list[Number], orders: Orders | None, are_binding: bool, rules: Rules, clock: Clock
) -> Verdict:
    verdict = judge(DISTANCE, front, values, rules, clock, Claimed(orders))
    is_other = verdict and are_binding and verdict.explanation and orders not in (None, verdict.explanation.orders)
    if is_other and (why := _rejection(lambda r: check_distances(front, r, values, Explanation(orders or ())), rules)):
        return Verdict("fail", f"the recorded orders do not give the recorded distances: {why}")
    return verdict


def _in_that_order(step: Step, case: Case, rules: Rules, clock: Clock, claimed: Claimed) -> Verdict:
    """The certificate must remove the same vectors in the recorded order."""
    verdict = decide(SURVIVAL, case, list(step.survivors), rules, clock, claimed._replace(binding=True))
    if verdict and [step.combined[r] for r in verdict.explanation.removals] != [
        step.combined[r] for r in claimed.removals
    ]:
        verdict = Verdict("unknown", "only other orders of removal were found")
    basis = BASES[False] * (verdict.status == "fail")
    return replace(verdict, reason=f"in the recorded order of removals, {verdict.reason}{basis}")


def _against_updates(
    step: Step, points: tuple[Vector, ...], orders: Orders | None, rules: Rules, clock: Clock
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
        front, kept = _front_of(points, now, rules), orders and restricted(orders, now)
        verdict = _judge_distances(front, list(now.values()), kept, step.orders_kept, rules, clock)
        if verdict and clock.elapsed > clock.seconds + GRACE:
            verdict = Verdict("unknown", "the budget ran out")
        if not verdict:
            return [replace(verdict, reason=f"among the rows left after removal {removal.number}, {verdict.reason}")]
    return []


def _against_distances(step: Step, rules: Rules) -> str:
    """Whether a row was removed although, by the recorded distances, another had less."""
    if step.distances is not None and not step.sequential:
        distance, kept = dict(zip(step.critical or (), step.distances)), set(step.survivors)
        least = min(d for row, d in distance.items() if row in kept)
        pairs = [(row, d, least) for row, d in distance.items() if row not in kept]
    else:
        known = islice(removals(step), None if step.updates is not None else 1)
        pairs = [(removal.row, removal.distance, min(removal.others.values())) for removal in known]
    for row, own, least in pairs:
        meant = rules.meant((own, least), m := len(step.combined[0]), m)
        if meant[0] > rules.errors.reach(meant[1]):
            return f"row {row} is removed at a recorded {show_decimal(own)}, while another has {show_decimal(least)}"
    return ""


def _against_orders(step: Step, case: Case, orders: Orders | None, rules: Rules) -> str:
    """Whether the recorded orders lead to other removals. If ties are sorted anew, they speak only of the first."""
    critical = step.critical or ()
    gone = step.removals or () if step.sequential else tuple(set(critical) - set(step.survivors))
    recorded = Explanation(orders or (), gone if step.orders_kept or not step.sequential else gone[:1])
    why = orders and _rejection(lambda reading: check_removals(case, reading, critical, recorded), rules)
    return f"the recorded orders do not lead to the recorded removals: {why}" if why else ""
