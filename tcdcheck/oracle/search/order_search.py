"""Decides whether some family of orders meets a goal: by trying likely ones, and then exactly."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

import numpy as np

from tcdcheck.oracle.search.clock import Clock, OutOfTime
from tcdcheck.oracle.search.distance_bounds import Places
from tcdcheck.oracle.search.goals import Goal, Objection
from tcdcheck.oracle.search.z3_context import context, limit

PARSED = 1_000_000  # characters a second that z3 is sure to read
FEW_ROWS = 6  # up to here, random families often succeed sooner than the solver starts


def find_orders(goal: Goal | Objection) -> Places | Objection:
    if isinstance(goal, Objection):
        return goal
    for places in _guesses(goal):
        if goal.met_by(places):
            return places
        goal.front.clock.left()
    found = solve(chain(goal.front.encode(goal.open_rows), goal.encode()), goal.open_rows, goal.front.clock)
    if isinstance(found, dict):
        return goal.front.decode(found)
    if len(found) == 1:
        return Objection("no admissible order explains row {}", found)
    listing = ", ".join(["{}"] * len(found))
    return Objection(f"no one family of admissible orders explains rows {listing} together", found)


def _guesses(goal: Goal) -> Iterable[Places]:
    yield goal.guess()
    if len(goal.front.rows) <= FEW_ROWS:
        yield from np.random.default_rng(0).random((24, *goal.front.levels.shape)).argsort()
    else:
        goal.front.clock.searched = True
        yield from goal.constructed()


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
