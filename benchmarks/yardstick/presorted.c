// Ranks of presorted rows, each by a binary search through the fronts so far.
#include "common.h"

int answer(int n, int m, const double *x, int size, double *out) {
    int *order = lexicographic(n, m, x), *latest = room(n, sizeof(int)), *before = room(n, sizeof(int)), fronts = 0;
    for (int j = 0; j < n; j++) {
        int row = order[j], same = j > 0, low = 0, high = fronts;
        for (int i = 0; i < m && same; i++) same = X(row, i) == X(order[j - 1], i);
        if (same) {
            out[row] = out[order[j - 1]];
            continue;
        }
        while (low < high) {
            int middle = (low + high) / 2, beaten = 0;
            for (int other = latest[middle]; other >= 0 && !beaten; other = before[other]) {
                beaten = 1;
                for (int i = 1; i < m && beaten; i++) beaten = X(other, i) >= X(row, i);
                if (m <= 2) break;
            }
            if (beaten) low = middle + 1;
            else high = middle;
        }
        before[row] = low == fronts ? -1 : latest[low];
        fronts += low == fronts, latest[low] = row, out[row] = low;
    }
    return n;
}
