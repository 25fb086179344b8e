"""Decides whether some sequence of removals leads to given survivors.

Ties may be sorted anew after each removal, so what can happen next depends only on which rows are left. The
search is depth-first over those sets, and remembers the ones that lead nowhere.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tcdcheck.oracle.legality.grid import Units
from tcdcheck.oracle.search.distance_bounds import Front, Places
from tcdcheck.oracle.search.goals import Objection, cut_goal
from tcdcheck.oracle.search.guesses import Claimed
from tcdcheck.oracle.search.order_search import find_orders
from tcdcheck.reference.inputs import Number, Vector

Move: TypeAlias = tuple[int, Places]  # a row, and orders under which it has the smallest distance
PATIENCE = 8  # dead ends before the search spends time on refuting the answer as a whole


class _State(NamedTuple):
    gone: int
    front: Front
    doomed: NDArray[np.bool_]  # the rows that have yet to go
    moves: Iterator[Move]
    forced: bool  # then there is no coming back to it, and it need not be kept


class RemovalSearch:
    def __init__(self, front: Front, removed: Sequence[int], at_zero: bool, claimed: Claimed) -> None:
        """If removals are claimed, `removed` is in their order, which is tried first."""
        self.front, self.removed, self.clock, self.at_zero = front, list(removed), front.clock, at_zero
        self.kept, self.claimed = sorted(set(front.rows) - set(removed)), claimed
        first: dict[Vector, int] = {}
        for x in (*removed, *self.kept):
            first.setdefault(front.vectors[x], x)
        self._kinds = [first[x] for x in front.vectors]  # copies are interchangeable
        self._turn = {x: j for j, x in enumerate(removed)}
        # A row that would be far from all survivors has to go early, while it still has near neighbours.
        urgency = cache(lambda x: -self._least(x, self.kept))
        self._priority = self._turn.__getitem__ if claimed.removals else lambda x: urgency(self._kinds[x])

    def _least(self, x: int, others: Sequence[int]) -> Number:
        self.clock.left()
        front = self.front.only([*others, x])
        return front.grid.exact(front.bounds(x)[0])

    @cached_property
    def _limit(self) -> Number:
        """No removal can happen above this distance.

        A removal lowers no row's bounds, unless it makes an objective constant, or a new worst end that gets
        nothing. So the survivors' final upper bounds held all along, and a row whose lower bound has passed them can
        never go.
        """
        last = self.front.only(self.kept)
        if last.grid.constant != self.front.grid.constant or not last.definition.worst_end_counts:
            return math.inf
        if self.at_zero or self.front.crowded(len(self.kept) + 1):
            return 0
        high = min(high for _, high in last.all_bounds().values())
        return last.rules.errors.reach(last.grid.exact(high))

    def _reach(self, front: Front, places: Places) -> Units:
        """The largest distance at which a row can go, under these orders."""
        return 0 if self.at_zero else front.reach(front.smallest(places))

    def _state(self, gone: int, front: Front, doomed: NDArray[np.bool_], places: Places) -> _State:
        near = front.able_to_have(0 if self.at_zero else front.reach(front.ceiling()))
        rows = sorted(filter(doomed.__getitem__, near), key=self._turn.__getitem__, reverse=True)
        rows = [x for x in rows if x == self.removed[gone]] if self.claimed.binding else rows
        rows = list({self._kinds[x]: x for x in rows}.values())
        if len(rows) > 1 and self._limit < math.inf:
            in_time = front.able_to_have(math.floor(self._limit * front.grid.unit))
            rows = rows if doomed[in_time].sum() == doomed.sum() else []
        return _State(gone, front, doomed, self._moves(front, places, rows), len(rows) == 1)

    def _moves(self, front: Front, places: Places, rows: list[int]) -> Iterator[Move]:
        """Which of `rows` can go next: first those that need no new orders."""
        reach = self._reach(front, places) if rows else 0
        ready = {x for x in rows if front.bounds(x)[0] <= reach and front.distance(x, places) <= reach}
        yield from ((x, places) for x in self._by_priority([x for x in rows if x in ready]))
        for x in self._by_priority([x for x in rows if x not in ready]):
            self.clock.searched = True
            found = find_orders(cut_goal(front, [x], self.at_zero))
            if not isinstance(found, Objection):
                yield x, found

    def _by_priority(self, rows: list[int]) -> list[int]:
        return sorted(rows, key=self._priority) if len(rows) > 1 else rows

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
            if not isinstance(find_orders(cut_goal(last, [x], self.at_zero)), Objection):
                return None
        return Objection("no removed row can have gone last: beside the survivors, none has the smallest distance", ())

    def run(self) -> list[Move] | Objection:
        kinds, places = np.array(self._kinds), self.front.places(np.arange(len(self._kinds)))

        def key(doomed: NDArray[np.bool_]) -> bytes:
            return np.sort(kinds[doomed]).astype(np.int32).tobytes()

        stack = [self._state(0, self.front, np.isin(np.arange(len(kinds)), self.removed), places)]
        path: list[Move] = []
        furthest: list[int] = []
        dead: set[bytes] = set()
        deepest, examined = 0, False
        while stack:
            self.clock.left()
            state, deepest = stack[-1], max(deepest, len(stack))
            del path[state.gone :]
            if move := next(state.moves, None):
                path.append(move)
                if len(path) == len(self.removed):
                    return path
                if state.forced:
                    stack.pop()
                (rest := state.doomed.copy())[move[0]] = False
                if not dead or key(rest) not in dead:
                    stack.append(self._state(len(path), state.front.without(move[0]), rest, move[1]))
                continue
            furthest = [x for x, _ in path] if len(path) > len(furthest) else furthest
            dead.add(key(stack.pop().doomed))
            # Backing out of a single line of moves takes one dead end for each choice on it.
            if not examined and len(dead) > deepest + PATIENCE:
                examined = True
                if objection := self._whole_objection():
                    return objection
        return self._stuck(furthest)

    def _stuck(self, furthest: list[int]) -> Objection:
        text = "no sequence of removals leads to these survivors"
        front = self.front.only(set(self.front.rows) - set(furthest))
        x = min(set(self.removed) - set(furthest), key=front.all_bounds().__getitem__)
        if not isinstance(why := cut_goal(front, [x], self.at_zero), Objection):
            return Objection(text, ())
        after = f"with {', '.join(['row {}'] * len(furthest))} gone, " if 0 < len(furthest) <= 8 else ""
        after = after or f"after {len(furthest)} removals, " * bool(furthest)
        return Objection(f"{text}: {after}{why.text}", (*(furthest if len(furthest) <= 8 else ()), *why.rows))
