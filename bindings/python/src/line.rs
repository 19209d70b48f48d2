//! Means, medians and paging.
use crate::{each_row, raise, span};
use llhc::{Service, Solver};
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

/// Clusters each row into as many clusters as `centers` has columns, and returns the most that a row had.
///
/// `weights` has a row for each, or one for all. Slots that a row does not need keep their values.
#[pyfunction]
pub fn means(
    points: PyReadonlyArray2<f64>,
    weights: Option<PyReadonlyArray2<f64>>,
    mut labels: PyReadwriteArray2<u32>,
    mut centers: PyReadwriteArray2<f64>,
    mut breaks: PyReadwriteArray2<f64>,
    mut edges: PyReadwriteArray2<f64>,
    mut totals: PyReadwriteArray1<f64>,
) -> PyResult<usize> {
    let (py, rows, n, k) = (points.py(), points.shape()[0], points.shape()[1], centers.shape()[1]);
    let (points, weights) = (points.as_slice()?, weights.as_ref().map(|weights| weights.as_slice()).transpose()?);
    let (labels, centers) = (labels.as_slice_mut()?, centers.as_slice_mut()?);
    let (breaks, edges, totals) = (breaks.as_slice_mut()?, edges.as_slice_mut()?, totals.as_slice_mut()?);
    py.detach(|| {
        let (mut solver, mut most) = (Solver::new(n).map_err(raise)?, 0);
        each_row(rows, |row| {
            let (points, labels, centers) =
                (&points[span(row, n)], &mut labels[span(row, n)], &mut centers[span(row, k)]);
            let weights = weights.map(|weights| if weights.len() == n { weights } else { &weights[span(row, n)] });
            let parts = solver.means(points, weights, labels, centers)?;
            place_breaks(points, labels, &centers[..parts.found], &mut breaks[span(row, k - 1)]);
            if parts.found > 0 {
                place_edges(points, labels, &mut edges[span(row, k + 1)][..=parts.found]);
            }
            (totals[row], most) = (parts.total, most.max(parts.found));
            Ok(())
        })?;
        Ok(most)
    })
}

/// Puts a break midway between neighbouring centres. Where rounding would leave a point on the wrong side, the break
/// moves just enough: a cluster's points are above the break before it, and at or below the one after it.
fn place_breaks(points: &[f64], labels: &[u32], centers: &[f64], breaks: &mut [f64]) {
    let breaks = &mut breaks[..centers.len().saturating_sub(1)];
    breaks.iter_mut().zip(centers.windows(2)).for_each(|(slot, pair)| *slot = pair[0].midpoint(pair[1]));
    for (&point, &label) in points.iter().zip(labels) {
        if let Some(after) = breaks.get_mut(label as usize).filter(|after| point > **after) {
            *after = point;
        }
        if let Some(before) = breaks.get_mut((label as usize).wrapping_sub(1)).filter(|before| point <= **before) {
            *before = point.next_down();
        }
    }
}

/// Sets `edges` to the least point, and then the greatest with each label. Labels never fall as points rise.
fn place_edges(points: &[f64], labels: &[u32], edges: &mut [f64]) {
    edges.fill(f64::NEG_INFINITY);
    let mut edge = f64::INFINITY;
    for (&point, &label) in points.iter().zip(labels) {
        let greatest = &mut edges[label as usize + 1];
        (edge, *greatest) = (edge.min(point), greatest.max(point));
    }
    // The least point comes first, and a label that no point has repeats the edge before it.
    for slot in edges {
        edge = edge.max(*slot);
        *slot = edge;
    }
}

#[pyfunction]
pub fn edges(
    points: PyReadonlyArray1<f64>,
    labels: PyReadonlyArray1<u32>,
    mut edges: PyReadwriteArray1<f64>,
) -> PyResult<()> {
    let (py, points, labels, edges) = (points.py(), points.as_slice()?, labels.as_slice()?, edges.as_slice_mut()?);
    py.detach(|| place_edges(points, labels, edges));
    Ok(())
}

#[pyfunction]
pub fn medians(
    points: PyReadonlyArray1<f64>,
    weights: Option<PyReadonlyArray1<f64>>,
    from_left: bool,
    mut indices: PyReadwriteArray1<usize>,
) -> PyResult<f64> {
    let (py, points, indices) = (points.py(), points.as_slice()?, indices.as_slice_mut()?);
    let weights = weights.as_ref().map(|weights| weights.as_slice()).transpose()?;
    let service = if from_left { Service::FromLeft } else { Service::Nearest };
    py.detach(|| Solver::new(points.len())?.medians(points, weights, service, indices)).map_err(raise)
}

#[pyfunction]
pub fn paging(cells: PyReadonlyArray1<f64>, rounds: usize, mut labels: PyReadwriteArray1<u32>) -> PyResult<f64> {
    let (py, cells, labels) = (cells.py(), cells.as_slice()?, labels.as_slice_mut()?);
    py.detach(|| Solver::new(cells.len())?.paging(cells, rounds, labels)).map_err(raise)
}
