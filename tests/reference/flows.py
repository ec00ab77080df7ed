#!/usr/bin/env python3
"""Expected values of solve/flow/test_flow.c and solve/discrete/test_map.c. Needs SciPy and mpmath."""

from typing import Callable, Sequence

from mpmath import exp, mpf, nstr, workdps
from scipy.integrate import solve_ivp

Rates = Callable[[float, Sequence[float]], list[float]]


def final(rates: Rates, start: list[float], end: float) -> Sequence[float]:
    return solve_ivp(rates, (0, end), start, "Radau", rtol=1e-12, atol=1e-22).y[:, -1]


def robertson(t: float, state: Sequence[float]) -> list[float]:
    x, y, z = state
    return [-0.04 * x + 1e4 * y * z, 0.04 * x - 1e4 * y * z - 3e7 * y * y, 3e7 * y * y]


def van_der_pol(t: float, state: Sequence[float]) -> list[float]:
    x, y = state
    return [y, 1000 * (1 - x * x) * y - x]


def discounted_profit(t: float, state: Sequence[float]) -> list[float]:
    x = state[0]
    catch = 0.0721 * x * t
    return [0.08 * x * (1 - x / 400) - catch, float(exp(-0.05 * t)) * (1 - 80 / x) * catch]


def nicholson_bailey(steps: int) -> mpf:
    """P, by plain iteration with so many digits that cancellation does no harm."""
    with workdps(400):
        hosts, parasitoids = mpf(25), mpf(10)
        for _ in range(steps):
            escape = exp(-mpf("0.068") * parasitoids)
            hosts, parasitoids = 2 * hosts * escape, hosts * (1 - escape)
        return parasitoids


if __name__ == "__main__":
    print("Robertson, x:", final(robertson, [1, 0, 0], 4e10)[0])
    print("van der Pol, x:", final(van_der_pol, [2, 0], 3000)[0])
    print("discounted profit, V:", solve_ivp(discounted_profit, (0, 1), [80, 0], "DOP853",
                                             rtol=1e-13, atol=1e-15).y[1, -1])
    for count in (26, 50, 60):
        print(f"Nicholson-Bailey, P({count}):", nstr(nicholson_bailey(count), 12))
