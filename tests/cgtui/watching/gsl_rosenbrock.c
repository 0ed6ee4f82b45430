/* Three of GSL's optimisers on a chained Rosenbrock function. Prints the f of each one's iterates, on a line each. */
#include <gsl/gsl_multimin.h>
#include "log_call.c"

enum { N = 4 };
static FILE *calls;

static double evaluate(const gsl_vector *v, gsl_vector *gradient, int wants_f) {
    const double *x = v->data;
    double f = 0, g[N] = {0};
    for (int i = 0; i + 1 < N; i++) {
        double rise = x[i + 1] - x[i] * x[i];
        f += 10 * rise * rise + (1 - x[i]) * (1 - x[i]);
        g[i] += -40 * x[i] * rise - 2 * (1 - x[i]);
        g[i + 1] += 20 * rise;
    }
    for (int i = 0; gradient && i < N; i++) gsl_vector_set(gradient, i, g[i]);
    log_call(calls, N, x, wants_f ? &f : NULL, gradient ? g : NULL);
    return f;
}

static double value(const gsl_vector *x, void *unused) { return evaluate(x, NULL, 1); }
static void gradient(const gsl_vector *x, void *unused, gsl_vector *g) { evaluate(x, g, 0); }
static void both(const gsl_vector *x, void *unused, double *f, gsl_vector *g) { *f = evaluate(x, g, 1); }

int main(void) {
    const gsl_multimin_fdfminimizer_type *types[] = {gsl_multimin_fdfminimizer_conjugate_fr,
        gsl_multimin_fdfminimizer_conjugate_pr, gsl_multimin_fdfminimizer_vector_bfgs2};
    gsl_multimin_function_fdf function = {value, gradient, both, N, NULL};
    double start[N] = {-1.2, 1, 0.5, 2};
    gsl_vector_view x = gsl_vector_view_array(start, N);
    calls = fopen("calls.csv", "w");
    for (int type = 0; type < 3; type++) {
        gsl_multimin_fdfminimizer *s = gsl_multimin_fdfminimizer_alloc(types[type], N);
        gsl_multimin_fdfminimizer_set(s, &function, &x.vector, 0.01, 0.1);
        for (int k = 0; k < 200 && gsl_multimin_test_gradient(s->gradient, 1e-5); k++) {
            if (gsl_multimin_fdfminimizer_iterate(s)) break;
            printf("%.17g ", s->f);
        }
        printf("\n");
        fprintf(calls, "\n");
    }
}
