"""SymPy's equilibria in symbols, with nothing said of their existence or stability.

Usage: formulas_sympy.py COUNT CHANGE...    The first COUNT of v1, v2, ... are the variables.
Where SymPy gives up or runs out of time this ends quietly, so its time is a lower bound.
"""

import contextlib
import signal
import sys

import sympy

PATIENCE_SECONDS = 5


def solve(count: int, texts: list[str]) -> None:
    unknowns = sympy.symbols(f"v1:{count + 1}")
    print(sympy.solve([sympy.sympify(text, rational=True) for text in texts], unknowns, dict=True))


if __name__ == "__main__":
    signal.signal(signal.SIGALRM, lambda *_: sys.exit(0))
    signal.alarm(PATIENCE_SECONDS)
    with contextlib.suppress(Exception):
        solve(int(sys.argv[1]), sys.argv[2:])
