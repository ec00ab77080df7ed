#!/usr/bin/env python3
"""Expected values of support/fits.c and solve/fit/test_fit.c, by SciPy's least squares."""

from pathlib import Path
from typing import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

Law = Callable[[np.ndarray, np.ndarray], np.ndarray]
DATA = Path(__file__).resolve().parents[2] / "assets/data"


def logistic(t: np.ndarray, values: np.ndarray) -> np.ndarray:
    r, capacity, first = values
    return capacity / (1 + (capacity / first - 1) * np.exp(-r * (t - t[0])))


def gompertz(t: np.ndarray, values: np.ndarray) -> np.ndarray:
    b, capacity, first = values
    return capacity * (first / capacity) ** np.exp(-b * (t - t[0]))


def lynx_then_hares(t: np.ndarray, values: np.ndarray) -> np.ndarray:
    a, alpha, c, gamma, *start = values
    run = solve_ivp(lambda _, n: [n[0] * (a - alpha * n[1]), n[1] * (gamma * n[0] - c)],
                    (t[0], t[-1]), start, "DOP853", t_eval=t, rtol=1e-12, atol=1e-12)
    return run.y[::-1].ravel()


def parabola(x: np.ndarray, values: np.ndarray) -> np.ndarray:
    """With two values, it passes through 0."""
    return np.polyval([*values[::-1], 0][:3], x)


def fit(law: Law, table: str, guess: list[float]) -> None:
    columns = np.loadtxt(DATA / f"{table}.csv", delimiter=",", skiprows=1).T
    seen = columns[1:].ravel()
    best = least_squares(lambda values: law(columns[0], values) - seen, guess, "3-point",
                         x_scale=np.abs(guess), diff_step=1e-5, xtol=1e-14, ftol=1e-14, gtol=1e-14)
    rss = 2 * best.cost
    variances = np.diag(np.linalg.inv(best.jac.T @ best.jac)) * rss / (len(seen) - len(guess))
    print(f"{law.__name__} on {table}: {best.x}\n  errors {np.sqrt(variances)}, RSS {rss:.8g},",
          f"AIC {len(seen) * np.log(rss / len(seen)) + 2 * len(guess):.9g}")


if __name__ == "__main__":
    fit(logistic, "yeast", [0.5, 600, 10])
    fit(gompertz, "yeast", [0.3, 700, 0.05])
    fit(gompertz, "tumour", [0.1, 7, 0.002])
    fit(logistic, "tumour", [0.2, 7, 0.1])
    fit(logistic, "us-census", [0.03, 300, 4])
    fit(lynx_then_hares, "lynx-hare", [0.5, 0.025, 0.9, 0.027, 33, 4])
    fit(parabola, "anchovy-growth", [1, 1, -1])
    fit(parabola, "anchovy-growth", [1, -1])
