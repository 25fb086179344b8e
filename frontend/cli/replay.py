"""`tcdcheck replay`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, say, say_json


def replay(file: Annotated[Path, Argument(metavar="FILE", help="A witness.")], json: options.Json = False) -> None:
    """Work a witness out afresh. Exits with 1 if that confirms the violation, and with 3 if not."""
    from tcdcheck.invariants import Witness
    from tcdcheck.invariants.files import Stamp, parse, read_text
    from tcdcheck.oracle import wrong_answer

    is_answer = parse(read_text(file), Stamp, f"{file} is not a witness").format == wrong_answer.FORMAT
    witness = wrong_answer.WrongAnswer.load(file) if is_answer else Witness.load(file)
    verdict = witness.replay()
    if json:
        shown = verdict.witness and verdict.witness.to_json()
        confirmed = verdict.status == "fail"
        say_json({"status": verdict.status, "confirmed": confirmed, "reason": verdict.reason, "witness": shown})
    else:
        if verdict.witness:
            say(str(verdict.witness))
        say(verdict.reason)
    finish(verdict.status)
