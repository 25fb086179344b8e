"""`tcdcheck guarantees`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tcdcheck.cli import options, rule_options
from tcdcheck.cli.output import finish, progress_bar, say, say_json, say_table, warn
from tcdcheck.reference.inputs import InputError

if TYPE_CHECKING:
    from tcdcheck.theorem_checks import Guarantee

LEGEND = """\
A cell gives the largest N at which the guarantee was broken, as a multiple of the width.
A + marks the largest multiple that is tried. "Not in ... steps" is a search, not a proof."""


def guarantees(
    function: Annotated[
        str | None, Argument(metavar="[FILE.py:FUNCTION]", help="A rule f(points, size) that gives the survivors.")
    ] = None,
    command: rule_options.Command = None,
    library: rule_options.Library = None,
    protocol: options.ProtocolName = options.Protocol.JSON,
    minimise: options.Minimise = False,
    kind: rule_options.Kind = "float64",
    timeout: rule_options.Timeout = 5.0,
    budget: Annotated[float, Option(metavar="SECONDS", help="The time to search.")] = 50.0,
    witnesses: Annotated[Path, Option(metavar="FOLDER", help="Where the witnesses go.")] = Path("tcdcheck-guarantees"),
    html: options.Html = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Find which guarantees a survival rule breaks, and up to which N.

    It exits with 1 if one is broken, and else with 3, because a search cannot show that one is kept.
    """
    from tcdcheck import theorem_checks

    if not (rule := rule_options.rule_from(function, command, library, protocol, minimise)):
        raise InputError("name the rule as FILE.py:FUNCTION, or with --exec or --library")
    if witnesses.exists() and not witnesses.is_dir():
        raise InputError(f"{witnesses} is not a folder")
    with progress_bar("steps") as update:
        table = theorem_checks.guarantees(
            **rule, budget=budget, seed=seed, kind=kind, timeout=timeout,
            progress=lambda steps, note: update(steps, None, note),
        )  # fmt: skip
    name, direction = function or command or library or "", "maximise" if rule["maximise"] else "minimise"
    broken = {witnesses / f"{cell.claim}-m{cell.objectives}.json": cell.witness for cell in table if cell.witness}
    status = "fail" if broken else "unknown"
    if json:
        about = {"status": status, "subject": name, "direction": direction, "seed": seed}
        say_json({**about, "guarantees": [cell.to_json() for cell in table]})
    else:
        _print(f"{name}, {direction[:-1]}ing", table)
    for path, witness in broken.items():
        witnesses.mkdir(parents=True, exist_ok=True)
        witness.save(path)
    if broken:
        first = shlex.quote(str(next(iter(broken))))
        (warn if json else say)(f"saved {len(broken)} witnesses; see one with: tcdcheck replay {first}")
    if html:
        from tcdcheck.report import pages

        pages.save(html, f"Guarantees of {name}", list(pages.of_guarantees(table)), seed)
    finish(status)


def _print(title: str, table: list["Guarantee"]) -> None:
    from tcdcheck.theorem_checks.hunting.guarantee_table import GUARANTEES, OBJECTIVES

    cells = {(cell.claim, cell.objectives): cell for cell in table}
    say(title)
    say_table(
        ("guarantee", "", *(f"{m} objectives" for m in OBJECTIVES)),
        ((claim, gist, *(cells.get((claim, m), "-") for m in OBJECTIVES)) for claim, gist in GUARANTEES.items()),
    )
    say(LEGEND)
    for m, note in {cell.objectives: cell.note for cell in table if cell.note}.items():
        say(f"With {m} objectives: {note}")
