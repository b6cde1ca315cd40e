"""Times POT's network simplex for ExactSuite."""

from typing import Any, Callable

import numpy as np
import ot

import peer

# POT's default of 100,000 pivots stops short of the optimum on large problems.
PIVOTS = 10**9


def _median(calls: str, cost: Callable[[], Any]) -> list[float]:
    a, b = (ot.unif(size) for size in cost().shape)
    logs = []
    times = [
        peer.seconds(lambda: logs.append(ot.emd(a, b, cost(), numItermax=PIVOTS, log=True)[1]))
        for _ in range(int(calls))
    ]
    assert logs[-1]["warning"] is None
    return [float(np.median(times)), logs[-1]["cost"]]


def clouds(calls: str) -> list[float]:
    """The median seconds from the points to the plan, and its cost."""
    x, y = peer.load("x"), peer.load("y")
    return _median(calls, lambda: ot.dist(x, y))


def matrix(calls: str) -> list[float]:
    """The median seconds from the matrix to the plan, and its cost."""
    cost = peer.load("x")
    return _median(calls, lambda: cost)


if __name__ == "__main__":
    peer.serve(clouds, matrix)
