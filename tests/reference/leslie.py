#!/usr/bin/env python3
"""Expected values of solve/discrete/test_leslie.c, from NumPy's eigenvectors."""

import numpy as np


def leslie(fertility: list[float], survival: list[float]) -> np.ndarray:
    """A survival for the last class too is the share that stays in it."""
    matrix = np.diag(survival[: len(fertility) - 1], -1)
    matrix[0] = fertility
    if len(survival) == len(fertility):
        matrix[-1, -1] = survival[-1]
    return matrix


def dominant(matrix: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eig(matrix)
    return np.abs(vectors[:, np.argmax(values.real)])


def describe(matrix: np.ndarray) -> None:
    moduli = sorted(np.abs(np.linalg.eigvals(matrix)), reverse=True)
    ages, worth = dominant(matrix), dominant(matrix.T)
    print("lambda:", moduli[0], " damping:", moduli[0] / moduli[1])
    print("  stable shares:", ages / ages.sum(), " reproductive values:", worth / worth[0])


def ricker_multiplier(f: float) -> float:
    """The largest modulus at the steady state, where fertility falls as exp(-total/1000)."""
    r0 = 1.05 * f
    newborns = 1000 * np.log(r0) / 1.45
    jacobian = leslie([0, f / r0, 5 * f / r0], [0.3, 0.5])
    jacobian[0] -= newborns / 1000
    return float(np.abs(np.linalg.eigvals(jacobian)).max())


if __name__ == "__main__":
    describe(leslie([0, 1, 5], [0.3, 0.5]))
    describe(leslie([0, 0.4, 1.2], [0.5, 0.7, 0.8]))
    print("Ricker, f = 2 and 30:", ricker_multiplier(2), ricker_multiplier(30))
