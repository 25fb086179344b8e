// With no argument it speaks the text protocol. With two files, it answers the inputs in the first and writes to the second.
#include <stdio.h>

#include "common.h"

static void **taken;
static int count_taken, room_for;

void *room(int count, int bytes) {
    if (count_taken == room_for) taken = realloc(taken, (room_for = 2 * room_for + 64) * sizeof *taken);
    return taken[count_taken++] = calloc(count, bytes);
}

static const double *keys;
static int width, first, last;

static int compare(const void *p, const void *q) {
    int a = *(const int *)p, b = *(const int *)q;
    for (int i = first; i <= last; i++)
        if (keys[a * width + i] != keys[b * width + i]) return keys[a * width + i] > keys[b * width + i] ? -1 : 1;
    return a - b;
}

static int *sorted(int n, int m, const double *x, int from, int to) {
    int *order = room(n, sizeof(int));
    for (int row = 0; row < n; row++) order[row] = row;
    keys = x, width = m, first = from, last = to;
    qsort(order, n, sizeof(int), compare);
    return order;
}

int *descending(int n, int m, const double *x, int i) { return sorted(n, m, x, i, i); }
int *lexicographic(int n, int m, const double *x) { return sorted(n, m, x, 0, m - 1); }

double *scaled(int n, int m, const double *x, const int *gone) {
    double *f = room(n * m, sizeof(double));
    for (int i = 0; i < m; i++) {
        double low = INFINITY, high = -INFINITY;
        for (int row = 0; row < n; row++)
            if (!gone || !gone[row]) low = fmin(low, X(row, i)), high = fmax(high, X(row, i));
        for (int row = 0; row < n; row++) f[row * m + i] = high > low ? (X(row, i) - low) / (high - low) : 0;
    }
    return f;
}

int *plain_ranks(int n, int m, const double *x) {
    int *order = lexicographic(n, m, x), *rank = room(n, sizeof(int));
    for (int j = 0; j < n; j++)
        for (int k = 0; k < j; k++) {
            int a = order[k], b = order[j], worse = 0, better = 0;
            for (int i = 0; i < m && !worse; i++) worse = X(a, i) < X(b, i), better |= X(a, i) > X(b, i);
            if (better && !worse && rank[a] >= rank[b]) rank[b] = rank[a] + 1;
        }
    return rank;
}

int main(int arguments, char **files) {
    FILE *in = arguments > 2 ? fopen(files[1], "rb") : NULL, *to = in ? fopen(files[2], "wb") : NULL;
    for (int id = 0, shape[3];;) {
        if (in ? fread(shape, sizeof shape, 1, in) != 1 : scanf("%*d %d %d %d %d %*d %*d", &id, shape, shape + 1, shape + 2) != 4)
            return to ? fclose(to) : 0;
        int n = shape[0], m = shape[1];
        double *x = room(n * m, sizeof(double)), *out = room(n, sizeof(double));
        for (int j = 0; j < n * m; j++)
            if ((in ? (int)fread(x + j, sizeof(double), 1, in) : scanf("%lf", x + j)) != 1) return 1;
        int count = answer(n, m, x, shape[2], out);
        if (in) {
            for (int j = count; j < n; j++) out[j] = -1;
            fwrite(out, sizeof(double), n, to);
        } else {
            printf("%d", id);
            for (int j = 0; j < count; j++) printf(" %.17g", out[j]);
            printf("\n"), fflush(stdout);
        }
        while (count_taken) free(taken[--count_taken]);
    }
}
