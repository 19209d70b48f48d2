"""64 medians of a million log-normal points: llhc beside Ckmeans.1d.dp. Usage: medians.py LIBRARY

Each contestant runs in a new process, so that the peak memory is its own.
"""

import ctypes
import importlib
import importlib.util
import math
import multiprocessing
import random
import resource
import sys
import time
from array import array
from bisect import bisect_left
from collections.abc import Callable

POINTS = 1_000_000
CENTERS = 64

Solve = Callable[["array[float]"], list[float]]


def load_llhc(path: str) -> Solve:
    library = ctypes.CDLL(path)
    library.llhc_solver_new.restype = ctypes.c_void_p

    def solve(points: "array[float]") -> list[float]:
        n, k = ctypes.c_size_t(len(points)), ctypes.c_size_t(CENTERS)
        solver = ctypes.c_void_p(library.llhc_solver_new(n))
        centers, total = (ctypes.c_size_t * CENTERS)(), ctypes.c_double()
        positions = ctypes.c_void_p(points.buffer_info()[0])
        status = library.llhc_medians(solver, positions, None, n, k, 0, centers, ctypes.byref(total))
        library.llhc_solver_free(solver)
        if status != 0:
            raise RuntimeError(f"llhc_medians failed with status {status}")
        return [points[index] for index in centers]

    return solve


def load_ckmedians() -> Solve:
    ckwrap, numpy = importlib.import_module("ckwrap"), importlib.import_module("numpy")
    return lambda points: list(ckwrap.ckmedians(numpy.frombuffer(points), CENTERS).centers)


def cost(points: "array[float]", centers: list[float]) -> float:
    """The sum of distances to the nearest centre, computed the same way for both."""
    fence = [-math.inf, *sorted(centers), math.inf]
    above = ((point, bisect_left(fence, point)) for point in points)
    return math.fsum(min(point - fence[index - 1], fence[index] - point) for point, index in above)


def measure(name: str, library: str) -> None:
    solve = load_llhc(library) if name == "llhc" else load_ckmedians()
    generator = random.Random(1)
    points = array("d", (generator.lognormvariate(0, 1) for _ in range(POINTS)))
    start = time.perf_counter()
    centers = solve(points)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"  {name:<10} {seconds:6.2f} s {peak / 1e6:7.0f} MB   cost {cost(points, centers):.9f}", flush=True)


def main(library: str) -> int:
    print(f"\n{CENTERS} medians of {POINTS} log-normal points: time, and peak memory of the whole process", flush=True)
    for name in ["llhc", "ckmedians"]:
        if name == "ckmedians" and importlib.util.find_spec("ckwrap") is None:
            print("  ckmedians  left out: pip install ckwrap")
            continue
        process = multiprocessing.get_context("spawn").Process(target=measure, args=(name, library))
        process.start()
        process.join()
        if process.exitcode != 0:
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
