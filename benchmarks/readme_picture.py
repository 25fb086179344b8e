"""Draws the README's picture from what the reference does: python benchmarks/readme_picture.py"""

from doc_tables import DOCS
from matplotlib.figure import Figure

from tcdcheck import reference
from tcdcheck.storage.notation import show

POINTS, SIZE = [(0, 2), (0, 2), (1, 1), (1, 1), (2, 0), (2, 0)], 3
KEPT, GONE, LOST = "#1f6fb2", "#777777", "#c2321f"

figure = Figure(figsize=(8.4, 3.3), layout="constrained")
for axes, distance in zip(figure.subplots(1, 2), ("classic", "truthful")):
    step = reference.select_step(POINTS, SIZE, distance=distance, seed=0)
    for row, ((x, y), value) in enumerate(zip(POINTS, step.distances)):
        kept, at = row in step.survivors, (x + (row % 2 - 0.5) * 0.33, y)
        axes.scatter(*at, s=520, color=KEPT if kept else "white", edgecolors=KEPT if kept else GONE, linewidths=1.5)
        axes.text(
            *at, show(value).replace("inf", "∞"), ha="center", va="center", color="white" if kept else GONE, size=13
        )
    for x, y in step.values - step.kept:
        axes.text(x + 0.4, y, "this value is lost", color=LOST, va="center", size=11)
    axes.set(
        xlim=(-0.5, 2.5), ylim=(-0.4, 2.4), xticks=range(3), yticks=range(3), xlabel="objective 1", ylabel="objective 2"
    )
    axes.set_title(f"{distance.capitalize()} crowding distance")
    axes.spines[["top", "right"]].set_visible(False)
figure.supxlabel("Each value has two copies, labelled with their distances. The three filled ones survive.", size=10)
figure.savefig(DOCS / "figures" / "crowding.png", dpi=100, metadata={"Software": None})
