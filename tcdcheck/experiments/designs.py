"""The experiments: their runs, and the paper's sentences about each.

The paper gives the algorithms, the 20 runs of its first figure and all settings of the third. Its text does not
give the problem sizes of the first two, so those are ours.
"""

import math
from collections.abc import Callable, Iterator
from statistics import fmean
from typing import Any, NamedTuple

from tcdcheck.experiments.statistics import Comparison, Sample, mean_interval, over_published, ratio, share
from tcdcheck.experiments.trials import Trial

Results = dict[Trial, dict[str, Any]]
ALGORITHMS = {
    "NSGA-II-T": ("truthful", False),
    "seq. NSGA-II-T": ("truthful", True),
    "NSGA-II": ("classic", False),
    "seq. NSGA-II": ("classic", True),
}
ABOVE_ONE, BELOW_ONE, MOST = (1.0, math.inf), (0.0, 1.0), (0.9, 1.0)
_TIGHT = "NSGA-II, N=1.5M"
_BESIDE = f"{_TIGHT}, independent ties"  # run beside the shuffled one, since the policy decides its fate

# Means of 50 runs with tournament parents, by n, from the data that comes with the first author's code
# (zhengwj13/NSGA_II_Clean): generations of the classic NSGA-II, and evaluations of GSEMO.
PUBLISHED = {
    _TIGHT: {100: 322, 200: 787, 300: 1298},
    "NSGA-II, N=4M": {100: 287, 200: 731},
    "GSEMO": {100: 97_757, 200: 483_680, 300: 1_166_024},
}
PUBLISHED_RUNS = 50


class Design(NamedTuple):
    title: str
    trials: Callable[[bool], Iterator[Trial]]  # one of each kind, given whether to be quick
    runs: int
    comparisons: Callable[[Results], Iterator[Comparison]]
    findings: Callable[[Results], Iterator[Comparison]] = lambda results: iter(())  # on what the paper does not say


def _covering(m: int, lengths: tuple[int, ...], sizes: dict[str, tuple[float, ...]]) -> Iterator[Trial]:
    for n in lengths:
        front, cap = (2 * n // m + 1) ** (m // 2), math.ceil(20 * n * math.log(n))
        for name, factors in sizes.items():
            for factor in factors:
                label = f"{name}, N={factor:g}M".replace("=1M", "=M")
                yield Trial("cover", label, *ALGORITHMS[name], n, m, math.ceil(factor * front), cap, 0, 0)
        yield Trial("cover", "GSEMO", None, False, n, m, 1, cap * front, 0, 0)


def _evaluations(results: Results, label: str) -> list[Sample]:
    return [
        [(r["evaluations"], r["censored"]) for t, r in results.items() if (t.label, t.n) == (label, n)]
        for n in sorted({t.n for t in results})
    ]


def _versus(results: Results, sentence: str, claimed: tuple[float, float], a: str, b: str) -> Comparison:
    return ratio(sentence, f"evaluations: {a} / {b}", claimed, _evaluations(results, a), _evaluations(results, b))


def _four_trials(quick: bool) -> Iterator[Trial]:
    return _covering(4, (12, 20) if quick else (20, 40, 60), {"NSGA-II-T": (1, 2), "seq. NSGA-II-T": (1, 2)})


def _four_comparisons(results: Results) -> Iterator[Comparison]:
    covered = [not result["censored"] for result in results.values()]
    yield share("All algorithms cover the front efficiently.", "share of runs within the cap", MOST, covered)
    for name in ("NSGA-II-T", "seq. NSGA-II-T"):
        yield _versus(results, "A larger population does not help.", ABOVE_ONE, f"{name}, N=2M", f"{name}, N=M")
    for size in ("M", "2M"):
        pair = f"seq. NSGA-II-T, N={size}", f"NSGA-II-T, N={size}"
        yield _versus(results, "The sequential versions are slightly better.", BELOW_ONE, *pair)
    for name in ("NSGA-II-T", "seq. NSGA-II-T"):
        yield _versus(results, "With N=M they are minimally worse than GSEMO.", (1.0, 1.5), f"{name}, N=M", "GSEMO")


def _two_trials(quick: bool) -> Iterator[Trial]:
    sizes = {"NSGA-II-T": (1, 1.5), "seq. NSGA-II-T": (1, 1.5), "NSGA-II": (1.5, 4), "seq. NSGA-II": (1.5,)}
    for trial in _covering(2, (25, 50) if quick else (100, 200, 300), sizes):
        yield trial
        if trial.label == _TIGHT:
            yield trial._replace(label=_BESIDE)


def _two_findings(results: Results) -> Iterator[Comparison]:
    if covered := [not result["censored"] for trial, result in results.items() if trial.label == _BESIDE]:
        sentence = "With independent ties the NSGA-II with N=1.5M often fails."
        yield share(sentence, "share of runs within the cap", (0.0, 0.9), covered)
        yield ratio(
            sentence,
            "evaluations: independent / shuffled",
            (2.0, math.inf),
            *(_evaluations(results, label) for label in (_BESIDE, _TIGHT)),
        )


def _two_comparisons(results: Results) -> Iterator[Comparison]:
    classic, others = _TIGHT, ("NSGA-II-T, N=M", "NSGA-II-T, N=1.5M", "GSEMO")
    for other in (classic, *others):
        yield _versus(
            results, "With N=4M the NSGA-II is clearly slower than all others.", ABOVE_ONE, "NSGA-II, N=4M", other
        )
    covered = [not result["censored"] for trial, result in results.items() if trial.label == classic]
    yield share("With N=1.5M the NSGA-II consistently covers the front.", "share of runs within the cap", MOST, covered)
    for other in others:
        yield _versus(results, "All then perform roughly alike.", (0.5, 2.0), classic, other)
    for other in others:
        yield _versus(results, "The NSGA-II is slightly ahead.", BELOW_ONE, classic, other)


def _mei_trials(quick: bool) -> Iterator[Trial]:
    n, late = (101, 500) if quick else (601, 3000)
    for size in (math.ceil((n + 1) / part) for part in (2, 4, 8)):
        for name, algorithm in ALGORITHMS.items():
            yield Trial("mei", name, *algorithm, n, 2, size, math.ceil(50 * n * math.log(n)), 0, 0, late)


def _mei_comparisons(results: Results) -> Iterator[Comparison]:
    def means(label: str, size: int) -> list[Sample]:
        return [
            [(fmean(r["series"] or [1]), censored) for t, r in results.items() if (t.label, t.size) == (label, size)]
        ]

    censored = any(result["censored"] for result in results.values())  # such a run bounds its MEI from neither side
    sizes = sorted({trial.size for trial in results})
    for size in (sizes[1], sizes[0], sizes[2]):
        similar = "" if size == sizes[1] else "The other sizes look similar: "
        for sentence, claimed, a, b in (
            ("Sequential removal is much better.", (0.0, 0.8), "seq. NSGA-II-T", "NSGA-II-T"),
            ("Sequential removal is much better.", (0.0, 0.8), "seq. NSGA-II", "NSGA-II"),
            ("The two sequential versions do not differ much.", (0.9, 1.1), "seq. NSGA-II-T", "seq. NSGA-II"),
        ):
            said = similar + (sentence.lower() if similar else sentence)
            yield ratio(said, f"mean MEI of both windows, N={size}: {a} / {b}", claimed, means(a, size), means(b, size))


def _share_trials(quick: bool) -> Iterator[Trial]:
    n = 20 if quick else 40
    for name, factor in (("NSGA-II", 1), ("NSGA-II", 4), ("NSGA-II-T", 1)):
        label = f"{name}, N={factor}M".replace("=1M", "=M")
        yield Trial("share", label, *ALGORITHMS[name], n, 4, factor * (n // 2 + 1) ** 2, 1000, 0, 0)


def _share_comparisons(results: Results) -> Iterator[Comparison]:
    for label in ("NSGA-II, N=M", "NSGA-II, N=4M"):
        last = [r["series"][-1] / (t.n // 2 + 1) ** 2 for t, r in results.items() if t.label == label]
        quantity = f"share of the front after 1000 generations: {label}"
        yield Comparison(
            "The classic NSGA-II falls drastically short.", quantity, (0.0, 0.8), *mean_interval([(1, last)])
        )


def _published_trials(quick: bool) -> Iterator[Trial]:
    for trial in _covering(2, (100,) if quick else (100, 200, 300), {"NSGA-II": (1.5, 4)}):
        if trial.n in PUBLISHED[trial.label]:
            yield trial._replace(parents="tournament") if trial.distance else trial


def _published_comparisons(results: Results) -> Iterator[Comparison]:
    for label, n in dict.fromkeys((trial.label, trial.n) for trial in results):
        unit, theirs = "evaluations" if label == "GSEMO" else "generations", PUBLISHED[label][n]
        sample = [(r[unit], r["censored"]) for t, r in results.items() if (t.label, t.n) == (label, n)]
        quantity = f"mean {unit} / {theirs:,}: {label}, n={n}"
        yield over_published(
            "The published means are reproduced.", quantity, (2 / 3, 1.5), sample, theirs, PUBLISHED_RUNS
        )


DESIGNS = {
    "omm4": Design("Evaluations to cover 4-objective OneMinMax", _four_trials, 20, _four_comparisons),
    "omm2": Design("Evaluations to cover bi-objective OneMinMax", _two_trials, 20, _two_comparisons, _two_findings),
    "mei": Design("MEI after both extremes are found", _mei_trials, 10, _mei_comparisons),
    "coverage": Design("Share of the front of 4-objective OneMinMax covered", _share_trials, 10, _share_comparisons),
    "published": Design(
        "Bi-objective OneMinMax with tournament parents", _published_trials, PUBLISHED_RUNS, _published_comparisons
    ),
}


def trials_of(
    name: str, *, quick: bool, runs: int | None, seed: int, cap: int | None = None, ties: str = "shuffled"
) -> list[Trial]:
    """`cap`, in generations, replaces the design's wherever a run waits for something."""
    design, trials = DESIGNS[name], []
    for trial in design.trials(quick):
        if trial.label == _BESIDE and ties == "independent":
            continue
        if trial.distance and trial.label != _BESIDE:
            trial = trial._replace(ties=ties)
        if cap and trial.measure != "share":
            trial = trial._replace(cap=cap if trial.distance else cap * (2 * trial.n // trial.m + 1) ** (trial.m // 2))
        trials += [trial._replace(number=j, base_seed=seed) for j in range(runs or (5 if quick else design.runs))]
    return trials
