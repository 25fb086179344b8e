"""Decides whether some family of orders meets a goal: by bounds, by trying likely ones, and then exactly."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import chain

import numpy as np

from tcdcheck.oracle.judging.clock import Clock, OutOfTime
from tcdcheck.oracle.judging.distance_bounds import Front, Places
from tcdcheck.oracle.judging.order_constraints import Goal, Objection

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


def _solve(front: Front, goal: Goal, clock: Clock) -> Places | Objection:
    import z3

    lines, clock.searched = [], True
    for line in chain(front.encode(goal.open_rows), goal.encode()):
        clock.left()
        lines.append(line)
    lines += [f"(declare-const row{x} Bool) (assert (=> row{x} goal{x}))" for x in goal.open_rows]
    if sum(map(len, lines)) > PARSED * clock.left():  # reading cannot be interrupted
        raise OutOfTime
    solver = z3.SimpleSolver()
    solver.from_string("\n".join(lines))
    solver.set(timeout=int(min(1000 * clock.left() + 1, 2**31)))
    result = solver.check([z3.Bool(f"row{x}") for x in goal.open_rows])
    if result == z3.unsat:
        rows = tuple(sorted(int(str(name).removeprefix("row")) for name in solver.unsat_core()))
        listing = ", ".join(["{}"] * len(rows))
        if len(rows) == 1:
            return Objection("no admissible order explains row {}", rows)
        return Objection(f"no one family of admissible orders explains rows {listing} together", rows)
    if result != z3.sat:
        raise OutOfTime
    model = solver.model()
    values = {v.name(): model[v] for v in model.decls() if v.name()[0] in "pfl"}
    return front.decode({name: Fraction(value.as_string()) for name, value in values.items()})
