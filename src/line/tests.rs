//! That means, medians and paging take their fast routes, by counting work.

extern crate std;

use crate::monge::work::{Counts, Work, measure};
use crate::{Service, Solver};
use fastrand::Rng;
use std::vec;
use std::vec::Vec;

/// Enough for thinning and batches with 16 parts, and for the rows to be far slower with 1000.
const POINTS: usize = 16_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Call {
    Means,
    Medians,
    Weighted,
    FromLeft,
    Paging,
}

const CALLS: [Call; 5] = [Call::Means, Call::Medians, Call::Weighted, Call::FromLeft, Call::Paging];

fn draw(n: usize, value: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut random = Rng::with_seed(1);
    (0..n).map(|_| value(random.f64())).collect()
}

/// The work for each point.
fn work(call: Call, values: &[f64], k: usize) -> Counts {
    let (n, mut solver) = (values.len(), Solver::new(values.len()).unwrap());
    let weights: Vec<f64> = (0..n).map(|index| 0.1 * (1 + index % 7) as f64).collect();
    measure(n, || {
        let total = match call {
            Call::Means => solver.means(values, None, &mut vec![0; n], &mut vec![0.0; k]).map(|parts| parts.total),
            Call::Medians => solver.medians(values, None, Service::Nearest, &mut vec![0; k]),
            Call::Weighted => solver.medians(values, Some(&weights), Service::Nearest, &mut vec![0; k]),
            Call::FromLeft => solver.medians(values, None, Service::FromLeft, &mut vec![0; k]),
            Call::Paging => solver.paging(values, k, &mut vec![0; n]),
        };
        total.unwrap();
    })
}

/// Weighted medians have two nodes for each point.
fn layers(call: Call) -> f64 {
    if call == Call::Weighted { 2.0 } else { 1.0 }
}

#[test]
fn ordinary_data_takes_a_few_passes_and_no_rows() {
    let kinds = [
        ("prices", draw(POINTS, |u| (u * u * 5000.0).round() / 100.0)),
        ("float32", draw(POINTS, |u| f64::from(u.ln().abs() as f32))),
        ("heavy tail", draw(POINTS, |u| u.powi(-2))),
        ("normalised counts", draw(POINTS, |u| u.powi(-2).floor() / 987_654_321.0)),
        ("outliers", draw(POINTS, |u| if u < 1e-3 { 1e300 } else { u })),
    ];
    for (kind, values) in &kinds {
        for call in CALLS {
            let work = work(call, values, 1000);
            let (passes, costs) = (work[Work::PassNodes] / layers(call), work[Work::Costs] / layers(call));
            assert!(work[Work::RowNodes] == 0.0 && passes < 40.0 && costs < 500.0, "{kind} {call:?} {work:?}");
        }
    }
}

#[test]
fn long_parts_take_one_whole_pass_mostly_within_blocks() {
    for call in CALLS {
        let work = work(call, &draw(POINTS, |u| u), 16);
        assert!(work[Work::PassNodes] < 1.5 * layers(call) && work[Work::Blocks] < 0.5, "{call:?} {work:?}");
    }
}

#[test]
fn a_pass_of_paging_needs_no_gallop() {
    let work = work(Call::Paging, &draw(POINTS, |u| u), 1000);
    assert!(work[Work::PassNodes] >= 1.0 && work[Work::Costs] < 1.0, "{work:?}");
}

#[test]
fn equal_positions_are_one_node() {
    let values = draw(POINTS, |u| (u * 100.0).floor() / 100.0);
    for call in [Call::Means, Call::Medians, Call::Weighted, Call::FromLeft] {
        assert!(work(call, &values, 16)[Work::PassNodes] < 0.2, "{call:?}");
        assert_eq!(work(call, &values, 100)[Work::PassNodes], 0.0, "{call:?}");
    }
}

#[test]
fn the_rows_are_checked_only_where_they_may_be_wrong() {
    let mut values = draw(500, |u| u);
    for call in [Call::Medians, Call::Weighted, Call::FromLeft, Call::Paging] {
        let work = work(call, &values, 16);
        assert!(work[Work::PassNodes] == 0.0 && work[Work::RowNodes] < 24.0 * layers(call), "{call:?} {work:?}");
    }
    values[0] = 1e18;
    assert!(work(Call::Medians, &values, 16)[Work::PassNodes] >= 1.0);
}
