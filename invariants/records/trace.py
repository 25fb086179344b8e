"""A recorded run in JSON Lines: a header, one line for each step, and a closing line."""

import io
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Annotated, Any, Self

import msgspec

from tcdcheck.invariants.records.steps import StepRecord, from_record, to_record
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.inputs import InputError, as_survivors, is_finite, require_one_of
from tcdcheck.reference.step import Step
from tcdcheck.storage.compression import READ_ERRORS, unpacked
from tcdcheck.storage.files import PathLike, atomic, parse, parse_versioned

FORMAT, VERSION = "tcdcheck-trace", 2  # adds violations and infinite values; a trace without them is written as 1
MAX_LINE = 2**28  # characters


class Header(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    format: str = FORMAT
    version: int = 1
    distance: str = "truthful"
    sequential: bool = False
    maximise: bool | list[bool] = True
    size: Annotated[int, msgspec.Meta(ge=1)] | None = None
    width: Annotated[int, msgspec.Meta(ge=1)] | None = None
    problem: dict[str, Any] | None = None
    notes: dict[str, Any] = {}


class End(msgspec.Struct):
    """Its absence shows that a trace was cut off."""

    end: bool
    steps: int


@contextmanager
def record_trace(path: PathLike, **header: Any) -> Iterator[Callable[[Step], None]]:
    """Gives an observer that appends each step to a trace.

    If the run ends in an exception, the steps so far are kept, without the closing line.

    Args:
        path: The file to write.
        **header: Fields of the trace's header. The distance and the kind of removal are taken from the first step.

    Examples:
        >>> import tcdcheck
        >>> with tcdcheck.record_trace("run.jsonl") as record:
        ...     record(tcdcheck.reference.select_step([(0, 2), (1, 1), (1, 1), (2, 0)], 3))
        >>> tcdcheck.audit("run.jsonl").status
        'pass'
    """
    steps, first_line = 0, Header(**header)
    failure: BaseException | None = None
    with atomic(path) as file:

        def write(line: msgspec.Struct) -> None:
            file.write(msgspec.json.encode(line) + b"\n")

        def observer(step: Step) -> None:
            nonlocal steps
            first_line.distance, first_line.sequential = step.distance, step.sequential
            if first_line.version < VERSION and (step.violations is not None or not is_finite(step.values)):
                first_line.version = VERSION
                if steps and file.seekable():
                    file.seek(len(f'{{"format":"{FORMAT}","version":'))
                    file.write(b"%d" % VERSION)
                    file.seek(0, io.SEEK_END)
            if not steps:
                write(first_line)
            write(to_record(replace(step, resorted=None)))
            steps += 1

        try:
            yield observer
            if not steps:
                write(first_line)
            write(End(True, steps))
        except BaseException as error:
            if not steps or isinstance(error, OSError):
                raise
            failure = error
    if failure is not None:
        raise failure


class TraceReader:
    """Reads a trace line by line: from a file or standard input ("-"), plain or in gzip or xz."""

    def __init__(self, path: PathLike, maximise: Any = None) -> None:
        self._path, self._maximise = path, maximise
        self.truncated = ""  # how, once `steps` has found out

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            try:
                raw: Any = sys.stdin.buffer if self._path == "-" else stack.enter_context(open(self._path, "rb"))
                raw = unpacked(raw)
                self._text = io.TextIOWrapper(raw, json.detect_encoding(raw.peek(4)[:4]))
            except READ_ERRORS as error:
                raise InputError(f"cannot read {self._path}: {getattr(error, 'strerror', None) or error}") from None
            self._rest = self._lines()
            _, first = next(self._rest, (0, b""))
            self.header = parse_versioned(first, Header, FORMAT, VERSION, str(self._path))
            if self._maximise is not None:
                self.header.maximise = self._maximise
            self._open = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._open.close()

    def _lines(self) -> Iterator[tuple[int, bytes]]:
        number = 0
        try:
            while line := self._text.readline(MAX_LINE):
                number += 1
                if len(line) == MAX_LINE:
                    raise InputError(f"{self._path}, line {number}: longer than {MAX_LINE:,} characters")
                if line.strip():
                    yield number, line.encode()
        except EOFError:  # the compressed stream breaks off, and so the closing line is missing
            return
        except (*READ_ERRORS, UnicodeError) as error:
            raise InputError(f"{self._path}, after line {number}: {error}") from None

    def steps(self) -> Iterator[tuple[int, Step]]:
        """Each step, maximised, with its line number."""
        objectives = (self.header.problem or {}).get("m")
        for count, (number, line) in enumerate(self._rest):
            place = f"{self._path}, line {number}"
            try:
                fields = parse(line, dict[str, msgspec.Raw], place)
            except InputError:
                if next(self._rest, None):
                    raise
                self.truncated = f"line {number} breaks off"
                return
            if "end" in fields:
                if not parse(line, End, place).end:
                    raise InputError(f'{place}: a closing line has "end": true')
                if (announced := parse(line, End, place).steps) != count:
                    self.truncated = f"it has {count:,} steps, but its closing line says {announced:,}"
                if next(self._rest, None):
                    raise InputError(f"{place}: more follows the closing line")
                return
            step = self._step(parse(line, StepRecord, place), count, place)
            objectives = objectives or len(step.combined[0])
            if len(step.combined[0]) != objectives:
                raise InputError(f"{place}: {len(step.combined[0])} objectives, where the run has {objectives}")
            yield number, step
        self.truncated = "it has no closing line"

    def _step(self, record: StepRecord, count: int, place: str) -> Step:
        record.generation = count if record.generation is None else record.generation
        record.distance = record.distance or self.header.distance
        record.sequential = self.header.sequential if record.sequential is None else record.sequential
        try:
            require_one_of(record.distance, "distance", DISTANCES)
            if (record.distance, record.sequential) != (self.header.distance, self.header.sequential):
                raise InputError("its distance or its kind of removal is not that of the header")
            if record.resorted is not None:
                raise InputError("only a witness has the field `resorted`")
            if len(record.survivors) == len(record.combined):
                record.survivors = list(
                    as_survivors(record.survivors, len(record.combined), self._size_of_mask(record))
                )
            return from_record(record, self.header.maximise)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    def _size_of_mask(self, record: StepRecord) -> int | None:
        """The header's size, if that tells a mask from a list of rows. A wrong size is for the judge to object to."""
        return self.header.size if self.header.size == sum(record.survivors) < len(record.combined) else None
