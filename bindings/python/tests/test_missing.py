"""Missing values, edges and columns."""

import collections
import pickle

import numpy as np
import pytest

import llhc

MASK = [False, False, True, False, False]
MASKED = np.ma.array([1, 2, 99, 10, 11], mask=MASK)
GAPPED = [
    [1, 2, np.nan, 10, 11],
    np.array([1, 2, np.nan, 10, 11], np.float16),
    np.array([1, 2, np.nan, 10, 11], np.longdouble),
    MASKED,
    list(MASKED),
    # What a mask hides is never looked at.
    np.ma.array([1, 2, np.inf, 10, 11], mask=MASK),
    np.ma.array([1, 2, 2**63 - 1, 10, 11], mask=MASK),
    np.ma.array([1, 2, None, 10, 11], mask=MASK),
]


@pytest.mark.parametrize("x", GAPPED)
def test_a_missing_value_is_omitted_only_on_request(x):
    for call, centers in [(llhc.means, [1.5, 10.5]), (llhc.medians, [1, 10])]:
        result = call(x, 2, nan_policy="omit")
        assert (result.labels.tolist(), result.centers.tolist()) == ([0, 0, -1, 1, 1], centers)
        assert result.edges.tolist() == [1, 2, 11]
        assert call([1, 2, 5, 10, 11], 2, x, nan_policy="omit").labels.tolist() == [0, 0, -1, 1, 1]
        with pytest.raises(llhc.Error, match=r'x\[2\] is NaN or masked.*nan_policy="omit"'):
            call(x, 2)
        with pytest.raises(llhc.Error, match=r"weights\[2\]"):
            call(range(5), 2, x)


@pytest.mark.parametrize("rows", [list, tuple, collections.deque, np.ma.array])
@pytest.mark.parametrize("row", [MASKED, list(MASKED)])
def test_rows_keep_their_masks(rows, row):
    x = rows([[1, 2, 3, 10, 11], MASKED if rows is np.ma.array else row])
    assert llhc.means(x, 2, nan_policy="omit").labels.tolist() == [[0, 0, 0, 1, 1], [0, 0, -1, 1, 1]]
    for call in [lambda: llhc.means(x, 2), lambda: llhc.means(np.ones((2, 5)), 2, x), lambda: llhc.build(x)]:
        with pytest.raises(llhc.Error, match="masked"):
            call()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("weights_shape", [None, (30,), (6, 30)])
def test_omitting_is_dropping(weights_shape, order):
    rng = np.random.default_rng(1)
    x = np.ma.array(np.asarray(rng.normal(50, size=(6, 30)), order=order), mask=rng.random((30, 6)).T < 0.3)
    weights = weights_shape and np.asarray(rng.choice([0, 1, 2.5, np.nan], weights_shape), order=order)
    together = llhc.means(x, 4, weights, nan_policy="omit")
    for index, row in enumerate(x):
        row_weights = weights_shape and np.broadcast_to(weights, x.shape)[index]
        kept = ~row.mask & ~np.isnan(row_weights if weights_shape else 0)
        dropped = row.data[kept], 4, weights_shape and row_weights[kept]
        alone = llhc.means(*dropped)
        for field in ["centers", "breaks", "edges", "total"]:
            np.testing.assert_array_equal(getattr(together, field)[index], getattr(alone, field))
        assert together.labels[index, kept].tolist() == alone.labels.tolist()
        assert set(together.labels[index, ~kept]) == {-1}
        for from_left in [False, True]:
            result = llhc.medians(row, 4, row_weights, from_left=from_left, nan_policy="omit")
            alone = llhc.medians(*dropped, from_left=from_left)
            assert row[result.indices].tolist() == result.centers.tolist() == alone.centers.tolist()
            assert (result.labels[kept].tolist(), result.total) == (alone.labels.tolist(), alone.total)
            assert set(result.labels[~kept]) == {-1}


def test_a_row_of_only_missing_values_has_no_centres():
    result = llhc.means([[np.nan, np.nan], [4, np.nan]], 2, nan_policy="omit")
    assert (result.labels.tolist(), result.total.tolist()) == ([[-1, -1], [0, -1]], [0, 0])
    np.testing.assert_array_equal(result.centers, [[np.nan, np.nan], [4, np.nan]])
    np.testing.assert_array_equal(result.edges, [[np.nan] * 3, [4, 4, np.nan]])


@pytest.mark.parametrize("call", [llhc.means, llhc.medians])
@pytest.mark.parametrize(
    "x, nan_policy, message",
    [
        ([np.nan], "omit", "no points"),
        ([np.nan, np.inf], "omit", "infinite"),
        ([np.nan, 2**53 + 1], "omit", "float64"),
        ([np.ma.masked, 2**53 + 1], "omit", "float64"),
        ([1], "propagate", "nan_policy"),
    ],
)
def test_omitting_hides_no_other_error(call, x, nan_policy, message):
    with pytest.raises(llhc.Error, match=message):
        call(x, 1, nan_policy=nan_policy)


@pytest.mark.parametrize("call", [llhc.means, llhc.medians])
def test_edges_bound_the_classes(call):
    assert call([1, 2, 3, 10, 11, 12, 30, 31, 32], 3).edges.tolist() == [1, 3, 12, 32]
    rng = np.random.default_rng(2)
    for _ in range(200):
        x = rng.integers(-9, 9, 12)
        result = call(x, rng.integers(1, 13), np.append(rng.integers(0, 3, 11), 1))
        greatest = [x[result.labels <= label].max(initial=x.min()) for label in range(len(result.centers))]
        assert result.edges.tolist() == [x.min(), *greatest]


def test_a_result_from_before_edges_still_opens():
    for result in [llhc.means([1, 2], 1), llhc.medians([1, 2], 1)]:
        assert pickle.loads(pickle.dumps(result)).edges.tolist() == [1, 2]
        del vars(result)["edges"]
        assert pickle.loads(pickle.dumps(result)).edges.size == type(result)(**vars(result)).edges.size == 0


def test_a_column_warns():
    column = np.array([1, 2, 3, 10, 11, 12, 30, 31, 32]).reshape(-1, 1)
    with pytest.warns(UserWarning, match=r"x\.ravel\(\)") as caught:
        assert llhc.means(column, 3).centers.tolist() == column.tolist()
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match=r"counts\.ravel\(\)"):
        assert llhc.build(column).lengths.shape == (9, 1)
    with pytest.raises(llhc.Error, match="ravel"):
        llhc.medians(column, 3)
