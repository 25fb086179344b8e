"""One self-contained HTML page for any command: verdicts at the top, evidence and witnesses below."""

import platform
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib import resources
from typing import Any

import jinja2

from tcdcheck.invariants.catalogue import REPLAYABLE
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.checkpoints import versions
from tcdcheck.oracle.subjects.black_box import RULE
from tcdcheck.report import picture
from tcdcheck.report.story import story_of
from tcdcheck.storage.files import PathLike, atomic
from tcdcheck.storage.notation import show_vector


@dataclass(frozen=True)
class Entry:
    name: str
    statement: str
    status: str
    word: str  # the verdict as it is shown
    strength: str
    reason: str = ""
    evidence: Sequence[tuple[str, str, str]] = ()  # kind, cases, and bounds
    witness: Any = None
    facts: Sequence[tuple[str, str]] = ()
    command: str = field(default_factory=lambda: shlex.join(["tcdcheck", *sys.argv[1:]]))
    surprise: bool = False


def save(path: PathLike, title: str, entries: Sequence[Entry], seed: int | None = None) -> None:
    folder = resources.files("tcdcheck.report")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(folder.joinpath("page.html").read_text("utf-8")).render(
        title=title,
        entries=[(entry, entry.witness and picture.picture(story_of(entry.witness))) for entry in entries],
        seed=seed,
        versions={"Python": platform.python_version(), **versions()},
        frame=picture,
        style=folder.joinpath("page.css").read_text("utf-8"),
        script=folder.joinpath("page.js").read_text("utf-8"),
    )
    with atomic(path) as file:
        file.write(page.encode(errors="backslashreplace"))


def as_changed(name: str, invariant: Invariant, distance: str, correlated: bool) -> str:
    """A claim's name with all that was changed about it, so that a verdict is not read as one on the original."""
    original = REPLAYABLE.get(invariant.id, invariant).constants
    changes = [f"{key}={value}" for key, value in invariant.constants.items() if value != original[key]]
    changes += ["a survival rule" if distance == RULE else f"the distance {distance}"] * (distance != "truthful")
    changes += ["uncorrelated ties"] * (not correlated and distance != "classic")
    implied = ("truthful", "sequential") if distance == RULE else ("truthful",)
    changes += [f"no hypothesis {dropped}" for dropped in invariant.dropped if dropped not in implied]
    return f"{name} with {' and '.join(changes)}" if changes else name


def facts_of(witness: Any) -> list[tuple[str, str]]:
    """What a witness's context says, for people."""
    context, facts = getattr(witness, "context", {}), []
    uncorrelated = context.get("correlated") is False and witness.step.distance != "classic"
    own = [
        name
        for name in getattr(witness, "dropped", ())
        if "rule" not in context or name not in ("truthful", "sequential")
    ]
    if "rule" in context:
        negated = "; it minimises, so it was given the negatives of these vectors" * (
            context.get("direction") == "minimise"
        )
        facts.append(("rule", f"{context['rule']}{negated}"))
        for step in witness.earlier:
            rows = " ".join(map(show_vector, step.combined))
            facts.append(
                (f"generation {step.generation}", f"of {rows}, it keeps rows {', '.join(map(str, step.survivors))}")
            )
    if dropped := [*own, *["correlated"] * uncorrelated]:
        facts.append(("hypotheses dropped", ", ".join(dropped)))
    if isinstance(problem := context.get("problem"), dict):
        facts.append(("problem", " ".join(str(v) if k == "name" else f"{k}={v}" for k, v in problem.items() if v)))
    if isinstance(reachable := context.get("reachable"), dict):
        facts += [(f"reachable with {operator} mutation", str(how)) for operator, how in reachable.items()]
        facts.append(("rows that are parents", str(context.get("parents"))))
    return facts + [(key, str(context[key])) for key in ("stderr", "unrepeated", "hint") if context.get(key)]


def of_check(result: dict[str, Any], verdict: Verdict) -> Iterator[Entry]:
    keys: tuple[str, ...] = ("direction", "distance", "sequential", "conventions", "kind", "largest", "fits", "needs")
    keys += ("test",) if verdict.witness and not verdict.witness.is_large else ()
    found = result.get("discovered", {})
    yield Entry(
        result["role"],
        f"Every answer of {result['subject']} is legal.",
        verdict.status,
        verdict.status,
        "witness" if verdict.witness else "tested",
        verdict.reason.split("\n")[0] if verdict.witness else verdict.reason,
        [
            ("exhaustive" if stage == "exhaustive" else "sampled", f"{cases:,}", stage)
            for stage, cases in result.get("cases", {}).items()
        ],
        verdict.witness,
        [*((key, str(result[key])) for key in keys if result.get(key)), *facts_of(verdict.witness)]
        + [(f"declared as a {key}", found[key]) for key in ("command", "call") if verdict.witness and found.get(key)],
    )
    for fault in verdict.details.get("faults", ())[1:]:
        name = f"{result['role']} with {' and '.join(fault['needs']) or 'nothing special'}"
        reason, witness = fault["witness"].verdict().reason, fault["witness"]
        yield Entry(name, "Its answers to such inputs are legal.", "fail", "fail", "witness", reason, witness=witness)
    extras = {**verdict.details.get("guarantees", {}), "uniform ties": verdict.details.get("uniform_ties")}
    for name, part in extras.items():
        if part is not None:
            word = {"pass": "not broken", "fail": "broken", "unknown": "unknown"}[part.status]
            strength = "witness" if part.witness else "sampled"
            statement = "A guarantee that it may or may not keep."
            yield Entry(name, statement, part.status, word, strength, part.reason, witness=part.witness)


def of_guarantees(table: Sequence[Any]) -> Iterator[Entry]:
    for cell in table:
        found = cell.witness
        strength = f"{cell.multiple:.3g} × the width of {found.step.width}" if found else f"{cell.steps:,} steps"
        yield Entry(
            f"{cell.claim}, {cell.objectives} objectives",
            REPLAYABLE[cell.claim].statement,
            cell.status,
            f"broken at N = {found.step.size}" if found else "not broken" if cell.steps else "not tested",
            strength,
            "\n".join(filter(None, (found and found.violation.message, cell.note))),
            witness=found,
            facts=facts_of(found),
        )


def of_audit(verdict: Verdict) -> Iterator[Entry]:
    def entry(name: str, statement: str, status: str, *more: Any) -> Entry:
        return Entry(name, statement, status, status, "this run", *more)

    details, monitor = verdict.details, verdict.details["monitor"]
    illegal = None if details["first_illegal"] is None else details["first_illegal"].witness
    counts = ", ".join(f"{details[key]:,} {key}" for key in ("legal", "illegal", "undecided"))
    statement = "The trace is whole, every step is legal, and no invariant is violated."
    evidence, facts = [("judged", f"{details['steps']:,}", counts)], [("direction", details["direction"])]
    yield entry("the run", statement, verdict.status, verdict.reason, evidence, illegal, facts)
    for invariant in monitor.invariants:
        tally, witness = monitor.tallies[invariant.id], monitor.witnesses.get(invariant.id)
        unmet = "".join(f"; {count:,} not applicable ({name})" for name, count in tally.not_applicable.items())
        counts = f"{tally.decisive:,} decisive, {tally.violated:,} violated{unmet}"
        evidence = [("monitored", f"{tally.checked:,}", counts)]
        yield entry(invariant.id, invariant.statement, tally.status, str(witness or ""), evidence, witness)
