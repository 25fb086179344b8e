// tCD from a k-d tree with boxes. Each node knows the first place that its rows have in the current list.
#include "common.h"

static int m, *rows, *place, *earliest;
static double *f, *low, *high;

static void build(int node, int start, int stop) {
    int widest = 0;
    for (int a = 0; a < m; a++) {
        double least = INFINITY, most = -INFINITY;
        for (int j = start; j < stop; j++) least = fmin(least, f[rows[j] * m + a]), most = fmax(most, f[rows[j] * m + a]);
        low[node * m + a] = least, high[node * m + a] = most;
        if (most - least > high[node * m + widest] - low[node * m + widest]) widest = a;
    }
    if (stop - start <= 16) return;
    double *values = room(stop - start, sizeof(double));
    int *before = room(stop - start, sizeof(int));
    for (int j = start; j < stop; j++) values[j - start] = f[rows[j] * m + widest], before[j - start] = rows[j];
    int *order = descending(stop - start, 1, values, 0);
    for (int j = start; j < stop; j++) rows[j] = before[order[j - start]];
    build(2 * node, start, (start + stop) / 2);
    build(2 * node + 1, (start + stop) / 2, stop);
}

static int mark(int node, int start, int stop) {
    int least = place[rows[start]];
    if (stop - start <= 16) {
        for (int j = start + 1; j < stop; j++) least = fmin(least, place[rows[j]]);
    } else {
        least = fmin(mark(2 * node, start, (start + stop) / 2), mark(2 * node + 1, (start + stop) / 2, stop));
    }
    return earliest[node] = least;
}

static double to_box(int node, int row) {
    double d = 0;
    for (int a = 0; a < m; a++) d += fmax(0, fmax(low[node * m + a] - f[row * m + a], f[row * m + a] - high[node * m + a]));
    return d;
}

static double nearest(int node, int start, int stop, int row, double best) {
    if (earliest[node] >= place[row] || to_box(node, row) >= best) return best;
    if (stop - start <= 16) {
        for (int j = start; j < stop; j++) {
            double d = 0;
            for (int a = 0; a < m; a++) d += fabs(f[rows[j] * m + a] - f[row * m + a]);
            if (place[rows[j]] < place[row]) best = fmin(best, d);
        }
        return best;
    }
    int middle = (start + stop) / 2;
    if (to_box(2 * node, row) < to_box(2 * node + 1, row))
        return nearest(2 * node + 1, middle, stop, row, nearest(2 * node, start, middle, row, best));
    return nearest(2 * node, start, middle, row, nearest(2 * node + 1, middle, stop, row, best));
}

int answer(int n, int objectives, const double *x, int size, double *out) {
    m = objectives, f = scaled(n, m, x, NULL), rows = lexicographic(n, m, x), place = room(n, sizeof(int));
    earliest = room(n + 2, sizeof(int)), low = room((n + 2) * m, sizeof(double)), high = room((n + 2) * m, sizeof(double));
    build(1, 0, n);
    for (int i = 0; i < m; i++) {
        int *order = descending(n, m, x, i);
        for (int j = 0; j < n; j++) place[order[j]] = j;
        mark(1, 0, n);
        for (int row = 0; row < n; row++) out[row] += nearest(1, 0, n, row, INFINITY);
    }
    return n;
}
