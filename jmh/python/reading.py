"""Times numpy.loadtxt for ReadingSuite."""

import time

import numpy as np

import peer


def loadtxt(hex_path: str) -> list[float]:
    """The seconds taken, the number of values and their sum. The path is in hexadecimal, as it may have spaces."""
    path = bytes.fromhex(hex_path).decode()
    start = time.perf_counter()
    values = np.loadtxt(path, delimiter=",")
    return [time.perf_counter() - start, values.size, float(values.sum())]


if __name__ == "__main__":
    peer.serve(loadtxt)
