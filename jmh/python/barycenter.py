"""POT's side of EstimatorSuite."""

import warnings
from typing import Any

import numpy as np
import ot

import peer


def _solve(epsilon: str, method: str, iterations: int) -> tuple[float, Any, int]:
    """The seconds, barycenter and iterations of POT, which stops at its default threshold."""
    rows = peer.load("images")
    side = round(rows.shape[1] ** 0.5)
    images = rows.reshape(-1, side, side)
    results = []
    seconds = peer.seconds(
        lambda: results.append(
            ot.bregman.convolutional_barycenter2d(
                images, float(epsilon), method=method, numItermax=iterations, log=True, warn=False
            )
        )
    )
    barycenter, log = results[0]
    return seconds, barycenter.ravel(), log["niter"] + 1


def answer(epsilon: str, method: str) -> list[float]:
    """The seconds, the iterations, and the L1 distance to the reference."""
    seconds, barycenter, iterations = _solve(epsilon, method, 10_000)
    return [seconds, iterations, np.abs(barycenter - peer.load("reference")[0]).sum()]


def iteration(epsilon: str, method: str) -> list[float]:
    """The seconds of one iteration."""
    return [_solve(epsilon, method, 1)[0]]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    peer.serve(answer, iteration)
