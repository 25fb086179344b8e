"""The figures of the experiments."""

import pytest
from matplotlib.figure import Figure

from tcdcheck.experiments.designs import DESIGNS, PUBLISHED, trials_of
from tcdcheck.report import plots


def test_each_algorithm_has_one_colour_and_each_line_its_own_look():
    colours = set()
    for name in DESIGNS:
        trials = {trial.label: trial for trial in trials_of(name, quick=False, runs=2, seed=0)}
        styles = {label: plots.style_of(label) for label in trials}
        colours |= {((t.distance, t.sequential), styles[label]["color"]) for label, t in trials.items()}
        assert len({(s["linestyle"], s["marker"], s["markerfacecolor"] == "white") for s in styles.values()}) == len(
            trials
        )
    assert len(colours) == len(dict(colours)) == len(set(dict(colours).values())) == 5


def test_the_published_means_are_drawn_beside_ours(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: drawn.extend(figure.axes))
    results = {
        trial: {"generations": 10 + trial.number**2, "evaluations": 100 + trial.number**2, "censored": False}
        for trial in trials_of("published", quick=False, runs=3, seed=0)
    }
    plots.save_plot(tmp_path / "p.png", "", results)
    theirs = {
        axes.get_title(): dict(line.get_xydata())
        for axes in drawn
        for line in axes.lines
        if line.get_label() == "published mean"
    }
    assert theirs == PUBLISHED
    assert [axes.lines[0].get_ydata()[0] for axes in drawn] == pytest.approx([10 + 5 / 3, 10 + 5 / 3, 100 + 5 / 3])
