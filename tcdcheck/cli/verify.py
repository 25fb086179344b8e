"""`tcdcheck verify`."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tcdcheck import __version__
from tcdcheck.cli import options
from tcdcheck.cli.output import finish, progress_bar, say, say_json, say_table, warn

if TYPE_CHECKING:
    from tcdcheck.invariants import Witness
    from tcdcheck.theorem_checks import ClaimResult


def verify(
    claims: Annotated[list[str] | None, Argument(metavar="[CLAIM]...", help="Default: all of them.")] = None,
    deep: Annotated[bool, Option("--deep", help="Enumerate much further; resumes from tcdcheck-deep.jsonl.")] = False,
    estimate: Annotated[bool, Option("--estimate", help="Only say how large the job is.")] = False,
    witnesses: Annotated[Path | None, Option(metavar="FOLDER", help="Save every witness here.")] = None,
    smtlib: Annotated[Path | None, Option(metavar="FOLDER", help="Only export the proof obligations.")] = None,
    html: options.Html = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Check every claim of the paper. Exits with 0 only if each has its expected verdict."""
    from tcdcheck import theorem_checks
    from tcdcheck.invariants.verdict import worst
    from tcdcheck.theorem_checks import verification
    from tcdcheck.theorem_checks.proofs.checks import export

    if estimate:
        size = verification.estimate(claims, deep=deep, workers=workers)
        text = "{cases:,} cases in {shards:,} shards: about {seconds:,} s on {workers} workers"
        say_json(size) if json else say(text.format(**size))
        finish("pass")
    if smtlib:
        files = export(smtlib)
        say_json({"files": files}) if json else say(f"wrote {len(files)} obligations to {smtlib}; each is unsat")
        finish("pass")
    if witnesses:
        witnesses.mkdir(parents=True, exist_ok=True)
    with progress_bar("shards checked") as update:
        checkpoint = checkpoint or (Path("tcdcheck-deep.jsonl") if deep else None)
        where: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "checkpoint": checkpoint}
        results = theorem_checks.verify(claims, deep=deep, seed=seed, progress=update, tell=warn, **where)
    status = worst("pass" if r.as_expected else "unknown" if r.status == "unknown" else "fail" for r in results)
    if json:
        about = {"status": status, "tcdcheck": __version__, "seed": seed, "deep": deep}
        say_json({**about, "claims": [result.to_json() for result in results]})
    else:
        _print(results)
    for result in results:
        if (witness := _witness(result)) and (witnesses or not result.as_expected):
            path = witnesses / f"{result.claim.id}.json" if witnesses else f"tcdcheck-{result.claim.id}.json"
            witness.save(path)
            warn(f"wrote {path}")
    if html:
        _save_page(html, results, deep, seed)
    finish(status)


def _witness(result: "ClaimResult") -> "Witness | None":
    return next((e.witness for e in result.evidence if e.witness and e.status == "fail"), None)


def _print(results: list["ClaimResult"]) -> None:
    """First the evidence, and then one row for each claim, which is what stays on the screen."""
    for result in results:
        say(f"{result.claim.id}: {result.claim.statement}")
        for e in result.evidence:
            say(f"  {e.status:<7} {e.kind:<14} {e.cases:>11,}  {e.scope}" + (f"\n{'':38}{e.note}" if e.note else ""))
    rows = []
    for result in results:
        enumerated = [e for e in result.evidence if e.kind == "exhaustive" and not result.claim.asymptotic]
        widest = max(enumerated or result.evidence, key=lambda e: e.cases)
        more = f" (and {len(result.evidence) - 1} more above)" * (len(result.evidence) > 1)
        rows.append((result.claim.id, result.word, result.strength, f"{widest.cases:,}", widest.scope + more))
    say()
    say_table(("claim", "verdict", "best evidence", "cases", "of the largest check"), rows, right=[3])
    counts = Counter(r.status if r.as_expected or r.status == "unknown" else "surprise" for r in results)
    say(
        f"\n{counts['pass']} hold and {counts['fail']} fail as expected; "
        f"{counts['surprise']} not as expected, {counts['unknown']} unknown"
    )


def _save_page(path: Path, results: list["ClaimResult"], deep: bool, seed: int) -> None:
    from tcdcheck.report import pages

    entries = [
        pages.Entry(
            r.claim.id,
            r.claim.statement,
            r.status,
            r.word + ", as expected" * (r.as_expected and r.status == "fail"),
            r.strength,
            "\n".join(e.note for e in r.evidence if e.status != "pass"),
            [
                (e.kind, f"{e.cases:,}", f"{e.scope}: {e.note}" if e.note and e.status == "pass" else e.scope)
                for e in r.evidence
            ],
            _witness(r),
            pages.facts_of(_witness(r)),
            f"tcdcheck verify {r.claim.id} --seed {seed}" + " --deep" * deep,
            not r.as_expected,
        )
        for r in results
    ]
    pages.save(path, "The claims of arXiv 2407.17687", entries, seed)
