"""The Python end of Peer.java: serves timing functions, with NumPy's BLAS at its best."""

import os
import subprocess
import sys
import time
from typing import Any, Callable, Iterable

import numpy as np

# OpenBLAS reads these once, as it loads. A distribution's build may not know a new processor and then picks a slow
# kernel, so each candidate is timed in a process of its own.
KERNEL_VARIABLES = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
CANDIDATES = ("", "Haswell", "SkylakeX", "Cooperlake")
CHOSEN = "SINKHORN4J_BLAS_CHOSEN"


def load(name: str) -> Any:
    """The matrix that Java sent under this name."""
    values = np.fromfile(os.path.join(sys.argv[1], name), dtype=">f8").astype(np.float64)
    return values[1:].reshape(int(values[0]), -1).copy()


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def serve(*functions: Callable[..., Iterable[float]]) -> None:
    """Answers each line "function word ..." with a line of numbers. The words reach the function as strings."""
    if CHOSEN not in os.environ:
        best = min(CANDIDATES, key=_blas_seconds)
        os.execve(sys.executable, [sys.executable, *sys.argv], _environment(best))
    by_name = {function.__name__: function for function in functions}
    print(_description(), flush=True)
    for line in sys.stdin:
        name, *words = line.split()
        numbers = [repr(float(number)) for number in by_name[name](*words)]
        # OpenBLAS's threads spin for a while after a call, and would slow the other side's turn.
        time.sleep(0.15)
        print(" ".join(numbers).replace("inf", "Infinity").replace("nan", "NaN"), flush=True)


def _environment(kernel: str) -> dict[str, str]:
    environment = {name: value for name, value in os.environ.items() if name not in KERNEL_VARIABLES}
    environment.update({CHOSEN: "1", "OPENBLAS_NUM_THREADS": str(os.cpu_count())})
    if kernel:
        environment["OPENBLAS_CORETYPE"] = kernel
    return environment


def _blas_seconds(kernel: str) -> float:
    probe = subprocess.run([sys.executable, __file__], env=_environment(kernel), capture_output=True, text=True)
    return float(probe.stdout) if probe.returncode == 0 else float("inf")


def _probe() -> float:
    """The time of the products that POT spends its time in. Fails if this kernel computes them wrongly."""
    matrix = np.random.default_rng(0).random((2048, 2048))
    vector, square = matrix[0], matrix[:512, :512].copy()
    assert np.allclose(matrix @ vector, np.einsum("ij,j->i", matrix, vector))
    assert np.allclose((square @ square)[:8], np.einsum("ik,kj->ij", square[:8], square))
    return min(seconds(lambda: (matrix @ vector, matrix.T @ vector, square @ square)) for _ in range(15))


def _description() -> str:
    import ot
    import threadpoolctl

    pools = [pool for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"]
    blas = ", ".join(
        f"{pool['internal_api']} {pool['version']} ({pool.get('architecture')} kernel, {pool['num_threads']} threads)"
        for pool in pools
    )
    return f"Peer: POT {ot.__version__}, NumPy {np.__version__}, {blas or 'reference BLAS'}, as threadpoolctl reports."


if __name__ == "__main__":
    print(_probe())
