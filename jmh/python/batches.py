"""Times POT's sinkhorn2 for BatchesSuite."""

import time

import numpy as np
import ot

import peer

ITERATIONS = 100_000

# The problems whose marginal error is measured, by solving them again for the plan.
CHECKED = 20
TIMED_PAIRS = 10


def loop(epsilon: str, threshold: str) -> list[float]:
    """Solves each problem in turn. Returns the seconds, the largest L1 marginal error, and then the costs."""
    a, b, flat = peer.load("a"), peer.load("b"), peer.load("costs")
    matrices = flat.reshape(len(a), a.shape[1], b.shape[1])
    start = time.perf_counter()
    costs = [
        ot.sinkhorn2(a[k], b[k], matrices[k], float(epsilon), numItermax=ITERATIONS, stopThr=float(threshold))
        for k in range(len(a))
    ]
    seconds = time.perf_counter() - start
    errors = []
    for k, matrix in enumerate(matrices[:CHECKED]):
        plan = ot.sinkhorn(a[k], b[k], matrix, float(epsilon), numItermax=ITERATIONS, stopThr=float(threshold))
        errors.append(np.abs(plan.sum(0) - b[k]).sum() + np.abs(plan.sum(1) - a[k]).sum())
    return [seconds, max(errors), *map(float, costs)]


def many_targets(epsilon: str, threshold: str, source: str) -> list[float]:
    """From one histogram to all. Returns the seconds, the largest L1 marginal error, and then the costs."""
    histograms, cost = peer.load("histograms"), peer.load("cost")
    start = time.perf_counter()
    # POT divides by the source's weights, so its empty bins must go. That also makes POT faster.
    kept = histograms[int(source)] > 0
    a, rows, targets = histograms[int(source)][kept], cost[kept], np.ascontiguousarray(histograms.T)
    costs, log = ot.sinkhorn2(
        a, targets, rows, float(epsilon), numItermax=ITERATIONS, stopThr=float(threshold), log=True
    )
    seconds = time.perf_counter() - start
    received = log["v"] * (np.exp(-rows / float(epsilon)).T @ log["u"])
    return [seconds, np.abs(received - targets).sum(0).max(), *costs]


def pair_loop(epsilon: str, threshold: str) -> list[float]:
    """The mean seconds for one pair, without the empty bins of either histogram."""
    histograms, cost = peer.load("histograms"), peer.load("cost")
    pairs = np.random.default_rng(0).choice(histograms, (TIMED_PAIRS, 2))
    start = time.perf_counter()
    for a, b in pairs:
        block = cost[np.ix_(a > 0, b > 0)]
        ot.sinkhorn2(a[a > 0], b[b > 0], block, float(epsilon), numItermax=ITERATIONS, stopThr=float(threshold))
    return [(time.perf_counter() - start) / TIMED_PAIRS]


if __name__ == "__main__":
    peer.serve(loop, many_targets, pair_loop)
