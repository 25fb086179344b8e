"""The figures of the experiments. Lines differ in dashes and markers as well as in colour."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from tcdcheck.experiments.designs import Results
from tcdcheck.experiments.trials import SAMPLES, WINDOW, Trial
from tcdcheck.storage.files import PathLike, atomic

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777", "#000000", "#882255")
_DASHES, _MARKERS = ("-", "--", "-.", ":"), "osD^vP*Xh"


def save_plot(path: PathLike, title: str, results: Results) -> None:
    figure = Figure(figsize=(8, 5), layout="constrained")
    draw = {"cover": _cover, "mei": _mei, "share": _share}[next(iter(results)).measure]
    figure.suptitle(f"{title}\n{draw(figure, results)}", fontsize=11)
    for axes in figure.axes:
        axes.grid(alpha=0.25)
    handles = {label: h for axes in figure.axes for h, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    with atomic(path) as file:
        figure.savefig(file, format="png", dpi=110)


def _by_label(results: Results) -> list[tuple[dict[str, Any], Results]]:
    labels = dict.fromkeys(trial.label for trial in results)
    styles = [{"label": label, "color": _COLOURS[j], "linestyle": _DASHES[j % 4]} for j, label in enumerate(labels)]
    return [(style, {t: r for t, r in results.items() if t.label == style["label"]}) for style in styles]


def _runs(results: Results) -> int:
    return max(trial.number for trial in results) + 1


def _cover(figure: Figure, results: Results) -> str:
    axes, lengths, groups = figure.subplots(), sorted({trial.n for trial in results}), _by_label(results)
    for j, (style, runs) in enumerate(groups):
        shift, own = (j - (len(groups) - 1) / 2) * (lengths[-1] - lengths[0] or 90) / 90, sorted({t.n for t in runs})
        counts = [[r["evaluations"] for t, r in runs.items() if t.n == n] for n in own]
        low, middle, high = np.percentile(counts, [25, 50, 75], axis=1)
        errors = [middle - low, high - middle]
        axes.errorbar(np.add(own, shift), middle, errors, marker=_MARKERS[j], markersize=5, capsize=2, **style)
        if capped := [(t.n + shift, r["evaluations"]) for t, r in runs.items() if r["censored"]]:
            x, y = zip(*capped)
            axes.scatter(x, y, s=160, marker="$↑$", color="black", zorder=3, label="censored: at least this")
    axes.set(xlabel="n (markers are shifted apart)", ylabel="evaluations", yscale="log", xticks=lengths)
    censored = sum(result["censored"] for result in results.values())
    return f"median and quartiles of {_runs(results)} runs; {censored} censored" + ", counted at their cap" * bool(
        censored
    )


def _band(axes: Any, x: Sequence[int], series: Any, style: dict[str, Any]) -> None:
    axes.plot(x, np.mean(series, axis=0), **style)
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
