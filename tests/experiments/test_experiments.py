import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
from needs import SAMPLES
from scipy.stats import t as student
from scipy.stats import ttest_ind

from tcdcheck.experiments import statistics
from tcdcheck.experiments.designs import trials_of
from tcdcheck.experiments.trials import run_trial


def test_the_papers_settings():
    mei = trials_of("mei", quick=False, runs=None, seed=0)
    assert {(t.n, t.size, t.late) for t in mei} == {(601, size, 3000) for size in (301, 151, 76)}
    four = [t for t in trials_of("omm4", quick=False, runs=None, seed=0) if t.n == 20]
    assert ({t.size for t in four}, len(four), len({t.seed for t in four})) == ({1, 121, 242}, 100, 100)


def test_run_times_agree_with_an_independent_sample():
    """Quartiles of 8.7k, 9.4k and 12.1k evaluations were measured with separate code."""
    trials = [
        t
        for t in trials_of("omm4", quick=False, runs=60, seed=0, ties="independent")
        if (t.n, t.label) == (20, "NSGA-II-T, N=M")
    ]
    assert 8_700 < np.median([run_trial(trial)["evaluations"] for trial in trials]) < 12_100


def test_intervals_and_verdicts():
    a, b = [4, 5, 7, 6], [1, 2, 2, 1, 3]
    whole_a, whole_b = ([(x, False) for x in sample] for sample in (a, b))
    found = statistics.ratio("", "", (1, math.inf), [whole_a], [whole_b])
    welch = ttest_ind(np.log(a), np.log(b), equal_var=False).confidence_interval(0.99)
    assert found.interval == pytest.approx(np.exp(welch))
    verdicts = [found._replace(claimed=claimed).verdict for claimed in ((1, math.inf), (0, 1), (3, 4))]
    assert verdicts == ["confirmed", "contradicted", "undecided"]
    capped_a, capped_b = ([(x, x == max(sample)) for x in sample] for sample in (a, b))
    assert statistics.ratio("", "", (1, 99), [capped_a], [whole_b]).interval == (found.interval[0], math.inf)
    assert statistics.ratio("", "", (1, 99), [whole_a], [capped_b]).interval == (0, found.interval[1])
    assert statistics.ratio("", "", (1, 99), [capped_a], [capped_b]).verdict == "undecided"
    assert statistics.share("", "", (0.9, 1), [True] * 60).interval == pytest.approx((0.005 ** (1 / 60), 1))


@pytest.mark.slow
def test_any_number_of_workers_and_a_resumed_run_give_the_same_files(cli):
    arguments = ("experiment", "all", "--quick", "--runs", 2, "--json")
    assert cli(*arguments, "--workers", 1, "--out", "one").code == 0
    lines = Path("one/checkpoint.jsonl").read_text().splitlines(keepends=True)
    Path("two").mkdir()
    Path("two/checkpoint.jsonl").write_text("".join(lines[:20]) + lines[20][:30])
    assert "resuming with 19 of" in cli(*arguments, "--workers", 2, "--out", "two").err
    for name in ("omm4", "omm2", "mei", "coverage", "published"):
        for kind in ("csv", "json", "png"):
            assert Path(f"one/{name}.{kind}").read_bytes() == Path(f"two/{name}.{kind}").read_bytes()
    frozen, now = (json.loads(path.read_text()) for path in (SAMPLES / "experiment-1.json", Path("one/omm4.json")))
    assert (frozen.keys() <= now.keys(), frozen["comparisons"][0].keys()) == (True, now["comparisons"][0].keys())
    assert Path("one/omm4.csv").read_text().startswith((SAMPLES / "experiment-1.csv").read_text().splitlines()[0])


@pytest.mark.parametrize("name", ["omm4", "mei"])
def test_capped_runs_are_kept_as_censored(cli, name):
    (summary,) = cli("experiment", name, "--quick", "--runs", 2, "--cap", 2, "--workers", 1, "--json").json[
        "experiments"
    ]
    rows = list(csv.DictReader(Path(f"tcdcheck-experiments/{name}.csv").read_text().splitlines()))
    assert summary["runs"] == len(rows) >= summary["censored"] == sum(int(row["censored"]) for row in rows) > 10
    assert "confirmed" not in {comparison["verdict"] for comparison in summary["comparisons"]}


@pytest.mark.parametrize(("version", "ties"), [(1, "independent"), (2, "shuffled")])
def test_a_stored_summary_opens_whole(cli, version, ties):
    sample = SAMPLES / f"experiment-{version}.json"
    (shown,) = cli("experiment", "--show", sample, "--json").json["experiments"]
    assert shown == {"ties": ties, "findings": []} | json.loads(sample.read_text())
    assert f"with {ties} ties" in cli("experiment", "--show", sample).out
    assert cli("experiment", "--show", SAMPLES / "witness-1.json").code == 2


def test_stored_runs_are_repeated_with_independent_ties():
    trials = trials_of("omm4", quick=True, runs=None, seed=0, ties="independent")
    rows = csv.DictReader((SAMPLES / "experiment-1.csv").read_text().splitlines())
    assert [(t.seed, run_trial(t)["evaluations"]) for t in trials] == [
        (int(r["seed"]), int(r["evaluations"])) for r in rows
    ]


def test_the_tie_policy_decides_whether_the_classic_distance_covers_the_front():
    """Separate code covered it in 8 of 8 runs of about 1,500 generations if shuffled, and else in none."""
    trials = [t for t in trials_of("omm2", quick=False, runs=2, seed=0, cap=4000) if (t.n, t.size) == (200, 302)]
    classic = [t for t in trials if (t.distance, t.sequential) == ("classic", False)]
    assert {(t.ties, run_trial(t)["censored"]) for t in classic} == {("shuffled", False), ("independent", True)}


def test_a_published_mean_has_an_error_of_its_own():
    sample = [(x, False) for x in (8, 10, 12)]
    half = student.ppf(0.995, 2) * math.sqrt(4 / 3 + 4 / 50) / 20
    found = statistics.over_published("", "", (0, 2), sample, 20, 50)
    assert (found.estimate, found.interval) == (0.5, pytest.approx((0, 0.5 + half)))
    assert statistics.over_published("", "", (0, 2), [*sample, (99, True)], 20, 50).verdict == "undecided"
