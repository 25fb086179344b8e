/* The truthful crowding distance, served over tcdcheck's protocol (docs/protocol.md).
 *
 *   cc -O2 -o tcd examples/tcd.c -lm
 *   tcdcheck check --exec ./tcd --role distance
 *
 * With -DADJACENT_ONLY it has a bug to find: it measures only the point just before.
 */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define F(row, objective) points[(row) * m + (objective)]

/* Whether row a comes before row b in the list of objective i. Ties go by row, so they are correlated. */
static int before(const double *points, size_t m, size_t i, size_t a, size_t b) {
    return F(a, i) > F(b, i) || (F(a, i) == F(b, i) && a < b);
}

static double tcd(const double *points, size_t n, size_t m, const double *range, size_t x) {
    double sum = 0;
    for (size_t i = 0; i < m; i++) {
        double nearest = INFINITY;
#ifdef ADJACENT_ONLY
        size_t last = n;
#endif
        for (size_t y = 0; y < n; y++) {
            if (!before(points, m, i, y, x)) continue;
            double d = 0;
            for (size_t a = 0; a < m; a++)
                if (range[a] > 0) d += fabs(F(x, a) - F(y, a)) / range[a];
#ifdef ADJACENT_ONLY
            if (last == n || before(points, m, i, last, y)) last = y, nearest = d;
#else
            nearest = fmin(nearest, d);
#endif
        }
        sum += nearest;
    }
    return sum;
}

/* Reads [[1,2],[3,4]] into points, and gives the number of rows. */
static size_t read_points(char *at, double *points, size_t *m) {
    size_t rows = 0, count = 0;
    for (int depth = 0; *at;) {
        if (*at == '[') rows += ++depth == 2, at++;
        else if (*at == ']' && --depth == 0) break;
        else if (*at == '-' || (*at >= '0' && *at <= '9')) points[count++] = strtod(at, &at);
        else at++;
    }
    *m = rows ? count / rows : 0;
    return rows;
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0, m;
    while (getline(&line, &capacity, stdin) > 0) {
        char *id = strstr(line, "\"id\":"), *rows = strstr(line, "\"points\":");
        double *points = malloc(capacity * sizeof *points), *range = malloc(capacity * sizeof *range);
        if (!id || !rows || !points || !range) return 1;
        size_t n = read_points(rows, points, &m);
        if (strstr(line, "\"maximise\":false"))
            for (size_t k = 0; k < n * m; k++) points[k] = -points[k];
        for (size_t i = 0; i < m; i++) {
            double low = INFINITY, high = -INFINITY;
            for (size_t x = 0; x < n; x++) low = fmin(low, F(x, i)), high = fmax(high, F(x, i));
            range[i] = high - low;
        }
        printf("{\"id\":%ld,\"answer\":[", atol(id + strlen("\"id\":")));
        for (size_t x = 0; x < n; x++) {
            double d = tcd(points, n, m, range, x);
            printf(isinf(d) ? "\"inf\"" : "%.17g", d);
            if (x + 1 < n) putchar(',');
        }
        puts("]}");
        fflush(stdout);
        free(points);
        free(range);
    }
    free(line);
    return 0;
}
