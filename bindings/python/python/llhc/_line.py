"""Clusters of points on a line, and paging."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._convert import array, count, floats, floats_with_gaps, warn_of_column
from ._native import Error

NanPolicy: TypeAlias = Literal["raise", "omit"]


def _no_edges() -> NDArray[np.float64]:
    return np.empty(0)


class _Classes:
    def __setstate__(self, state: dict[str, Any]) -> None:
        """A result that release 0.1.1 pickled has no edges."""
        self.__dict__.update({"edges": _no_edges()}, **state)


@dataclass(frozen=True, eq=False)
class Means(_Classes):
    """Clusters, numbered by rising centre. For 2-D points, each field has an entry for each row."""

    labels: NDArray[np.int32]
    """Each point's cluster, or -1 if it was omitted."""
    centers: NDArray[np.float64]
    """Each cluster's weighted mean. In 2-D, a row with fewer than `min(k, n)` is padded with NaN."""
    breaks: NDArray[np.float64]
    """The boundaries, one fewer than the centres and midway between them: `np.searchsorted(breaks, x)` gives `labels`,
    and classifies new values. In 2-D, infinity pads a short row."""
    total: Any
    """The weighted sum of squared distances to the centres: a float, or for 2-D points an array."""
    edges: NDArray[np.float64] = field(default_factory=_no_edges)
    """The least value, then each cluster's greatest: for a legend, or `pandas.cut` with `include_lowest`. In 2-D, NaN
    pads a short row."""


@dataclass(frozen=True, eq=False)
class Medians(_Classes):
    """Centres chosen among the points, by rising position."""

    labels: NDArray[np.int32]
    """The centre that serves each point, or -1 if it was omitted. Of two at the same distance, it is the left one."""
    centers: NDArray[np.float64]
    """Each centre's position."""
    indices: NDArray[np.intp]
    """Each centre's index among the points."""
    total: float
    """The weighted sum of distances to the serving centres."""
    edges: NDArray[np.float64] = field(default_factory=_no_edges)
    """The least value, then the greatest that each centre serves. A centre that serves none repeats the edge before."""


@dataclass(frozen=True, eq=False)
class Paging:
    """A plan for a search in rounds."""

    labels: NDArray[np.int32]
    """Each cell's round, counted from 0."""
    total: float
    """The expected number of cells paged."""


def _weights(weights: ArrayLike | None, points: NDArray[np.float64]) -> NDArray[np.float64] | None:
    if weights is None:
        return None
    values = floats_with_gaps(weights, "weights", (1, 2))
    if values.shape not in (points.shape, points.shape[-1:], (1,) * (points.ndim - 1) + points.shape[-1:]):
        raise Error(f"weights has shape {values.shape}, but x has shape {points.shape}")
    return values


def _present(
    points: NDArray[np.float64], weights: NDArray[np.float64] | None, nan_policy: NanPolicy
) -> NDArray[np.bool_] | None:
    """Which points have both a position and a weight, or `None` if all do."""
    if nan_policy not in ("raise", "omit"):
        raise Error(f'nan_policy must be "raise" or "omit", not {nan_policy!r}')
    present = None
    for name, values in [("x", points), ("weights", weights)]:
        if values is None or not (missing := np.isnan(values)).any():
            continue
        if nan_policy == "raise":
            place = np.argwhere(missing)[0].tolist()
            raise Error(f'{name}{place} is NaN or masked: pass nan_policy="omit" to leave such points out')
        present = ~missing & (np.ones(points.shape, bool) if present is None else present)
    if points.shape[-1] == 0 or (points.ndim == 1 and present is not None and not present.any()):
        raise Error("x has no points" if present is None else "x has no points but missing ones")
    return present


def means(x: ArrayLike, k: int, weights: ArrayLike | None = None, *, nan_policy: NanPolicy = "raise") -> Means:
    """Optimal k-means on a line, also known as Jenks natural breaks.

    `x` is 1-D, or 2-D to cluster each row; its values may be unsorted or repeated. `weights` has the shape of `x`, or of
    one row. Equal values share a cluster, so there are fewer than `k` if fewer distinct values have weight. A point of
    weight 0 joins the nearest centre. The total is within 1e-9 of the least, relatively.

    A point whose value or weight is NaN or masked is an error. With `nan_policy="omit"` it is left out, and labelled -1.

    >>> result = means([22, 1, 2, 20, 3], 2)
    >>> result.labels.tolist(), result.centers.tolist(), result.breaks.tolist(), result.total
    ([1, 0, 0, 1, 0], [2.0, 21.0], [11.5], 4.0)
    >>> result.edges.tolist()
    [1.0, 3.0, 22.0]
    """
    points = floats_with_gaps(x, "x", (1, 2))
    warn_of_column(points, "x")
    row_weights = _weights(weights, points)
    present = _present(points, row_weights, nan_policy)
    if present is not None:
        # Rows must keep their length. A weightless copy of another point changes nothing, not even a break or an edge.
        least = np.min(points, axis=-1, keepdims=True, where=present, initial=np.finfo(float).max)
        points = np.where(present, points, least)
        row_weights = np.where(present, 1.0 if row_weights is None else row_weights, 0.0)
    rows = np.atleast_2d(points)
    k = min(count(k, "k", 1), rows.shape[1])
    labels, totals = np.empty(rows.shape, np.int32), np.empty(len(rows))
    centers, edges = np.full((len(rows), k), np.nan), np.full((len(rows), k + 1), np.nan)
    breaks = np.full((len(rows), k - 1), np.inf)
    if row_weights is not None:
        row_weights = np.atleast_2d(row_weights)
    found = _native.means(rows, row_weights, labels.view(np.uint32), centers, breaks, edges, totals)
    if present is not None:
        labels[~np.atleast_2d(present)] = -1
    if points.ndim == 2:
        return Means(labels, centers, breaks, totals, edges)
    if found == 0:
        return Means(labels[0], centers[0, :0], breaks[0, :0], 0.0)
    return Means(labels[0], centers[0, :found], breaks[0, : found - 1], float(totals[0]), edges[0, : found + 1])


def medians(
    x: ArrayLike, k: int, weights: ArrayLike | None = None, *, from_left: bool = False, nan_policy: NanPolicy = "raise"
) -> Medians:
    """Optimal k-medians on a line: picks `k` of the points, for the least weighted distance to the nearest of them.

    With `from_left`, a point uses the nearest centre at or left of it, so the leftmost point is a centre.

    A point whose value or weight is NaN or masked is an error. With `nan_policy="omit"` it is left out, and labelled -1.

    >>> result = medians([20, 1, 22, 2, 21, 4], 2)
    >>> result.labels.tolist(), result.centers.tolist(), result.total
    ([1, 0, 1, 0, 1, 0], [2.0, 21.0], 5.0)
    """
    points = floats_with_gaps(x, "x", (1,))
    point_weights = _weights(weights, points)
    present = _present(points, point_weights, nan_policy)
    if present is None:
        return _medians(points, k, point_weights, bool(from_left))
    kept = _medians(points[present], k, None if point_weights is None else point_weights[present], bool(from_left))
    labels = np.full(len(points), -1, np.int32)
    labels[present] = kept.labels
    return Medians(labels, kept.centers, np.flatnonzero(present)[kept.indices], kept.total, kept.edges)


def _medians(points: NDArray[np.float64], k: int, weights: NDArray[np.float64] | None, from_left: bool) -> Medians:
    indices = np.empty(count(k, "k", 1, len(points)), np.intp)
    total = _native.medians(points, weights, from_left, indices.view(np.uintp))
    centers = points[indices]
    labels = np.searchsorted(centers[1:], points, side="right").astype(np.int32)
    if not from_left:
        right = np.append(centers[1:], np.inf)[labels]
        with np.errstate(over="ignore"):
            labels += right - points < points - centers[labels]
    edges = np.empty(len(centers) + 1)
    _native.edges(points, labels.view(np.uint32), edges)
    return Medians(labels, centers, indices, total, edges)


def paging(probabilities: ArrayLike, rounds: int) -> Paging:
    """Plans the search for someone in one of several cells, a group of cells a round, paging the fewest on average.

    The probabilities are used as given, not rescaled.

    >>> result = paging([0.125, 0.75, 0.0625, 0.0625], rounds=2)
    >>> result.labels.tolist(), result.total
    ([1, 0, 1, 1], 1.75)
    """
    cells = floats(array(probabilities, "probabilities"), "probabilities")
    labels = np.empty(len(cells), np.int32)
    return Paging(labels, _native.paging(cells, count(rounds, "rounds", 1, len(cells)), labels.view(np.uint32)))
