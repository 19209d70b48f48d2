extern crate std;

use super::{Costs, Cuts, Plain, Queues, Shape, pass_of_lines};
use crate::memory::Memory;
use crate::monge::work::{self, Work};
use fastrand::Rng;
use std::vec;
use std::vec::Vec;

/// The path that a `pass` leaves in the queues.
fn path_of(shape: Shape, pass: impl FnOnce(&mut Queues<'_>)) -> Vec<usize> {
    let mut bytes = vec![0xa5; 32 * shape.last + 1024];
    let mut memory = Memory::Borrowed(&mut bytes);
    let mut arena = memory.arena();
    let (mut queues, mut path) = (Queues::new(shape, &mut arena), Cuts::new(shape.last, &mut arena));
    pass(&mut queues);
    queues.trace(shape.last, &mut path);
    path.nodes().collect()
}

#[test]
fn the_pass_of_lines_breaks_ties_as_the_general_one() {
    let mut random = Rng::with_seed(1);
    for last in (1..100).cycle().take(2000) {
        let (mut slopes, most) = (vec![0.0; last + 1], random.u8(1..9));
        (0..last).rev().for_each(|node| slopes[node] = slopes[node + 1] + f64::from(random.u8(..=most)));
        let (shape, multiplier) = (Shape::new(last, 1), f64::from(random.u16(..) >> random.u32(5..16)));
        let mut costs = Plain::new(shape, |from: usize, to: usize| (to - from) as f64 * slopes[from]);
        assert_eq!(
            path_of(shape, |queues| _ = pass_of_lines(&slopes, multiplier, queues)),
            path_of(shape, |queues| _ = costs.pass(multiplier, queues).unwrap())
        );
    }
}

#[test]
fn batches_spare_most_nodes_of_long_edges_the_gallop() {
    const LAST: usize = 20_000;
    let mut random = Rng::with_seed(2);
    let mut sums = vec![0.0];
    (0..LAST).for_each(|item| sums.push(sums[item] + f64::from(random.u32(1..1000))));
    // A cost of its own for each node leaves few of them as candidates.
    let tolls: Vec<f64> = (0..=LAST).map(|_| f64::from(random.u32(..1 << 30))).collect();
    let shape = Shape::new(LAST, 1);
    let mut costs = Plain::new(shape, |from: usize, to: usize| {
        work::count(Work::Costs, 1);
        (sums[to] - sums[from]).powi(2) + tolls[to]
    });
    let work = work::measure(LAST, || assert!(path_of(shape, |queues| _ = costs.pass(1e12, queues)).len() > 5));
    // It is 13, and 30 without the gates.
    assert!(work[Work::Costs] < 18.0, "{work:?}");
}
