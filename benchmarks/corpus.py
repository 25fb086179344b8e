"""The default `check` on the wrong and the correct implementations of the tests: python benchmarks/corpus.py [SEEDS]"""

import sys
import warnings
from collections import defaultdict
from pathlib import Path
from time import perf_counter

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))

import correct
import tuned

from tcdcheck import check
from tcdcheck.jobs.workers import each_result
from tcdcheck.oracle.conformance import bugs

RIGHT = correct.CORRECT | tuned.RIGHT
WRONG = tuned.WRONG | {
    name: (
        lambda name=name: bugs.implementation(name),
        bug.role,
        {"distance": bug.distance, "sequential": bug.sequential},
    )
    for name, bug in bugs.BUGS.items()
}


def run(task: tuple[str, int]) -> tuple[str, str, float]:
    (name, seed), start = task, perf_counter()
    warnings.simplefilter("ignore")
    if name in RIGHT:
        function, role, options = RIGHT[name]
        verdict = check(function, role, seed=seed, **options)
    else:
        make, role, options = WRONG[name]
        verdict = check(make(), role, seed=seed, **options)
    return verdict.status, verdict.reason, perf_counter() - start


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 10)
    tasks, times, misses = [(name, seed) for seed in seeds for name in RIGHT | WRONG], defaultdict(list), 0
    for (name, seed), (status, reason, seconds) in each_result(run, tasks):
        times[name].append(seconds)
        if status != ("pass" if name in RIGHT else "fail"):
            misses += 1
            print(f"{name}, seed {seed}: {status}: {reason}", flush=True)
        if name == list(WRONG)[-1]:
            print(f"seed {seed} is done", file=sys.stderr, flush=True)
    for name in RIGHT:
        print(f"{name}: {min(times[name]):.0f} to {max(times[name]):.0f} s")
    print(f"{len(WRONG)} wrong and {len(RIGHT)} correct implementations on {len(seeds)} seeds: {misses} wrong verdicts")
    sys.exit(bool(misses))
