"""`tcdcheck guarantees`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tcdcheck.cli import options, rule_options
from tcdcheck.cli.output import besides, finish, progress_bar, saved, say, say_json, say_table, warn
from tcdcheck.reference.inputs import InputError

if TYPE_CHECKING:
    from tcdcheck.theorem_checks import Guarantee

LEGEND = """\
A cell gives the largest N at which the search broke the guarantee, as a multiple of the width.
A + means that it was still broken at the largest multiple tried. "Not broken in" counts steps,
and is no proof. A larger --budget may find more."""


def guarantees(
    function: Annotated[
        str | None, Argument(metavar="[FILE.py:FUNCTION]", help="A rule f(points, size) that gives the survivors.")
    ] = None,
    survival: rule_options.Survival = None,
    command: rule_options.Command = None,
    library: rule_options.Library = None,
    protocol: options.ProtocolName = options.Protocol.JSON,
    minimise: options.Minimise = False,
    m: Annotated[list[int] | None, Option("--m", help="Only so many objectives.  [default: 2, 3 and 4]")] = None,
    problem: Annotated[str | None, Option(metavar="NAME", help="Try only this benchmark or FILE.py:FUNCTION.")] = None,
    n: Annotated[int | None, Option("--n", help="The bits of the problem.  [default: 1 to 6]")] = None,
    k: Annotated[int | None, Option("--k", help="The gap of ojzj.")] = None,
    kind: rule_options.Kind = "float64",
    timeout: rule_options.Timeout = 5.0,
    budget: Annotated[float, Option(metavar="SECONDS", help="The time for everything.")] = 50.0,
    witnesses: Annotated[Path, Option(metavar="FOLDER", help="Where the witnesses go.")] = Path("tcdcheck-guarantees"),
    html: options.Html = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Find which guarantees a survival rule breaks, and up to which N.

    It exits with 1 if one is broken, and else with 3, because a search cannot show that one is kept.
    """
    from tcdcheck import theorem_checks

    if function and survival:
        raise InputError("name the rule only once")
    function = function or survival
    if not (rule := rule_options.rule_from(function, command, library, protocol, minimise)):
        raise InputError("name the rule as FILE.py:FUNCTION, or with --exec or --library")
    if witnesses.exists() and not witnesses.is_dir():
        raise InputError(f"{witnesses} is not a folder")
    with progress_bar("steps tried") as update:
        table = theorem_checks.guarantees(
            **rule, objectives=m or (2, 3, 4), budget=budget, seed=seed, kind=kind, timeout=timeout,
            problem=problem, n=n, k=k,
            progress=lambda steps, note: update(steps, None, note),
        )  # fmt: skip
    name, direction = function or command or library or "", "maximise" if rule["maximise"] else "minimise"
    files = {witnesses / f"{cell.claim}-m{cell.objectives}.json": cell.witness for cell in table}
    broken = {path: witness for path, witness in files.items() if witness}
    status = "fail" if broken else "unknown"
    if json:
        about = {"status": status, "subject": name, "direction": direction, "seed": seed}
        say_json({**about, "guarantees": [cell.to_json() for cell in table]})
    else:
        _print(f"{name}, {direction[:-1]}ing", table)
    if problem and minimise:
        warn("note: a problem is always maximised, so your rule got its negative")
    if broken:
        with besides(status):
            witnesses.mkdir(parents=True, exist_ok=True)
    if places := [place for path, witness in broken.items() if (place := saved(witness, path))]:
        first = shlex.quote(str(places[0]))
        (warn if json else say)(f"saved {len(places)} witnesses; see one with: tcdcheck replay {first}")
    if stale := [path.name for path in files if path not in broken and path.exists()]:
        warn(f"note: these files in {witnesses} are left from an earlier search: {', '.join(stale)}")
    if html:
        from tcdcheck.report import pages

        with besides(status):
            pages.save(html, f"Guarantees of {name}", list(pages.of_guarantees(table)), seed)
    finish(status)


def _print(title: str, table: list["Guarantee"]) -> None:
    from tcdcheck.theorem_checks.hunting.guarantee_table import GUARANTEES

    cells = {(cell.claim, cell.objectives): cell for cell in table}
    objectives = sorted({cell.objectives for cell in table})
    say(title)
    say_table(
        ("guarantee", "", *(f"{m} objectives" for m in objectives)),
        ((claim, gist, *(cells.get((claim, m), "-") for m in objectives)) for claim, gist in GUARANTEES.items()),
    )
    say(LEGEND)
    notes = {cell.objectives: cell.note for cell in reversed(table) if cell.note}
    for note in dict.fromkeys(note for _, note in sorted(notes.items())):
        say(f"With {', '.join(str(m) for m in objectives if notes.get(m) == note)} objectives: {note}")
    for hint in {cell.witness.context.get("hint") for cell in table if cell.witness} - {None}:
        say(str(hint))
