"""What `distance` and `select` print."""

import math
from typing import Any, NoReturn

from tcdcheck.cli.output import finish, say, say_json, say_table, warn
from tcdcheck.pointfiles import PointFile, PointSet
from tcdcheck.reference.inputs import Number
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.step import Step
from tcdcheck.reference.terms import terms
from tcdcheck.storage.notation import show, show_decimal


def report(
    data: PointFile, steps: list[Step], maximise: list[bool], explain: int | None, how: dict[str, Any], as_json: bool
) -> NoReturn:
    for note in data.notes:
        warn(f"note: {note}")
    sets = [_answer(members, step, data, explain) for members, step in zip(data.sets, steps)]
    direction = "maximise" if all(maximise) else "mixed" if any(maximise) else "minimise"
    if as_json:
        about = {"direction": direction, "maximise": maximise, "objectives": data.objectives, "notes": data.notes}
        say_json({**how, **about, "sets": sets})
        finish("pass")
    senses = [f"{'maximising' if up else 'minimising'} {name}" for up, name in zip(maximise, data.objectives)]
    goal = ", ".join(senses) if direction == "mixed" else f"{direction[:-1]}ing {', '.join(data.objectives)}"
    say(f"read {len(sets)} set{'s' * (len(sets) > 1)}, {sum(len(s.points) for s in data.sets):,} points; {goal}")
    removal = (
        f", {'sequential' if how['sequential'] else 'one-shot'} removal, seed {how['seed']}" if "size" in how else ""
    )
    say(f"{how['distance']} distance{removal}, {how['engine']} engine")
    for number, (members, answer) in enumerate(zip(data.sets, sets), 1):
        label = f" ({members.label})" if members.label else ""
        kept = f", {how['size']:,} survive" if "size" in how else ""
        say(f"\nset {number}{label}: {len(members.points):,} points{kept}")
        if explain is None:
            _print_rows(members, answer)
        else:
            _print_terms(answer["explanation"])
    finish("pass")


def _number(value: Number | None) -> dict[str, Any]:
    if value is None:
        return {"exact": None, "decimal": None}
    rounded = isinstance(value, float) and 0 < value < math.inf  # by the fast engine
    return {"exact": None if rounded else show(value), "decimal": "inf" if value == math.inf else float(value)}


def _answer(members: PointSet, step: Step, data: PointFile, explain: int | None) -> dict[str, Any]:
    """For a selection, the distances are those of the critical front before any removal."""
    distance = dict(zip(step.critical or (), step.distances or ()))
    rank = {row: r for r, front in enumerate(step.fronts or ()) for row in front}
    rows = [
        {"row": row, "index" if data.unit == "row" else data.unit: members.places[row]}
        | ({"rank": rank[row]} if rank else {})
        | (
            {"violation": show_decimal(members.violations[row])}
            if members.violations and any(members.violations)
            else {}
        )
        | _number(distance.get(row))
        for row in step.survivors
    ]
    answer: dict[str, Any] = {"label": members.label, "points": len(members.points), "rows": rows}
    if rank:
        answer["survivors"] = list(step.survivors)
    if explain is not None:
        answer["explanation"] = _explanation(members, step, data.objectives, explain, rank)
    return answer


def _explanation(members: PointSet, step: Step, names: list[str], row: int, rank: dict[int, int]) -> dict[str, Any]:
    result: dict[str, Any] = {"row": row, "point": _point(members, row), "terms": []}
    if rank:
        result |= {"rank": rank[row], "survives": row in step.survivors}
    critical = step.critical or ()
    if row in critical:
        front, j = [step.combined[r] for r in critical], critical.index(row)
        parts = terms(front, step.orders or stable_orders(front), j, step.distance)
        result |= _number(sum(term.value for term in parts))
        for name, term in zip(names, parts):
            near = [{"row": critical[i], "point": _point(members, critical[i])} for i in term.neighbours]
            result["terms"].append({"objective": name, **_number(term.value), "neighbours": near})
    return result


def _point(members: PointSet, row: int) -> str:
    return "(" + ", ".join(show_decimal(value, 17) if not isinstance(value, float) else show(value)
                           for value in members.points[row]) + ")"  # fmt: skip


def _shown(entry: dict[str, Any]) -> tuple[str, str]:
    return ("-", "-") if entry["decimal"] is None else (show_decimal(float(entry["decimal"])), entry["exact"] or "-")


def _print_rows(members: PointSet, answer: dict[str, Any]) -> None:
    keys = [key for key in ("row", "line", "column", "rank", "violation") if key in answer["rows"][0]]
    rows = ([*(e[key] for key in keys), _point(members, e["row"]), *_shown(e)] for e in answer["rows"])
    say_table([*keys, "point", "distance", "exact"], rows, right=range(len(keys)))


def _print_terms(explanation: dict[str, Any]) -> None:
    fate = ""
    if "rank" in explanation:
        fate = f" has rank {explanation['rank']} and {'survives' if explanation['survives'] else 'is removed'}"
    say(f"row {explanation['row']}, {explanation['point']}{fate}")
    if not explanation["terms"]:
        say("its rank alone decides: it is not in the critical front")
        return
    rows = [
        (t["objective"], " and ".join(f"row {n['row']} {n['point']}" for n in t["neighbours"]) or "none", *_shown(t))
        for t in explanation["terms"]
    ]
    classic = any(len(term["neighbours"]) == 2 for term in explanation["terms"])
    title = "neighbours" if classic else "nearest earlier point"
    say_table(("objective", title, "term", "exact"), [*rows, ("sum", "", *_shown(explanation))])
