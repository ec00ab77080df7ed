#!/usr/bin/env python3
"""Prints the expected values that tests in this folder cannot take from a closed form.

Needs mpmath, and shares no code or method with poptutor.
"""

from mpmath import exp, mpf, nstr, workdps


def nicholson_bailey(steps: int) -> mpf:
    """P, by plain iteration with so many digits that cancellation does no harm."""
    with workdps(400):
        hosts, parasitoids = mpf(25), mpf(10)
        for _ in range(steps):
            escape = exp(-mpf("0.068") * parasitoids)
            hosts, parasitoids = 2 * hosts * escape, hosts * (1 - escape)
        return parasitoids


def main() -> None:
    for steps in (26, 50, 60):
        print(f"test_map.c: P({steps}) =", nstr(nicholson_bailey(steps), 12))


if __name__ == "__main__":
    main()
