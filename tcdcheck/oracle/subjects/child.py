"""The process of an implementation, with threads at its three streams, so that it can block none of them."""

import os
import signal
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import Queue, SimpleQueue
from typing import IO, cast

from tcdcheck.reference.inputs import InputError

MAX_LINE = 2**20  # bytes, unless `limit` is raised
MAX_WAITING = 16  # lines
MAX_STDERR = 4000  # the last bytes are kept


class Child:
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
        self.errors, self.limit = b"", MAX_LINE
        self.requests: SimpleQueue[bytes] = SimpleQueue()
        self.lines: Queue[bytes] = Queue(MAX_WAITING)  # an empty one when its output has ended
        self._ended = False
        self._listener = threading.Thread(target=self._listen, daemon=True)
        for thread in (self._listener, *(threading.Thread(target=t, daemon=True) for t in (self._write, self._read))):
            thread.start()

    def _write(self) -> None:
        """An empty request closes its input."""
        with suppress(OSError), cast(IO[bytes], self.process.stdin) as stdin:
            while request := self.requests.get():
                stdin.write(request)
                stdin.flush()

    def _read(self) -> None:
        with suppress(OSError), cast(IO[bytes], self.process.stdout) as stdout:
            while not self._ended and stdout.peek(1):  # type: ignore[attr-defined]
                self.lines.put(stdout.readline(self.limit + 1))
        self.lines.put(b"")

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
        self._ended = True
        while not self.lines.empty():  # the reader may be waiting for room
            self.lines.get()
        self._listener.join(1)
        return code
