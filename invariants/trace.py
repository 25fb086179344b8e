"""A recorded run in JSON Lines: a header, one line for each step, and a closing line."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import msgspec

from tcdcheck.invariants.files import PathLike, atomic
from tcdcheck.invariants.records import to_record
from tcdcheck.reference.step import Step

FORMAT, VERSION = "tcdcheck-trace", 1


class Header(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    format: str = FORMAT
    version: int = VERSION
    distance: str = "truthful"
    sequential: bool = False
    maximise: bool | list[bool] = True
    size: int | None = None
    width: int | None = None
    problem: dict[str, Any] | None = None
    notes: dict[str, Any] = {}


class End(msgspec.Struct):
    """Its absence shows that a trace was cut off."""

    end: bool
    steps: int


@contextmanager
def record_trace(path: PathLike, **header: Any) -> Iterator[Callable[[Step], None]]:
    """Gives an observer that appends each step to the trace at `path`. The keywords go into the header.

    If the run ends in an exception, the steps so far are kept, without the closing line.
    """
    steps = 0
    failure: BaseException | None = None
    with atomic(path) as file:

        def write(line: msgspec.Struct) -> None:
            file.write(msgspec.json.encode(line) + b"\n")

        def observer(step: Step) -> None:
            nonlocal steps
            write(to_record(step))
            steps += 1

        write(Header(**header))
        try:
            yield observer
            write(End(True, steps))
        except BaseException as error:
            if not steps or isinstance(error, OSError):
                raise
            failure = error
    if failure is not None:
        raise failure
