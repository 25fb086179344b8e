// tCD by a sweep back through each list, which stops once the list's own objective is too far away.
#include "common.h"

int answer(int n, int m, const double *x, int size, double *out) {
    double *f = scaled(n, m, x, NULL);
    for (int i = 0; i < m; i++) {
        int *order = descending(n, m, x, i);
        for (int j = 0; j < n; j++) {
            int row = order[j];
            double best = INFINITY;
            for (int k = j - 1; k >= 0 && best > 0; k--) {
                double d = f[order[k] * m + i] - f[row * m + i];
                if (d >= best) break;
                for (int a = 0; a < m && d < best; a++)
                    if (a != i) d += fabs(f[order[k] * m + a] - f[row * m + a]);
                best = fmin(best, d);
            }
            out[row] += best;
        }
    }
    return n;
}
