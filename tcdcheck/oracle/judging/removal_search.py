"""Decides whether some sequence of removals leads to given survivors.

Ties may be sorted anew after each removal, so what can happen next depends only on which rows are left. The
search is depth-first over those sets, and remembers the ones that lead nowhere.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import TypeAlias

from tcdcheck.oracle.judging.distance_bounds import Front, Places
from tcdcheck.oracle.judging.order_constraints import Cut, Objection
from tcdcheck.oracle.judging.order_search import Clock, find_orders
from tcdcheck.reference.inputs import Number

Move: TypeAlias = tuple[int, Places]  # a row, and orders under which it has the smallest distance
PATIENCE = 8  # dead ends before the search spends time on refuting the answer as a whole


class RemovalSearch:
    in_order = False  # whether `removed` must go in the order given

    def __init__(self, front: Front, removed: Sequence[int], clock: Clock, *, at_zero: bool, ordered: bool) -> None:
        """If `ordered`, `removed` is in the order that the caller claims, which is tried first."""
        self.front, self.removed, self.clock, self.at_zero = front, list(removed), clock, at_zero
        self.kept = sorted(set(front.rows) - set(removed))
        # A row that would be far from all survivors has to go early, while it still has near neighbours.
        urgency = cache(lambda x: -self._least(x, self.kept))
        self._priority = {x: j for j, x in enumerate(removed)}.__getitem__ if ordered else urgency

    def _least(self, x: int, others: Sequence[int]) -> Number:
        self.clock.left()
        front = self.front.only([*others, x])
        low = front.bounds(x)[0]
        return low if low == math.inf else Fraction(low) / front.unit

    @cached_property
    def _limit(self) -> Number:
        """No removal can happen above this distance.

        A removal lowers no row's bounds, unless it makes an objective constant. So the survivors' final upper
        bounds held all along, and a row whose lower bound has passed them can never go.
        """
        last = self.front.only(self.kept)
        if last.constant != self.front.constant:
            return math.inf
        if self.at_zero or self.front.crowded(len(self.kept) + 1):
            return 0
        high = min(last.bounds(y)[1] for y in self.kept)
        return high if high == math.inf else last.rules.reach(Fraction(high) / last.unit)

    def _moves(self, front: Front, places: Places, left: list[int]) -> Iterator[Move]:
        """The possible next removals: first those that need no new orders."""
        reach = 0 if self.at_zero else front.rules.reach(front.ceiling(), front.unit)
        reach = reach if reach == math.inf else math.floor(reach)
        lows = {x: front.bounds(x)[0] for x in left}
        rows = list(
            {front.vectors[x]: x for x in reversed(left[:1] if self.in_order else left) if lows[x] <= reach}.values()
        )
        if len(rows) > 1:
            if self._limit < math.inf and max(lows.values()) > self._limit * front.unit:
                return
            rows.sort(key=self._priority)
        smallest = (
            0 if self.at_zero else min(front.distance(y, places) for y in front.rows if front.bounds(y)[0] <= reach)
        )
        later = []
        for x in rows:
            if front.distance(x, places) <= front.rules.reach(smallest, front.unit):
                yield x, places
            else:
                later.append(x)
        for x in later:
            cut = Cut(front, [x], at_zero=self.at_zero)
            found = find_orders(front, cut, self.clock, [cut.guess()])
            if not isinstance(found, Objection):
                yield x, found

    def _whole_objection(self) -> Objection | None:
        """Looks at the removals backwards, starting from the survivors."""
        present, absent = list(self.kept), list(self.removed)
        while absent and self._limit < math.inf:
            count = len(present)
            for x in list(absent):
                if self._least(x, present) <= self._limit:
                    present.append(x)
                    absent.remove(x)
            if len(present) == count:
                listing = ", ".join(["{}"] * len(absent))
                text = f"of the removed rows {listing}, whichever goes last has a larger distance than some survivor"
                return Objection(text, tuple(absent))
        for x in self.removed:
            last = self.front.only([*self.kept, x])
            if not isinstance(find_orders(last, Cut(last, [x], at_zero=self.at_zero), self.clock), Objection):
                return None
        return Objection("no removed row can have gone last: beside the survivors, none has the smallest distance", ())

    def run(self, places: Places) -> list[Move] | Objection:
        path: list[Move] = []
        stack = [(self.front, self.removed, self._moves(self.front, places, self.removed))]
        dead: set[tuple[int, ...]] = set()
        furthest: list[int] = []
        examined = False
        kinds: dict[object, int] = {}
        kind = {x: kinds.setdefault(self.front.vectors[x], x) for x in self.removed}

        def state(left: list[int]) -> tuple[int, ...]:
            return tuple(sorted(kind[x] for x in left))

        while stack and stack[-1][1]:
            self.clock.left()
            front, left, moves = stack[-1]
            if move := next(moves, None):
                rest = [x for x in left if x != move[0]]
                if not dead or state(rest) not in dead:
                    after = front.only(x for x in front.rows if x != move[0])
                    stack.append((after, rest, self._moves(after, move[1], rest)))
                    path.append(move)
                continue
            furthest = max(furthest, [x for x, _ in path], key=len)
            dead.add(state(left))
            stack.pop()
            path = path[:-1]
            # Backing out of a single line of forced moves takes one dead end for each of them.
            if not examined and len(dead) > len(furthest) + PATIENCE:
                examined = True
                if objection := self._whole_objection():
                    return objection
        return path if stack else self._stuck(furthest)

    def _stuck(self, furthest: list[int]) -> Objection:
        text = "no sequence of removals leads to these survivors"
        front = self.front.only(set(self.front.rows) - set(furthest))
        x = min(set(self.removed) - set(furthest), key=lambda x: front.bounds(x)[0])
        why = Cut(front, [x], at_zero=self.at_zero).objection()
        if why is None:
            return Objection(text, ())
        after = f"after {', '.join(['row {}'] * len(furthest))}, " if 0 < len(furthest) <= 8 else ""
        after = after or f"after {len(furthest)} removals, " * bool(furthest)
        return Objection(f"{text}: {after}{why.text}", (*(furthest if len(furthest) <= 8 else ()), *why.rows))
