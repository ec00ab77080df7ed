#!/usr/bin/env python3
"""Expected values of solve/renewal/test_epidemics.c. Needs mpmath."""

from mpmath import exp, findroot, mpf, nstr


def endemic_by_age() -> tuple[mpf, mpf]:
    """Totals of S and I, for 1000 births, a life of 70, b = 1e-4 and g = 1."""

    def totals(infected: mpf) -> tuple[mpf, mpf]:
        force = infected / 10000
        lived = (1 - exp(-70 * force)) / force
        return 1000 * lived, 1000 * force / (1 - force) * (lived - (1 - exp(-70)))

    return totals(findroot(lambda infected: totals(infected)[1] - infected, 1000))


def growth_rates() -> dict[str, mpf]:
    """Real roots of characteristic equations worked out by hand."""

    def window(r: mpf, start: float, end: float) -> mpf:
        return (exp(-r * start) - exp(-r * end)) / r

    return {
        "epidemic": findroot(lambda r: window(r, 0, 5) / 2 - 1, 0.4),
        "latent": findroot(lambda r: window(r, 2, 5) - 1, 0.3),
        "vector": findroot(lambda r: window(r, 0, 5) / (r + 0.5) - 1, 0.7),
        "weak vector": findroot(lambda r: window(r, 0, 5) / (r + 0.5) / 100 - 1, -0.4),
        "adults": findroot(lambda r: 2 * exp(-r) / (r + 0.5) - 1, 0.6),
        "late breeding": findroot(lambda r: 2 * exp(-r) / r - 1, 0.8),
    }


def main() -> None:
    print("S, I =", [nstr(x, 10) for x in endemic_by_age()])
    for name, rate in growth_rates().items():
        print(f"{name}: r =", nstr(rate, 10))


if __name__ == "__main__":
    main()
