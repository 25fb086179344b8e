"""The public surface as plain data. `python tests/support/surface.py` prints it, which is how a release is frozen."""

import dataclasses
import inspect
import json
import subprocess
import sys
import tempfile
from enum import EnumType
from importlib import import_module, metadata
from math import inf
from pathlib import Path
from typing import get_args

MODULES = [
    "tcdcheck", "tcdcheck.reference", "tcdcheck.invariants", "tcdcheck.fast", "tcdcheck.oracle",
    "tcdcheck.theorem_checks", "tcdcheck.pointfiles", "tcdcheck.explore", "tcdcheck.explore.strategies",
    "tcdcheck.pytest_plugin", "tcdcheck.cli", "tcdcheck.adapters", "tcdcheck.adapters.pymoo", "tcdcheck.adapters.deap",
    "tcdcheck.adapters.optuna", "tcdcheck.adapters.pygmo", "tcdcheck.adapters.platypus",
    "tcdcheck.adapters.survival_rules",
]  # fmt: skip
FILES = {
    "points.csv": "a,b\n0,2\n1,1\n1,1\n2,0\n",
    "cut.jsonl": '{"format": "tcdcheck-trace", "version": 1}\n{"combined": [[0], [1]], "survivors": [1]}\n',
    "mine.py": (
        "from tcdcheck import reference\n"
        "def flat(p): return [0] * len(p)\n"
        "def select(p, size): return reference.select(p, size)\n"
        "def first(p, size): return range(size)\n"
        "def lower(p): return [len(set(map(tuple, p[p[:, 0] < x]))) for x in p[:, 0]]\n"
    ),
}
# They run in this order, in one folder that has `FILES`.
CALLS = [
    "claims",
    "verify mei-bound lemma-1-classic --workers 1",
    "verify lemma-1-classic --estimate",
    "verify --smtlib smt",
    "verify lemma-99",
    "run omm --n 4 --trace good.jsonl",
    "run omm --n 12 --size 3 --distance classic --generations 2",
    "run omm --n 8 --m 4 --distance classic --trace bad.jsonl --out lost.json",
    "audit good.jsonl",
    "audit bad.jsonl",
    "audit cut.jsonl",
    "replay lost.json",
    "shrink lost.json --budget 1",
    "distance points.csv --explain 1",
    "select points.csv --size 3 --explain 2",
    "select points.csv --size 9",
    "check mine.py:flat --role ranks --out wrong.json",
    "check mine.py:flat --role ranks --min-points 100000",
    "check mine.py:select --role survival --max-objectives 2 --effort 0.01 --uniform-ties",
    "replay wrong.json",
    "hunt lemma-11 --set c=2 --workers 1",
    "hunt lemma-11 --n 4 --size 3 --workers 1",
    "hunt lemma-1 --budget 0.2 --workers 1",
    "vectors",
    "experiment omm4 --quick --runs 2 --workers 1",
    "check mine.py:lower --role ranks --discover --max-objectives 1 --max-points 20 --effort 0.01",
    "shrink wrong.json --function mine.py:flat",
    "guarantees mine.py:first --m 2 --budget 1",
    "hunt theorem-2 --survival mine.py:first --budget 3 --out rule.json",
    "replay rule.json --survival mine.py:first",
]


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    plain = value is None or isinstance(value, str | int | float | tuple)
    return repr(value) if plain and " at 0x" not in repr(value) else "optional"


def parameters(function):
    return [[p.name, p.kind.name, _default(p.default)] for p in inspect.signature(function).parameters.values()]


def _members(cls):
    """Those that tcdcheck defines: not the methods of a tuple, or of another library's base class."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("tcdcheck")]
    names = {name for base in ours for name in (*vars(base), *getattr(base, "__annotations__", ()))}
    special = {"__call__", "__bool__", "__enter__"}
    members = {name: getattr(cls, name, None) for name in sorted(names) if name[0] != "_" or name in special}
    fields = {field.name for field in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else ()
    return {
        name: {"parameters": parameters(member)} if callable(member) and name not in fields else {}
        for name, member in members.items()
    }


def _describe(thing):
    if inspect.isclass(thing):
        own = "__init__" in vars(thing) or "__new__" in vars(thing)
        bases = [base.__name__ for base in thing.__mro__[1:]]
        return {"bases": bases, "members": _members(thing), **({"parameters": parameters(thing)} if own else {})}
    if callable(thing):
        return {"parameters": parameters(thing)}
    return {} if inspect.ismodule(thing) else {"entries": list(thing)}


def names(module):
    return {name: _describe(getattr(import_module(module), name)) for name in import_module(module).__all__}


def commands():
    import typer.main

    from tcdcheck.cli import app

    def describe(command):
        def one(p):
            hint = inspect.signature(command.callback).parameters[p.name].annotation.__origin__
            kinds = [kind for kind in (hint, *get_args(hint)) if isinstance(kind, EnumType)]
            choices = [member.value for kind in kinds for member in kind]
            return {"default": "required" if p.required else str(p.default), "choices": choices, "many": p.multiple}

        options = [p for p in command.params if p.param_type_name == "option"]
        return {
            "parameters": [[p.name, "POSITIONAL_ONLY", one(p)["default"]] for p in command.params if p not in options],
            "flags": {flag: one(p) for p in options for flag in (*p.opts, *p.secondary_opts)},
        }

    group = typer.main.get_command(app)
    return {"": describe(group), **{name: describe(command) for name, command in group.commands.items()}}


def keys(document):
    """The keys of a JSON document, nested, with those of a list's items taken together."""
    merged = {}
    for item in document if isinstance(document, list) else [document]:
        for key, value in item.items() if isinstance(item, dict) else ():
            merged.setdefault(key, []).extend(value if isinstance(value, list) else [value])
    return {key: keys(values) for key, values in merged.items()}


def results(run):
    """Of `CALLS`, given a function from arguments to the exit code and the output."""
    found = {}
    for call in CALLS:
        code, out = run([*call.split(), "--json"])
        found[call] = {"exit": code, "keys": keys(json.loads(out or "{}"))}
    return found


def objects():
    """What only shows on a call: attributes, the keys of `details`, and the options behind a `**`."""
    import tcdcheck

    def refusal(call):
        try:
            call()
        except tcdcheck.InputError as error:
            return str(error).partition("must be one of ")[2].partition(";")[0].split(", ")

    wrong = tcdcheck.judge_distances([(0, 2), (1, 1), (1, 1), (2, 0)], [inf, 1, 1, inf])
    claims = tcdcheck.theorem_checks.CLAIMS.values()
    return {
        "Monitor": [name for name in vars(tcdcheck.Monitor()) if name[0] != "_"],
        "Monitor.summary": list(tcdcheck.Monitor().summary()[0]),
        "WrongAnswer.case": [name for name in ("points", "size") if hasattr(wrong.witness.case, name)],
        "judge details": list(wrong.details),
        "check details": list(tcdcheck.check(lambda points: [0] * len(points), "ranks").details),
        "hunt details": list(tcdcheck.hunt("lemma-1", drop="truthful").details),
        "hunt options": refusal(lambda: tcdcheck.hunt("lemma-1", no_such=1)),
        "hunt distances": refusal(lambda: tcdcheck.hunt("lemma-1", distance="?")),
        "check kinds": refusal(lambda: tcdcheck.check(len, "ranks", kind="?")),
        "hypotheses": {c.id: [h.name for h in c.invariant.hypotheses] for c in claims if c.invariant},
        "entry points": [f"{e.group} {e.name} {e.value}" for e in metadata.distribution("tcdcheck").entry_points],
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text)

        def in_a_process(arguments):
            done = subprocess.run([sys.executable, "-m", "tcdcheck", *arguments], cwd=folder, capture_output=True)
            return done.returncode, done.stdout

        modules = {module: names(module) for module in MODULES}
        surface = {"modules": modules, "commands": commands(), "results": results(in_a_process), "objects": objects()}
    parts = {
        part: ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        for part, entries in surface.items()
    }
    print("{", ",\n".join(f'"{part}": {{\n{lines}\n}}' for part, lines in parts.items()), "}", sep="\n")
