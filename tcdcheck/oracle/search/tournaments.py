"""Whether one family of orders explains the winners of many binary tournaments."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import TypeAlias

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.explanation import Explanation, Reference, passed, undefined, wrong
from tcdcheck.oracle.legality.definition import Units
from tcdcheck.oracle.legality.ranks import fronts_from
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import Clock
from tcdcheck.oracle.search.copies import Classes
from tcdcheck.oracle.search.distance_bounds import Front, Places
from tcdcheck.oracle.search.goals import real
from tcdcheck.oracle.search.order_search import solve
from tcdcheck.reference.constraints import constrained_dominates
from tcdcheck.reference.inputs import Number
from tcdcheck.storage.notation import show, show_decimal

Contest: TypeAlias = tuple[int, int]  # the winner and the loser of a pair that the distances decide
Leading: TypeAlias = Callable[[tuple[int, ...]], int]  # of a group of copies, the one that may be positive


class Tournaments:
    def __init__(self, case: Case, rules: Rules, clock: Clock) -> None:
        self.case, self.rules, self.clock = case, rules, clock
        self.vectors, self.rank = case.vectors(rules.maximise), case.ranks(rules.maximise, clock)
        self._classes: dict[int, Classes] = {}  # by rank
        self._place: dict[int, int] = {}  # for each row, the row of its `Front` that stands for it

    def better(self, x: int, y: int) -> bool:
        """Whether x beats y whatever their distances."""
        if not self.rules.definition.by_dominance:
            return self.rank[x] < self.rank[y]
        a, b = (self.case.violations[row] for row in (x, y)) if self.case.violations else (0, 0)
        return constrained_dominates(self.vectors[x], a, self.vectors[y], b)

    def judge(self, winners: Sequence[int]) -> Verdict:
        numbers: dict[Contest, int] = {}  # of the first such pair
        for number, (pair, w) in enumerate(zip(self.case.pairs or (), winners)):
            if self.better(loser := sum(pair) - w, w):
                why = f"has rank {self.rank[loser]}, and row {w} has rank {self.rank[w]}"
                why = "dominates it" if self.rules.definition.by_dominance else why
                return wrong(f"row {w} wins pair {number}, but row {loser} {why}", pair)
            if loser != w and not self.better(w, loser):
                numbers.setdefault((w, loser), number)
        fronts, defined = fronts_from(self.rank), self.rules.definition.defines
        for r in sorted({self.rank[row] for contest in numbers for row in contest}):
            if self.case.finite or defined([self.vectors[row] for row in fronts[r]], self.vectors):
                self._classes[r] = classes = Classes(self.vectors, fronts[r], self.rules, self.clock)
                classes.front.tag = f"r{r}"
                self._place |= {row: x for x, group in enumerate(classes.groups) for row in group}
        decidable = {contest: n for contest, n in numbers.items() if all(row in self._place for row in contest)}
        verdict = self._by_distance(decidable) if decidable else Verdict("pass", "no distance had a say in any pair")
        return undefined("the ranks are respected") if verdict and len(decidable) < len(numbers) else verdict

    def _of(self, row: int) -> tuple[Front, int, tuple[int, ...]]:
        classes = self._classes[self.rank[row]]
        return classes.front, self._place[row], classes.groups[self._place[row]]

    def _by_distance(self, numbers: dict[Contest, int]) -> Verdict:
        low, high, reach = dict[int, Number](), dict[int, Number](), self.rules.reach
        for classes in self._classes.values():
            for x, both in classes.front.all_bounds().items():
                least, most = (_plain(classes.front, d) for d in both)
                for row in (group := classes.groups[x]):
                    low[row], high[row] = least if len(group) == 1 else 0, most
        for (w, loser), number in numbers.items():
            if low[loser] > high[w] and low[loser] > reach(high[w]):
                return wrong(
                    f"row {w} wins pair {number} with a distance of at most {show_decimal(high[w])}, "
                    f"but row {loser} has at least {show_decimal(low[loser])}",
                    (w, loser),
                )
        open_ = [(w, loser) for w, loser in numbers if high[loser] > low[w] and high[loser] > reach(low[w])]
        for places, leading in self._likely(open_):
            if self._explains(open_, places, leading):
                return self._confirmed(list(numbers), places, leading)
            self.clock.left()
        found = solve(self._encode(open_), range(len(open_)), self.clock)
        if isinstance(found, tuple):
            listed = ", ".join(str(numbers[open_[j]]) for j in found)
            rows = sorted({row for j in found for row in open_[j]})
            return wrong(f"no one family of admissible orders explains the winners of pairs {listed} together", rows)
        places = [classes.front.decode(found) for classes in self._classes.values()]
        return self._confirmed(list(numbers), places, lambda group: group[int(found.get(f"k{min(group)}", 0))])

    def _likely(self, contests: list[Contest]) -> Iterator[tuple[Sequence[Places], Leading]]:
        """The same kind of family in every front, with each likely choice among copies."""
        score = Counter(w for w, _ in contests)
        score.subtract(loser for _, loser in contests)
        leadings: list[Leading] = [min, max, lambda group: max(group, key=score.__getitem__)]
        every = list(self._classes.values())
        guess = [c.front.against([x for x, row in enumerate(c.leaders) if score[row] < 0]) for c in every]
        for places in chain(zip(*(classes.front.common_places() for classes in every)), [guess]):
            yield from ((places, leading) for leading in leadings[: 3 if any(c.front.hidden for c in every) else 1])

    def _explains(self, contests: list[Contest], places: Sequence[Places], leading: Leading) -> bool:
        family, leader = dict(zip(self._classes, places)), cache(leading)

        @cache
        def distance(row: int) -> Number:
            front, x, group = self._of(row)
            return _plain(front, front.distance(x, family[self.rank[row]])) if row == leader(group) else 0

        return self._all_won(contests, distance)

    def _all_won(self, contests: list[Contest], distance: Callable[[int], Number]) -> bool:
        pairs = ((distance(w), distance(loser)) for w, loser in contests)
        return all(theirs <= own or theirs <= self.rules.reach(own) for own, theirs in pairs)

    def _encode(self, contests: list[Contest]) -> Iterator[str]:
        """`k<row>` says which of a group of copies leads it."""
        rows = sorted({row for contest in contests for row in contest})
        for r, classes in self._classes.items():
            yield from classes.front.encode(sorted({self._place[row] for row in rows if self.rank[row] == r}))
        for group in {self._of(row)[2] for row in rows}:
            yield f"(declare-const k{min(group)} Int) (assert (<= 0 k{min(group)} {len(group) - 1}))"
        for row in rows:
            front, x, group = self._of(row)
            leads = f"(= k{min(group)} {group.index(row)})"
            yield f"(define-fun top{row} () Bool (and {leads} inf{x}{front.tag}))"
            yield f"(define-fun has{row} () Real (ite {leads} (/ d{x}{front.tag} {show(front.unit)}.0) 0.0))"
        relative, absolute = self.rules.errors
        for j, (w, loser) in enumerate(contests):
            reach = f"(ite (> has{w} 0.0) (+ (* {real(1 + 2 * relative)} has{w}) {real(2 * absolute)}) 0.0)"
            yield f"(define-fun goal{j} () Bool (or top{w} (and (not top{loser}) (<= has{loser} {reach}))))"

    def _confirmed(self, contests: list[Contest], places: Sequence[Places], leading: Leading) -> Verdict:
        families = []
        for classes, family in zip(self._classes.values(), places):
            leaders = map(leading, classes.groups)
            classes.groups = [(x, *(row for row in group if row != x)) for x, group in zip(leaders, classes.groups)]
            families.append(classes.orders(family))
        distances = Reference(self.vectors, self.rules, self.clock).of_fronts(families)
        why = Explanation(tuple(tuple(chain(*lists)) for lists in zip(*families)))
        return passed(why, None if distances is None else self._all_won(contests, distances.__getitem__))


def _plain(front: Front, distance: Units) -> Number:
    return distance if distance == math.inf else Fraction(distance) / front.unit
