// What the implementations share. All maximise. `x` has n rows of m values, and `out` gets the answer.
#include <math.h>
#include <stdlib.h>

#define X(row, i) x[(row) * m + (i)]
int answer(int n, int m, const double *x, int size, double *out);  // gives the length of the answer
void *room(int count, int bytes);                                   // zeroed, and freed after the call
int *descending(int n, int m, const double *x, int i);              // stable, by objective i
int *lexicographic(int n, int m, const double *x);                  // descending and stable
double *scaled(int n, int m, const double *x, const int *gone);     // by the ranges of the rows that are not gone
int *plain_ranks(int n, int m, const double *x);
