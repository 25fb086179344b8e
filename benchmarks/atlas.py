"""Rewrites docs/atlas.md's tables and the scripts in docs/atlas/: python benchmarks/atlas.py [SECONDS]

Each witness against a library becomes a script that imports only that library. It is run, and must confirm the loss.
"""

import inspect
import json
import re
import subprocess
import sys
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np
from doc_tables import DOCS, rewrite

import tcdcheck
from tcdcheck.adapters.survival_rules import RULES, library_rule
from tcdcheck.jobs.workers import each_result
from tcdcheck.oracle.subjects.loading import load
from tcdcheck.oracle.subjects.serving import Renewable
from tcdcheck.storage.files import atomic
from tcdcheck.theorem_checks.classic_threshold import UP_TO, least_safe_size

FOLDER, REPEATS = DOCS / "atlas", 4
OWN = {
    "NSGA-II-T": lambda: tcdcheck.fast.select,
    "NSGA-II-T, sequential": lambda: partial(tcdcheck.fast.select, sequential=True),
    "balanced": partial(load, f"{Path(__file__).parents[1] / 'examples' / 'balanced.py'}:survival"),
}
NAMES = [*OWN, *(f"{library}:{rule}" for library, (_, rules) in RULES.items() for rule in rules if library != "pygmo")]
SCRIPT = """\
\"\"\"What {name} {version} can lose. All objectives are minimised. Written by benchmarks/atlas.py.\"\"\"

# ruff: noqa: E501

from typing import Any

import numpy as np


{source}

def nothing_good_is_lost(rows, kept):
    return all((kept <= x).all(axis=1).any() for x in rows)


def extremes_stay(rows, kept):
    return (kept.min(axis=0) == rows.min(axis=0)).all()


def an_even_spread_stays(rows, kept):
    bound = max(2 * np.ptp(rows[:, 0]) / (len(kept) - 1), 1)
    gap = [np.diff(np.unique(some[:, 0])).max(initial=0) for some in (rows, kept)]
    return extremes_stay(rows, kept) and (gap[0] > bound or gap[1] <= bound)


def breaks(guarantee, size, first, offspring):
    \"\"\"Within 3,000 runs, since the rule may draw at random.\"\"\"
    for _ in range(3000):
        survival, kept = {make}("{rule}"), np.array(first, float)
        for children in offspring:
            rows = np.vstack([kept, children])
            kept = rows[sorted(survival(rows.copy(), size))]
            if not guarantee(rows, kept):
                return True
    return False


# fmt: off
WITNESSES = {{  # the guarantee, N, the first population, and the offspring of each generation
{witnesses}
}}
# fmt: on

for name, witness in WITNESSES.items():
    assert breaks(*witness), name
    print(name, "is broken")
"""
TESTS = {"extremes-kept": "extremes_stay", "mei-kept": "an_even_spread_stays"}


def confirms(path: Path, text: str) -> bool:
    """Writes the script, and runs it several times."""
    with atomic(path) as file:
        file.write(text.encode())
    runs = (subprocess.run([sys.executable, "-W", "ignore", path], capture_output=True) for _ in range(REPEATS))
    return not any(run.returncode for run in runs)


def script(name: str, broken: list) -> str:
    library, rule = name.split(":")
    entries = []
    for cell in broken:
        steps, size = [*cell.witness.earlier, cell.witness.step], cell.witness.step.size
        rows = [[[-value for value in x] for x in step.combined] for step in steps]
        data = [json.dumps(part, separators=(",", ":")) for part in (rows[0][:size], [each[size:] for each in rows])]
        test = TESTS.get(cell.claim, "nothing_good_is_lost")
        entries.append(f'    "{cell.claim}, m={cell.objectives}": ({test}, {size}, {", ".join(data)}),')
    make = RULES[library][0]
    return SCRIPT.format(
        name=name, version=version("platypus-opt" if library == "platypus" else library), make=make.__name__,
        source=inspect.getsource(make), rule=rule, witnesses="\n".join(entries),
    )  # fmt: skip


def survey(task: tuple[str, float]) -> dict:
    name, seconds = task
    rule = Renewable(name, OWN[name]) if name in OWN else library_rule(name)
    rule.make()(np.eye(3), 2)  # compiles before the clock starts
    # With more objectives, pcd reads beyond its lists. Its answers then mean nothing, and its crashes use up the time.
    objectives = (2,) if name == "pymoo:pcd" else (2, 3, 4)
    table = tcdcheck.guarantees(rule, maximise=name in OWN, budget=seconds, objectives=objectives)
    label = name if name in OWN else f"`{name}`"
    cells = {(one.claim, one.objectives): str(one).split()[0] if one.broken else f"({one.steps:,})" for one in table}
    shaky = [cell for cell in table if "ended by signal" in cell.note]  # its answers may come from corrupt memory
    cells |= {(cell.claim, cell.objectives): "crashes" for cell in shaky}
    if name not in OWN and (broken := [cell for cell in table if cell.witness and cell not in shaky]):
        if not confirms(path := FOLDER / f"{re.sub('[:-]', '_', name)}.py", script(name, broken)):
            raise SystemExit(f"the script does not confirm the witnesses against {name}")
        label = f"[{label}](atlas/{path.name})"
    for note in dict.fromkeys(cell.note for cell in table if cell.note):
        print(f"{name}: {note}", file=sys.stderr)
    print(label, *table, sep=" | ", file=sys.stderr)
    return {"label": label, "cells": cells}


def thresholds():
    for sequential in (False, True):
        found = {n: least_safe_size(n, sequential) for n in range(1, UP_TO + 1)}
        for n, (_, witness) in found.items():
            witness.save(FOLDER / f"classic{'-sequential' * sequential}-n{n}.json")
        links = (f"[{size}](atlas/classic{'-sequential' * sequential}-n{n}.json)" for n, (size, _) in found.items())
        yield "sequential" if sequential else "one-shot", *links


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    rewrite("atlas.md", ("Removal", *(f"n = {n}" for n in range(1, UP_TO + 1))), thresholds())
    seconds = float(sys.argv[1]) if sys.argv[1:] else 120.0
    results = {name: result for (name, _), result in each_result(survey, [(name, seconds) for name in NAMES])}
    titles = {"theorem-2": "Theorem 2", "extremes-kept": "Extremes", "mei-kept": "Spread"}
    keys = [key for key in results[NAMES[0]]["cells"] if key[0] in titles]
    rows = ((results[name]["label"], *(results[name]["cells"].get(key, "crashes") for key in keys)) for name in NAMES)
    rewrite("atlas.md", ("Rule", *(f"{titles[claim]}, m={m}" for claim, m in keys)), rows)
