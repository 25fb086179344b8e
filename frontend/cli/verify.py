"""`tcdcheck verify`."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tcdcheck import __version__
from tcdcheck.cli import options
from tcdcheck.cli.output import finish, progress_bar, say, say_json, say_table, warn

if TYPE_CHECKING:
    from tcdcheck.theorem_checks import ClaimResult


def verify(
    claims: Annotated[list[str] | None, Argument(metavar="[CLAIM]...", help="Default: all of them.")] = None,
    witnesses: Annotated[Path | None, Option(metavar="FOLDER", help="Save every witness here.")] = None,
    workers: options.Workers = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Check the paper's claims, and refute the controls."""
    from tcdcheck import theorem_checks
    from tcdcheck.invariants.verdict import worst

    if witnesses:
        witnesses.mkdir(parents=True, exist_ok=True)
    with progress_bar("shards checked") as update:
        results = theorem_checks.verify(claims, seed=seed, workers=workers, progress=update)
    status = worst("pass" if r.as_expected else "unknown" if r.status == "unknown" else "fail" for r in results)
    if json:
        say_json(
            {
                "status": status,
                "tcdcheck": __version__,
                "seed": seed,
                "claims": [r.to_json() for r in results],
            }
        )
    else:
        _print(results)
    for result in results:
        witness = next((evidence.witness for evidence in result.evidence if evidence.witness), None)
        if witness and (witnesses or not result.as_expected):
            path = witnesses / f"{result.claim.id}.json" if witnesses else f"tcdcheck-{result.claim.id}.json"
            witness.save(path)
            warn(f"wrote {path}")
    finish(status)


def _verdict(result: "ClaimResult") -> str:
    word = {"pass": "pass", "fail": "refuted", "unknown": "unknown"}[result.status]
    return word if result.as_expected or result.status == "unknown" else f"{word.upper()}, NOT AS EXPECTED"


def _print(results: list["ClaimResult"]) -> None:
    rows = []
    for result in results:
        for j, evidence in enumerate(result.evidence):
            claim = (result.claim.id, _verdict(result)) if j == 0 else ("", "")
            kind = "witness" if evidence.status == "fail" and evidence.witness else evidence.kind
            rows.append((*claim, kind, f"{evidence.cases:,}", evidence.scope))
    say_table(("claim", "verdict", "evidence", "cases", "bounds"), rows, right=[3])
    say()
    for result in results:
        for evidence in result.evidence:
            if evidence.status != "pass":
                say(f"{result.claim.id}: {evidence.note}" + ("" if result.as_expected else f" [{evidence.name}]"))
    counts = Counter(r.status if r.as_expected or r.status == "unknown" else "surprise" for r in results)
    say(
        f"\n{counts['pass']} pass, {counts['fail']} refuted as expected, "
        f"{counts['surprise']} not as expected, {counts['unknown']} unknown"
    )
