"""The search for one family of orders that explains the winners of many binary tournaments."""

from collections.abc import Container, Iterator, Sequence
from itertools import chain

from tcdcheck.oracle.legality.checker import Rejected, contests, is_measurable
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.copies import Classes
from tcdcheck.oracle.search.goals import reach_of
from tcdcheck.oracle.search.guesses import Claimed
from tcdcheck.oracle.search.order_search import solve
from tcdcheck.reference.inputs import Number
from tcdcheck.storage.notation import show, show_decimal


def for_winners(
    case: Case, rules: Rules, winners: Sequence[int], _: Claimed, clock: Clock, suspects: Container[int]
) -> Explanation:
    """Raises `Rejected` with a refutation if there is none."""
    numbers, rank, fronts = contests(case, rules, winners), case.ranks(rules.maximise), case.fronts(rules.maximise)
    ranks = [
        r for r in sorted({rank[row] for pair in numbers for row in pair}) if is_measurable(case, rules, fronts[r])
    ]
    every = [Classes(case, rules, fronts[r], clock) for r in ranks]
    low, high = dict[int, Number](), dict[int, Number]()
    for r, classes in zip(ranks, every):
        classes.front.tag = f"r{r}"
        for x, group in enumerate(classes.groups):
            least, most = map(classes.front.grid.exact, classes.front.bounds(x))
            low |= dict.fromkeys(group, least if len(group) == 1 else 0)
            high |= dict.fromkeys(group, most)
    decidable = [(w, loser) for w, loser in numbers if w in low and loser in low]
    for w, loser in decidable:
        if low[loser] > rules.errors.reach(high[w]):
            wins = f"row {w} wins pair {numbers[w, loser]} with a distance of at most {show_decimal(high[w])}"
            raise Rejected(f"{wins}, but row {loser} has at least {show_decimal(low[loser])}", (w, loser))
    open_ = [(w, loser) for w, loser in decidable if high[loser] > rules.errors.reach(low[w])]
    if isinstance(found := solve(_encode(every, open_, rules), range(len(open_)), clock), tuple):
        listed = ", ".join(str(numbers[open_[j]]) for j in found)
        rows = sorted({row for j in found for row in open_[j]})
        raise Rejected(f"no one family of admissible orders explains the winners of pairs {listed} together", rows)
    for classes in every:
        leaders = [group[int(found.get(f"k{min(group)}", 0))] for group in classes.groups]
        classes.groups = [(x, *(row for row in group if row != x)) for x, group in zip(leaders, classes.groups)]
    families = [classes.orders(classes.front.decode(found)) for classes in every]
    return Explanation(tuple(tuple(chain(*lists)) for lists in zip(*families)))


def _encode(every: list[Classes], close: list[tuple[int, int]], rules: Rules) -> Iterator[str]:
    """`k<row>` says which of a group of copies leads it."""
    rows = {row for pair in close for row in pair}
    for classes in every:
        front, standing = classes.front, classes.standing_for(rows)
        yield from front.encode(standing)
        for x, group in ((x, classes.groups[x]) for x in standing):
            yield f"(declare-const k{min(group)} Int) (assert (<= 0 k{min(group)} {len(group) - 1}))"
            for j, row in enumerate(group):
                leads, distance = f"(= k{min(group)} {j})", f"(/ d{x}{front.tag} {show(front.grid.unit)}.0)"
                yield f"(define-fun top{row} () Bool (and {leads} inf{x}{front.tag}))"
                yield f"(define-fun has{row} () Real (ite {leads} {distance} 0.0))"
    for j, (w, loser) in enumerate(close):
        reach = f"(ite (> has{w} 0.0) {reach_of(f'has{w}', rules.errors)} 0.0)"
        yield f"(define-fun goal{j} () Bool (or top{w} (and (not top{loser}) (<= has{loser} {reach}))))"
