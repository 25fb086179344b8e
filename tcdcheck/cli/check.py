"""`tcdcheck check`."""

from enum import StrEnum
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Option

from tcdcheck.cli import options, rule_options
from tcdcheck.cli.output import besides, finish, progress_bar, save_witness, say, say_json, warn
from tcdcheck.reference.inputs import InputError

if TYPE_CHECKING:
    from tcdcheck.invariants import Verdict


_SETTINGS = ("distance", "sequential", "maximise")
_LIMITS = (
    "What its inputs keep to, which may be repeated: size-below-rows, rows-twice-size, no-constant-objective, "
    "no-copies or no-equal-violations."
)


class Role(StrEnum):
    DISTANCE = "distance"
    RANKS = "ranks"
    FILTER = "filter"
    SURVIVAL = "survival"
    TOURNAMENT = "tournament"


def check(
    context: Context,
    function: Annotated[
        str | None, Argument(metavar="[FILE.py:FUNCTION]", help="A Python function, also as package.module:function.")
    ] = None,
    command: Annotated[str | None, Option("--exec", metavar="COMMAND", help="A program in any language.")] = None,
    library: Annotated[str | None, Option(metavar="NAME", help="pymoo, deap, optuna, pygmo or platypus.")] = None,
    role: Annotated[Role | None, Option(help="What it computes. For a library, all but tournament by default.")] = None,
    protocol: options.ProtocolName = options.Protocol.JSON,
    discover: Annotated[bool, Option("--discover", help="Find its direction, distance and conventions.")] = False,
    distance: Annotated[
        options.Distance | None, Option(help="The distance.  [default: truthful; classic for a library]")
    ] = None,
    sequential: options.Sequential = False,
    minimise: options.Minimise = False,
    minimise_only: Annotated[
        str | None, Option(metavar="LIST", help="Minimise these objectives, from 1, and maximise the rest.")
    ] = None,
    convention: options.Conventions = None,
    tolerance: options.Tolerance = None,
    constrained: Annotated[bool, Option("--constrained", help="It also takes violations of constraints.")] = False,
    signed: Annotated[bool, Option("--signed", help="It takes violations of which at most 0 is feasible.")] = False,
    entrants: Annotated[int, Option(help="The number of rows in each tournament.")] = 2,
    inputs: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Your own populations, as `select` reads them. May be repeated.")
    ] = None,
    infinite: Annotated[bool, Option("--infinite", help="It takes infinite objective values.")] = False,
    limit: Annotated[list[str] | None, Option(metavar="NAME", help=_LIMITS)] = None,
    kind: rule_options.Kind = "float64",
    min_objectives: Annotated[int, Option(help="The fewest objectives that it takes.")] = 1,
    max_objectives: Annotated[int, Option(help="The most objectives. If unset, a few inputs have 65.")] = 10,
    min_points: Annotated[int, Option(help="The fewest rows that it takes.")] = 1,
    max_points: Annotated[int | None, Option(help="The most rows.  [default: a little over 2048]")] = None,
    min_gap: Annotated[float | None, Option(help="A deliberate epsilon. No two values will be this close.")] = None,
    uniform_ties: Annotated[bool, Option("--uniform-ties", help="Also test that ties are removed uniformly.")] = False,
    false_alarm_rate: Annotated[float, Option(help="The false-alarm rate of --uniform-ties.")] = 1e-4,
    effort: Annotated[float, Option(help="Multiplies the number of random cases.")] = 1.0,
    timeout: Annotated[float, Option(help="Seconds for one call.")] = 5.0,
    whole: Annotated[bool, Option("--whole", help="Run the whole plan, however slow the code is.")] = False,
    budget: Annotated[float | None, Option(min=0, metavar="SECONDS", help="The time for everything.")] = None,
    out: options.Out = options.WITNESS,
    html: options.Html = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Test an implementation of a distance, of sorting, of a Pareto filter, of survival or of the tournament."""
    start = monotonic()

    from tcdcheck import oracle
    from tcdcheck.invariants import Verdict
    from tcdcheck.invariants.verdict import worst
    from tcdcheck.oracle.checking.checks import NO, TEN, TRUTHFUL, YES
    from tcdcheck.oracle.checking.deadline import INTERRUPTED
    from tcdcheck.oracle.subjects.serving import ServedFunction

    if [function, command, library].count(None) != 2:
        raise InputError("give exactly one of FILE.py:FUNCTION, --exec and --library")
    if protocol is not options.Protocol.JSON and command is None:
        raise InputError("--protocol is for a program, which --exec names")
    if getattr(context.get_parameter_source("max_objectives"), "name", "") == "DEFAULT":
        max_objectives = TEN
    if minimise_only is not None and (minimise or library):
        raise InputError(f"give {'--minimise' if minimise else '--library'} or --minimise-only, not both")
    own = _own_inputs(inputs or [])
    least = max([min_objectives, *(len(points[0]) for points in own)])
    directions = minimise_only and _directions(minimise_only, least, None if max_objectives is TEN else max_objectives)
    how: dict[str, Any] = {
        "distance": distance.value if distance else "classic" if library else TRUTHFUL,
        "sequential": sequential or NO, "maximise": directions or (False if minimise else YES),
        "conventions": options.names_from(convention), "min_objectives": min_objectives,
        "max_objectives": max_objectives, "min_points": min_points, "tolerance": options.tolerance_from(tolerance),
        "kind": kind, "seed": seed, "effort": effort, "timeout": timeout, "max_points": max_points, "min_gap": min_gap,
        "constrained": "signed" if signed else constrained, "infinite": infinite,
        "limits": options.names_from(limit), "discover": discover,
        "whole": whole, "entrants": entrants,
    }  # fmt: skip
    jobs: dict[str, tuple[Any, dict[str, Any]]]
    if library is not None:
        name, jobs = _library_jobs(library, role, how)
    elif role is None:
        raise InputError("say with --role whether it computes a distance, ranks, a filter, survival or a tournament")
    else:
        name = function or command or ""
        jobs = {
            role.value: (oracle.Program(name, protocol.value) if function is None else ServedFunction(name, kind), how)
        }

    verdicts = {}
    for job, (subject, settings) in jobs.items():
        alpha = false_alarm_rate if uniform_ties and (job == "survival" or role) else None
        try:
            with progress_bar(job) as update:
                verdicts[job] = oracle.check(
                    subject, job, **settings, progress=lambda stage, done: update(done, None, stage),
                    inputs=own, uniform_ties=alpha, budget=budget and round(max(budget - (monotonic() - start), 0), 1),
                )  # fmt: skip
        except KeyboardInterrupt:
            verdicts[job] = Verdict("unknown", "interrupted", details={"stopped": INTERRUPTED})
        if verdicts[job].details["stopped"] == INTERRUPTED:
            break
    status = worst(verdict.status for verdict in verdicts.values())
    results = [_as_json(name, job, jobs[job][1], verdict) for job, verdict in verdicts.items()]
    if json:
        say_json({**next(r for r in results if r["status"] == status), "status": status, "checks": results})
    else:
        for result in results:
            _print(result, verdicts[result["role"]])
    save_witness(next((verdict.witness for verdict in verdicts.values() if verdict.witness), None), out, json)
    if html:
        from tcdcheck.report import pages

        entries = [entry for r in results for entry in pages.of_check(r, verdicts[r["role"]])]
        with besides(status):
            pages.save(html, f"Check of {name}", entries, seed)
    finish(status)


def _own_inputs(files: list[Path]) -> list[Any]:
    from tcdcheck.pointfiles import read_points

    populations = []
    for file in files:
        data = read_points(file)
        for note in data.notes:
            warn(f"{file}: {note}")
        populations += [members.points for members in data.sets]
    return populations


def _directions(only: str, least: int, most: int | None) -> list[bool]:
    """Directions fix the number of objectives: `most`, or else the fewest that will do."""
    from tcdcheck.pointfiles.columns import find
    from tcdcheck.pointfiles.table import MAX_OBJECTIVES, Table

    minimised = find(Table([]), only, min(most or MAX_OBJECTIVES, MAX_OBJECTIVES))
    count = min(most or max(least, max(minimised) + 1, 2), MAX_OBJECTIVES + 1)
    return [i not in minimised for i in range(count)]


def _library_jobs(
    name: str, role: Role | None, how: dict[str, Any]
) -> tuple[str, dict[str, tuple[Any, dict[str, Any]]]]:
    """A library brings its own direction and limits, and its conventions unless they are to be discovered."""
    from tcdcheck.adapters import library

    if how["constrained"] == "signed" or how["entrants"] != 2:
        raise InputError("--signed and --entrants are for your own code; the adapters take neither")
    found, jobs = library(name), {}
    roles = found.roles | ({"tournament": found.tournament} if role and found.tournament else {})
    roles = {job: pair for job, pair in roles.items() if job in found.constrained or not how["constrained"]}
    if not roles or (role and role not in roles):
        what = f"{role or 'role'}{' with constraints' * bool(how['constrained'])}"
        raise InputError(f"the adapter for {found.name} has no {what}" + f", but {', '.join(roles)}" * bool(roles))
    for job in [role.value] if role else roles:
        function, own = roles[job]
        own = own | (found.constrained[job] if how["constrained"] else {})
        settings = how | {key: max(how[key] or 0, value) for key, value in own.items() if key.startswith("min_")}
        known = [] if how["discover"] else own.get("conventions", ())
        settings |= {"maximise": False, "conventions": [*known, *how["conventions"]]}
        jobs[job] = function, settings | {"limits": [*own.get("limits", ()), *how["limits"]]}
    return f"{found.name} {found.version}", jobs


def _as_json(name: str, role: str, settings: dict[str, Any], verdict: "Verdict") -> dict[str, Any]:
    from tcdcheck.oracle.legality.rules import Rules

    def brief(part: "Verdict") -> dict[str, Any]:
        return {"status": part.status, "reason": part.reason, "witness": part.witness and part.witness.to_json()}

    details = dict(verdict.details)
    details["guarantees"] = {claim: brief(part) for claim, part in details.get("guarantees", {}).items()}
    if "uniform_ties" in details:
        details["uniform_ties"] = brief(details["uniform_ties"])
    if "faults" in details:
        details["faults"] = [fault | {"witness": fault["witness"].to_json()} for fault in details["faults"]]
    settings = settings | {key: value for key, value in details.get("discovered", {}).items() if key in settings}
    rules = Rules.of(sequential=settings["sequential"], maximise=settings["maximise"])
    settings |= {"sequential": rules.sequential, "maximise": rules.maximise}
    direction = rules.direction
    return {**brief(verdict), "subject": name, "role": role, "direction": direction, **settings, **details}


def _print(result: dict[str, Any], verdict: "Verdict") -> None:
    from tcdcheck.oracle.checking.discovery import described
    from tcdcheck.oracle.judging.roles import ROLES
    from tcdcheck.oracle.legality.rules import Rules

    about = [result["role"], *described(ROLES[result["role"]], Rules(*(result[key] for key in _SETTINGS)))]
    about += [f"with {'signed ' * (result['constrained'] == 'signed')}constraints"] * bool(result["constrained"])
    about += [f"{result['entrants']} entrants"] * (result["entrants"] > 2) + ["with infinite values"] * result[
        "infinite"
    ]
    about += [f"convention {name}" for name in result["conventions"]]
    say(f"{result['subject']}: {', '.join(about)}")
    say(f"{result['status']}: {result['reason']}")
    if result["status"] == "pass" and "uniform_ties" in result:
        say(f"ties: {result['uniform_ties']['reason']}")
    if result["guarantees"]:
        broken = " and ".join(claim for claim, part in result["guarantees"].items() if part["status"] == "fail")
        say(
            f"It breaks {broken} on OneMinMax. " * bool(broken) + "`tcdcheck guarantees` searches for what it can lose."
        )
    if verdict.witness and verdict.witness.is_large:
        say("\nThe input is too large to print. `tcdcheck replay --export-test` writes it as a test.")
    elif "test" in result:
        say(f"\nA test to paste:\n\n{result['test']}")
