/* The ways to write a prime as a sum of products, and what each costs to read. A symbol costs 1. */
#pragma once

#include "algebra/ratio.h"

#define COST_OF_BRACKETS 0.2
#define COST_OF_TERM 0.1

/* Fills prime->splits, if that is not done. */
void split_prime(PolyRing *ring, Prime *prime);

/* As a product of its primes, each in its shortest split. */
double split_cost(PolyRing *ring, Ratio a);

/* Whether a number is better written as 0.3 than as 3/10. */
bool split_is_decimal(const PolyRing *ring, const fmpq *number);
