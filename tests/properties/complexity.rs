//! The O(nodes × steps) bound, and partitions in time that does not grow with the parts, by counting cost evaluations.

use llhc::Solver;

fn evaluations_per_cell(nodes: usize, steps: usize, reach: usize, with_path: bool) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let mut positions: Vec<i64> = (0..nodes).map(|_| random.i64(0..1 << 28)).collect();
    positions.sort();
    let (mut calls, mut path) = (0_u64, vec![0; steps + 1]);
    let cost = |_, from: usize, to: usize| {
        calls += 1;
        (positions[to] - positions[from]).pow(2)
    };
    let window = |_, to: usize| to.saturating_sub(reach)..to + 1;
    Solver::new(nodes).unwrap().monge_windowed(nodes, steps, cost, window, with_path.then_some(&mut path)).unwrap();
    calls as f64 / (nodes * steps) as f64
}

#[test]
fn evaluations_per_cell_do_not_grow_with_the_nodes() {
    for windowed in [false, true] {
        let per_cell = |nodes| evaluations_per_cell(nodes, 16, if windowed { nodes / 4 } else { nodes }, false);
        let (small, large) = (per_cell(1 << 10), per_cell(1 << 18));
        // A search without SMAWK's reduction would take about 8 more at the larger size.
        assert!(large < 10.0 && large < small + 0.5, "{small} {large}");
    }
}

#[test]
fn the_path_takes_less_than_a_second_filling_however_many_steps() {
    for steps in [16, 128, 1024] {
        let (total, path) =
            (evaluations_per_cell(4096, steps, 4096, false), evaluations_per_cell(4096, steps, 4096, true));
        assert!(total < 10.0 && path < 2.0 * total, "{steps} {total} {path}");
    }
}

#[test]
fn a_partition_takes_a_few_dozen_evaluations_an_item_however_many_parts() {
    const ITEMS: usize = 100_000;
    let mut random = fastrand::Rng::with_seed(2);
    // With a spread of 1 all items are equal, and ties skip most numbers of parts at every multiplier.
    for spread in [1, 1000] {
        let mut sums = vec![0.0];
        (0..ITEMS).for_each(|item| sums.push(sums[item] + f64::from(random.u32(1..=spread))));
        for parts in [2, 10, 100, 1000, 3000, 10_000, 30_000, 90_000, ITEMS] {
            let mut calls = 0;
            let cost = |from: usize, to: usize| {
                calls += 1;
                (sums[to] - sums[from]) * (sums[to] - sums[from])
            };
            Solver::new(ITEMS).unwrap().partition(ITEMS, Some(parts), 1..=ITEMS, cost, &mut vec![0; parts]).unwrap();
            assert!(calls < 70 * ITEMS, "{calls} evaluations for {parts} parts");
        }
    }
}
