"""One self-contained HTML page for any command: verdicts at the top, evidence and witnesses below."""

import platform
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from importlib import resources
from typing import Any

import jinja2

from tcdcheck.invariants.catalogue import REPLAYABLE
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.checkpoints import versions
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.subjects.black_box import RULE
from tcdcheck.report import picture
from tcdcheck.report.story import directions, readable, story_of
from tcdcheck.storage.files import PathLike, atomic
from tcdcheck.storage.notation import show, show_vector


@dataclass(frozen=True)
class Entry:
    name: str
    statement: str
    status: str
    word: str  # the verdict as it is shown
    strength: str
    reason: str = ""
    evidence: Sequence[tuple[str, str, str]] = ()  # method, cases, and scope
    witness: Any = None
    facts: Sequence[tuple[str, str]] = ()
    command: str = field(default_factory=lambda: shlex.join(["tcdcheck", *sys.argv[1:]]))
    surprise: bool = False
    changes: Sequence[str] = ()  # how the claim differs from the one that it is named after
    scope_title: str = "What was covered"
    test: str = ""


def save(path: PathLike, title: str, entries: Sequence[Entry], seed: int | None = None) -> None:
    """The summary keeps the order of `entries`. Below it come surprises, then witnesses, then the rest."""
    sections = [(j, e, e.witness and picture.picture(story_of(e.witness))) for j, e in enumerate(entries, 1)]
    folder = resources.files("tcdcheck.report")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(folder.joinpath("page.html").read_text("utf-8")).render(
        title=title,
        entries=entries,
        sections=sorted(sections, key=lambda section: (not section[1].surprise, not section[1].witness)),
        readable=readable,
        directions=directions,
        seed=seed,
        versions={"Python": platform.python_version(), **versions()},
        frame=picture,
        style=folder.joinpath("page.css").read_text("utf-8"),
        script=folder.joinpath("page.js").read_text("utf-8"),
    )
    with atomic(path) as file:
        file.write(page.encode(errors="backslashreplace"))


def _changes(invariant: Invariant, distance: str, correlated: bool) -> dict[str, str]:
    """All that was changed about a claim: each in a few words, and as a clause."""
    original = REPLAYABLE.get(invariant.id, invariant).constants
    changes = {
        f"{key}={value}": f"the constant {key} is {value} instead of {original[key]}"
        for key, value in invariant.constants.items()
        if value != original[key]
    }
    if distance == RULE:
        changes["a survival rule"] = "a survival rule selects, in place of the paper's algorithm"
    elif distance != "truthful":
        changes[f"the distance {distance}"] = f"the distance “{distance}” takes the place of tCD"
    if not correlated and distance != "classic":
        changes["uncorrelated ties"] = "each objective may sort ties in an order of its own"
    implied = ("truthful", "sequential") if distance == RULE else ("truthful",)
    texts = {hypothesis.name: hypothesis.text for hypothesis in invariant.hypotheses}
    dropped = (name for name in invariant.dropped if name not in implied)
    return changes | {f"no hypothesis {name}": f"it is not assumed that {texts[name]}" for name in dropped}


def as_changed(name: str, invariant: Invariant, distance: str, correlated: bool) -> str:
    """A claim's name with all that was changed about it, so that a verdict is not read as one on the original."""
    changes = _changes(invariant, distance, correlated)
    return f"{name} with {' and '.join(changes)}" if changes else name


def as_tested(name: str, invariant: Invariant, distance: str, correlated: bool) -> dict[str, Any]:
    """The `name`, `statement` and `changes` of an entry. A constant is replaced where its place is beyond doubt."""
    statement, original = invariant.statement, REPLAYABLE.get(invariant.id)
    for key, value in invariant.constants.items():
        parts = re.split(rf"(?<![\w.-]){original.constants[key]}(?!\.?\d)", statement) if original else []
        number = f"({show(value)})" if value % 1 else show(value)
        statement = number.join(parts) if len(parts) == 2 else f"{statement} Here {key} = {show(value)}."
    changes = list(_changes(invariant, distance, correlated).values())
    return {"name": as_changed(name, invariant, distance, correlated), "statement": statement, "changes": changes}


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


def of_hunt(claim: str, question: Any, verdict: Verdict, nearest: str = "", rule: str | None = None) -> Entry:
    """`rule` names the survival rule, if one was hunted."""
    details, found = verdict.details, verdict.status == "fail"
    spaces = "; ".join(details["covered"])
    covered = f"the largest spaces finished: {spaces}" if spaces else "part of the smallest space"
    distance, correlated = (RULE, True) if rule else (question.crowding.name, question.correlated)
    unrefuted = "exhaustive" if verdict else "search"
    return Entry(
        **as_tested(claim, question.invariant, distance, correlated),
        status=verdict.status,
        word="refuted" if found else verdict.status,
        strength=f"{'minimal' if details['minimal'] else 'shrunk'} witness" if found else unrefuted,
        reason=verdict.reason,
        evidence=[
            (name, f"{cases:,}", covered if name == "enumeration" else "a sample")
            for name, cases in details["cases"].items()
        ],
        witness=verdict.witness,
        facts=[*facts_of(verdict.witness), *[("nearest to a violation", nearest)] * bool(nearest)],
    )


def of_replay(witness: Any, invariant: Invariant | None, verdict: Verdict) -> Entry:
    """A wrong answer has no `invariant`."""
    found, reason = verdict.witness, verdict.reason
    if invariant:
        correlated = witness.context.get("correlated") is not False
        claim = as_tested(witness.claim, invariant, witness.step.distance, correlated)
        reason = f"{found.violation.message}\n{reason}" if found else reason
    else:
        claim = {"name": witness.role, "statement": "The answer to this input is legal."}
    return Entry(
        **claim, status=verdict.status, word="refuted" if found else "unknown", strength="witness" if found else "none",
        reason=reason, witness=found, facts=facts_of(found),
    )  # fmt: skip


def of_check(result: dict[str, Any], verdict: Verdict) -> Iterator[Entry]:
    role, wrong, found = ROLES[result["role"]], verdict.witness, result.get("discovered", {})
    facts = {
        "direction": directions(result["maximise"]),
        "distance": role.measures and result["distance"],
        "removal": role.selects and ("sequential" if result["sequential"] else "one-shot"),
        "conventions": ", ".join(result["conventions"]),
        "type of the input": result.get("kind"),
        "most points in one input": result.get("largest"),
        "settings that fit its answers": result.get("fits"),
        "what the failure needs": result.get("needs"),
        "actual answer": wrong and isinstance(wrong.answer, str) and wrong.answer,
        **{f"declared as a {key}": wrong and found.get(key) for key in ("command", "call")},
    }
    yield Entry(
        role.name,
        f"Every answer of {result['subject']} is legal.",
        verdict.status,
        verdict.status,
        "witness" if wrong else "tested",
        verdict.reason.split("\n")[0] if wrong else verdict.reason,
        [
            ("exhaustive" if stage == "exhaustive" else "sampled", f"{cases:,}", stage)
            for stage, cases in result.get("cases", {}).items()
        ],
        wrong,
        [*((name, str(value)) for name, value in facts.items() if value), *facts_of(wrong)],
        scope_title="Family of inputs",
        test=result.get("test", "") if wrong and not wrong.is_large else "",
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
            statement = "It breaks ties uniformly at random."
            if name in REPLAYABLE:
                statement = f"It keeps this guarantee, which legal answers need not: {REPLAYABLE[name].statement}"
            yield Entry(name, statement, part.status, word, strength, part.reason, witness=part.witness)


def of_guarantees(table: Sequence[Any]) -> Iterator[Entry]:
    for cell in table:
        found = cell.witness
        strength = f"{cell.steps:,} steps"
        if found:
            strength = f"witness; N is {cell.multiple:.3g} times the width of {found.step.width}"
        yield Entry(
            f"{cell.claim}, {cell.objectives} objectives",
            f"The rule keeps this guarantee of the paper's algorithm: {REPLAYABLE[cell.claim].statement}",
            cell.status,
            f"broken at N = {found.step.size}" if found else "not broken" if cell.steps else "not tested",
            strength,
            "\n".join(filter(None, (found and found.violation.message, cell.note))),
            witness=found,
            facts=facts_of(found),
        )


def of_audit(verdict: Verdict) -> Iterator[Entry]:
    def entry(name: str, statement: str, status: str, *more: Any, **named: Any) -> Entry:
        return replace(Entry(name, statement, status, status, "this run", *more), scope_title="Outcome", **named)

    details, monitor = verdict.details, verdict.details["monitor"]
    illegal = None if details["first_illegal"] is None else details["first_illegal"].witness
    counts = ", ".join(f"{details[key]:,} {key}" for key in ("legal", "illegal", "undecided"))
    statement = "The trace is whole, every step is legal, and no invariant is violated."
    negated = "; the invariants' witnesses show minimised values negated" * (details["direction"] != "maximise")
    evidence = [("judged", f"{details['steps']:,}", counts)]
    facts = [("direction", directions(monitor.maximise) + negated)]
    yield entry("the run", statement, verdict.status, verdict.reason, evidence, illegal, facts)
    for invariant in monitor.invariants:
        tally, witness = monitor.tallies[invariant.id], monitor.witnesses.get(invariant.id)
        unmet = "".join(f"; {count:,} not applicable ({name})" for name, count in tally.not_applicable.items())
        counts = f"{tally.decisive:,} decisive, {tally.violated:,} violated{unmet}"
        evidence = [("monitored", f"{tally.checked:,}", counts)]
        changes = [*_changes(invariant, witness.step.distance, True).values()] if witness else []
        reason = str(witness or "")
        yield entry(invariant.id, invariant.statement, tally.status, reason, evidence, witness, changes=changes)
