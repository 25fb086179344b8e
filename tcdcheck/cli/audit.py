"""`tcdcheck audit`."""

from typing import Annotated

from typer import Argument, Option

from tcdcheck.cli import options
from tcdcheck.cli.output import besides, finish, progress_bar, save_witness, say, say_json


def audit(
    trace: Annotated[str, Argument(metavar="TRACE", help="A trace, perhaps in gzip or xz; - for stdin.")],
    minimise: Annotated[bool, Option("--minimise", "--minimize", help="Minimise, whatever the header says.")] = False,
    convention: options.Conventions = None,
    tolerance: options.Tolerance = None,
    budget: Annotated[float, Option(min=0, help="Seconds of search for one step.")] = 10.0,
    out: options.Out = options.WITNESS,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Judge and monitor every step of a recorded run."""
    from tcdcheck import oracle
    from tcdcheck.invariants.tallies import tally_table

    with progress_bar("steps") as update:
        verdict = oracle.audit(
            trace,
            maximise=False if minimise else None,
            conventions=options.names_from(convention),
            **options.tolerance_keyword(tolerance),
            budget=budget,
            progress=lambda done: update(done, None),
        )
    details, witness = dict(verdict.details), verdict.witness
    monitor, _ = details.pop("monitor"), details.pop("first_illegal")
    if json:
        found = {"invariants": monitor.summary(), "witness": witness and witness.to_json()}
        say_json({"status": verdict.status, "reason": verdict.reason, **details, **found})
    else:
        counts = ", ".join(f"{details[key]:,} {key}" for key in ("legal", "illegal", "undecided"))
        say(f"direction: {details['direction']}; {details['steps']:,} steps: {counts}\n")
        say(tally_table(monitor.invariants, monitor.tallies))
        say(f"\n{verdict}")
    save_witness(witness, out, json)
    if html:
        from tcdcheck.report import pages

        with besides(verdict.status):
            pages.save(html, f"Audit of {trace}", list(pages.of_audit(verdict)))
    finish(verdict.status)
