//! Prices beside a huge outlier, such as a marker for a missing value, against exact arithmetic.
//!
//! Each test has sizes on both sides of `n × k = 2^16`, where medians and paging change their method.

use fastrand::Rng;
use llhc::{Service, Solver};

const SIZES: [(usize, usize); 5] = [(4, 2), (60, 5), (1000, 10), (700, 100), (5000, 14)];
const OUTLIERS: [f64; 6] = [1e9, 3e17, 1e18, 9223372036854775808.0, 9.96921e36, f64::MAX];
/// A double from 1 up is a whole number of these.
const UNIT: f64 = f64::EPSILON;

fn prices(random: &mut Rng, n: usize) -> Vec<f64> {
    (0..n).map(|_| f64::from(random.u32(100..10_000)) / 100.0).collect()
}

/// The least total of `steps` edges from node 0 to node `last`, by divide and conquer on each row. `cost` gets the step
/// and two nodes in order, and is Monge.
fn least(last: usize, steps: usize, cost: impl Fn(usize, usize, usize) -> i128) -> i128 {
    let mut row: Vec<i128> = (0..=last).map(|to| cost(0, 0, to)).collect();
    for step in 1..steps {
        let (before, mut pending) = (row.clone(), vec![(0..last + 1, 0, last)]);
        while let Some((targets, low, high)) = pending.pop() {
            if !targets.is_empty() {
                let to = targets.start.midpoint(targets.end - 1);
                let sums = (low..=high.min(to)).map(|from| (before[from] + cost(step, from, to), from));
                let (sum, from) = sums.min().unwrap();
                row[to] = sum;
                pending.extend([(targets.start..to, low, from), (to + 1..targets.end, from, high)]);
            }
        }
    }
    row[last]
}

fn prefix_sums(terms: impl Iterator<Item = i128>) -> Vec<i128> {
    let mut sums = vec![0];
    terms.for_each(|term| sums.push(sums[sums.len() - 1] + term));
    sums
}

/// For whole `weights`.
fn least_medians(positions: &[f64], weights: &[f64], service: Service, k: usize) -> f64 {
    let mut points: Vec<(i128, i128)> =
        positions.iter().zip(weights).map(|(position, &weight)| ((position / UNIT) as i128, weight as i128)).collect();
    points.sort();
    let weight = prefix_sums(points.iter().map(|point| point.1));
    let moment = prefix_sums(points.iter().map(|point| point.0 * point.1));
    let (n, halves) = (points.len(), if service == Service::Nearest { 2 } else { 1 });
    let half = |step: usize, from: usize, to: usize| {
        let center = if halves == 2 && step.is_multiple_of(2) { to } else { from };
        (moment[to] - moment[from] - points[center.min(n - 1)].0 * (weight[to] - weight[from])).abs()
    };
    least(n, k * halves, half) as f64 * UNIT
}

fn assert_close(total: f64, least: f64, case: impl core::fmt::Debug) {
    assert!((total - least).abs() <= 1e-9 * least, "{total} is not {least}: {case:?}");
}

#[test]
fn medians_of_the_smallest_cases() {
    for (positions, least) in [([3.87, 7.83, 7.88, 3e17], 4.01), ([0.0, 4.0, 5.0, OUTLIERS[3]], 5.0)] {
        let mut centers = [0; 2];
        let total = Solver::new(4).unwrap().medians(&positions, None, Service::Nearest, &mut centers).unwrap();
        assert_close(total, least, positions);
        assert_eq!(centers, [1, 3]);
    }
}

/// An outlier with weight needs a centre of its own, and one without changes nothing. So the prices alone tell the
/// total.
#[test]
fn medians_beside_outliers_on_either_side() {
    let mut random = Rng::with_seed(1);
    for (n, k) in SIZES {
        for (service, weighted) in [Service::Nearest, Service::FromLeft].map(|s| [(s, false), (s, true)]).concat() {
            let positions = prices(&mut random, n);
            let weights: Vec<f64> = (0..n).map(|_| if weighted { random.u8(1..9).into() } else { 1.0 }).collect();
            let least = least_medians(&positions, &weights, service, k);
            for (outlier, signs) in OUTLIERS.iter().flat_map(|&x| [(x, &[1.0][..]), (x, &[-1.0]), (x, &[1.0, -1.0])]) {
                let (mut positions, mut weights, mut k) = (positions.clone(), weights.clone(), k);
                for sign in signs {
                    // Now and then the marker is more common than the data.
                    let copies = [1, 1, 2, n + 1][random.usize(..4)];
                    let weight = if weighted { [0.0, 1.0, 1e30][random.usize(..3)] } else { 1.0 };
                    positions.extend(vec![sign * outlier; copies]);
                    weights.extend(vec![weight; copies]);
                    k += usize::from(weight > 0.0 || (service == Service::FromLeft && *sign < 0.0));
                }
                let (mut solver, given) = (Solver::new(positions.len()).unwrap(), weighted.then_some(&weights[..]));
                let total = solver.medians(&positions, given, service, &mut vec![0; k]).unwrap();
                assert_close(total, least, (n, k, service, weighted, outlier, signs));
            }
        }
    }
}

#[test]
fn means_beside_outliers_are_those_of_the_prices() {
    let mut random = Rng::with_seed(2);
    for (n, k) in SIZES {
        let (mut cents, mut solver) = (prices(&mut random, n), Solver::new(n + 1).unwrap());
        cents.iter_mut().for_each(|price| *price = (*price * 100.0).round());
        cents.sort_by(f64::total_cmp);
        let [sums, squares] = [1, 2].map(|power| prefix_sums(cents.iter().map(|&x| (x as i128).pow(power))));
        // In units of 2^-52, where rounding a quotient down loses nothing that counts.
        let error = |_, from: usize, to: usize| {
            let count = (to - from) as i128;
            (((squares[to] - squares[from]) * count - (sums[to] - sums[from]).pow(2)) << 52) / count.max(1)
        };
        let least = least(n, k, error) as f64 * UNIT;
        for outlier in OUTLIERS.iter().flat_map(|&outlier| [outlier, -outlier]) {
            let positions = [&cents[..], &[outlier]].concat();
            let parts = solver.means(&positions, None, &mut vec![0; n + 1], &mut vec![0.0; k + 1]).unwrap();
            assert_close(parts.total, least, (n, k, outlier));
        }
    }
}

/// A huge probability is part of the total, so the largest outliers would leave nothing to get wrong.
#[test]
fn paging_beside_an_outlier() {
    let mut random = Rng::with_seed(3);
    for (n, rounds) in SIZES {
        for outlier in [1e6, 1e12, 1e15] {
            let mut chances = prices(&mut random, n);
            chances[n / 2] = outlier;
            let total = Solver::new(n).unwrap().paging(&chances, rounds, &mut vec![0; n]).unwrap();
            chances.sort_by(|a, b| b.total_cmp(a));
            let sums = prefix_sums(chances.iter().map(|chance| (chance / UNIT) as i128));
            let least = least(n, rounds, |_, from, to| to as i128 * (sums[to] - sums[from])) as f64 * UNIT;
            assert_close(total, least, (n, rounds, outlier));
        }
    }
}
