"""Means and medians on a line: llhc beside PyPI's ckmeans and ckwrap. Usage: line.py LIBRARY ROWS SHAPES

ROWS names some of: means medians rows scaling ties. SHAPES names some of: skewed uniform clustered. The rows of `ties`
have data of their own, and need no peer.

A time is that of the whole call on unsorted points, with llhc's making and freeing of its solver. llhc's is the median
over several sets of points, since the number of passes depends on the data. A peer gets the first set, unless the sets
are small, and the run fails if its total is better than llhc's.
"""

import ctypes
import importlib
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

numpy = importlib.import_module("numpy")

MILLION = 1_000_000
SETS = 5
FROM_LEFT = 32
Array = Any


def draw(shape: str, n: int, seed: int) -> tuple[Array, Array]:
    """Positions and weights. Clustered points lie around 20 centres, which span 1000 standard deviations."""
    generator = numpy.random.default_rng(seed)
    if shape == "clustered":
        points = generator.uniform(0, 1000, 20)[generator.integers(20, size=n)] + generator.normal(size=n)
    else:
        points = {"skewed": generator.lognormal, "uniform": generator.uniform}[shape](size=n)
    return points, generator.uniform(0.1, 2, n)


def draw_awkward(kind: str, n: int, seed: int) -> Array:
    """Ordinary data on which sums round and choices nearly tie, or on which prefix sums cancel."""
    generator = numpy.random.default_rng(seed)
    if kind in ["prices", "cents"]:
        return numpy.round(100 * generator.lognormal(3, 1, n)) / (100 if kind == "prices" else 1)
    if kind == "float32":
        return generator.lognormal(size=n).astype(numpy.float32).astype(float)
    if kind == "heavy tail":
        return generator.pareto(0.5, n)
    counts = numpy.ceil(generator.lognormal(3, 2, n))
    return counts / counts.sum()


def timed(call: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call(*arguments, **keywords)
    return time.perf_counter() - start, result


def address(array: Array) -> ctypes.c_void_p:
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


class Llhc:
    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        self.library.llhc_solver_new.restype = ctypes.c_void_p

    def call(self, name: str, arrays: list[Array], k: int, *rest: Any) -> float:
        n, total = ctypes.c_size_t(len(arrays[0])), ctypes.c_double()
        solver = ctypes.c_void_p(self.library.llhc_solver_new(n))
        inputs = *map(address, arrays), n, ctypes.c_size_t(k)
        status = self.library[name](solver, *inputs, *rest, ctypes.byref(total))
        self.library.llhc_solver_free(solver)
        if status != 0:
            raise RuntimeError(f"{name} failed with status {status}")
        return total.value

    def means(self, points: Array, weights: Array, k: int) -> float:
        labels, centers, found = numpy.empty(len(points), numpy.uint32), numpy.empty(k), ctypes.c_size_t()
        return self.call("llhc_means", [points, weights], k, address(labels), address(centers), ctypes.byref(found))

    def medians(self, points: Array, weights: Array, k: int, flags: int = 0) -> float:
        centers = numpy.empty(k, numpy.uintp)
        return self.call("llhc_medians", [points, weights], k, flags, address(centers))

    def paging(self, cells: Array, rounds: int) -> float:
        labels = numpy.empty(len(cells), numpy.uint32)
        return self.call("llhc_paging", [cells], rounds, address(labels))


def ours(solve: Callable[..., float], shape: str, n: int, k: int, weighted: bool, sets: int) -> tuple[float, float]:
    """The median time, and the total for the first set."""
    drawn = (draw(shape, n, seed) for seed in range(sets))
    runs = [timed(solve, points, weights if weighted else None, k) for points, weights in drawn]
    return statistics.median(seconds for seconds, _ in runs), runs[0][1]


def report(problem: str, seconds: float, against: str, other: float, faster: bool) -> None:
    ratio = f"{other / seconds:6.1f}x as fast" if faster else f"{seconds / other:6.2f}x as long"
    print(f"  {problem:<38} {seconds * 1e3:9.3f} ms   {against:<11} {other * 1e3:9.3f} ms {ratio}", flush=True)


def check_total(total: float, peer: float) -> None:
    if total > peer * (1 + 1e-9):
        raise RuntimeError(f"llhc's total is {total!r}, and the peer's is {peer!r}")


def print_memory(path: str, shape: str) -> None:
    """Runs in a new process, whose peak starts as its parent's, so the parent must still be small."""
    llhc, points = Llhc(path), draw(shape, MILLION, 0)[0]
    llhc.means(points, None, 64)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"  {shape:<10} {peak / 1e6:.0f} MB", flush=True)


def means(llhc: Llhc, shape: str) -> None:
    ckmeans, times = importlib.import_module("ckmeans"), {}
    for k in [5, 64]:
        times[k], total = ours(llhc.means, shape, MILLION, k, False, SETS)
        peer, clusters = timed(ckmeans.ckmeans, draw(shape, MILLION, 0)[0], k)
        check_total(total, sum(len(cluster) * numpy.var(cluster) for cluster in clusters))
        report(f"means, a million, k = {k}", times[k], "ckmeans", peer, True)
    seconds = ours(llhc.means, shape, MILLION, 1000, False, SETS)[0]
    report("means, a million, k = 1000", seconds, "k = 64", times[64], False)


def medians(llhc: Llhc, shape: str) -> None:
    seconds, total = ours(llhc.medians, shape, MILLION, 64, False, SETS)
    points = draw(shape, MILLION, 0)[0]
    peer, result = timed(importlib.import_module("ckwrap").ckmedians, points, 64)
    check_total(total, numpy.abs(points - result.centers[result.labels]).sum())
    report("medians, a million, k = 64", seconds, "ckwrap", peer, True)
    weighted = ours(llhc.medians, shape, MILLION, 64, True, SETS)[0]
    report("medians, a million weighted, k = 64", weighted, "unweighted", seconds, False)


def rows(llhc: Llhc, shape: str) -> None:
    """Mean times here, as a quantiser would add them up."""
    ckwrap, sets = importlib.import_module("ckwrap"), [draw(shape, 4096, seed) for seed in range(100)]
    runs = [timed(llhc.means, points, weights, 16) for points, weights in sets]
    peers = [timed(ckwrap.ckmeans, points, 16, weights=weights) for points, weights in sets]
    for (points, weights), (_, total), (_, result) in zip(sets, runs, peers, strict=True):
        check_total(total, (weights * (points - result.centers[result.labels]) ** 2).sum())
    seconds, peer = (statistics.mean(run[0] for run in each) for each in [runs, peers])
    report("means, 4096 weighted, k = 16", seconds, "ckwrap", peer, True)


def scaling(llhc: Llhc, shape: str) -> None:
    small, large = (ours(llhc.means, shape, n, 64, False, 3)[0] for n in [MILLION, 10 * MILLION])
    report("means, ten million, k = 64", large, "a million", small, False)


def ties(llhc: Llhc) -> None:
    """The calls take turns, and each one's time is the better of two."""
    print("\nA million values: the time of means, and the others' times over it, with weights on both sides or neither")
    print(
        f"  {'Data':<18} {'k':>5} {'Means, ms':>10} {'Medians':>10} {'Weighted':>10} {'From left':>10} {'Paging':>10}"
    )
    weights = draw("uniform", MILLION, 0)[1]
    for kind in ["prices", "cents", "float32", "heavy tail", "normalised counts"]:
        points = draw_awkward(kind, MILLION, 0)
        for k in [16, 1000]:
            calls: list[tuple[Any, ...]] = [
                (llhc.means, points, None, k),
                (llhc.means, points, weights, k),
                (llhc.medians, points, None, k),
                (llhc.medians, points, weights, k),
                (llhc.medians, points, None, k, FROM_LEFT),
                (llhc.paging, points, k),
            ]
            rounds = [[timed(*call)[0] for call in calls] for _ in range(2)]
            plain, weighted, *others = map(min, zip(*rounds, strict=True))
            ratios = (seconds / base for seconds, base in zip(others, [plain, weighted, plain, plain], strict=True))
            print(f"  {kind:<18} {k:>5} {plain * 1e3:>10.0f}", *(f"{ratio:>9.2f}x" for ratio in ratios), flush=True)


def main(path: str, wanted: str, shapes: str) -> int:
    if "means" in wanted.split():
        print("\nPeak memory of a whole Python process that finds 64 means of a million points", flush=True)
        for shape in shapes.split():
            process = multiprocessing.get_context("spawn").Process(target=print_memory, args=(path, shape))
            process.start()
            process.join()
            if process.exitcode != 0:
                return 1
    by_shape = [name for name in wanted.split() if name != "ties"]
    for shape in shapes.split() if by_shape else []:
        print(f"\n{shape.capitalize()} points: llhc's time, and what it is compared with", flush=True)
        for name in by_shape:
            {"means": means, "medians": medians, "rows": rows, "scaling": scaling}[name](Llhc(path), shape)
    if "ties" in wanted.split():
        ties(Llhc(path))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 4 else __doc__)
