"""The whole search for distances and for survivors. Each gives a certificate, or raises `Rejected` with a refutation.

`suspects` are the rows at which the checker rejected the guesses.
"""

from collections import Counter
from collections.abc import Container, Sequence

from tcdcheck.oracle.legality.checker import Rejected, cut
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.copies import Classes
from tcdcheck.oracle.search.goals import Objection, cut_goal, distances_goal
from tcdcheck.oracle.search.guesses import Claimed
from tcdcheck.oracle.search.order_search import find_orders
from tcdcheck.oracle.search.removal_search import RemovalSearch
from tcdcheck.reference.inputs import Number
from tcdcheck.storage.notation import show_decimal


def for_distances(
    case: Case, rules: Rules, values: Sequence[Number], _: Claimed, clock: Clock, suspects: Container[int]
) -> Explanation:
    rows = sorted(range(len(values)), key=values.__getitem__, reverse=True)
    classes = Classes(case, rules, rows, clock, zeros=[row for row in rows if not values[row]])
    for group in classes.groups:
        if len(group) > 1 and values[group[1]]:
            a, b = sorted(group[:2])
            both = f"rows {a} and {b} are copies and have {show_decimal(values[a])} and {show_decimal(values[b])}"
            raise Rejected(f"{both}, but only one copy of a vector can have a positive distance", (a, b))
    given = {x: values[row] for x, row in enumerate(classes.leaders)}
    if isinstance(
        found := find_orders(distances_goal(classes.front, given, classes.standing_for(suspects))), Objection
    ):
        raise classes.refusal(found)
    return Explanation(classes.orders(found))


def for_survivors(
    case: Case, rules: Rules, survivors: Sequence[int], claimed: Claimed, clock: Clock, suspects: Container[int]
) -> Explanation:
    # Where copies are ignored, a surviving copy leads its group: that is never worse for the answer. The
    # removed rows that do not lead have distance 0, so they can go first.
    vectors, kept = case.vectors(rules.maximise), set(survivors)
    classes = Classes(case, rules, sorted(cut(case, rules, survivors)[0], key=lambda row: row not in kept), clock)
    front, leaders = classes.front, classes.leaders
    copies = [row for group in classes.groups for row in group[1:] if row not in kept]
    removed = [x for x, row in enumerate(leaders) if row not in kept]
    at_zero = front.hidden > len(copies)
    if not rules.sequential or not removed:
        if isinstance(
            found := find_orders(cut_goal(front, removed, at_zero, classes.standing_for(suspects))), Objection
        ):
            raise classes.refusal(found)
        return Explanation(classes.orders(found), (*copies, *(leaders[x] for x in removed)))

    early = Counter(vectors[row] for row in claimed.removals[: len(copies)])
    if claimed.binding and rules.distance == "truthful" and early != Counter(vectors[row] for row in copies):
        raise Rejected("the last copy of a vector goes while another has a spare copy, of distance 0")
    front.hidden -= len(copies)
    when = {vectors[row] if rules.ignores_copies else row: j for j, row in enumerate(claimed.removals)}
    removed.sort(key=lambda x: when.get(vectors[leaders[x]] if rules.ignores_copies else leaders[x], 0))
    if isinstance(moves := RemovalSearch(front.only(front.rows), removed, at_zero, claimed).run(), Objection):
        raise classes.refusal(moves)
    removals = (*copies, *(leaders[x] for x, _ in moves))
    resorted = {
        len(copies) + j: classes.orders(moves[j][1], removals[: len(copies) + j])
        for j in range(1, len(moves))
        if moves[j][1] is not moves[j - 1][1]
    }
    return Explanation(classes.orders(moves[0][1]), removals, resorted)
