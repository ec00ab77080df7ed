#!/usr/bin/env python3
"""Expected values of Santos's table in solve/cohort/test_cohort.c, by a simulation in NumPy."""

import numpy as np

RUNS, AGES, SLICES, ROOM = 300, 20, 20, 100


def santos(rounded: bool, hauls: int) -> tuple[float, float]:
    """Mean adults, and young for each place, over the years 20 to 40."""
    chance = np.random.default_rng(1)
    counts = np.tile(np.round(ROOM * 0.7 ** np.arange(AGES)).astype(int), (RUNS, 1))
    adults, potential = [], []
    for _ in range(41):
        adults.append(counts.sum(axis=1).mean())
        young = np.zeros(RUNS, dtype=int)
        for hauls_now in chance.multinomial(hauls, [1 / SLICES] * SLICES, RUNS).T:
            counts = chance.binomial(counts, 0.98 ** hauls_now[:, None] * 0.7 ** (1 / SLICES))
            young += (counts // SLICES if rounded else chance.poisson(counts / SLICES)).sum(axis=1)
        potential.append(young.mean() / ROOM)
        placed = chance.binomial(young, np.minimum(1, ROOM / np.maximum(young, 1)))
        counts = np.column_stack([placed, counts[:, :-1]])
    return float(np.mean(adults[20:])), float(np.mean(potential[20:]))


if __name__ == "__main__":
    for row in ((True, 0), (True, 10), (False, 0), (False, 10), (False, 20)):
        print("rounded, hauls:", row, " adults, potential:", santos(*row))
