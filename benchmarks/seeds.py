"""Every check of `verify` that draws at random, on many seeds: python benchmarks/seeds.py [SEEDS]"""

import sys

from tcdcheck.jobs.workers import each_result
from tcdcheck.theorem_checks import CLAIMS
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.results import weigh


def surprises(task: tuple[str, int]) -> list[str]:
    check = all_checks()[task[0]]
    outcomes = {shard: check.run(shard, task[1]) for shard in range(check.shards)}
    found = {claim: weigh(check, claim, outcomes) for claim in check.claims}
    return [f"{claim}: {e.status}: {e.note}" for claim, e in found.items() if e.status != CLAIMS[claim].expected]


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 20)
    names = [name for name, check in all_checks().items() if check.kind in ("sampled", "exact")]
    names = [name for name in names if not name.startswith(("model-", "bound-chains"))]  # these take no seed
    count = 0
    for (name, seed), found in each_result(surprises, [(name, seed) for seed in seeds for name in names]):
        count += len(found)
        for line in found:
            print(f"{name}, seed {seed}: {line}", flush=True)
        if name == names[-1]:
            print(f"seed {seed} is done", file=sys.stderr, flush=True)
    print(f"{len(names)} checks on {len(seeds)} seeds: {count} unexpected verdicts")
    sys.exit(bool(count))
