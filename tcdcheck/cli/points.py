"""`tcdcheck distance` and `tcdcheck select`."""

from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tcdcheck.cli import engines, options
from tcdcheck.cli.output import progress_bar
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import InputError, Vector, as_vectors
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.selection import measurement
from tcdcheck.reference.step import Step

if TYPE_CHECKING:
    from tcdcheck.pointfiles import PointFile

File = Annotated[str, Argument(metavar="FILE", help="CSV, TSV, a whitespace table, JSON or .npy; - for stdin.")]
Columns = Annotated[str | None, Option(metavar="LIST", help="The objectives, by name or by number from 1.")]
GroupBy = Annotated[str | None, Option(metavar="LIST", help="Columns whose values tell the sets apart.")]
Merge = Annotated[bool, Option("--merge", help="Treat all sets of the file as one.")]
MinimiseOnly = Annotated[str | None, Option(metavar="LIST", help="Minimise these objectives and maximise the rest.")]
Header = Annotated[
    bool | None, Option("--header/--no-header", help="Whether the first row is names.  [default: detect]")
]
Delimiter = Annotated[str | None, Option(metavar="CHAR", help="A character, tab or space.  [default: detect]")]
Decimal = Annotated[str | None, Option(metavar="MARK", help="The decimal mark, . or ,  [default: detect]")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The text encoding.  [default: detect]")]
Transpose = Annotated[bool, Option("--transpose", help="Each column of the file is a point.")]
Violations = Annotated[
    str | None, Option(metavar="COLUMN", help="Each row's violation of constraints, or none.  [default: by the header]")
]
Explain = Annotated[int | None, Option(min=0, metavar="ROW", help="Show the terms of this row, from 0, of each set.")]


def distance(
    file: File,
    distance: options.DistanceName = options.Distance.TRUTHFUL,
    minimise: options.Minimise = False,
    minimise_only: MinimiseOnly = None,
    explain: Explain = None,
    columns: Columns = None,
    group_by: GroupBy = None,
    merge: Merge = False,
    header: Header = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    transpose: Transpose = False,
    violations: Violations = None,
    engine: options.EngineName = options.Engine.AUTO,
    json: options.Json = False,
) -> None:
    """Compute the crowding distance of every point in a file."""
    from tcdcheck.cli.point_report import report
    from tcdcheck.pointfiles import read_points

    data = read_points(
        file, columns=columns, group_by=group_by, merge=merge, header=header, delimiter=delimiter, decimal=decimal,
        encoding=encoding, transpose=transpose, violations=False if violations == "none" else violations,
    )  # fmt: skip
    maximise = _directions(data, minimise, minimise_only)
    _require_rows(data, explain, None)
    used = engines.chosen(engine, sum(engines.work(len(s.points), len(maximise), distance) for s in data.sets))
    steps, dominated = [], 0
    with progress_bar("sets") as update:
        for number, members in enumerate(data.sets):
            update(number, len(data.sets))
            step, count = _measure(as_vectors(members.points, maximise), distance.value, used)
            steps.append(step)
            dominated += count
    if infeasible := sum(map(bool, (v for members in data.sets for v in members.violations or ()))):
        data.notes.append(f"{infeasible:,} points are infeasible; their distances are computed too")
    if dominated:
        data.notes.append(f"{dominated:,} points are dominated within their set; their distances are computed too")
    report(data, steps, maximise, explain, {"distance": distance.value, "engine": used}, json)


def select(
    file: File,
    size: Annotated[int, Option(help="How many points of each set survive.")],
    distance: options.DistanceName = options.Distance.TRUTHFUL,
    sequential: options.Sequential = False,
    ties: options.TiePolicy = options.Ties.INDEPENDENT,
    minimise: options.Minimise = False,
    minimise_only: MinimiseOnly = None,
    explain: Explain = None,
    columns: Columns = None,
    group_by: GroupBy = None,
    merge: Merge = False,
    header: Header = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    transpose: Transpose = False,
    violations: Violations = None,
    seed: options.Seed = 0,
    engine: options.EngineName = options.Engine.AUTO,
    json: options.Json = False,
) -> None:
    """The points of a file that survive one selection step."""
    from tcdcheck.cli.point_report import report
    from tcdcheck.pointfiles import read_points

    data = read_points(
        file, columns=columns, group_by=group_by, merge=merge, header=header, delimiter=delimiter, decimal=decimal,
        encoding=encoding, transpose=transpose, violations=False if violations == "none" else violations,
    )  # fmt: skip
    maximise = _directions(data, minimise, minimise_only)
    _require_rows(data, explain, size)
    how: dict[str, Any] = {"distance": distance.value, "sequential": sequential, "ties": ties.value, "seed": seed}
    counts = [len(members.points) for members in data.sets]
    used = engines.chosen(
        engine, sum(engines.work(c, len(maximise), distance, (c - size) * sequential) for c in counts)
    )
    select_step = import_module(f"tcdcheck.{used}").select_step
    steps = []
    with progress_bar("sets") as update:
        for number, members in enumerate(data.sets):
            update(number, len(data.sets))
            steps.append(select_step(members.points, size, maximise=maximise, violations=members.violations, **how))
    report(data, steps, maximise, explain, {**how, "size": size, "engine": used}, json)


def _directions(data: "PointFile", minimise: bool, only: str | None) -> list[bool]:
    from tcdcheck.pointfiles.columns import find
    from tcdcheck.pointfiles.table import Table

    if minimise and only:
        raise InputError("give --minimise or --minimise-only, not both")
    if not (minimise or only) and data.program not in ("", "Optuna"):
        data.notes.append(f"{data.program} usually minimises; say --minimise to do the same")
    if not only:
        return [not minimise] * len(data.columns)
    names = dict(zip(data.columns, data.objectives))
    header = [names.get(column, "") for column in range(1, max(names) + 1)]
    minimised = {j + 1 for j in find(Table([], header), only, len(header))}
    if others := minimised - set(names):
        raise InputError(f"--minimise-only names column {min(others)}, which is not an objective")
    return [column not in minimised for column in data.columns]


def _require_rows(data: "PointFile", explain: int | None, size: int | None) -> None:
    for number, members in enumerate(data.sets, 1):
        count = len(members.points)
        which = f"set {number} of {len(data.sets)} (from {data.unit} {members.places[0]}) has {count:,} points"
        hint = "; --merge joins the sets" if len(data.sets) > 1 else ""
        if size is not None and not 1 <= size <= count:
            raise InputError(f"--size must be from 1 to the number of points, not {size}: {which}{hint}")
        if explain is not None and explain >= count:
            raise InputError(f"there is no row {explain} to explain: {which}, counted from 0{hint}")


def _measure(vectors: tuple[Vector, ...], distance: str, engine: str) -> tuple[Step, int]:
    """The distances of all rows, and how many rows are dominated."""
    if engine == "reference":
        best = set(nondominated_values(vectors))
        return measurement(vectors, DISTANCES[distance], stable_orders(vectors)), sum(x not in best for x in vectors)
    from tcdcheck.fast import sorting, survival, table

    rows, points = tuple(range(len(vectors))), table.as_table(vectors)
    values = tuple(survival.distances(points, distance).tolist())
    step = Step(
        combined=vectors,
        survivors=rows,
        distance=distance,
        critical=rows,
        distances=values,
        tolerance=survival.TOLERANCE,
    )
    return step, int((sorting.rank_rows(points.keys)[0] > 0).sum())
