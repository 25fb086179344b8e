"""An implementation in any language: one long-lived process that speaks JSON Lines (docs/protocol.md)."""

import json
import os
import shlex
import signal
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, Self, cast

from tcdcheck.oracle.driving.code_probe import Insight
from tcdcheck.oracle.driving.subjects import CallFailed
from tcdcheck.oracle.judging.answers import Case
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.notation import decode, encode

VERSION = 1
MAX_REPLY, MAX_REPLY_FOR_A_ROW = 2**20, 64  # bytes; the larger of the two limits holds
MAX_STDERR = 4000  # the last bytes are kept


class _Child:
    """The process, in a group of its own so that all it starts can be ended with it."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True)
        except OSError as error:
            raise InputError(f"cannot run {command[0]!r}: {error.strerror}") from None
        self.guard = None
        if os.name == "posix":  # its input closes when we end, however we end, and then it kills the group
            script = ["/bin/sh", "-c", 'read _; kill -s KILL -- "-$0"', str(self.process.pid)]
            null = subprocess.DEVNULL
            self.guard = subprocess.Popen(script, stdin=pipe, stdout=null, stderr=null, start_new_session=True)
        self.errors, self.limit = b"", MAX_REPLY
        self.requests: SimpleQueue[bytes] = SimpleQueue()
        self.replies: SimpleQueue[bytes] = SimpleQueue()
        threading.Thread(target=self._converse, daemon=True).start()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _converse(self) -> None:
        """On a thread, because a child that does not read can block a write, too."""
        stdin, stdout = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        with suppress(OSError), stdin, stdout:
            while request := self.requests.get():
                with suppress(OSError):
                    stdin.write(request)
                    stdin.flush()
                while (line := stdout.readline(self.limit + 1)) in (b"\n", b"\r\n"):
                    continue
                self.replies.put(line)

    def _listen(self) -> None:
        with cast(IO[bytes], self.process.stderr) as stderr:
            while chunk := os.read(stderr.fileno(), 65536):
                self.errors = (self.errors + chunk)[-MAX_STDERR:]

    def end(self, grace: float = 0) -> int | None:
        """Gives the exit code if the process ended by itself within `grace` seconds."""
        self.requests.put(b"")
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(grace)
        code = self.process.returncode
        with suppress(OSError):
            os.killpg(self.process.pid, signal.SIGKILL) if self.guard else self.process.kill()
        self.process.wait()
        if self.guard:
            self.guard.kill()
            self.guard.communicate()
        self._listener.join(1)
        return code


class Program:
    """Stands in for a function in `check`. A string is split as a shell would split it, but no shell runs it.

    The process starts at the first request, and again after a crash or a hang. `check` closes it.
    """

    def __init__(self, command: str | Sequence[str | os.PathLike[str]]) -> None:
        try:
            self.command = shlex.split(command) if isinstance(command, str) else [os.fspath(part) for part in command]
        except ValueError as error:
            raise InputError(f"cannot read the command {command!r}: {error}") from None
        if not self.command:
            raise InputError("the command is empty")
        self._child: _Child | None = None
        self._requests = 0
        self.insight = Insight()
        self._last_words = b""

    def ask(self, role: str, case: Case, rules: Rules, kind: str, timeout: float | None) -> Any:
        self._requests += 1
        exact = kind in ("fraction", "int64")
        request = {
            "version": VERSION, "id": self._requests, "role": role, "distance": rules.distance,
            "sequential": rules.sequential, "maximise": rules.maximise, **({"size": case.size} if case.size else {}),
            "points": [[encode(v if exact or v % 1 == 0 else float(v)) for v in x] for x in case.points],
        }  # fmt: skip
        child = self._child = self._child or _Child(self.command)
        child.errors = self._last_words = b""
        child.limit = max(MAX_REPLY, MAX_REPLY_FOR_A_ROW * len(case.points))
        child.requests.put(json.dumps(request, separators=(",", ":")).encode() + b"\n")
        try:
            line = child.replies.get(timeout=timeout)
        except Empty:
            self._stop(0)
            raise CallFailed(
                "hang", f"no reply within {timeout:g} s (is each reply flushed, with a newline?)"
            ) from None
        if not line.endswith(b"\n") and len(line) <= child.limit and (code := self._stop(1)) != 0:
            how = "closed its output" if code is None else f"exited with code {code}"
            raise CallFailed("crash", f"the program {f'was ended by signal {-code}' if code and code < 0 else how}")
        if not line:
            raise CallFailed("crash", "the program exited without a reply; it must serve requests until its input ends")
        return self._answer(line, child.limit)

    def _answer(self, line: bytes, limit: int) -> Any:
        try:
            if len(line) > limit:
                raise ValueError(f"it is longer than {limit:,} bytes")
            reply = json.loads(line)
            if not isinstance(reply, dict) or reply.get("id") != self._requests:
                raise ValueError(f'it must be an object with "id": {self._requests}')
            if reply.get("error") is None and not isinstance(reply.get("answer"), list):
                raise ValueError('it must have a list as its "answer"')
            if reply.get("error") is None and None in reply["answer"]:
                raise ValueError('it has null for a number; write infinity as "inf"')
            answer = [decode(item) if isinstance(item, str) else item for item in reply.get("answer") or ()]
        except (ValueError, TypeError, RecursionError) as error:
            self._stop(0)
            shown = line[:200].decode(errors="replace").strip()
            raise CallFailed("malformed", f"the reply {shown!r} breaks the protocol: {error}") from None
        self._note(reply)
        if reply.get("error") is None:
            return answer
        if reply.get("fault") == "setup":
            raise InputError(f"{reply['error']!s:.2000}")
        raise CallFailed(
            reply["fault"] if reply.get("fault") in ("modified-input", "malformed") else "crash",
            f"{reply['error']!s:.2000}",
        )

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
        return {"command": self.command}

    def close(self) -> None:
        self._stop(0.3)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
