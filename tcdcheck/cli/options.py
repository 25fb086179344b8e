"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from tcdcheck.oracle.legality.conventions import CONVENTIONS

_CONVENTIONS = f"A deliberate departure, which may be repeated: {', '.join(CONVENTIONS)}, or scale=FACTOR."


class Distance(StrEnum):
    TRUTHFUL = "truthful"
    CLASSIC = "classic"


class Ties(StrEnum):
    INDEPENDENT = "independent"
    SHUFFLED = "shuffled"


class Protocol(StrEnum):
    JSON = "json"
    TEXT = "text"


class Engine(StrEnum):
    AUTO = "auto"
    REFERENCE = "reference"
    FAST = "fast"


EngineName = Annotated[
    Engine, Option("--engine", help="The engine. auto takes the reference unless the input is large.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Html = Annotated[Path | None, Option(metavar="FILE", help="Also write a self-contained page.")]
Checkpoint = Annotated[Path | None, Option(metavar="FILE", help="Save finished work here, and resume from it.")]
Json = Annotated[bool, Option("--json", help="Print the results as JSON.")]
Seed = Annotated[int, Option(min=0, max=2**63 - 1, metavar="N", help="The seed of all random choices.")]
DistanceName = Annotated[Distance, Option("--distance", help="The crowding distance.")]
TiePolicy = Annotated[
    Ties, Option("--ties", help="Draw each tie at the cut on its own, or break all ties by one shuffle of R_t.")
]
Sequential = Annotated[bool, Option("--sequential", help="Update the distances after each removal.")]
Minimise = Annotated[bool, Option("--minimise", "--minimize", help="Smaller values are better.")]
Workers = Annotated[int | None, Option(min=1, metavar="N", help="Processes to use.  [default: all cores]")]
Conventions = Annotated[
    list[str] | None,
    Option(
        "--convention",
        metavar="NAME",
        help=_CONVENTIONS,
    ),
]
ProtocolName = Annotated[Protocol, Option("--protocol", help="The protocol that the program of --exec speaks.")]
Tolerance = Annotated[str | None, Option(metavar="NAME|NUMBER", help="float64, float32, exact, or a relative error.")]
Out = Annotated[Path, Option(metavar="FILE", help="Where a witness goes.")]
WITNESS = Path("tcdcheck-witness.json")


def tolerance_from(text: str | None) -> str | float | None:
    try:
        return float(text or "")
    except ValueError:
        return text


def tolerance_keyword(text: str | None) -> dict[str, Any]:
    """For `audit`, to which it matters whether one was given."""
    return {} if text is None else {"tolerance": tolerance_from(text)}


def names_from(given: list[str] | None) -> list[str]:
    """An option that may be repeated, or given once with commas."""
    return [name.strip() for text in given or () for name in text.split(",")]
