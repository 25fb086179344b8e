"""`tcdcheck run`."""

from contextlib import ExitStack
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from tcdcheck.cli import engines, options
from tcdcheck.cli.output import finish, progress_bar, save_witness, say, say_json
from tcdcheck.reference import InputError, Problem, Step, mei, problem

MAX_LENGTH, MAX_SIZE = 100_000, 100_000


def named_problem(name: str, n: int, m: int | None, k: int | None) -> Problem:
    from tcdcheck.oracle.subjects.loading import is_python_name, load_function

    return problem(load_function(name) if is_python_name(name) else name, n=n, m=m, k=k)


def run(
    name: Annotated[str, Argument(metavar="PROBLEM", help="omm, cocz, lotz, ojzj, dltb or FILE.py:FUNCTION.")],
    n: Annotated[int, Option("--n", max=MAX_LENGTH, help="Number of bits.")],
    m: Annotated[int | None, Option("--m", help="Number of objectives.  [default: 2]")] = None,
    k: Annotated[int | None, Option("--k", help="The gap of ojzj.")] = None,
    size: Annotated[int | None, Option(min=1, max=MAX_SIZE, help="Population size N.  [default: the width]")] = None,
    distance: options.DistanceName = options.Distance.TRUTHFUL,
    sequential: options.Sequential = False,
    ties: options.TiePolicy = options.Ties.INDEPENDENT,
    parents: Annotated[str, Option(help="random, fair or tournament.")] = "random",
    mutation: Annotated[str, Option(help="bitwise or one-bit.")] = "bitwise",
    crossover_rate: Annotated[float, Option(help="Share of children made by uniform crossover.")] = 0.0,
    generations: Annotated[int, Option(min=1, help="The cap on generations.")] = 1000,
    keep_going: Annotated[bool, Option("--keep-going", help="Do not stop at a violation.")] = False,
    trace: Annotated[Path | None, Option(metavar="FILE", help="Record the steps here.")] = None,
    out: options.Out = options.WITNESS,
    engine: options.EngineName = options.Engine.AUTO,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Run NSGA-II under the monitor, until the Pareto front is covered."""
    from tcdcheck.invariants import Monitor, record_trace
    from tcdcheck.invariants.monitor import describe
    from tcdcheck.invariants.tallies import tally_table
    from tcdcheck.storage.notation import encode

    benchmark = named_problem(name, n, m, k)
    monitor = Monitor(benchmark, strict=False)
    size = size or monitor.width
    if size is None or size > MAX_SIZE:
        raise InputError(f"{benchmark} is too large to run at N = width; give --size")
    operators: dict[str, Any] = {
        "parents": parents,
        "mutation": mutation,
        "crossover_rate": crossover_rate,
        "ties": ties.value,
    }
    how: dict[str, Any] = {"distance": distance.value, "sequential": sequential}
    observers: list[Any] = [monitor]

    def observe(step: Step) -> None:
        for observer in observers:
            observer(step)

    # A run is taken to last about fifty generations.
    used = engines.chosen(engine, 50 * engines.work(2 * size, benchmark.m, distance, size * sequential))
    populations = import_module(f"tcdcheck.{used}").nsga2(
        benchmark, size, seed=seed, observer=observe, **how, **operators
    )
    front, covered, stopped, last = monitor.front or frozenset(), 0, "the cap", next(populations)
    values: list[Any] = []
    with ExitStack() as stack:
        if trace:
            header = {"size": size, "width": monitor.width, "problem": describe(benchmark)}
            observers.append(
                stack.enter_context(record_trace(trace, **how, **header, notes={"seed": seed, **operators}))
            )
        update = stack.enter_context(progress_bar("Pareto values covered"))
        try:
            for last in populations:
                values = last.values if used == "reference" else list(map(tuple, last.values.tolist()))
                covered = len(front.intersection(values))
                update(covered, len(front) or None, f"generation {last.number:,}")
                if monitor.witnesses and not keep_going:
                    stopped = "a violation"
                elif front and covered == len(front):
                    stopped = "a covered front"
                elif last.number < generations:
                    continue
                break
        except KeyboardInterrupt:
            stopped = "an interrupt"

    verdict = monitor.verdict()
    witness = monitor.witnesses.get("corollary-3", verdict.witness)
    if witness:
        context = {**witness.context, "engine": used, "seed": seed, **operators}
        witness = replace(witness, source="reference" if used == "reference" else "recorded", context=context)
        verdict = replace(witness.replay(), reason=str(witness))
    elif stopped == "an interrupt":
        verdict = replace(verdict, status="unknown", reason=f"interrupted, with no violation in {monitor.steps} steps")
    if json:
        say_json({
            "status": verdict.status, "reason": verdict.reason, "problem": describe(benchmark), "size": size, **how,
            **operators, "seed": seed, "direction": "maximise", "width": monitor.width, "front": len(front) or None,
            "covered": covered if front else None, "generations": last.number, "evaluations": last.evaluations,
            "mei": encode(mei(values)) if benchmark.name == "omm" and benchmark.m == 2 else None,
            "engine": used, "stopped_by": stopped,
            "invariants": monitor.summary(), "witness": witness and witness.to_json(),
        })  # fmt: skip
    else:
        selection = "sequential" if sequential else "one-shot"
        say(f"{benchmark}, maximised; N={size}, width {monitor.width or 'not computed'}")
        say(f"{distance.value} distance, {selection} removal, {ties.value} ties, seed {seed}, {used} engine")
        say(f"stopped by {stopped} after {last.number:,} generations and {last.evaluations:,} evaluations")
        say(f"covers {covered:,} of {len(front):,} Pareto values\n" if front else "the front is too large to list\n")
        say(tally_table(monitor.invariants, monitor.tallies))
        say(f"\n{verdict}")
    save_witness(witness, out, json)
    finish(verdict.status)
