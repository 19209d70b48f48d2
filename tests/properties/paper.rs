//! Golin and Zhang's figure 2. Its weights are these, not the caption's.

use crate::builders;
use llhc::{Error, Flags, Solver};

const WEIGHTS: [u32; 7] = [1, 1, 2, 2, 2, 5, 9];
const NO: i64 = -1;
const TABLE: [[i64; 7]; 5] = [
    [0, NO, NO, NO, NO, NO, NO],
    [0, 2, 6, 13, NO, NO, NO],
    [0, 2, 6, 10, 19, 35, NO],
    [0, 2, 6, 10, 18, 32, 57],
    [0, 2, 6, 10, 18, 31, 54],
];

/// `H(steps, node)` by the paper's equations (2) and (3).
fn solve(steps: usize, node: usize, path: Option<&mut [usize]>) -> Result<i64, Error> {
    let cost = |_, from: usize, to: usize| i64::from(WEIGHTS[..2 * to - from].iter().sum::<u32>());
    let window = |_, to: usize| (2 * to).saturating_sub(7)..to.max(1);
    Solver::new(7)?.monge_windowed(node + 1, steps, cost, window, path)
}

#[test]
fn the_solver_reproduces_the_table() {
    for (steps, row) in TABLE.iter().enumerate() {
        for (node, &cell) in row.iter().enumerate() {
            assert_eq!(solve(steps, node, None), if cell == NO { Err(Error::NoPath) } else { Ok(cell) });
        }
    }
}

#[test]
fn of_the_two_optimal_paths_the_smaller_wins() {
    let mut path = [9; 5];
    assert_eq!(solve(4, 6, Some(&mut path)), Ok(54));
    assert_eq!(path, [0, 1, 3, 5, 6]);
}

#[test]
fn every_engine_reaches_the_tables_costs() {
    for (engine, mut builder) in builders(7) {
        for (counts, limit, bits) in [(WEIGHTS, 3, 57), (WEIGHTS, 4, 54), ([1, 1, 2, 2, 4, 5, 9], 4, 60)] {
            let mut lengths = [0; 7];
            builder.build(&counts, limit, Flags::NONE, &mut lengths, None).unwrap();
            assert_eq!(llhc::cost(&counts, &lengths), Ok(bits), "{engine:?}");
        }
    }
}
