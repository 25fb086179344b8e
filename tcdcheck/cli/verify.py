"""`tcdcheck verify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tcdcheck import __version__
from tcdcheck.cli import options, verify_screen
from tcdcheck.cli.output import besides, finish, progress_bar, saved, say, say_json, warn

if TYPE_CHECKING:
    from tcdcheck.invariants import Witness
    from tcdcheck.theorem_checks import ClaimResult


def verify(
    claims: Annotated[
        list[str] | None, Argument(metavar="[CLAIM]...", help="Ids from `tcdcheck claims`.  [default: all]")
    ] = None,
    verbose: Annotated[bool, Option("--verbose", "-v", help="Show all evidence, as naming a claim does.")] = False,
    deep: Annotated[
        bool, Option("--deep", help="Enumerate further and fit slopes; resumes from tcdcheck-deep.jsonl.")
    ] = False,
    estimate: Annotated[bool, Option("--estimate", help="Only say how large the job is.")] = False,
    witnesses: Annotated[Path | None, Option(metavar="FOLDER", help="Save every witness here.")] = None,
    smtlib: Annotated[Path | None, Option(metavar="FOLDER", help="Only export the z3 obligations.")] = None,
    html: options.Html = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Check every claim of the paper. Exits with 0 only if each has its expected verdict."""
    from tcdcheck import theorem_checks
    from tcdcheck.invariants.catalogue import CENTRAL
    from tcdcheck.invariants.verdict import worst
    from tcdcheck.theorem_checks import verification
    from tcdcheck.theorem_checks.proofs.solver_evidence import export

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
    if not (json or verbose or claims):
        say("\n".join(verify_screen.opening(verification.by_proofs(CENTRAL))))
    with progress_bar("checking") as update:
        checkpoint = checkpoint or (Path("tcdcheck-deep.jsonl") if deep else None)
        where: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "checkpoint": checkpoint}
        results = theorem_checks.verify(claims, deep=deep, seed=seed, progress=update, tell=warn, **where)
    status = worst("pass" if r.as_expected else "unknown" if r.status == "unknown" else "fail" for r in results)
    if json:
        about = {"status": status, "tcdcheck": __version__, "seed": seed, "deep": deep}
        say_json({**about, "claims": [result.to_json() for result in results]})
    else:
        say("\n".join((verify_screen.in_full if verbose or claims else verify_screen.screen)(results)))
    for result in results:
        if (witness := _witness(result)) and (witnesses or not result.as_expected):
            path = witnesses / f"{result.claim.id}.json" if witnesses else Path(f"tcdcheck-{result.claim.id}.json")
            if file := saved(witness, path):
                warn(f"wrote {file}")
    if html:
        with besides(status):
            _save_page(html, results, deep, seed)
    finish(status)


def _witness(result: "ClaimResult") -> "Witness | None":
    return next((e.witness for e in result.evidence if e.witness and e.status == "fail"), None)


def _save_page(path: Path, results: list["ClaimResult"], deep: bool, seed: int) -> None:
    from tcdcheck.report import pages

    entries = [
        pages.Entry(
            r.claim.id,
            r.claim.statement,
            r.status,
            r.word + ", as expected" * (r.as_expected and r.status == "fail"),
            r.standing if r.standing.endswith(" in Coq") else r.strength,
            "\n".join(e.note for e in r.evidence if e.status != "pass") or r.reason,
            [
                (e.kind, f"{e.cases:,}", f"{e.scope}: {e.note}" if e.note and e.status == "pass" else e.scope)
                for e in r.evidence
            ],
            _witness(r),
            [*pages.facts_of(_witness(r)), *(("rests on", other) for other in r.claim.rests_on)],
            f"tcdcheck verify {r.claim.id} --seed {seed}" + " --deep" * deep,
            not r.as_expected,
        )
        for r in results
    ]
    pages.save(path, "The claims of arXiv 2407.17687", entries, seed)
