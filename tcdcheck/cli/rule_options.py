"""How the commands name a survival rule that is a black box."""

from typing import Annotated, Any

from typer import Option

from tcdcheck.cli.options import Protocol
from tcdcheck.reference.inputs import InputError

Survival = Annotated[
    str | None,
    Option("--survival", metavar="FILE.py:FUNCTION", help="A rule f(points, size) that gives the survivors."),
]
Command = Annotated[str | None, Option("--exec", metavar="COMMAND", help="Such a rule as a program, in any language.")]
Library = Annotated[
    str | None,
    Option("--library", metavar="NAME[:RULE]", help="A library's rule, such as pymoo, pymoo:mnn or deap:spea2."),
]
_KINDS = "Give it float64, float32, int64, list, fraction, or tensors: torch, jax, torch64 or jax64."
Kind = Annotated[str, Option("--kind", metavar="TYPE", help=_KINDS)]
Timeout = Annotated[float, Option("--timeout", metavar="SECONDS", help="The time that one call may take.")]


def rule_from(
    function: str | None, command: str | None, library: str | None, protocol: Protocol, minimise: bool | None = None
) -> dict[str, Any]:
    """The keywords `survival` and, if it is known, `maximise`. Empty if no rule is named."""
    from tcdcheck.adapters.survival_rules import library_rule
    from tcdcheck.oracle import Program

    if [function, command, library].count(None) < 2:
        raise InputError("give only one of FILE.py:FUNCTION, --exec and --library")
    if protocol is not Protocol.JSON and command is None:
        raise InputError("--protocol is for a program, which --exec names")
    if library is not None:
        return {"survival": library_rule(library), "maximise": False}
    if function is None and command is None:
        return {}
    rule = Program(command, protocol.value) if command is not None else function
    return {"survival": rule} | ({} if minimise is None else {"maximise": not minimise})
