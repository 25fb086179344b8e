// tCD, non-dominated sorting and survival, served over tcdcheck's protocol (docs/protocol.md).
//
//   tcdcheck check --exec 'node examples/tcd.js' --role survival --sequential --uniform-ties
"use strict";
const readline = require("node:readline");

function tcd(points) {
  const ranges = points[0].map((_, i) => {
    const values = points.map((x) => x[i]);
    return Math.max(...values) - Math.min(...values);
  });
  const l1 = (x, y) => ranges.reduce((sum, range, i) => sum + (range && Math.abs(x[i] - y[i]) / range), 0);
  const result = points.map(() => 0);
  ranges.forEach((_, i) => {
    const order = [...points.keys()].sort((a, b) => points[b][i] - points[a][i]); // stable, so correlated
    order.forEach((row, j) => {
      result[row] += Math.min(...order.slice(0, j).map((earlier) => l1(points[row], points[earlier])));
    });
  });
  return result;
}

function ranks(points) {
  const dominates = (x, y) => x.every((v, i) => v >= y[i]) && x.some((v, i) => v > y[i]);
  const result = points.map(() => 0);
  for (let left = [...points.keys()]; left.length; left.forEach((row) => result[row]++)) {
    left = left.filter((row) => left.some((other) => dominates(points[other], points[row])));
  }
  return result;
}

function survival(points, size, sequential) {
  const rank = ranks(points);
  const cut = [...rank].sort((a, b) => a - b)[size - 1];
  const safe = [...points.keys()].filter((row) => rank[row] < cut);
  const front = [...points.keys()].filter((row) => rank[row] === cut);
  for (let distances; safe.length + front.length > size; ) {
    if (sequential || !distances) distances = tcd(front.map((row) => points[row]));
    const smallest = Math.min(...distances);
    const tied = [...distances.keys()].filter((j) => distances[j] === smallest);
    const j = tied[Math.floor(Math.random() * tied.length)];
    front.splice(j, 1);
    distances.splice(j, 1);
  }
  return [...safe, ...front];
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, role, maximise, size, sequential, points: given } = JSON.parse(line);
  const points = given.map((x) => x.map((v, i) => ((maximise[i] ?? maximise) ? v : -v)));
  const answer = { distance: tcd, ranks, survival }[role](points, size, sequential);
  console.log(JSON.stringify({ id, answer: answer.map((v) => (v === Infinity ? "inf" : v)) }));
});
