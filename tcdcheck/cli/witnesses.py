"""Witnesses of either kind: loading one with what it needs, and telling it."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from tcdcheck.cli.output import say, say_table

ClaimFile = Annotated[
    str | None, Option("--claim", metavar="FILE.py:NAME", help="Your conjecture, if it is about one.")
]
DistanceFile = Annotated[
    str | None, Option("--distance", metavar="FILE.py:FUNCTION", help="Your distance, if it used one.")
]
MAX_ROWS = 120  # shown in the terminal


def load_witness(file: Path) -> Any:
    from tcdcheck.invariants import Witness
    from tcdcheck.oracle.judging import wrong_answer
    from tcdcheck.storage.files import Stamp, parse, read_text

    is_answer = parse(read_text(file), Stamp, f"{file} is not a witness").format == wrong_answer.FORMAT
    return wrong_answer.WrongAnswer.load(file) if is_answer else Witness.load(file)


def say_story(witness: Any) -> None:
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
    for name, text in facts_of(witness):
        say(f"{name}: {text}")
    say(str(witness))
