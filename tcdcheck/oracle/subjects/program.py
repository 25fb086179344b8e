"""An implementation in any language: one long-lived process that speaks a protocol (docs/protocol.md)."""

import math
import os
import re
import shlex
from collections import deque
from collections.abc import Sequence
from queue import Empty
from time import monotonic
from typing import Any, Self

from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.judging.wrong_answer import Fault
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects.child import MAX_LINE, Child
from tcdcheck.oracle.subjects.code_probe import Insight
from tcdcheck.oracle.subjects.function import CallFailed
from tcdcheck.oracle.subjects.protocols import PROTOCOLS
from tcdcheck.reference.inputs import InputError, require_one_of

MAX_REPLY_FOR_A_ROW = 64  # bytes, where that is more than `MAX_LINE`
SHOWN_STRAYS = 5  # lines, the last ones
SILENCE = 0.5  # seconds after a stray line, when it is time to find out whether that was meant as the reply


def split_command(command: str, windows: bool = os.name == "nt") -> list[str]:
    """As a shell would. But on Windows, and in a path that begins as those of Windows do, a backslash is plain."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if windows or re.search(r"""(^|[\s"'=])([A-Za-z]:|\.\.?)\\[\w.]""", command):
        lexer.escape, lexer.quotes = "", '"' if windows else lexer.quotes
    return list(lexer)


class Program:
    """Stands in for a function in `check`. A string is split as a shell would split it, but no shell runs it.

    `protocol` is "json" or "text". The process starts at the first request, and again after a crash or a hang.
    `check` closes it.
    """

    _serves_python = False

    def __init__(self, command: str | Sequence[str | os.PathLike[str]], protocol: str = "json") -> None:
        require_one_of(protocol, "protocol", PROTOCOLS)
        try:
            self.command = split_command(command) if isinstance(command, str) else [os.fspath(word) for word in command]
        except ValueError as error:
            raise InputError(f"cannot read the command {command!r}: {error}") from None
        if not self.command:
            raise InputError("the command is empty")
        self.protocol, self.insight, self.nulls = protocol, Insight(), False
        self._child: Child | None = None
        self._requests, self._has_replied = 0, False
        self._last_words, self._strays = b"", deque[str](maxlen=SHOWN_STRAYS)

    def start(self, seconds: float) -> None:
        """The protocols have no greeting, so the process starts with the first request."""

    def ask(self, role: str, case: Case, rules: Rules, kind: str, timeout: float | None) -> Any:
        exact, entries = kind in ("fraction", "int64"), max(len(case.points), len(case.pairs or ()))
        answer = self._exchange(
            PROTOCOLS[self.protocol].request(self._requests + 1, role, case, rules, exact), entries, timeout
        )
        if "values" in ROLES[role].parts and None in answer:
            self.nulls = True
            return [math.inf if item is None else item for item in answer]
        return answer

    def _exchange(self, request: str, entries: int, timeout: float | None) -> Any:
        self._requests += 1
        child = self._child = self._child or Child(self.command)
        child.errors = self._last_words = b""
        child.limit = max(MAX_LINE, MAX_REPLY_FOR_A_ROW * entries)
        self._strays.clear()
        child.requests.put(request.encode())
        reply = self._reply(child, math.inf if timeout is None else timeout)
        self._note(reply)
        if reply["error"] is None:
            return reply["answer"]
        if reply.get("fault") == "setup":
            raise InputError(f"{reply['error']!s:.2000}")
        own = reply.get("fault") in ("modified-input", "malformed")
        raise CallFailed(reply["fault"] if own else "crash", f"{reply['error']!s:.2000}")

    def _reply(self, child: Child, timeout: float) -> dict[str, Any]:
        """If silence follows stray lines, its input is closed. It then still replies, or shows that it won't."""
        end, closed, form = monotonic() + timeout, False, PROTOCOLS[self.protocol].form.format(self._requests)
        while True:
            in_doubt, left = bool(self._strays) and not (closed or self._has_replied), end - monotonic()
            if left <= 0:
                raise self._failed("hang", f"no reply within {timeout:g} s (is each reply flushed, with a newline?)")
            try:
                line = child.lines.get(timeout=min(left, SILENCE if in_doubt else 60))
            except Empty:
                if in_doubt:
                    closed = True
                    child.requests.put(b"")
                continue
            if not line:
                raise self._ended(closed, form)
            text = line.decode(errors="replace").strip("\ufeff \t\r\n")
            try:
                if len(line) > child.limit:
                    raise ValueError(f"it is longer than {child.limit:,} bytes")
                reply = PROTOCOLS[self.protocol].reply(self._requests, text)
            except (ValueError, TypeError, RecursionError) as error:
                if not line.endswith(b"\n") and len(line) <= child.limit and (code := self._stop(1)):
                    raise self._failed("crash", _exit(code)) from None
                raise self._failed("malformed", f"the reply {text[:200]!r} breaks the protocol: {error}") from None
            if reply is not None:
                self._has_replied = True
                if closed:
                    self.close()
                return reply
            self._strays.extend([text[:200]] * bool(text))

    def _ended(self, closed: bool, form: str) -> CallFailed:
        code = self._stop(1)
        if closed or (code == 0 and self._strays):
            return self._failed("malformed", f"its output breaks the protocol, in which a reply is {form}")
        without = "the program exited without a reply; it must serve requests until its input ends"
        return self._failed("crash", without if code == 0 else _exit(code))

    def _failed(self, fault: Fault, reason: str) -> CallFailed:
        self._stop(0)
        strays = f". These lines were not replies: {', '.join(map(repr, self._strays))}" if self._strays else ""
        return CallFailed(fault, reason + strays)

    def _note(self, reply: dict[str, Any]) -> None:
        """For what a reply may have besides the protocol's fields."""

    def _stop(self, grace: float) -> int | None:
        child, self._child = self._child, None
        if child is None:
            return None
        code = child.end(grace)
        self._last_words = child.errors
        return code

    def stderr(self) -> str:
        """Ends the process, which is the one way to be sure that all it wrote has arrived."""
        self.close()
        return self._last_words.decode(errors="replace").strip()

    def source(self) -> dict[str, Any]:
        return {"command": self.command} | ({} if self.protocol == "json" else {"protocol": self.protocol})

    def close(self) -> None:
        self._stop(0.3)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _exit(code: int | None) -> str:
    how = (
        "closed its output"
        if code is None
        else f"was ended by signal {-code}"
        if code < 0
        else f"exited with code {code}"
    )
    return f"the program {how}"
