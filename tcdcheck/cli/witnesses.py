"""Witnesses of either kind: loading one with what it needs, and telling it."""

from typing import Annotated, Any

from typer import Option

from tcdcheck.cli import rule_options
from tcdcheck.cli.options import Protocol
from tcdcheck.cli.output import say, say_table
from tcdcheck.reference.inputs import InputError

Function = Annotated[
    str | None, Option("--function", "--survival", metavar="FILE.py:FUNCTION", help="Ask this function again.")
]
Command = Annotated[str | None, Option("--exec", metavar="COMMAND", help="Ask this program again.")]
ClaimFile = Annotated[
    str | None, Option("--claim", metavar="FILE.py:NAME", help="Your conjecture, if it is about one.")
]
DistanceFile = Annotated[
    str | None, Option("--distance", metavar="FILE.py:FUNCTION", help="Your distance, if it used one.")
]
MAX_ROWS = 120  # shown in the terminal


def code_for(
    witness: Any, function: str | None, command: str | None, library: str | None, protocol: Protocol
) -> dict[str, Any]:
    """The keywords of `replay` for the code that the flags name. A library has a function for each role."""
    from tcdcheck.adapters import library as adapter
    from tcdcheck.oracle import WrongAnswer

    rule = rule_options.rule_from(function, command, None if isinstance(witness, WrongAnswer) else library, protocol)
    if library is None or not isinstance(witness, WrongAnswer):
        return rule
    found = adapter(library)
    if rule or not (own := (found.roles | {"tournament": found.tournament}).get(witness.role)):
        raise InputError("name the code only once" if rule else f"the adapter for {library} has no {witness.role}")
    return {"survival": own[0]}


def say_story(witness: Any, whole: bool = True) -> None:
    """Unless it is to be whole, the caller gives the conclusion."""
    from tcdcheck.invariants import Witness
    from tcdcheck.report.pages import facts_of
    from tcdcheck.report.story import story_of
    from tcdcheck.storage.notation import show_vector

    if not isinstance(witness, Witness):
        say(str(witness))
        return
    story = story_of(witness)
    say(f"{story.opening}; shown as maximised")
    rows = [
        (row, show_vector(x), *story.strings[row : row + 1], story.labels.get(row, "-"))
        for row, x in enumerate(story.points[:MAX_ROWS])
    ]
    say_table(("row", "vector", *["bits"] * bool(story.strings), story.label_title), rows, right=[0])
    if len(story.points) > MAX_ROWS:
        say(f"and {len(story.points) - MAX_ROWS:,} more rows")
    for event in story.events:
        say(f"- {event.text}")
    if whole:
        say("".join(f"{name}: {text}\n" for name, text in facts_of(witness)) + str(witness))
