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
      const [first, second] = element.querySelectorAll(".tag tspan");
      const fate = !left.length && element.classList.contains("lost") ? "lost" : null;
      if (first) {
        const shown = new Set((left.length ? left : rows).map((row) => labels[row]).filter(Boolean));
        first.textContent = fate ?? `${left.length} of ${rows.length} left`;
        second.textContent = shown.size === 1 ? `${story.title}: ${[...shown]}` : "";
      }
      if (element.tagName !== "TR") continue;
      element.querySelector(".left").textContent = fate ?? left.length;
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
