"""POT's side of EngineSuite and AnswerSuite."""

import signal
import warnings
from typing import Any

import numpy as np
import ot

import peer

TOLERANCE = 1e-6
METHODS = ("sinkhorn", "sinkhorn_stabilized", "sinkhorn_epsilon_scaling", "sinkhorn_log")
TRIAL_POINTS = 512


def iteration(method: str, dtype: str, epsilon: str, count: str) -> list[float]:
    """Seconds per iteration. A short run is subtracted, so that neither the kernel nor the plan is counted."""
    cost = peer.load("cost").astype(dtype)
    weights = np.full(len(cost), 1 / len(cost), dtype=dtype)

    def run(iterations: int) -> float:
        return peer.seconds(
            lambda: ot.sinkhorn(weights, weights, cost, float(epsilon), method, iterations, stopThr=0, warn=False)
        )

    short = min(run(1), run(1))
    return [(run(1 + int(count)) - short) / int(count)]


def answer(kind: str, epsilon: str, give_up_seconds: str) -> list[float]:
    """The seconds, marginal error and index of POT's best method. The seconds are infinite if it gave up."""
    inputs = [peer.load("cost")] if kind == "matrix" else [peer.load("x"), peer.load("y")]
    small = [inputs[0][:TRIAL_POINTS, :TRIAL_POINTS]] if kind == "matrix" else [x[:TRIAL_POINTS] for x in inputs]
    # A small trial ranks the methods, since a full run of each could take five minutes.
    trials: list[float] = []
    for method in METHODS:
        trials.append(_timed(small, float(epsilon), method, min([8.0, *(2 * seconds for seconds in trials)]))[0])
    best = [float("inf"), float("nan"), -1.0]
    for index in sorted(range(len(METHODS)), key=lambda k: trials[k]):
        seconds, error = _timed(inputs, float(epsilon), METHODS[index], min(best[0], float(give_up_seconds)))
        if seconds < 2:
            seconds = float(np.median([_timed(inputs, float(epsilon), METHODS[index], 10)[0] for _ in range(3)]))
        if seconds < best[0]:
            best = [seconds, error, index]
        if np.isnan(error) and best[2] < 0:
            return [seconds, error, index]
        # Short runs are cheap, so every method has its turn at full size.
        if 20 < best[0] < float("inf"):
            break
    return best


def _timed(inputs: list[Any], epsilon: float, method: str, limit: float) -> tuple[float, float]:
    """Seconds and marginal error. The seconds are infinite for a failure, and the error is NaN for a time-out."""
    plans = []

    def solve() -> None:
        cost = inputs[0] if len(inputs) == 1 else ot.dist(*inputs)
        a, b = ot.unif(cost.shape[0]), ot.unif(cost.shape[1])
        # POT stops on the 2-norm of the error, and the ε-scaling on its square.
        threshold = TOLERANCE / np.sqrt(len(b))
        options: dict[str, float] = {"stopThr": threshold}
        if method == "sinkhorn_stabilized":
            options["print_period"] = 100
        if method == "sinkhorn_epsilon_scaling":
            options = {"stopThr": threshold**2, "numInnerItermax": 1000, "print_period": 1}
        plans.append(ot.sinkhorn(a, b, cost, epsilon, method, 10**9, warn=False, **options))

    signal.setitimer(signal.ITIMER_REAL, limit)
    try:
        seconds = peer.seconds(solve)
    except TimeoutError:
        return float("inf"), float("nan")
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    plan = plans[0]
    error = float(np.abs(plan.sum(1) - 1 / plan.shape[0]).sum() + np.abs(plan.sum(0) - 1 / plan.shape[1]).sum())
    return (seconds, error) if error <= 1.01 * TOLERANCE else (float("inf"), float("inf"))


def _time_out(*_: object) -> None:
    raise TimeoutError


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, _time_out)
    peer.serve(iteration, answer)
