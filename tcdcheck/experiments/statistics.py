"""A sentence of the paper as a range for one quantity, and what a confidence interval says about it."""

import math
from collections.abc import Sequence
from statistics import fmean, variance
from typing import NamedTuple

CONFIDENCE = 0.99  # of each interval on its own
Sample = Sequence[tuple[float, bool]]  # each run's value, and whether that is only its cap


class Comparison(NamedTuple):
    sentence: str  # in our words
    quantity: str
    claimed: tuple[float, float]  # the range that the sentence is taken to mean
    estimate: float | None
    interval: tuple[float, float] | None

    @property
    def verdict(self) -> str:
        if self.interval is None:
            return "undecided"
        (low, high), (least, most) = self.interval, self.claimed
        return (
            "confirmed"
            if least <= low and high <= most
            else "contradicted"
            if high < least or most < low
            else "undecided"
        )


def mean_interval(terms: Sequence[tuple[float, Sequence[float]]]) -> tuple[float, tuple[float, float]]:
    """A weighted sum of the means of independent samples, with Welch's interval."""
    from scipy.stats import t

    centre = sum(weight * fmean(sample) for weight, sample in terms)
    spreads = [(weight**2 * variance(sample) / len(sample), len(sample) - 1) for weight, sample in terms]
    total = sum(spread for spread, _ in spreads)
    freedom = total**2 / sum(spread**2 / df for spread, df in spreads) if total else 1
    half = float(t.ppf((1 + CONFIDENCE) / 2, freedom)) * math.sqrt(total)
    return centre, (centre - half, centre + half)


def ratio(
    sentence: str, quantity: str, claimed: tuple[float, float], above: Sequence[Sample], below: Sequence[Sample]
) -> Comparison:
    """Of geometric means, each side being one sample for each n.

    A censored run counts as its cap, which bounds the ratio from one side only.
    """
    open_above, open_below = (any(censored for sample in side for _, censored in sample) for side in (above, below))
    if open_above and open_below:
        return Comparison(sentence, quantity, claimed, None, None)
    sides = ((1, above), (-1, below))
    centre, (low, high) = mean_interval(
        [(sign / len(side), [math.log(x) for x, _ in s]) for sign, side in sides for s in side]
    )
    interval = 0.0 if open_below else math.exp(low), math.inf if open_above else math.exp(high)
    return Comparison(sentence, quantity, claimed, None if open_above or open_below else math.exp(centre), interval)


def share(sentence: str, quantity: str, claimed: tuple[float, float], hits: Sequence[bool]) -> Comparison:
    """With the Clopper-Pearson interval."""
    from scipy.stats import binomtest

    low, high = binomtest(sum(hits), len(hits)).proportion_ci(CONFIDENCE)
    return Comparison(sentence, quantity, claimed, fmean(hits), (float(low), float(high)))


def over_published(
    sentence: str, quantity: str, claimed: tuple[float, float], sample: Sample, mean: float, runs: int
) -> Comparison:
    """Our mean over a published one of so many `runs`, whose spread is not given and is taken to be ours."""
    centre, (_, high) = mean_interval([(1 / mean, [value for value, _ in sample])])
    half, censored = (high - centre) * math.sqrt(1 + len(sample) / runs), any(censored for _, censored in sample)
    interval = max(centre - half, 0), math.inf if censored else centre + half
    return Comparison(sentence, quantity, claimed, None if censored else centre, interval)
