// Ranks by divide and conquer, after Jensen, Fortin and Buzdalov. Lists hold distinct rows in lexicographic order.
#include "common.h"

static int m, *rank;
static const double *x;

static void lift(int good, int weak, int top) {
    for (int i = 1; i <= top; i++)
        if (X(good, i) < X(weak, i)) return;
    if (good < weak) rank[weak] = fmax(rank[weak], rank[good] + 1);
}

// The rows whose value in objective k is from `low` to `high`, where each end counts only if it is closed.
static int part(const int *rows, int count, int k, double low, int closed_low, double high, int closed_high, int **some) {
    int length = 0;
    *some = room(count, sizeof(int));
    for (int j = 0; j < count; j++) {
        double v = X(rows[j], k);
        if ((v > low || (closed_low && v == low)) && (v < high || (closed_high && v == high))) (*some)[length++] = rows[j];
    }
    return length;
}

static void across(int *good, int goods, int *weak, int weaks, int k) {
    if (k == 0 || goods < 4 || weaks < 4) {
        for (int w = 0; w < weaks; w++)
            for (int g = 0; g < goods && good[g] < weak[w]; g++) lift(good[g], weak[w], k);
        return;
    }
    double pivot = X(weak[weaks / 2], k);
    int *a, *b, as = part(good, goods, k, pivot, 0, INFINITY, 1, &a), bs = part(weak, weaks, k, pivot, 0, INFINITY, 1, &b);
    across(a, as, b, bs, k);
    as = part(good, goods, k, pivot, 1, INFINITY, 1, &a), bs = part(weak, weaks, k, -INFINITY, 1, pivot, 1, &b);
    across(a, as, b, bs, k - 1);
    as = part(good, goods, k, -INFINITY, 1, pivot, 0, &a), bs = part(weak, weaks, k, -INFINITY, 1, pivot, 0, &b);
    across(a, as, b, bs, k);
}

static void within(int *rows, int count, int k) {
    if (k == 0 || count < 8) {
        for (int w = 1; w < count; w++)
            for (int g = 0; g < w; g++) lift(rows[g], rows[w], k);
        return;
    }
    double pivot = X(rows[count / 2], k);
    int *high, highs = part(rows, count, k, pivot, 0, INFINITY, 1, &high);
    int *level, levels = part(rows, count, k, pivot, 1, pivot, 1, &level);
    int *low, lows = part(rows, count, k, -INFINITY, 1, pivot, 0, &low);
    within(high, highs, k);
    across(high, highs, level, levels, k - 1);
    within(level, levels, k - 1);
    across(high, highs, low, lows, k - 1);
    across(level, levels, low, lows, k - 1);
    within(low, lows, k);
}

int answer(int n, int objectives, const double *given, int size, double *out) {
    m = objectives;
    int *order = lexicographic(n, m, given), *id = room(n, sizeof(int)), *rows = room(n, sizeof(int)), count = 0;
    double *distinct = room(n * m, sizeof(double));
    for (int j = 0; j < n; j++) {
        int same = j > 0;
        for (int i = 0; i < m; i++) same = same && given[order[j] * m + i] == given[order[j - 1] * m + i];
        for (int i = 0; i < m; i++) distinct[(count - same) * m + i] = given[order[j] * m + i];
        if (!same) rows[count] = count, count++;
        id[order[j]] = count - 1;
    }
    x = distinct, rank = room(count, sizeof(int));
    within(rows, count, m - 1);
    for (int row = 0; row < n; row++) out[row] = rank[id[row]];
    return n;
}
