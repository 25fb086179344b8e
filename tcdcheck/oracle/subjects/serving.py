"""Serves a Python function over the protocol, in a process that can crash, hang and start afresh."""

import json
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tcdcheck.invariants.records.steps import decode_vectors
from tcdcheck.oracle.judging.answers import Case, well_formed
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.code_probe import Branch
from tcdcheck.oracle.subjects.function import CallFailed, Function
from tcdcheck.oracle.subjects.loading import load
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.notation import decode, encode

SERVING = "TCDCHECK_SERVING"  # set in that process, so that a module which checks itself on import starts no other
AFRESH = "survival, afresh"  # as a request's role, it renews a `Renewable` first


@dataclass(frozen=True)
class Renewable:
    """A survival rule whose `make` gives a function with a state of its own, so that it needs no new process."""

    name: str
    make: Callable[[], Callable[..., Any]]


class ServedFunction(Program):
    """`spec` is FILE.py:NAME, MODULE:NAME, or a file with what `snapshots.take` gave."""

    def __init__(self, spec: str, kind: str, probing: bool = True) -> None:
        module = "tcdcheck.oracle.subjects.serving"
        super().__init__([sys.executable, "-P", "-u", "-m", module, spec, kind, *["probing"] * probing])
        self._spec = spec

    def source(self) -> dict[str, Any]:
        place, _, name = self._spec.rpartition(":")
        return {"file" if place.endswith(".py") else "module": place, "name": name}

    def _note(self, reply: dict[str, Any]) -> None:
        self.insight.constants.update(reply.get("constants", ()))
        self.insight.lines.update({file: set(lines) for file, lines in reply.get("lines", {}).items()})
        self.insight.branches.update(map(tuple, reply.get("branches", ())))


def _reply(subject: Function, request: dict[str, Any], kind: str) -> dict[str, Any]:
    violations = tuple(map(decode, request["violations"])) if "violations" in request else None
    pairs = tuple(map(tuple, request["pairs"])) if "pairs" in request else None
    case = Case(decode_vectors(request["points"]), request.get("size"), violations, pairs)
    try:
        answer = subject.ask(request["role"], case, Rules(), kind, None)
    except CallFailed as failed:
        return {"error": failed.reason, "fault": failed.fault}
    try:
        return {"answer": list(map(encode, well_formed(request["role"], case, answer)))}
    except InputError as error:
        return {"error": f"{error}; it returned {' '.join(repr(answer).split()):.300}", "fault": "malformed"}


def _serve(spec: str, kind: str, probing: str = "") -> None:
    """The function gets neither end of the conversation: it reads nothing, and prints to stderr."""
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.path.append(os.getcwd())
    os.environ[SERVING] = "1"
    subject, trouble, told = None, f"{spec} is not a function", set[Branch]()
    try:
        function = snapshots.load(spec) if spec.endswith(snapshots.SUFFIX) else load(spec)
        make = function.make if type(function).__name__ == "Renewable" else lambda: function  # this file is __main__
        subject = Function(first, bool(probing)) if callable(first := make()) else None
    except InputError as error:
        trouble = str(error)
    for number, request in enumerate(map(json.loads, requests)):
        if subject and request["role"] == AFRESH:
            subject, request["role"] = Function(make(), probing=False), "survival"
        reply: dict[str, Any] = _reply(subject, request, kind) if subject else {"error": trouble, "fault": "setup"}
        if subject and not number:
            reply |= {"constants": subject.insight.constants, "lines": subject.insight.lines}
        if subject and (new := subject.insight.branches - told):
            reply["branches"], told = new, told | new
        print(json.dumps({"id": request["id"], **reply}, default=list), file=replies)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
