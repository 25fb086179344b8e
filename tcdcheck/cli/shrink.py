"""`tcdcheck shrink`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from tcdcheck.cli import options, rule_options
from tcdcheck.cli.output import finish, save_witness, say, say_json
from tcdcheck.cli.witnesses import ClaimFile, Command, DistanceFile, Function, code_for, say_story
from tcdcheck.reference.inputs import InputError


def shrink(
    file: Annotated[Path, Argument(metavar="FILE", help="A witness, or a trace with a failure in it.")],
    function: Function = None,
    command: Command = None,
    library: rule_options.Library = None,
    protocol: options.ProtocolName = options.Protocol.JSON,
    claim: ClaimFile = None,
    distance: DistanceFile = None,
    minimise: Annotated[bool, Option("--minimise", "--minimize", help="Take a trace to minimise.")] = False,
    convention: options.Conventions = None,
    tolerance: options.Tolerance = None,
    budget: Annotated[float, Option(min=0, help="Seconds to spend.")] = 30.0,
    out: options.Out = Path("tcdcheck-shrunk.json"),
    json: options.Json = False,
) -> None:
    """Reduce a failure to a few rows that show the same violation. Exits with 1 if it has one to show."""
    from tcdcheck.invariants import Witness
    from tcdcheck.oracle.checking.asking_again import asked_again
    from tcdcheck.oracle.judging.excerpts import excerpt
    from tcdcheck.theorem_checks.hunting.reduction import shrunk_witness
    from tcdcheck.theorem_checks.replaying import means_for, refuse, shrunk_by_the_rule, subject_for

    smaller: Any = None
    rules = {"conventions": options.names_from(convention), **options.tolerance_keyword(tolerance)}
    witness, is_a_trace = _failure_in(file, maximise=False if minimise else None, **rules)
    if not is_a_trace:
        refuse(
            witness, **{"--minimise": minimise or None, "--convention": convention or None, "--tolerance": tolerance}
        )
    means = means_for(witness, claim, distance) if isinstance(witness, Witness) else ()
    if not means:
        refuse(witness, **{"--claim": claim, "--distance": distance})
    rule, how = code_for(witness, function, command, library, protocol), "each smaller input was put to the code"
    if rule and means:
        direction = rule.get("maximise", False if minimise else None)
        smaller = shrunk_by_the_rule(witness, means[0], rule["survival"], direction, budget)
        reason = "asked again, the rule does not break the claim there"
    elif rule:
        verdict = asked_again(witness, subject_for(witness, rule["survival"]), shrink=True, budget=budget)
        smaller, reason = verdict.witness, verdict.reason
    elif (verdict := witness.replay(*means)).status != "fail":
        reason = verdict.reason
    else:
        smaller = shrunk_witness(verdict.witness, *means, budget) if means else excerpt(verdict.witness, budget)
        cut = not means or smaller.source == "excerpt"
        how = (
            "an excerpt of what was recorded; the program was not run on it" if cut else "the reference takes this step"
        )
        if (again := smaller.replay(*means)).status != "fail":
            smaller, reason = None, again.reason
    if smaller is None:
        say_json({"status": "unknown", "reason": reason}) if json else say(f"unknown: {reason}")
        finish("unknown")
    before, after = (len(w.step.combined if means else w.points) for w in (witness, smaller))
    reason = (
        f"shrunk from {before:,} rows to {after:,}" if after < before else f"could not drop any of the {after:,} rows"
    )
    reason += f": {how}"
    if json:
        say_json({"status": "fail", "reason": reason, "rows": after, "from_rows": before, "witness": smaller.to_json()})
    else:
        say_story(smaller)
        say(reason)
    save_witness(smaller, out, json)
    finish("fail")


def _failure_in(file: Path, **rules: Any) -> tuple[Any, bool]:
    """With whether the file is a trace."""
    from tcdcheck.invariants.records.trace import TraceReader
    from tcdcheck.oracle import audit
    from tcdcheck.theorem_checks.replaying import as_witness

    try:
        with TraceReader(file):
            pass
    except InputError:
        return as_witness(file), False
    if (verdict := audit(file, **rules)).witness is None:
        raise InputError(f"{file} has no wrong answer or violation to shrink; its audit says {verdict}")
    return verdict.witness, True
