#!/usr/bin/env python3
"""Expected values of solve/renewal/test_renewal.c and test_steady.c, and of the seasonal frogs in
solve/stages/test_course.c. Each characteristic equation is worked out by hand. Needs SciPy and mpmath.
"""

from typing import Callable

import numpy as np
import mpmath
from mpmath import ei, exp, log, mpc, mpf, nstr, quad
from scipy.linalg import expm
from scipy.optimize import brentq, fsolve
from scipy.signal import fftconvolve

Transform = Callable[[complex], complex]
FOR_EVER = 1e4


def show(what: str, *values: complex) -> None:
    print(f"{what}:", *(nstr(value, 12) for value in values))


def findroot(function: Transform, guess: complex) -> mpc:
    """The secant method, from two points so close that it keeps to the root at hand."""
    return mpmath.findroot(function, (guess, guess + 1e-3))


def window(loss: complex, start: float, end: float) -> mpc:
    """The integral of exp(-loss age) between two ages."""
    return (exp(-loss * start) - exp(-loss * end)) / loss


def breeding_window() -> None:
    guesses = (0.1, -0.2 + 0.8j, -0.2 + 1.4j, -0.2 + 2.05j, -0.3 + 2.65j, -0.3 + 3.3j)
    roots = [findroot(lambda r: 0.4 * window(r + 0.1, 2, 10) - 1, guess) for guess in guesses]
    show("Lotka's roots", *roots)
    show("stable share under 2", window(roots[0] + 0.1, 0, 2) / window(roots[0] + 0.1, 0, 20))


def harvested(loss: complex, rate: float, first: float, start: float, end: float, last: float) -> mpc:
    """Of breeding from `first` to `last`, with a harvest from `start` to `end`."""
    return (window(loss, first, start) + exp(rate * start) * window(loss + rate, start, end)
            + exp(-rate * (end - start)) * window(loss, end, last))


def seasonal_rate(open_for: float) -> float:
    """All and the old obey two periodic equations, once births two years ago are e^(-2r) of today's."""

    def gap(r: float) -> float:
        def rates(harvest: float) -> np.ndarray:
            return np.array([[0.2, -harvest], [0.5 * np.exp(-0.6 - 2 * r), -0.3 - harvest]])

        year = expm(rates(0.2) * open_for) @ expm(rates(0) * (1 - open_for))
        return float(np.log(np.linalg.eigvals(year).real.max())) - r

    return brentq(gap, 0.13, 0.21, xtol=1e-14)


def harvest_by_age() -> None:
    for end in (FOR_EVER, 5):
        show(f"growth with a harvest from 2 to {end}",
             findroot(lambda r: 0.5 * harvested(r + 0.3, 0.2, 0, 2, end, FOR_EVER) - 1, 0.14))
    show("growth with an open season of 0.25 and 0.23", seasonal_rate(0.25), seasonal_rate(0.23))


def frog() -> None:
    delay, death = mpf(110) / 365 + 3, -log(mpf("0.8"))
    reaching = mpf("0.01") ** (mpf(110) / 365) * mpf("0.4") ** 3
    young = 310.5 * reaching
    r0 = young * window(death, 0, 5)
    rate = findroot(lambda r: young * exp(-r * delay) * window(death + r, 0, 5) - 1, 0.5)
    mothers = delay + young * quad(lambda age: age * exp(-death * age), [0, 5]) / r0
    show("frog: reaching, R0, growth rate, generation time", reaching, r0, rate, mothers)

    crowded = findroot(lambda loss: young * window(loss, 0, 5) - 1, 5)
    adults, lived = 100 * (crowded - death), window(crowded, 0, 5)

    def characteristic(r: complex) -> mpc:
        later = window(crowded + r, 0, 5)
        return young * exp(-r * delay) * later - 0.01 * adults * (1 - later / lived) / r - 1

    show("frog: adults and roots", adults, *(findroot(characteristic, r) for r in (-0.2, -0.2 + 1.8j)))


def pole_survival(age: float, strength: float) -> mpf:
    """Under the mortality strength exp(-age)/(5 - age)."""
    return exp(-strength * exp(-5) * (ei(5) - ei(5 - age)))


def pole_at_the_last_age() -> None:
    def offspring(r: float) -> mpf:
        return quad(lambda age: exp(-r * age) * pole_survival(age, 1) * age**2 * (5 - age), [0, 5])

    show("pole: R0, life expectancy, growth rate", offspring(0),
         quad(lambda age: pole_survival(age, 1), [0, 5]), findroot(lambda r: offspring(r) - 1, 1.8))


def onset(transform: Transform) -> tuple[float, float]:
    """The least gamma, and its omega, at which (1 - gamma) times the normalised transform is 1."""

    def gain(omega: float) -> complex:
        return complex(transform(1j * omega) / transform(1e-9))

    grid = np.arange(0.01, 3, 0.002)
    above = [gain(omega).imag > 0 for omega in grid]
    crossings = [brentq(lambda omega: gain(omega).imag, grid[i], grid[i + 1], xtol=1e-14)
                 for i in range(len(grid) - 1) if above[i] != above[i + 1]]
    return min((1 - 1 / gain(omega).real, omega) for omega in crossings if gain(omega).real < -1e-6)


def recruitment() -> None:
    transforms: dict[str, Transform] = {
        "flat": lambda r: window(r, 10, 65),
        "flat, harvested": lambda r: window(r + 0.1, 10, 65),
        "flat, harvested from 20": lambda r: harvested(r, 0.1, 10, 20, 65, 65),
        "flat, harvested from 20 to 40": lambda r: harvested(r, 0.1, 10, 20, 40, 65),
        "no last age": lambda r: window(r + 0.1, 20, FOR_EVER),
        "hump": lambda r: exp(-10 * r) / (r + 0.5) ** 6,
        "hump, harvested": lambda r: exp(-10 * r) / (r + 0.7) ** 6,
        "flat from 1": lambda r: window(r + 0.005, 1, 65),
    }
    for name, transform in transforms.items():
        show(f"gamma and omega, {name}", *onset(transform))
    r0 = 10 * window(0.1, 10, 65)
    show("Ricker's roots", *(findroot(lambda r: (1 - log(r0)) * 10 * window(r + 0.1, 10, 65) - r0, guess)
                             for guess in (0.01 + 0.2j, -0.1 + 0.76j, -0.1 + 0.23j)))


def ageless_hosts() -> None:
    def rates(state: np.ndarray) -> np.ndarray:
        eggs, larvae, worms, healthy, sick = state
        hosts = healthy + sick
        return np.array([20 * worms - 7 * eggs, 5 * eggs - (0.002 * hosts + 4) * larvae,
                         0.002 * hosts * larvae - worms,
                         hosts / (1 + hosts / 200) - (0.2 + 0.002 * larvae) * healthy,
                         0.002 * larvae * healthy - 0.8 * sick])

    rest = fsolve(rates, [550, 650, 190, 57, 93], xtol=1e-13)
    jacobian = np.array([rates(rest + 1e-20j * unit).imag / 1e-20 for unit in np.eye(5)]).T
    show("hosts: d, healthy, sick, leading root", *rest[2:],
         max(np.linalg.eigvals(jacobian), key=lambda root: (root.real, root.imag)))


def seasonal_frogs() -> None:
    """The renewal equation by the midpoint rule, one generation at a time."""
    step = 1 / 3650
    times, ages = np.arange(step / 2, 10, step), np.arange(step / 2, 5, step)
    alive = 0.01 ** (110 / 365) * 0.4**3 * np.array([float(pole_survival(age, 2)) for age in ages])
    delay = round((110 / 365 + 3) / step)

    def from_eggs(eggs: np.ndarray, by_age: np.ndarray) -> np.ndarray:
        """At the end of each step."""
        return step * np.concatenate([np.zeros(delay), fftconvolve(eggs, by_age)])[: len(times)]

    births = np.zeros(len(times))
    for _ in range(3):
        ends = from_eggs(1000 * (times < 1) + births, 30 * alive * ages**2 * (5 - ages))
        births = np.abs(np.sin(np.pi * times)) * (ends + np.concatenate([[0], ends[:-1]])) / 2
    adults = from_eggs(1000 * (times < 1) + births, alive)
    show("seasonal frogs: adults at 6 and 10, births at 5.5", adults[round(6 / step) - 1], adults[-1],
         np.interp(5.5, times, births))


if __name__ == "__main__":
    for part in (breeding_window, harvest_by_age, frog, pole_at_the_last_age, recruitment,
                 ageless_hosts, seasonal_frogs):
        part()
