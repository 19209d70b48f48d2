//! The search on problems so small that a call would give them to the rows.

extern crate std;

use super::points::Points;
use super::steps::Steps;
use super::sums::Sums;
use super::{rows, search};
use crate::line::sort;
use crate::memory::{Arena, Memory};
use crate::monge::work::{Work, measure};
use fastrand::Rng;
use std::vec;
use std::vec::Vec;

fn with_arena<T>(points: usize, call: impl FnOnce(Arena<'_>) -> T) -> T {
    call(Memory::Borrowed(&mut vec![0xa5; crate::Solver::memory_size(points).unwrap()]).arena())
}

fn centers(steps: Steps, path: &[u32]) -> Vec<usize> {
    steps.edges(path).step_by(steps.per_center()).map(|(_, center)| center).collect()
}

#[test]
fn where_no_sum_rounds_the_search_picks_the_points_of_the_rows() {
    let mut random = Rng::with_seed(1);
    for n in (1..40).cycle().take(6000) {
        let (range, gap) = (random.u8(1..30), [0.0, 1e3, 1e7, 1e11][random.usize(..4)]);
        let positions: Vec<f64> =
            (0..n).map(|_| f64::from(random.u8(..range)) + gap * f64::from(random.u8(..2))).collect();
        let steps = [Steps::FromLeft, Steps::FromMiddle, Steps::InHalves][random.usize(..3)];
        let (k, same) = (random.usize(1..=n).min(random.usize(1..=n)), random.u8(..4));
        let weights: Vec<f64> =
            (0..n).map(|_| if steps == Steps::FromMiddle { same } else { random.u8(..=same) }.into()).collect();
        with_arena(n, |mut arena| {
            let points = Points::new(&positions, Some(&weights), sort::order(&positions, 1.0, &mut arena));
            let found = rows::solve(&points, steps, k, &mut arena).unwrap();
            let path = search::solve(&points, steps, k, arena).unwrap();
            assert_eq!(centers(Steps::InHalves, path), centers(found.steps, found.path), "{positions:?} {weights:?}");
        });
    }
}

#[test]
fn a_moment_across_many_blocks_is_exact_and_takes_few_of_them() {
    const POINTS: usize = 5000;
    let mut random = Rng::with_seed(2);
    let position = |point: usize| -> f64 { (point * point / 7) as f64 };
    let weights: Vec<f64> = (0..POINTS).map(|_| random.u8(1..).into()).collect();
    with_arena(POINTS, |mut arena| {
        let mut sums = Sums::new((0..POINTS).map(position), POINTS, &mut arena);
        for limit in [0.0, 1e6, 1e9, 1e15] {
            sums.fill(weights.iter().copied(), limit);
            for _ in 0..300 {
                let center = random.usize(..POINTS);
                let reach = POINTS >> random.u32(..13);
                let end = random.usize(center.saturating_sub(reach)..=POINTS.min(center + reach));
                let terms = (center.min(end)..center.max(end))
                    .map(|point| weights[point] * (position(point) - position(center)).abs());
                let work = measure(1, || assert_eq!(sums.moment(center, end, f64::INFINITY), terms.sum::<f64>()));
                assert!(work[Work::Blocks] <= 16.0, "{work:?}");
            }
        }
    });
}
