"""Printing: results on stdout, everything else on stderr."""

import json
import os
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp
from typing import Any, NoReturn

import typer

from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.notation import show_table

AS_EXPECTED, VIOLATED, BAD_INPUT, UNKNOWN = 0, 1, 2, 3
EXIT_CODES = {"pass": AS_EXPECTED, "fail": VIOLATED, "unknown": UNKNOWN}


def printable(text: str) -> str:
    """Users' text with its control characters spelt out, so that it cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def say(text: str = "") -> None:
    """A reader that has gone away, as `head` does, changes neither the work nor the exit code."""
    try:
        print(printable(text), flush=True)
    except BrokenPipeError:
        _discard_output()


def _discard_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def warn(text: str) -> None:
    with suppress(BrokenPipeError):
        print(printable(text), file=sys.stderr)


def say_json(document: Any) -> None:
    say(json.dumps(document, allow_nan=False))


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]], right: Sequence[int] = ()) -> None:
    titles, *cells = ([printable(str(cell)) for cell in row] for row in (header, *rows))
    for line in show_table(titles, cells, right):
        say(line)


def finish(status: str) -> NoReturn:
    try:
        sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
    raise typer.Exit(EXIT_CODES[status])


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[..., None]]:
    """Gives `update(done, total, note="")`. A terminal shows a bar; a log gets a line every ten seconds."""
    from time import monotonic

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    text = TextColumn("{task.description}", markup=False)
    columns = (text, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    last = monotonic()
    with Progress(
        *columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty(), disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(printable(title), total=None)

        def update(done: int, total: int | None, note: str = "") -> None:
            nonlocal last
            label = printable(f"{title}, {note}" if note else title)
            if console.is_terminal:
                bar.update(task, completed=done, total=total, description=label)
            elif monotonic() - last > 10:
                last = monotonic()
                warn(f"{title}: {done:,}" + (f" of {total:,}" if total else "") + f" ({note})" * bool(note))

        yield update


@contextmanager
def besides(status: str) -> Iterator[None]:
    """For the files that come with a verdict. One that cannot be written does not turn a violation into bad input."""
    try:
        yield
    except (InputError, OSError) as error:
        if status != "fail":
            raise
        warn(f"warning: {error}")


def saved(witness: Any, path: Path) -> Path | None:
    """Where it went: to a temporary folder if the path cannot be written, so that it is not lost."""
    for elsewhere in (False, True):
        with besides("fail"):
            witness.save(file := Path(mkdtemp(prefix="tcdcheck-"), path.name or "witness.json") if elsewhere else path)
            return file
    return None


def save_witness(witness: Any, path: Path, as_json: bool) -> None:
    """If there is one."""
    if witness and (file := saved(witness, path)):
        (warn if as_json else say)(f"saved the witness; see it with: tcdcheck replay {shlex.quote(str(file))}")
