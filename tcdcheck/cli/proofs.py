"""`tcdcheck proofs`."""

from pathlib import Path
from textwrap import fill
from typing import Annotated

from typer import Option

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, progress_bar, say, say_json, warn


def proofs(
    out: Annotated[Path | None, Option(metavar="FOLDER", help="Only write the Coq sources there.")] = None,
    json: options.Json = False,
) -> None:
    """Recheck the Coq proofs, and print each statement with its assumptions."""
    from tcdcheck.theorem_checks.proofs import coq_sources
    from tcdcheck.theorem_checks.proofs.recheck import recheck

    if out:
        files = coq_sources.export(out)
        say_json({"files": files}) if json else say(
            f"wrote {len(files)} files to {out}; begin with Statements/Claims.v"
        )
        finish("pass")
    with progress_bar("rechecking") as update:
        verdict = recheck(warn, update)
    assumed = verdict.details.get("assumptions", {})
    proved = [one for one in coq_sources.statements() if one.name in assumed]
    if json:
        listed = [{**one._asdict(), "assumptions": assumed[one.name]} for one in proved]
        about = {key: verdict.details.get(key) for key in ("coq", "digest", "compared", "certificates")}
        say_json({"status": verdict.status, "reason": verdict.reason, **about, "statements": listed})
    else:
        for one in proved:
            say(fill(f"{one.name} ({one.group}): {one.words}", 100))
            say(f"  {one.text.strip()}\n  Assumptions: {assumed[one.name]}\n")
        say(str(verdict))
    finish(verdict.status)
