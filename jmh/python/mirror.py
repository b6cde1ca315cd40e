"""NumPy's and POT's side of MirrorSuite."""

import statistics
import time
from typing import Any

import numpy as np
import ot
from scipy.sparse.csgraph import dijkstra
from sklearn.neighbors import kneighbors_graph

import peer


def step(form: str, precision: str) -> list[float]:
    """The seconds of one step with its running sum, all in place, and with BLAS for the marginals."""
    gradient = peer.load("gradient").astype(precision)
    size = len(gradient)
    plan = np.full_like(gradient, 1 / size**2)
    total, factors, logs, ones = plan.copy(), plan.copy(), np.log(plan), np.ones(size, dtype=precision)

    def two_steps(first: int) -> None:
        for t in (first, first + 1):
            np.multiply(gradient, -0.01 / t**0.5, out=factors)
            if form == "log":
                np.exp(np.add(logs, factors, out=logs), out=plan)
            else:
                np.multiply(plan, np.exp(factors, out=factors), out=plan)
            sums = (ones @ plan)[None, :] if t % 2 else (plan @ ones)[:, None]
            np.multiply(plan, 1 / (size * sums), out=plan)
            if form == "log":
                np.subtract(logs, np.log(size * sums), out=logs)
            np.add(total, plan, out=total)

    return [statistics.median(peer.seconds(lambda: two_steps(t)) for t in range(1, 30, 2)) / 2]


def product(precision: str, size: str) -> list[float]:
    """The seconds of one product of square matrices."""
    left, right, out = np.random.default_rng(0).random((3, int(size), int(size))).astype(precision)
    return [statistics.median(peer.seconds(lambda: np.matmul(left, right, out=out)) for _ in range(9))]


def align(neighbors: str, epsilon: str, limit: str) -> list[float]:
    """The seconds from the features to the plan (or the limit), its marginal error, and then each row's match."""
    x, y = peer.load("x"), peer.load("y")
    a, b = ot.unif(len(x)), ot.unif(len(y))
    start = time.perf_counter()

    def watched_sinkhorn(*arguments: Any, **options: Any) -> Any:
        latest = ot.sinkhorn(*arguments, **options)
        if time.perf_counter() - start > float(limit):
            raise TimeoutError(latest)
        return latest

    ot.gromov.sinkhorn = watched_sinkhorn
    try:
        plan = ot.gromov.entropic_gromov_wasserstein(
            _hops(x, int(neighbors)), _hops(y, int(neighbors)), a, b, "square_loss", float(epsilon)
        )
    except TimeoutError as stopped:
        plan = stopped.args[0]
    seconds = time.perf_counter() - start
    error = np.abs(plan.sum(axis=1) - a).sum() + np.abs(plan.sum(axis=0) - b).sum()
    return [seconds, error, *plan.argmax(axis=1)]


def _hops(points: Any, neighbors: int) -> Any:
    graph = kneighbors_graph(points, neighbors, metric="correlation", include_self=True)
    hops = dijkstra(graph, directed=False)
    return np.minimum(1, hops / hops[np.isfinite(hops)].max())


if __name__ == "__main__":
    peer.serve(step, product, align)
