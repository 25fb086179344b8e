# A program for tcdcheck check --exec COMMAND --protocol text --role ROLE. Fill in `answer`.
#
#   distance    one crowding distance for each point of a front; it may be infinite
#   ranks       the number of each point's front, from 0
#   survival    the `size` rows that survive
#   tournament  the winning row of each of `pairs`, which have two rows unless you pass --entrants
#   filter      1 for each point of the first front, and 0 for the others
#
# `violations` is empty unless you pass --constrained; then it has 0 for each feasible row, or with --signed at most 0.
# Rows count from 1 here: the code below converts pairs, survivors and winners.
# Write messages to stderr, since stdout carries the replies.

# `points` is a matrix with one row for each point, and `pairs` one with a row for each tournament.
answer <- function(points, size, pairs, violations) {
  # BEGIN your code
  if (size > 0) seq_len(size) else if (nrow(pairs) > 0) pairs[, 1] else numeric(nrow(points))
  # END your code
}

local({
  input <- file("stdin", "r")
  numbers <- function(lines) as.numeric(unlist(strsplit(readLines(input, lines), " ", fixed = TRUE)))
  # The first line has the version, the id, the rows, the objectives, the size, the pairs and the violations.
  # From version 2 on, it ends with the entrants of a tournament.
  while (length(head <- numbers(1)) > 0) {
    points <- matrix(numbers(head[3]), ncol = head[4], byrow = TRUE)
    pairs <- matrix(numbers(head[6]) + 1, ncol = if (head[1] > 1) head[8] else 2, byrow = TRUE)
    violations <- numbers(head[7])
    reply <- tryCatch(
      sprintf("%.17g", as.numeric(answer(points, head[5], pairs, violations)) - (head[5] + head[6] > 0)),
      error = function(e) c("error", gsub("\n", " ", conditionMessage(e)))
    )
    cat(sprintf("%.0f", head[2]), reply, "\n")
    flush(stdout())
  }
})
