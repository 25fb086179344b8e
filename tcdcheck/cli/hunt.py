"""`tcdcheck hunt`."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, Any

from typer import Argument, Option

from tcdcheck.cli import options, rule_options
from tcdcheck.cli.output import besides, finish, progress_bar, save_witness, say, say_json
from tcdcheck.cli.witnesses import say_story
from tcdcheck.reference.inputs import InputError


def hunt(
    claim: Annotated[str, Argument(metavar="CLAIM", help="An id from `tcdcheck claims`, or FILE.py:CONJECTURE.")],
    drop: Annotated[
        list[str] | None, Option(metavar="HYPOTHESIS", help="Leave a hypothesis out. May be repeated.")
    ] = None,
    constants: Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE", help="Change a constant.")] = None,
    distance: Annotated[str | None, Option(metavar="NAME", help="classic, a variant, or FILE.py:FUNCTION.")] = None,
    sequential: Annotated[
        bool | None, Option("--sequential/--one-shot", help="The kind of removal.  [default: both]")
    ] = None,
    problem: Annotated[str | None, Option(metavar="NAME", help="A benchmark or FILE.py:FUNCTION.")] = None,
    n: Annotated[int | None, Option("--n", help="The bits of the problem.  [default: growing up to 16]")] = None,
    m: Annotated[int | None, Option("--m", help="Number of objectives.")] = None,
    k: Annotated[int | None, Option("--k", help="The gap of ojzj.")] = None,
    size: Annotated[
        str | None, Option(metavar="N", help="The population size: a number, or like front, width-1, 2*width.")
    ] = None,
    max_n: Annotated[int | None, Option(help="Bound the bits of the problem.")] = None,
    max_rows: Annotated[int | None, Option(help="Without a problem: bound the rows.")] = None,
    max_value: Annotated[int | None, Option(help="Without a problem: bound the values.")] = None,
    engine: Annotated[list[str] | None, Option(metavar="NAME", help="Only enumeration, hypothesis or local.")] = None,
    survival: rule_options.Survival = None,
    command: rule_options.Command = None,
    library: rule_options.Library = None,
    protocol: options.ProtocolName = options.Protocol.JSON,
    minimise: options.Minimise = False,
    deterministic: Annotated[
        bool, Option("--deterministic", help="The rule's answer depends only on its input.")
    ] = False,
    kind: rule_options.Kind = "float64",
    timeout: rule_options.Timeout = 5.0,
    budget: Annotated[float, Option(help="Seconds for everything.")] = 30.0,
    verbose: Annotated[bool, Option("--verbose", "-v", help="Also say what was tried, and the nearest miss.")] = False,
    out: options.Out = options.WITNESS,
    html: options.Html = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Search for the smallest counterexample to a claim. Ctrl-C keeps the best so far."""
    from tcdcheck import theorem_checks
    from tcdcheck.invariants.records.steps import to_record
    from tcdcheck.invariants.removals import largest_removed
    from tcdcheck.storage.notation import show_briefly
    from tcdcheck.theorem_checks.hunting.question import Question

    rule = rule_options.rule_from(survival, command, library, protocol, minimise) or {"maximise": not minimise}
    asked: dict[str, Any] = {
        "drop": options.names_from(drop), "constants": dict(map(_constant, options.names_from(constants))),
        "distance": distance, "sequential": sequential, "problem": problem, "n": n, "m": m, "k": k, "size": size,
        "max_n": max_n, "max_rows": max_rows, "max_value": max_value, "engines": options.names_from(engine) or None,
        "scheduler": scheduler, "checkpoint": checkpoint, "seed": seed, "deterministic": deterministic, "kind": kind,
        "timeout": timeout, **rule,
    }  # fmt: skip
    # What is left at its default does not override the options that a conjecture brings along.
    given = {key: value for key, value in asked.items() if value not in (None, getattr(Question, key))}
    with progress_bar("populations") as update:
        verdict = theorem_checks.hunt(
            claim, budget=budget, workers=workers, progress=lambda cases, note: update(cases, None, note), **given
        )
    details, witness = dict(verdict.details), verdict.witness
    question, closest = details.pop("question"), details.get("closest")
    direction, seed, nearest = "maximise" if question.maximise else "minimise", question.seed, ""
    if closest and closest["step"].distances:
        removed = show_briefly(largest_removed(closest["step"]))
        nearest = f"a step on {closest['where']}, in which the largest distance removed is {removed}"
    if json:
        import msgspec

        details["closest"] = closest and {**closest, "step": msgspec.to_builtins(to_record(closest["step"]))}
        about = {"claim": claim, "direction": direction, "seed": seed, "witness": witness and witness.to_json()}
        say_json({"status": verdict.status, "reason": verdict.reason, **about, **details})
    else:
        if witness:
            say_story(witness, verbose)
        elif "survival" in rule:
            say(f"{survival or command or library}, {direction[:-1]}ing")
        say(str(verdict))
        for line in _in_detail(details, nearest) if verbose else ():
            say(line)
    save_witness(witness, out, json)
    if html:
        from tcdcheck.report import pages

        entry = pages.of_hunt(claim, question, verdict, nearest, survival or command or library)
        with besides(verdict.status):
            pages.save(html, f"Hunt for a counterexample to {claim}", [entry], seed)
    finish(verdict.status)


def _in_detail(details: dict[str, Any], nearest: str) -> Iterator[str]:
    yield f"Populations by engine: {', '.join(f'{name} {count:,}' for name, count in details['cases'].items())}."
    yield from [f"The largest spaces that were finished: {'; '.join(details['covered'])}."] * bool(details["covered"])
    yield details["tried"]
    yield from [f"Nearest to a violation was {nearest}."] * bool(nearest)


def _constant(text: str) -> tuple[str, Fraction]:
    if (match := re.fullmatch(r"(\w+)=(-?[0-9]{1,30}(?:\.[0-9]{1,30}|/[1-9][0-9]{0,30})?)", text)) is None:
        raise InputError(f"--set takes NAME=NUMBER, such as c=2, c=3.5 or c=7/2; not {text!r:.40}")
    return match[1], Fraction(match[2])
