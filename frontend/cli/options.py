"""Options that several commands share."""

from enum import StrEnum
from typing import Annotated

from typer import Option


class Distance(StrEnum):
    TRUTHFUL = "truthful"
    CLASSIC = "classic"


Json = Annotated[bool, Option("--json", help="Print the results as JSON.")]
Seed = Annotated[int, Option(min=0, max=2**63 - 1, metavar="N", help="Seed of all random choices.")]
DistanceName = Annotated[Distance, Option("--distance", help="The crowding distance.")]
Sequential = Annotated[bool, Option("--sequential", help="Update the distances after each removal.")]
Minimise = Annotated[bool, Option("--minimise", "--minimize", help="Smaller values are better.")]
Workers = Annotated[int | None, Option(min=1, metavar="N", help="Processes to use.  [default: all cores]")]
