"""The `tcdcheck` command. Each command imports what it needs when it runs, so that `--help` is quick."""

import io
import sys
import traceback
from typing import Annotated

import typer

from tcdcheck import __version__
from tcdcheck.cli import (
    audit,
    check,
    claims,
    experiment,
    guarantees,
    hunt,
    points,
    proofs,
    replay,
    run,
    shrink,
    template,
    vectors,
    verify,
)
from tcdcheck.cli.help_pages import GroupedCommand
from tcdcheck.cli.output import BAD_INPUT, UNKNOWN, warn
from tcdcheck.reference.inputs import InputError

__all__ = ["main"]

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    verify.verify, proofs.proofs, claims.claims, check.check, template.template, vectors.vectors, audit.audit,
    hunt.hunt, guarantees.guarantees, replay.replay, shrink.shrink, run.run, points.distance, points.select,
    experiment.experiment,
):  # fmt: skip
    app.command(cls=GroupedCommand)(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"tcdcheck {__version__}")
        raise typer.Exit


@app.callback()
def _tcdcheck(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Verify NSGA-II with the truthful crowding distance (tCD).

    `verify` says which of the paper's claims hold, `check` tests your implementation, and `hunt` searches for a
    counterexample. Each command's --help has an example.

    The exit code is 0 if all is as expected, 1 for a violation, 2 for bad input, and 3 if the answer is unknown.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="tcdcheck")
    except (InputError, OSError) as error:
        warn(f"error: {error}")
        sys.exit(BAD_INPUT)
    except Exception:  # Python's own exit code would read as "violated"
        traceback.print_exc()
        warn("tcdcheck itself failed, so there is no verdict")
        sys.exit(UNKNOWN)
