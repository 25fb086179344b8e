"""A legal trace, damaged in one place, passes only if brute force finds that it is still a legal run."""

import copy
import json
from fractions import Fraction
from itertools import islice, pairwise
from math import inf
from random import Random

import brute
import pytest

from tcdcheck import InputError, audit, record_trace, reference

VALUES = [(k, 4 - k) for k in range(5)]


def number(text):
    return inf if text == "inf" else Fraction(text)


def step_is_legal(step, header):
    """Of a step of OneMinMax with all its fields, by the definitions."""
    points, rows, kept = tuple(map(tuple, step["combined"])), list(range(len(step["combined"]))), step["survivors"]
    kind, sequential = header["distance"], header["sequential"]
    whole = sorted(step["removals"] + kept) == rows == sorted(step["critical"]) and list(
        map(sorted, step["fronts"])
    ) == [rows]
    if not (whole and set(points) <= set(VALUES) and len(kept) == header["size"]):
        return False
    family = tuple(tuple(step["critical"][j] for j in order if j in rows) for order in step["orders"])
    if family not in set(brute.families(points, kind == "truthful")):
        return False
    table = dict(zip(step["critical"], map(number, step["distances"])))
    if not sequential:
        return table == brute.distances(points, family, kind) and max(map(table.get, step["removals"])) <= min(
            map(table.get, kept)
        )
    for gone, update in zip(step["removals"], step["updates"]):
        if table != brute.distances(points, family, kind) or table[gone] > min(table.values()):
            return False
        family = [[row for row in order if row != gone] for order in family]
        table = {row: d for row, d in table.items() if row != gone} | {row: number(d) for row, d in update}
    return table == brute.distances(points, family, kind)


def is_a_legal_run(header, steps):
    def follows(last, step):
        parents = [last["combined"][row] for row in last["survivors"]]
        present = all(parents.count(x) <= step["combined"].count(x) for x in parents)
        return present and step["generation"] - last["generation"] in (0, 1)

    return all(step_is_legal(step, header) for step in steps) and all(follows(*pair) for pair in pairwise(steps))


def leaves(thing, path=()):
    if isinstance(thing, list | dict):
        for key in thing if isinstance(thing, dict) else range(len(thing)):
            yield from leaves(thing[key], (*path, key))
    if path and not isinstance(thing, dict) and not isinstance(thing, bool) and path[-1] not in ("distance", "parents"):
        yield path


def damaged(steps, rng):
    """One number changed, two neighbours in a list exchanged, one vector replaced, or one step left out or doubled."""
    steps = copy.deepcopy(steps)
    if rng.random() < 0.04:
        j = rng.randrange(len(steps))
        return steps[:j] + [steps[j]] * rng.choice([0, 2]) + steps[j + 1 :]
    step = rng.choice(steps)
    field = rng.choice(sorted({path[0] for path in leaves(step)}))
    *way, last = rng.choice([path for path in leaves(step) if path[0] == field])
    holder = step
    for key in way:
        holder = holder[key]
    old = holder[last]
    if isinstance(old, list) and field == "combined" and way:
        holder[last] = list(rng.choice([*VALUES, (7, 0)]))
    elif isinstance(old, list) and len(old) > 1:
        j = rng.randrange(len(old) - 1)
        old[j], old[j + 1] = old[j + 1], old[j]
    elif isinstance(old, list):
        old.clear()
    else:
        holder[last] = rng.choice([0, 1, 2, 3, 5, *["inf", "1/2", "3/2"] * (field == "distances")])
    return steps


@pytest.mark.parametrize("kind", ["truthful", "classic"])
@pytest.mark.parametrize("sequential", [False, True])
def test_the_audit_agrees_with_brute_force(kind, sequential, tmp_path):
    path, f, rng = tmp_path / "t", reference.problem("omm", n=4), Random(0)
    with record_trace(path, size=3, problem={"name": "omm", "n": 4}) as record:
        list(islice(reference.nsga2(f, 3, distance=kind, sequential=sequential, seed=1, observer=record), 4))
    header, *steps, _ = map(json.loads, path.read_text().splitlines())
    assert audit(path) and is_a_legal_run(header, steps)
    seen = set()
    for _ in range(150):
        changed = damaged(steps, rng)
        path.write_text("\n".join(map(json.dumps, [header, *changed, {"end": True, "steps": len(changed)}])))
        try:
            status = audit(path).status
        except InputError:
            status = "refused"
        try:
            legal = is_a_legal_run(header, changed)
        except (IndexError, KeyError, TypeError, ValueError):
            legal = False
        assert (status == "pass") == legal, [(a, b) for a, b in zip(steps, changed) if a != b]
        seen.add(status)
    assert seen == {"pass", "fail", "unknown", "refused"}
