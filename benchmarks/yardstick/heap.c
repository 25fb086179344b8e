// Sequential survival with a lazy heap. A removal lowers no tCD, so only the row at the top is measured again.
#include "common.h"

static int n, m, count, *gone, *heap, **orders, **places;
static double *f, *key;

static double measured(int row) {
    double total = 0;
    for (int i = 0; i < m; i++) {
        double best = INFINITY;
        for (int k = places[i][row] - 1; k >= 0; k--) {
            int other = orders[i][k];
            if (gone[other]) continue;
            if (f[other * m + i] - f[row * m + i] >= best) break;
            double d = 0;
            for (int a = 0; a < m; a++) d += fabs(f[other * m + a] - f[row * m + a]);
            best = fmin(best, d);
        }
        total += best;
    }
    return total;
}

static void sink(int at) {
    for (int child; (child = 2 * at + 1) < count; at = child) {
        if (child + 1 < count && key[heap[child + 1]] < key[heap[child]]) child++;
        if (key[heap[at]] <= key[heap[child]]) break;
        int row = heap[at];
        heap[at] = heap[child], heap[child] = row;
    }
}

static void renew(const double *x) {
    f = scaled(n, m, x, gone);
    for (int j = 0; j < count; j++) key[heap[j]] = measured(heap[j]);
    for (int j = count / 2 - 1; j >= 0; j--) sink(j);
}

int answer(int rows, int objectives, const double *x, int size, double *out) {
    n = rows, m = objectives, count = 0;
    int *rank = plain_ranks(n, m, x), *sizes = room(n, sizeof(int)), cut = 0, kept = 0;
    gone = room(n, sizeof(int)), heap = room(n, sizeof(int)), key = room(n, sizeof(double));
    orders = room(m, sizeof(int *)), places = room(m, sizeof(int *));
    for (int row = 0; row < n; row++) sizes[rank[row]]++;
    while (kept + sizes[cut] < size) kept += sizes[cut++];
    for (int row = 0; row < n; row++)
        if (!(gone[row] = rank[row] != cut)) heap[count++] = row;
    for (int i = 0; i < m; i++) {
        orders[i] = descending(n, m, x, i), places[i] = room(n, sizeof(int));
        for (int j = 0; j < n; j++) places[i][orders[i][j]] = j;
    }
    renew(x);
    while (kept + count > size) {
        int row = heap[0], at_an_end = 0;
        double now = measured(row);
        if (now > key[row]) {
            key[row] = now, sink(0);
            continue;
        }
        gone[row] = 1, heap[0] = heap[--count], sink(0);
        for (int i = 0; i < m; i++) at_an_end |= f[row * m + i] <= 0 || f[row * m + i] >= 1;
        if (at_an_end && now > 0) renew(x);
    }
    int length = 0;
    for (int row = 0; row < n; row++)
        if (rank[row] < cut || !gone[row]) out[length++] = row;
    return length;
}
