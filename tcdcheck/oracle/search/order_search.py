"""Decides whether some family of orders meets a goal: by bounds, by trying likely ones, and then exactly."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

import numpy as np

from tcdcheck.oracle.search.clock import Clock, OutOfTime
from tcdcheck.oracle.search.distance_bounds import Front, Places
from tcdcheck.oracle.search.goals import Goal, Objection
from tcdcheck.oracle.search.z3_context import context, limit

PARSED = 1_000_000  # characters a second that z3 is sure to read
FEW_ROWS = 6  # up to here, random families often succeed sooner than the solver starts


def find_orders(front: Front, goal: Goal, clock: Clock, first: Iterable[Places] = ()) -> Places | Objection:
    if objection := goal.objection():
        return objection
    for places in chain(first, front.common_places(), _guesses(front, goal)):
        if goal.met_by(places):
            return places
        clock.left()
    return _solve(front, goal, clock)


def _guesses(front: Front, goal: Goal) -> Iterable[Places]:
    yield goal.guess()
    if len(front.rows) <= FEW_ROWS:
        yield from np.random.default_rng(0).random((24, *front.levels.shape)).argsort()
    else:
        front.clock.searched = True
        yield from goal.constructed()


def _solve(front: Front, goal: Goal, clock: Clock) -> Places | Objection:
    found = solve(chain(front.encode(goal.open_rows), goal.encode()), goal.open_rows, clock)
    if isinstance(found, dict):
        return front.decode(found)
    if len(found) == 1:
        return Objection("no admissible order explains row {}", found)
    return Objection(
        f"no one family of admissible orders explains rows {', '.join(['{}'] * len(found))} together", found
    )


def solve(text: Iterable[str], goals: Sequence[int], clock: Clock) -> dict[str, Fraction] | tuple[int, ...]:
    """The values of the numeric variables if each Bool `goal<number>` can hold, and else numbers that conflict."""
    import z3

    lines, clock.searched = [], True
    for line in text:
        clock.left()
        lines.append(line)
    lines += [f"(declare-const use{x} Bool) (assert (=> use{x} goal{x}))" for x in goals]
    if sum(map(len, lines)) > PARSED * clock.left():  # reading cannot be interrupted
        raise OutOfTime
    solver = z3.SimpleSolver(context())
    solver.from_string("\n".join(lines))
    limit(solver, clock.left())
    result = solver.check([z3.Bool(f"use{x}", context()) for x in goals])
    if result == z3.unsat:
        return tuple(sorted(int(name.decl().name().removeprefix("use")) for name in solver.unsat_core()))
    if result != z3.sat:
        raise OutOfTime
    model = solver.model()
    return {v.name(): Fraction(model[v].as_string()) for v in model.decls() if v.name()[0] in "pflk"}
