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

use std::io::{stdin, BufRead};

#[allow(unused_variables)]
fn answer(points: &[Vec<f64>], size: usize, pairs: &[Vec<usize>], violations: &[f64]) -> Vec<f64> {
    // BEGIN your code
    if size > 0 {
        (0..size).map(|row| row as f64).collect()
    } else if !pairs.is_empty() {
        pairs.iter().map(|pair| pair[0] as f64).collect()
    } else {
        vec![0.0; points.len()]
    }
    // END your code
}

fn main() {
    let input = stdin();
    let mut lines = input.lock().lines().map(|line| -> Vec<f64> {
        line.unwrap().split(' ').map(|word| word.parse().unwrap()).collect()
    });
    // The first line has the version, the id, the rows, the objectives, the size, the pairs and the violations.
    while let Some(head) = lines.next() {
        let mut take = |count: f64| -> Vec<Vec<f64>> { lines.by_ref().take(count as usize).collect() };
        let points = take(head[2]);
        let rows = |pair: &Vec<f64>| pair.iter().map(|&row| row as usize).collect();
        let pairs: Vec<Vec<usize>> = take(head[5]).iter().map(rows).collect();
        let violations = take(head[6]).concat();

        let out = answer(&points, head[4] as usize, &pairs, &violations);
        let words: Vec<String> = out.iter().map(|value| format!("{:e}", value)).collect();
        println!("{} {}", head[1], words.join(" "));
    }
}
