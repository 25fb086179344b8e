"""The classic distance over all tie orders.

Of the rows that tie in an objective, the first gets the gap to the next better value and the last the gap to
the next worse one, infinite if there is none. Those between get nothing. So all that an order decides is who is
first and who is last in each group.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from tcdcheck.oracle.legality.grid import Units, is_tiny
from tcdcheck.oracle.search.distance_bounds import Front, Places
from tcdcheck.storage.notation import show


class _Group(NamedTuple):
    members: list[int]
    up: Units
    down: Units


class ClassicFront(Front):
    def _narrowed(self) -> None:
        self._groups: dict[int, dict[int, _Group]] = {}  # by objective, then by value
        for i in self.grid.counted:
            self.clock.tick()
            members: dict[int, list[int]] = {}
            for row in self.rows:
                members.setdefault(self.space.points[row][i], []).append(row)
            values = sorted(members)
            gaps = [math.inf, *(b - a for a, b in pairwise(values)), math.inf]
            self._groups[i] = {v: _Group(members[v], gaps[j + 1], gaps[j]) for j, v in enumerate(values)}
        self._ends = sum(min(len(group.members), 2) for _, group in self._all_groups())  # rows that are first or last

    def _removed(self, x: int) -> Iterable[int]:
        self._groups = {i: groups.copy() for i, groups in self._groups.items()}
        changed: set[int] = set()
        for i, groups in self._groups.items():
            members, up, down = groups[value := self.space.points[x][i]]
            others = [y for y in members if y != x]
            self._ends -= len(others) < 2
            if others:
                groups[value] = _Group(others, up, down)
                changed.update(others if len(others) <= 2 else ())
                continue
            del groups[value]
            for gap, side, sign in ((up, "down", 1), (down, "up", -1)):
                if gap < math.inf:
                    beside = value + sign * int(gap)
                    both: Any = math.inf if math.inf in (up, down) else up + down
                    groups[beside] = groups[beside]._replace(**{side: both})
                    changed.update(groups[beside].members)
        return changed

    def _groups_of(self, x: int) -> list[tuple[int, _Group]]:
        return [(i, self._shared(i, groups[self.space.points[x][i]])) for i, groups in self._groups.items()]

    def _shared(self, i: int, group: _Group) -> _Group:
        """With what its first and its last get, which differs from the gaps only at the ends of a list."""
        members, up, down = group
        if up < math.inf > down:
            return group
        if (
            not self.rules.tied_ends_count
            and len(members) > 1
            and abs(value := self.vectors[members[0]][i]) == math.inf
        ):
            up, down = (0, down) if value > 0 else (up, 0)
        if not self.definition.worst_end_counts and down == math.inf:
            up, down = 0 if len(members) == 1 and up != math.inf else up, 0
        return _Group(members, up, down)

    def _all_groups(self) -> Iterator[tuple[int, _Group]]:
        return ((i, self._shared(i, group)) for i, groups in self._groups.items() for group in groups.values())

    def _bounds(self, x: int) -> tuple[list[Units], list[Units]]:
        lows, highs = list[Units](), list[Units]()
        for _, (members, *gaps) in self._groups_of(x):
            lows += gaps if len(members) == 1 else [min(gaps)] if len(members) == 2 else []
            highs += gaps if len(members) == 1 else [max(gaps)]
        return lows, highs

    def _terms(self, x: int, places: Places) -> Iterable[Units]:
        for i, (members, up, down) in self._groups_of(x):
            theirs = places[i, members].tolist()
            yield up if places[i, x] == min(theirs) else 0
            yield down if places[i, x] == max(theirs) else 0

    def crowded(self, count: int) -> bool:
        may_turn_infinite = self.definition.constant == "infinite" or self.definition.boundary_is_infinite
        return count > self._ends and not may_turn_infinite and not is_tiny(count, self.definition)

    def ceiling(self) -> Units:
        return 0 if self.crowded(len(self.rows)) else super().ceiling()

    def against(self, rows: Sequence[int]) -> Places:
        """The ends of each group go to other rows, the larger gap first, and to those that have had least."""
        key, spurned = np.zeros(self.levels.shape), set(rows)
        had: dict[int, Units] = dict.fromkeys(self.rows, 0)
        for i, (members, up, down) in sorted(self._all_groups(), key=lambda item: len(item[1].members)):
            ends = sorted([(up, -1), (down, 1)], reverse=True)
            for x, (gap, side) in zip(sorted(members, key=lambda x: (x in spurned, had[x])), ends):
                key[i, x] = side
                had[x] = self.grid.total((had[x], gap))
        return self.places(key)

    def encode(self, rows: Sequence[int]) -> Iterator[str]:
        """Who is first and who is last, as Reals that are 0 or 1: linear arithmetic can count, search cannot."""
        tag = self.tag
        for i, (members, _, _) in self._all_groups():
            if len(members) > 1:
                for name in (f"{end}{i}_{x}{tag}" for x in members for end in "fl"):
                    yield f"(declare-const {name} Real)"
                    yield f"(assert (and (<= 0.0 {name} 1.0) (or (<= {name} 0.0) (>= {name} 1.0))))"
                yield from (f"(assert (= 1.0 (+ {' '.join(f'{end}{i}_{x}{tag}' for x in members)})))" for end in "fl")
                yield from (f"(assert (or (<= f{i}_{x}{tag} 0.0) (<= l{i}_{x}{tag} 0.0)))" for x in members)
        for x in rows:
            infinite, terms = [], []
            for i, (members, up, down) in self._groups_of(x):
                for end, gap in (("f", up), ("l", down)):
                    share = f"{end}{i}_{x}{tag}" if len(members) > 1 else "1.0"
                    if gap == math.inf:
                        infinite.append(f"(> {share} 0.0)")
                    else:
                        terms.append(f"(* {show(gap)}.0 {share})")
            yield from self._define(x, infinite, terms)

    def decode(self, model: dict[str, Any]) -> Places:
        rows, objectives = range(len(self.vectors)), range(len(self.levels))
        return self.places(
            [
                [int(model.get(f"l{i}_{x}{self.tag}", 0) - model.get(f"f{i}_{x}{self.tag}", 0)) for x in rows]
                for i in objectives
            ]
        )
