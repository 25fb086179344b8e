"use strict";
for (const figure of document.querySelectorAll("figure[data-story]")) {
  const story = JSON.parse(figure.dataset.story);
  const slider = figure.querySelector("input");

  const show = (count) => {
    const labels = { ...story.labels };
    const past = story.events.slice(0, count);
    const gone = new Set(past.map((event) => event.row));
    const latest = past.at(-1);
    for (const event of past) Object.assign(labels, event.changes);
    for (const element of figure.querySelectorAll("[data-group]")) {
      const rows = story.groups[element.dataset.group];
      const left = rows.filter((row) => !gone.has(row));
      element.classList.toggle("gone", left.length === 0);
      element.classList.toggle("now", latest !== undefined && rows.includes(latest.row));
      const tag = element.querySelector(".tag");
      if (tag) {
        const shown = (left.length ? left : rows).map((row) => labels[row]).filter(Boolean).join(", ");
        tag.textContent = `×${left.length}` + (shown && shown.length <= 12 ? `: ${shown}` : "");
        const over = tag.getBBox().x + tag.getBBox().width - tag.ownerSVGElement.viewBox.baseVal.width;
        if (over > 0) tag.setAttribute("x", tag.getBBox().x - over - 2);
      }
      if (element.tagName !== "TR") continue;
      element.querySelector(".left").textContent = left.length || (element.classList.contains("lost") ? "lost" : 0);
      element.querySelector(".distances").replaceChildren(
        ...rows.flatMap((row, j) => {
          const cell = document.createElement(gone.has(row) ? "s" : "span");
          cell.textContent = labels[row] ?? "–";
          return j ? [", ", cell] : [cell];
        }),
      );
    }
    if (slider) {
      slider.value = count;
      const total = story.events.length;
      figure.querySelector(".event").textContent = latest ? `Removal ${count} of ${total}: ${latest.text}.` : "Before any removal.";
    }
  };

  show(story.events.length);
  if (!slider) continue;
  figure.querySelector(".controls").hidden = false;
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  for (const button of figure.querySelectorAll("button")) {
    const target = () => slider.valueAsNumber + Number(button.dataset.move);
    button.addEventListener("click", () => show(Math.min(Math.max(target(), 0), story.events.length)));
  }
}
