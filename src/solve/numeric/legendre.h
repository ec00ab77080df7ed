/* A smooth function on a short interval, as a sum of Legendre polynomials. The interval is 0..1. */
#pragma once

#include <complex.h>

enum { NODES = 16 };

typedef struct {
    double node[NODES], weight[NODES]; /* Gauss's rule */
    double expansion[NODES][NODES];    /* [i][k]: what the value at node i adds to coefficient k */
    double integral[NODES][NODES];     /* [i][j]: what it adds to the integral up to node j */
} Legendre;

void legendre_init(Legendre *rule);

/* From values at the nodes. */
void legendre_expand(const Legendre *rule, const double *values, double *coefficients);

/* The size of the last two coefficients, which estimates the error of the expansion. */
double legendre_remainder(const Legendre *rule, const double *values);

/* `width` times the integral up to each node and, in integrals[NODES], over the whole interval. */
void legendre_integrate(const Legendre *rule, const double *values, double width,
                        double *integrals);

double legendre_value(const double *coefficients, double x);

/* The integral of e^(-zx) times each polynomial. Returns e^(-z). */
double complex legendre_transforms(double complex z, double complex *transforms);
