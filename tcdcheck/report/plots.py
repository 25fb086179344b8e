"""The figures of the experiments. In all of them an algorithm has one colour and dash, and a size one marker."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from tcdcheck.experiments.designs import PUBLISHED, PUBLISHED_RUNS, Results
from tcdcheck.experiments.statistics import CONFIDENCE, over_published
from tcdcheck.experiments.trials import SAMPLES, WINDOW, Trial
from tcdcheck.storage.files import PathLike, atomic

_LINES = {
    "NSGA-II-T": ("#0072B2", "-"),
    "seq. NSGA-II-T": ("#D55E00", "--"),
    "NSGA-II": ("#009E73", "-."),
    "seq. NSGA-II": ("#CC79A7", ":"),
    "GSEMO": ("#555555", "-"),
}
_MARKERS = {"N=M": "o", "N=1.5M": "s", "N=2M": "v", "N=4M": "^", "GSEMO": "x"}


def save_plot(path: PathLike, title: str, results: Results) -> None:
    figure = Figure(figsize=(8, 5), layout="constrained")
    draw = {"cover": _cover, "mei": _mei, "share": _share}[next(iter(results)).measure]
    if any(trial.parents == "tournament" for trial in results):
        draw = _published
    figure.suptitle(f"{title}\n{draw(figure, results)}", fontsize=11)
    for axes in figure.axes:
        axes.grid(alpha=0.25)
    handles = {label: h for axes in figure.axes for h, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    with atomic(path) as file:
        figure.savefig(file, format="png", dpi=110)


def style_of(label: str) -> dict[str, Any]:
    """A label is an algorithm, then perhaps a size, then perhaps a remark, which makes the marker hollow."""
    name, *more = label.split(", ")
    colour, dash = _LINES[name]
    return {
        "label": label, "color": colour, "linestyle": dash, "marker": _MARKERS.get(more[0] if more else name),
        "markersize": 6, "markerfacecolor": "white" if more[1:] else colour,
    }  # fmt: skip


def _by_label(results: Results) -> list[tuple[dict[str, Any], Results]]:
    labels = dict.fromkeys(trial.label for trial in results)
    return [(style_of(label), {t: r for t, r in results.items() if t.label == label}) for label in labels]


def _runs(results: Results) -> int:
    return max(trial.number for trial in results) + 1


def _cover(figure: Figure, results: Results) -> str:
    axes, lengths, groups = figure.subplots(), sorted({trial.n for trial in results}), _by_label(results)
    for j, (style, runs) in enumerate(groups):
        shift, own = (j - (len(groups) - 1) / 2) * (lengths[-1] - lengths[0] or 90) / 90, sorted({t.n for t in runs})
        counts = [[r["evaluations"] for t, r in runs.items() if t.n == n] for n in own]
        low, middle, high = np.percentile(counts, [25, 50, 75], axis=1)
        errors = [middle - low, high - middle]
        axes.errorbar(np.add(own, shift), middle, errors, capsize=2, **style)
        if capped := [(t.n + shift, r["evaluations"]) for t, r in runs.items() if r["censored"]]:
            x, y = zip(*capped)
            axes.scatter(
                x, y, s=110, marker="$↑$", color="black", linewidths=0, zorder=3, label="censored: at least this"
            )
    axes.set(xlabel="n (markers are shifted apart)", ylabel="evaluations", yscale="log", xticks=lengths)
    censored = sum(result["censored"] for result in results.values())
    return f"median and quartiles of {_runs(results)} runs; {censored} censored" + ", counted at their cap" * bool(
        censored
    )


def _published(figure: Figure, results: Results) -> str:
    """A panel for each algorithm, in the unit in which its means were published."""
    groups = _by_label(results)
    for axes, (style, runs) in zip(figure.subplots(1, len(groups)), groups):
        label, lengths = style["label"], sorted({trial.n for trial in runs})
        unit, means = "evaluations" if label == "GSEMO" else "generations", [PUBLISHED[label][n] for n in lengths]
        samples = [[r[unit] for t, r in runs.items() if t.n == n] for n in lengths]
        ours, reach = np.mean(samples, axis=1), []
        for sample, mean in zip(samples, means):
            found = over_published("", "", (0, math.inf), [(x, False) for x in sample], mean, PUBLISHED_RUNS)
            reach.append(mean * (found.interval or (0, 0))[1])
        axes.errorbar(lengths, ours, reach - ours, capsize=3, **style | {"label": f"{label}: our mean"})
        axes.plot(lengths, means, "k_", markersize=20, markeredgewidth=1.5, zorder=3, label="published mean")
        for n, mean in zip(lengths, means):
            axes.annotate(f"{mean:,}", (n, mean), (13, -3), textcoords="offset points", fontsize=8)
        axes.set(xlabel="n", ylabel=unit, xticks=lengths, xlim=(60, 470), ylim=(0, None))
        axes.set_title(label, fontsize=10)
    censored = sum(result["censored"] for result in results.values())
    bars = f"the {CONFIDENCE:.0%} interval for the difference from the published one"
    return f"means of {_runs(results)} runs, each with {bars}" + f"\n{censored} censored, counted at their cap" * bool(
        censored
    )


def _band(axes: Any, x: Sequence[int], series: Any, style: dict[str, Any]) -> None:
    axes.plot(x, np.mean(series, axis=0), markevery=10, **style)
    axes.fill_between(x, np.min(series, axis=0), np.max(series, axis=0), color=style["color"], alpha=0.12, linewidth=0)


def _mei(figure: Figure, results: Results) -> str:
    figure.set_size_inches(8, 8)
    first: Trial = next(iter(results))
    sizes = sorted({trial.size for trial in results}, reverse=True)
    for size, pair in zip(sizes, figure.subplots(len(sizes), 2, sharex="col", sharey="row")):
        for window, (axes, start) in enumerate(zip(pair, (1, first.late + 1))):
            for style, runs in _by_label(results):
                series = [
                    r["series"][window * WINDOW :][:WINDOW] for t, r in runs.items() if t.size == size and r["series"]
                ]
                if series:
                    _band(axes, range(start, start + WINDOW), series, style)
            axes.axhline(math.ceil(first.n / (size - 1)), color="black", linewidth=1, label="best possible")
            axes.set(xlabel="generations since" if size == sizes[-1] else None)
        pair[0].set(ylabel=f"MEI, N={size}", ylim=(0, None))
    censored = sum(result["censored"] for result in results.values())
    return f"n={first.n}; mean and range of {_runs(results)} runs; {censored} censored before finding both extremes"


def _share(figure: Figure, results: Results) -> str:
    axes, first = figure.subplots(), next(iter(results))
    for style, runs in _by_label(results):
        shares = np.array([result["series"] for result in runs.values()]) / (first.n // 2 + 1) ** 2
        _band(axes, range(0, first.cap + 1, first.cap // SAMPLES), shares, style)
    axes.set(xlabel="generation", ylabel="share of the Pareto front", ylim=(0, 1.03))
    return f"n={first.n}; mean and range of {_runs(results)} runs"
