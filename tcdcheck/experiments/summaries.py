"""The stored summary of an experiment."""

import math
from typing import Any

import msgspec

from tcdcheck.experiments.designs import DESIGNS, Results
from tcdcheck.experiments.statistics import CONFIDENCE, Comparison
from tcdcheck.jobs.checkpoints import versions
from tcdcheck.storage.files import PathLike, parse_versioned, read_text

FORMAT, VERSION = "tcdcheck-experiment", 2  # 1 has no `ties` and no `findings`


class _Compared(msgspec.Struct):
    sentence: str
    quantity: str
    claimed: tuple[float, float | None]
    estimate: float | None
    interval: tuple[float, float | None] | None
    verdict: str


class Summary(msgspec.Struct, kw_only=True):
    format: str = FORMAT
    version: int = VERSION
    quick: bool
    seed: int
    versions: dict[str, str]
    ties: str = "independent"
    name: str
    title: str
    runs: int
    censored: int
    confidence: float
    comparisons: list[_Compared]
    findings: list[_Compared] = []


def summary_of(name: str, results: Results, **settings: Any) -> Summary:
    design = DESIGNS[name]
    return Summary(
        **settings, versions=versions(), name=name, title=design.title, runs=len(results), confidence=CONFIDENCE,
        censored=sum(result["censored"] for result in results.values()),
        comparisons=list(map(_stored, design.comparisons(results))),
        findings=list(map(_stored, design.findings(results))),
    )  # fmt: skip


def read_summary(path: PathLike) -> Summary:
    return parse_versioned(read_text(path), Summary, FORMAT, VERSION, str(path))


def _stored(c: Comparison) -> _Compared:
    def open_ended(ends: tuple[float, float]) -> tuple[float, float | None]:
        return ends[0], None if ends[1] == math.inf else ends[1]

    return _Compared(
        c.sentence, c.quantity, open_ended(c.claimed), c.estimate, c.interval and open_ended(c.interval), c.verdict
    )
