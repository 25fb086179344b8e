"""What `tcdcheck verify` prints: one screen by default, and all the evidence on request."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import fill
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tcdcheck.theorem_checks import ClaimResult

WIDTH = 100
MOST_SURPRISES = 5  # that the screen explains
_LISTED = {
    "The paper's statements": ("paper",),
    "Corrections to the paper: each statement that fails, and its repair": ("finding", "repair"),
    "Beyond the paper": ("addition",),
}
_SUMMED = {"Proof steps": ("proof step", "method"), "Controls, which must be refuted": ("control",)}
_TOTALLED = {"The paper's statements": ("paper",), "Repairs": ("repair",)}
_IN_PART = ("theorem-9",)  # the paper's statement also has k = 1, where it is false
_COUNTED = {
    "exhaustive": "exhaustively checked",
    "consistent": "consistent with samples",
    "rejected": "rejected",
}


def row(result: "ClaimResult") -> str:
    standing = result.standing if result.as_expected else result.standing.partition(",")[0].upper()
    gist = result.claim.gist or result.claim.statement
    return _cut(f"  {result.claim.id:<21}  {standing:<14}  {gist}")


def opening(central: Sequence["ClaimResult"]) -> Iterator[str]:
    yield "The central claims, by their proofs alone. The tests of all claims follow."
    yield from map(row, central)


def _cut(line: str) -> str:
    return line if len(line) <= WIDTH else f"{line[: WIDTH - 3]}..."


def _counts(results: Sequence["ClaimResult"]) -> str:
    def kind(result: "ClaimResult") -> str:
        if not result.as_expected:
            return "unknown" if result.status == "unknown" else "NOT AS EXPECTED"
        if result.claim.id in _IN_PART and result.standing.startswith("proved"):
            return "partly proved"
        return _COUNTED.get(result.standing, result.standing.partition(" in ")[0])

    counts = Counter(map(kind, results))
    order = [
        "proved",
        "partly proved",
        *list(_COUNTED.values())[:2],
        "refuted",
        _COUNTED["rejected"],
        "unknown",
        "NOT AS EXPECTED",
    ]
    return ", ".join(f"{counts[name]} {name}" for name in order if counts[name])


def closing(results: Sequence["ClaimResult"]) -> Iterator[str]:
    notes = {e.note for r in results for e in r.evidence if e.prover == "coq" and e.status != "unknown"}
    for how in {note.partition(", ")[2] for note in notes}:
        yield f"Proved in Coq: {how}." + " `tcdcheck proofs` rechecks it here." * ("record" in how)
    groups = {name: [result for result in results if result.claim.role in roles] for name, roles in _TOTALLED.items()}
    totals = [f"{name}: {_counts(group).replace(' with samples', '')}." for name, group in groups.items() if group]
    yield from [fill(" ".join(totals), WIDTH)] * bool(totals)


def screen(results: Sequence["ClaimResult"]) -> Iterator[str]:
    for heading, roles in _LISTED.items():
        yield heading
        yield from (row(result) for result in results if result.claim.role in roles)
    for heading, roles in _SUMMED.items():
        group = [result for result in results if result.claim.role in roles]
        yield f"{heading}: {_counts(group)}."
        yield from (row(result) for result in group if not result.as_expected)
    yield ""
    reasons = {result.reason: result.claim.id for result in reversed(results) if not result.as_expected}
    yield from (_cut(f"{claim}: {reason}") for reason, claim in list(reasons.items())[::-1][:MOST_SURPRISES])
    yield "Consistent means that samples speak for it. `tcdcheck verify CLAIM` gives all the evidence."
    yield from closing(results)


def in_full(results: Sequence["ClaimResult"]) -> Iterator[str]:
    for result in results:
        yield fill(f"{result.claim.id}: {result.claim.statement}", WIDTH, subsequent_indent="  ")
        for e in result.evidence:
            lines = [
                f"  {e.status:<7} {e.kind:<14} {e.cases:>11,}  {e.scope}",
                e.note,
                e.trusted and f"trusted: {e.trusted}",
            ]
            for j, line in enumerate(filter(None, lines)):
                yield fill(line, WIDTH, initial_indent=" " * 38 * bool(j), subsequent_indent=" " * 38)
        if result.rests_on:
            others = ", ".join(f"{other.claim.id} ({other.standing})" for other in result.rests_on)
            yield fill(f"  rests on {others}", WIDTH, subsequent_indent="    ")
        expected = ", as expected" * (result.as_expected and result.status == "fail")
        yield f"  verdict: {'pass, ' * (result.word == 'pass')}{result.standing}{expected}\n"
    yield from closing(results)
