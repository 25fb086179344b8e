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

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// Writes the answer to `out`, and returns its length. `pairs` has `k` rows. `violations` may be NULL.
static int answer(int n, int m, double **points, int size, int k, int entrants, int (*pairs)[entrants],
                  const double *violations, double *out) {
    // BEGIN your code
    int count = size ? size : k ? k : n;
    for (int j = 0; j < count; j++) out[j] = size ? j : k ? pairs[j][0] : 0;
    return count;
    // END your code
}

static double next(void) {
    char word[400];
    if (scanf("%399s", word) != 1) exit(0);
    return strtod(word, NULL);
}

int main(void) {
    for (;;) {
        int version = next(), id = next(), n = next(), m = next(), size = next(), k = next(), constrained = next();
        int entrants = version > 1 ? next() : 2;
        double **points = malloc(n * sizeof *points), *values = malloc(sizeof(double) * n * m);
        double *violations = malloc(n * sizeof *violations), *out = malloc((n + k) * sizeof *out);
        int(*pairs)[entrants] = malloc((k + 1) * sizeof *pairs);
        for (int j = 0; j < n * m; j++) values[j] = next();
        for (int row = 0; row < n; row++) points[row] = values + row * m;
        for (int j = 0; j < entrants * k; j++) pairs[j / entrants][j % entrants] = next();
        for (int row = 0; row < constrained; row++) violations[row] = next();

        int count = answer(n, m, points, size, k, entrants, pairs, constrained ? violations : NULL, out);
        printf("%d", id);
        for (int j = 0; j < count; j++) printf(" %.17g", out[j]);
        printf("\n");
        fflush(stdout);
        free(points), free(values), free(violations), free(out), free(pairs);
    }
}
