"""`tcdcheck experiment`."""

import csv
import io
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

from typer import Argument, Option

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, progress_bar, say, say_json, say_table, warn
from tcdcheck.reference.inputs import require_one_of

if TYPE_CHECKING:
    from tcdcheck.experiments.designs import Results
    from tcdcheck.experiments.summaries import Summary


def experiment(
    name: Annotated[str, Argument(metavar="[NAME]", help="omm4, omm2, mei, coverage, published or all.")] = "all",
    quick: Annotated[bool, Option("--quick", help="Smaller problems and 5 runs.")] = False,
    runs: Annotated[int | None, Option(min=2, max=10_000, help="Runs of each algorithm and size.")] = None,
    cap: Annotated[int | None, Option(min=1, help="Generations after which a run is censored.")] = None,
    out: Annotated[Path, Option(metavar="FOLDER", help="For plots, runs and the checkpoint.")] = Path(
        "tcdcheck-experiments"
    ),
    ties: options.TiePolicy = options.Ties.SHUFFLED,
    show: Annotated[Path | None, Option(metavar="FILE", help="Only print a stored NAME.json again.")] = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Reproduce a figure of the paper, and test what it says about it. If interrupted, run it again to resume."""
    from tcdcheck.experiments.designs import DESIGNS, trials_of
    from tcdcheck.experiments.summaries import read_summary
    from tcdcheck.experiments.trials import run_trial
    from tcdcheck.jobs.runner import Runner
    from tcdcheck.jobs.workers import WorkersLost

    if show:
        _report([read_summary(show)], show.parent, json)
    require_one_of(name, "the experiment", [*DESIGNS, "all"])
    plans = {
        key: trials_of(key, quick=quick, runs=runs, seed=seed, cap=cap, ties=ties.value)
        for key in DESIGNS
        if name in (key, "all")
    }
    trials, done = [trial for plan in plans.values() for trial in plan], {}
    out.mkdir(parents=True, exist_ok=True)
    try:
        with progress_bar("runs") as update:
            for trial, result in Runner(workers, scheduler, out / "checkpoint.jsonl", warn).results(run_trial, trials):
                done[trial] = result
                update(len(done), len(trials))
    except (KeyboardInterrupt, WorkersLost) as stop:
        reason = (
            f"{stop or 'interrupted'}; {len(done):,} of {len(trials):,} runs are saved, and the same command resumes"
        )
        say_json({"status": "unknown", "reason": reason}) if json else say(f"unknown: {reason}")
        finish("unknown")
    settings = {"quick": quick, "seed": seed, "ties": ties.value}
    _report([_write(out, key, {t: done[t] for t in plan}, settings) for key, plan in plans.items()], out, json)


def _write(out: Path, name: str, results: "Results", settings: dict[str, Any]) -> "Summary":
    from tcdcheck.experiments.summaries import summary_of
    from tcdcheck.report.plots import save_plot
    from tcdcheck.storage.files import atomic, write_json

    table = csv.writer(text := io.StringIO(), lineterminator="\n")
    table.writerow(
        [
            "algorithm",
            "n",
            "m",
            "size",
            "run",
            "seed",
            "cap",
            "generations",
            "evaluations",
            "censored",
            "series",
            "ties",
        ]
    )
    for t, r in results.items():
        measured = [r["generations"], r["evaluations"], int(r["censored"]), " ".join(map(str, r["series"]))]
        table.writerow([t.label, t.n, t.m, t.size, t.number, t.seed, t.cap, *measured, t.ties if t.distance else ""])
    with atomic(out / f"{name}.csv") as file:
        file.write(text.getvalue().encode())
    summary = summary_of(name, results, **settings)
    save_plot(out / f"{name}.png", f"{summary.title}, {summary.ties} ties", results)
    write_json(out / f"{name}.json", summary)
    return summary


def _report(summaries: list["Summary"], out: Path, as_json: bool) -> NoReturn:
    import msgspec

    if as_json:
        say_json({"status": "pass", "experiments": msgspec.to_builtins(summaries)})
    for summary in () if as_json else summaries:
        counts = f"{summary.runs} runs with {summary.ties} ties, {summary.censored} censored"
        say(f"{summary.title}: {counts}; see {out / summary.name}.png")
        if summary.ties == "independent":
            say("The first author's code shuffles instead, so these verdicts are not on the paper's own runs.")
        _print("the paper", summary.comparisons, summary.confidence)
        _print("beside the paper", summary.findings, summary.confidence)
    finish("pass")


def span(low: float, high: float | None) -> str:
    return f"above {low:.3g}" if high is None else f"{low:.3g} to {high:.3g}"


def _print(title: str, comparisons: list[Any], confidence: float) -> None:
    rows, last = [], ""
    for c in comparisons:
        found = f"({span(*c.interval)})" if c.interval else ""
        found = f"{'censored' if c.estimate is None else format(c.estimate, '.3g')} {found}"
        rows.append((c.sentence * (c.sentence != last), c.quantity, span(*c.claimed), found, c.verdict))
        last = c.sentence
    if rows:
        say_table((title, "quantity", "taken to mean", f"found ({confidence:.0%} interval)", "verdict"), rows)
        say()
