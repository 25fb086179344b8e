"""`tcdcheck experiment`."""

import csv
import io
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, progress_bar, say, say_json, say_table, warn
from tcdcheck.reference.inputs import require_one_of

if TYPE_CHECKING:
    from tcdcheck.experiments.designs import Results

FORMAT, VERSION = "tcdcheck-experiment", 1


def experiment(
    name: Annotated[str, Argument(metavar="[NAME]", help="omm4, omm2, mei, coverage or all.")] = "all",
    quick: Annotated[bool, Option("--quick", help="Smaller problems and 5 runs.")] = False,
    runs: Annotated[int | None, Option(min=2, max=10_000, help="Runs of each algorithm and size.")] = None,
    cap: Annotated[int | None, Option(min=1, help="Generations after which a run is censored.")] = None,
    out: Annotated[Path, Option(metavar="FOLDER", help="For plots, runs and the checkpoint.")] = Path(
        "tcdcheck-experiments"
    ),
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Reproduce a figure of the paper, and test what it says about it. If interrupted, run it again to resume."""
    from tcdcheck.experiments.designs import DESIGNS, trials_of
    from tcdcheck.experiments.trials import run_trial
    from tcdcheck.jobs.checkpoints import versions
    from tcdcheck.jobs.runner import Runner
    from tcdcheck.jobs.workers import WorkersLost

    require_one_of(name, "the experiment", [*DESIGNS, "all"])
    plans = {key: trials_of(key, quick=quick, runs=runs, seed=seed, cap=cap) for key in DESIGNS if name in (key, "all")}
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
    about = {"format": FORMAT, "version": VERSION, "quick": quick, "seed": seed, "versions": versions()}
    summaries = [_write(out, key, {trial: done[trial] for trial in plan}, about) for key, plan in plans.items()]
    if json:
        say_json({"status": "pass", "experiments": summaries})
    for summary in () if json else summaries:
        _print(summary, out)
    finish("pass")


def _write(out: Path, name: str, results: "Results", about: dict[str, Any]) -> dict[str, Any]:
    from tcdcheck.experiments.designs import DESIGNS
    from tcdcheck.experiments.statistics import CONFIDENCE
    from tcdcheck.report.plots import save_plot
    from tcdcheck.storage.files import atomic, write_json

    table = csv.writer(text := io.StringIO(), lineterminator="\n")
    table.writerow(
        ["algorithm", "n", "m", "size", "run", "seed", "cap", "generations", "evaluations", "censored", "series"]
    )
    for t, r in results.items():
        measured = [r["generations"], r["evaluations"], int(r["censored"]), " ".join(map(str, r["series"]))]
        table.writerow([t.label, t.n, t.m, t.size, t.number, t.seed, t.cap, *measured])
    with atomic(out / f"{name}.csv") as file:
        file.write(text.getvalue().encode())
    save_plot(out / f"{name}.png", DESIGNS[name].title, results)
    comparisons = [
        {**c._asdict(), "claimed": _open(c.claimed), "interval": c.interval and _open(c.interval), "verdict": c.verdict}
        for c in DESIGNS[name].comparisons(results)
    ]
    counts = {"runs": len(results), "censored": sum(result["censored"] for result in results.values())}
    summary = {
        **about,
        "name": name,
        "title": DESIGNS[name].title,
        **counts,
        "confidence": CONFIDENCE,
        "comparisons": comparisons,
    }
    write_json(out / f"{name}.json", summary)
    return summary


def _open(ends: tuple[float, float]) -> list[float | None]:
    return [None if end == math.inf else end for end in ends]


def span(low: float, high: float | None) -> str:
    return f"above {low:.3g}" if high is None else f"{low:.3g} to {high:.3g}"


def _print(summary: dict[str, Any], out: Path) -> None:
    say(f"{summary['title']}: {summary['runs']} runs, {summary['censored']} censored; see {out / summary['name']}.png")
    rows, last = [], ""
    for c in summary["comparisons"]:
        found = f"({span(*c['interval'])})" if c["interval"] else ""
        found = f"{'censored' if c['estimate'] is None else format(c['estimate'], '.3g')} {found}"
        rows.append((c["sentence"] * (c["sentence"] != last), c["quantity"], span(*c["claimed"]), found, c["verdict"]))
        last = c["sentence"]
    say_table(
        ("the paper", "quantity", "taken to mean", f"found ({summary['confidence']:.0%} interval)", "verdict"), rows
    )
    say()
