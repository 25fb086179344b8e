"""Serves a Python function over the protocol, so that `tcdcheck check` outlives its crashes and hangs."""

import json
import os
import sys
from typing import Any

from tcdcheck.invariants.records.steps import decode_vectors
from tcdcheck.oracle.driving.loading import load
from tcdcheck.oracle.driving.program import Program
from tcdcheck.oracle.driving.subjects import CallFailed, Function
from tcdcheck.oracle.judging.answers import Case, well_formed
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.notation import encode


class ServedFunction(Program):
    def __init__(self, spec: str, kind: str) -> None:
        super().__init__([sys.executable, "-P", "-u", "-m", "tcdcheck.oracle.driving.serving", spec, kind])
        self._spec = spec

    def source(self) -> dict[str, Any]:
        file, _, name = self._spec.rpartition(":")
        return {"file": file, "name": name}


def _reply(subject: Function, request: dict[str, Any], kind: str) -> dict[str, Any]:
    case = Case(decode_vectors(request["points"]), request.get("size"))
    try:
        answer = subject.ask(request["role"], case, Rules(), kind, None)
    except CallFailed as failed:
        return {"error": failed.reason, "fault": failed.fault}
    try:
        return {"answer": list(map(encode, well_formed(request["role"], case, answer)))}
    except InputError as error:
        return {"error": f"{error}; it returned {' '.join(repr(answer).split()):.300}", "fault": "malformed"}


def _serve(spec: str, kind: str) -> None:
    """The function gets neither end of the conversation: it reads nothing, and prints to stderr."""
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.path.append(os.getcwd())
    subject, trouble = None, f"{spec} is not a function"
    try:
        subject = Function(function) if callable(function := load(spec)) else None
    except InputError as error:
        trouble = str(error)
    for request in map(json.loads, requests):
        reply = _reply(subject, request, kind) if subject else {"error": trouble, "fault": "setup"}
        print(json.dumps({"id": request["id"], **reply}), file=replies)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
