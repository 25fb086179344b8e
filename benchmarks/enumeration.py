"""Populations a second, compiled beside the reference, and two workers beside one: python benchmarks/enumeration.py"""

from time import perf_counter

from tcdcheck.explore.populations import results
from tcdcheck.jobs.runner import Runner
from tcdcheck.reference import problem
from tcdcheck.reference.crowding import DISTANCES
from tcdcheck.theorem_checks import deep
from tcdcheck.theorem_checks.claims import invariants
from tcdcheck.theorem_checks.outcomes import Outcome
from tcdcheck.theorem_checks.verification import Shard, run_shard

if __name__ == "__main__":
    for n, size in ((4, 5), (5, 6)):
        values, held = sorted(problem("omm", n=n).values), invariants(("theorem-2",))
        space = results(values, size, DISTANCES["truthful"])
        start, sample = perf_counter(), list(space.cases())
        assert not any(Outcome().see(step, held) for case in sample for step in case())
        plain = len(sample) / (perf_counter() - start)
        deep.sweep(values, size, 0, 1)
        start = perf_counter()
        assert deep.sweep(values, size, 0, space.count)[0] == space.count
        compiled = space.count / (perf_counter() - start)
        print(
            f"omm n={n}, N={size}: reference {plain:,.0f} a second, compiled {compiled:,.0f}: {compiled / plain:,.0f}×"
        )

    seconds = []
    for workers in (1, 2):
        start = perf_counter()
        list(Runner(workers).results(run_shard, [Shard("grid3^3-upto4", number, 0) for number in range(16)]))
        seconds.append(perf_counter() - start)
    print(f"16 shards: {seconds[0]:.1f} s on one worker, {seconds[1]:.1f} s on two: {seconds[0] / seconds[1]:.2f}×")
