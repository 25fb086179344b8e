"""Serves a Python function over the protocol, in a process that can crash, hang and start afresh."""

import json
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tcdcheck.invariants.records.steps import decode_vectors
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects import snapshots
from tcdcheck.oracle.subjects.code_probe import Branch
from tcdcheck.oracle.subjects.function import CallFailed, Function
from tcdcheck.oracle.subjects.loading import load
from tcdcheck.oracle.subjects.program import Program
from tcdcheck.reference.inputs import InputError, as_list
from tcdcheck.storage.notation import decode, encode

SERVING = "TCDCHECK_SERVING"  # set in that process, so that a module which checks itself on import starts no other
LOADING = 120.0  # seconds that its imports may take


@dataclass(frozen=True)
class Renewable:
    """A survival rule whose `make` gives a function with a state of its own, so that it needs no new process."""

    name: str
    make: Callable[[], Callable[..., Any]]


class ServedFunction(Program):
    """`spec` is FILE.py:NAME, MODULE:NAME, or a file with what `snapshots.take` gave."""

    _serves_python = True

    def __init__(self, spec: str, kind: str, probing: bool = True) -> None:
        serve = f"import sys, {__name__} as serving; serving.serve(*sys.argv[1:])"
        super().__init__([sys.executable, "-P", "-u", "-c", serve, spec, kind, *["probing"] * probing])
        self._spec, self._is_new = spec, True

    @classmethod
    def of(cls, snapshot: bytes, kind: str, cleanup: ExitStack) -> "ServedFunction":
        file = Path(cleanup.enter_context(TemporaryDirectory()), f"function{snapshots.SUFFIX}")
        file.write_bytes(snapshot)
        return cleanup.enter_context(cls(str(file), kind, probing=False))

    def renew(self) -> None:
        """The next call goes to a new function of its `Renewable`."""
        self._is_new = True

    def start(self, seconds: float) -> None:
        if self._child is None or self._is_new:
            self._is_new = False
            self._exchange(json.dumps({"id": self._requests + 1, "start": True}) + "\n", 0, seconds)

    def ask(self, role: str, case: Case, rules: Rules, kind: str, timeout: float | None) -> Any:
        self.start(LOADING)
        return super().ask(role, case, rules, kind, timeout)

    def source(self) -> dict[str, Any]:
        place, _, name = self._spec.rpartition(":")
        return {"file" if place.endswith(".py") else "module": place, "name": name}

    def _note(self, reply: dict[str, Any]) -> None:
        self.insight.constants.update(reply.get("constants", ()))
        self.insight.lines.update({file: set(lines) for file, lines in reply.get("lines", {}).items()})
        self.insight.branches.update(map(tuple, reply.get("branches", ())))


def is_in_python(implementation: object) -> bool:
    return not isinstance(implementation, Program) or implementation._serves_python


def _reply(subject: Function, request: dict[str, Any], kind: str) -> dict[str, Any]:
    violations = tuple(map(decode, request["violations"])) if "violations" in request else None
    pairs = tuple(map(tuple, request["pairs"])) if "pairs" in request else None
    case = Case(
        decode_vectors(request["points"]), request.get("size"), violations, pairs, layout=request.get("layout", "")
    )
    try:
        answer = subject.ask(request["role"], case, Rules(), kind, None)
    except CallFailed as failed:
        return {"error": failed.reason, "fault": failed.fault}
    try:
        formed = (role := ROLES[request["role"]]).formed(case, answer)
        # Whether the 0s and 1s of a filter are rows or a mask is for the other side to find out.
        if role.filters and {*map(type, items := as_list(answer, "the answer"))} <= {int, float}:
            formed = formed if isinstance(answer, set | frozenset) else items
        return {"answer": list(map(encode, formed))}
    except InputError as error:
        return {"error": f"{error}; it returned {' '.join(repr(answer).split()):.300}", "fault": "malformed"}


def serve(spec: str, kind: str, probing: str = "") -> None:
    """The function gets neither end of the conversation: it reads nothing, and prints to stderr."""
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.path.append(os.getcwd())
    os.environ[SERVING] = "1"
    loaded = cache(snapshots.load if spec.endswith(snapshots.SUFFIX) else load)
    subject, told = Function(len, probing=False), set[Branch]()
    for request in map(json.loads, requests):
        try:
            if "start" in request:
                function = found.make() if isinstance(found := loaded(spec), Renewable) else found
                if not callable(function):
                    raise InputError(f"{spec} is not a function")
                subject = Function(function, bool(probing))
                reply: dict[str, Any] = {
                    "answer": [],
                    "constants": subject.insight.constants,
                    "lines": subject.insight.lines,
                }
            else:
                reply = _reply(subject, request, kind)
        except InputError as error:
            reply = {"error": str(error), "fault": "setup"}
        reply["branches"], told = subject.insight.branches - told, told | subject.insight.branches
        print(json.dumps({"id": request["id"], **reply}, default=list), file=replies)
