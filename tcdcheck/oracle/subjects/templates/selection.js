// A program for tcdcheck check --exec COMMAND --protocol text --role ROLE. Fill in `answer`.
//
//   distance    one crowding distance for each point of a front; it may be infinite
//   ranks       the number of each point's front, from 0
//   survival    the `size` rows that survive
//   tournament  the winning row of each of `pairs`, which have two rows unless you pass --entrants
//   filter      1 for each point of the first front, and 0 for the others
//
// `violations` is empty unless you pass --constrained; then it has 0 for each feasible row, or with --signed at most 0.
// Rows count from 0.
// Write messages to stderr, since stdout carries the replies.

function answer(points, size, pairs, violations) {
  // BEGIN your code
  if (size) return points.slice(0, size).map((_, row) => row);
  return pairs.length ? pairs.map((pair) => pair[0]) : points.map(() => 0);
  // END your code
}

import("node:readline").then(async ({ createInterface }) => {
  let lines = [];
  for await (const line of createInterface({ input: process.stdin })) {
    lines.push(line.split(" ").map(Number));
    const [, id, n, , size, k, constrained] = lines[0];
    if (lines.length <= n + k + constrained) continue;
    const [points, pairs, violations] = [lines.slice(1, 1 + n), lines.slice(1 + n, 1 + n + k), lines.slice(1 + n + k)];
    lines = [];
    let reply;
    try {
      reply = Array.from(answer(points, size, pairs, violations.flat())).join(" ");
    } catch (error) {
      console.error(error);
      reply = `error ${error}`.replaceAll("\n", " ");
    }
    process.stdout.write(`${id} ${reply}\n`);
  }
});
