// Ranks from a merge sort for each objective. Sets of bits, each with the span of its words, hold the dominators.
#include "common.h"

typedef unsigned long long Word;

static void merge_sort(int *items, int *spare, int count, const double *values) {
    if (count < 2) return;
    int half = count / 2;
    merge_sort(items, spare, half, values), merge_sort(items + half, spare, count - half, values);
    if (values[items[half - 1]] >= values[items[half]]) return;
    for (int left = 0, right = half, j = 0; j < count; j++)
        spare[j] = right == count || (left < half && values[items[left]] >= values[items[right]]) ? items[left++] : items[right++];
    for (int j = 0; j < count; j++) items[j] = spare[j];
}

int answer(int n, int m, const double *x, int size, double *out) {
    int *order = lexicographic(n, m, x), *rows = room(n, sizeof(int)), *id = room(n, sizeof(int)), count = 0;
    for (int j = 0; j < n; j++) {
        int same = j > 0;
        for (int i = 0; i < m && same; i++) same = X(order[j], i) == X(order[j - 1], i);
        if (!same) rows[count++] = order[j];
        id[order[j]] = count - 1;
    }
    int words = (count + 63) / 64, *items = room(count, sizeof(int)), *spare = room(count, sizeof(int));
    int *from = room(count, sizeof(int)), *to = room(count, sizeof(int)), *rank = room(count, sizeof(int));
    Word *above = room(count * words, sizeof(Word));
    double *values = room(count, sizeof(double));
    for (int k = 0; k < count; k++) items[k] = k, to[k] = k / 64;
    for (int i = 0; i < m; i++) {
        Word *seen = room(words, sizeof(Word));
        for (int k = 0; k < count; k++) values[k] = X(rows[k], i);
        merge_sort(items, spare, count, values);
        for (int j = 0; j < count; j++) {
            int k = items[j];
            for (int w = from[k]; w <= to[k]; w++) above[k * words + w] = i == 0 ? seen[w] : above[k * words + w] & seen[w];
            while (from[k] <= to[k] && !above[k * words + from[k]]) from[k]++;
            while (to[k] > from[k] && !above[k * words + to[k]]) to[k]--;
            seen[k / 64] |= (Word)1 << (k % 64);
        }
    }
    for (int k = 0, most = 0; k < count; k++) {
        for (int w = to[k]; w >= from[k] && rank[k] <= most; w--)
            for (Word bits = above[k * words + w]; bits; bits &= bits - 1)
                rank[k] = fmax(rank[k], rank[64 * w + __builtin_ctzll(bits)] + 1);
        most = fmax(most, rank[k]);
    }
    for (int row = 0; row < n; row++) out[row] = rank[id[row]];
    return n;
}
