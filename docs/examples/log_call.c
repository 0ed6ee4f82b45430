#include <stdio.h>

/* Pass NULL for f or g if this call did not compute it. */
void log_call(FILE *file, size_t n, const double *x, const double *f, const double *g) {
    if (f) fprintf(file, "%.17g", *f);
    for (size_t i = 0; i < n; i++) fprintf(file, ",%.17g", x[i]);
    for (size_t i = 0; i < n; i++) g ? fprintf(file, ",%.17g", g[i]) : fprintf(file, ",");
    fprintf(file, "\n");
    fflush(file);
}
