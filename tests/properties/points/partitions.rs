//! Partitions and means, against the row-by-row solver and exact arithmetic.

use fastrand::Rng;
use llhc::{Error, Solver};

/// Prefix sums of `n` sizes: all equal, which ties at every multiplier, or few, or many, or spread over many
/// magnitudes.
fn random_sums(random: &mut Rng, n: usize) -> Vec<i64> {
    let kind = random.u8(..4);
    let mut size = || match kind {
        0 => 1,
        1 => random.i64(0..3),
        2 => random.i64(0..1000),
        _ => 1 << random.u32(..14),
    };
    let mut sums = vec![0];
    (0..n).for_each(|item| sums.push(sums[item] + size()));
    sums
}

#[test]
fn partitions_match_the_rows() {
    let mut random = Rng::with_seed(1);
    for round in 0..400 {
        let n = random.usize(1..if round % 4 == 0 { 6000 } else { 400 });
        let (sums, parts) = (random_sums(&mut random, n), random.usize(1..=n.min(100_000 / n)));
        let shortest = if random.bool() { 1 } else { random.usize(1..=n / parts) };
        let longest = if random.bool() { n } else { n.div_ceil(parts) + random.usize(..=n / parts) };
        let (aim, charge, squared) = (random.i64(0..=sums[n] * 2 / parts as i64), random.i64(-999..999), random.bool());
        let cost = |from: usize, to: usize| {
            assert!((shortest..=longest).contains(&(to - from)));
            (sums[to] - sums[from] - aim).abs().pow(1 + u32::from(squared)) + charge
        };
        let (mut solver, mut ends) = (Solver::new(n + 1).unwrap(), vec![0; parts]);
        let window = |_, to: usize| to.saturating_sub(longest)..(to + 1).saturating_sub(shortest);
        let least = solver.monge_windowed(n + 1, parts, |_, from, to| cost(from, to), window, None).unwrap();
        let got = solver.partition(n, Some(parts), shortest..=longest, |from, to| cost(from, to) as f64, &mut ends);
        assert_eq!(got.map(|got| (got.found, got.total)), Ok((parts, least as f64)), "round {round}");
        assert_eq!([0].iter().chain(&ends).zip(&ends).map(|(&from, &to)| cost(from, to)).sum::<i64>(), least);
    }
}

#[test]
fn a_cost_that_is_not_monge_gives_some_partition_in_bounded_time() {
    let mut random = Rng::with_seed(2);
    for round in 0..200 {
        let n = random.usize(1..3000);
        let (parts, mut calls) = ((random.usize(..n) >> random.u32(..10)) + 1, 0);
        let sizes = if random.bool() { 1..=n } else { n / parts / 2..=n.div_ceil(parts) * 2 };
        let cost = |from: usize, to: usize| {
            calls += 1;
            let size = (to - from) as f64;
            [random.f64(), -size * size, (size * from as f64).sin() * size, (random.f64() * 600.0).exp()][round % 4]
        };
        let mut ends = vec![0; parts];
        let got = Solver::new(n).unwrap().partition(n, Some(parts), sizes.clone(), cost, &mut ends).unwrap();
        assert!(got.found == parts && ends[parts - 1] == n && calls < 2000 * n, "round {round}: {calls} calls");
        assert!([0].iter().chain(&ends).zip(&ends).all(|(from, to)| from < to && sizes.contains(&(to - from))));
    }
}

/// Integer points in order, whose runs have errors that are exact fractions.
struct Exact(Vec<[i128; 3]>);

impl Exact {
    fn new(points: &[(i64, i64)]) -> Self {
        let mut sums = vec![[0; 3]];
        for &(position, weight) in points {
            let ([w, s, q], x, weight) = (sums[sums.len() - 1], i128::from(position - points[0].0), i128::from(weight));
            sums.push([w + weight, s + weight * x, q + weight * x * x]);
        }
        Self(sums)
    }

    /// Rounded only at the end.
    fn error(&self, from: usize, to: usize) -> f64 {
        let [w, s, q] = [0, 1, 2].map(|sum| self.0[to][sum] - self.0[from][sum]);
        if w == 0 { 0.0 } else { (w * q - s * s) as f64 / w as f64 }
    }
}

/// Even, repeated, spread over many magnitudes, or in tight clusters far apart; with weights from none to huge.
fn hard_points(random: &mut Rng, n: usize) -> Vec<(i64, i64)> {
    let (layout, weighing, offset) = (random.u8(..5), random.u8(..4), [0, 1 << 52][random.usize(..2)]);
    let mut point = |index: usize| {
        let position = match layout {
            0 => index as i64,
            1 => random.i64(0..n as i64 / 3 + 1),
            2 => random.i64(0..1 << 32) >> random.u32(..32),
            3 => (random.i64(0..4) << 30) + random.i64(0..2000),
            _ => (random.i64(0..1 + n as i64 / 8) << 20) + random.i64(0..30),
        };
        (offset + position, [1, random.i64(0..3), random.i64(1..1000), 1 << (18 * random.u32(..2))][weighing as usize])
    };
    let mut points: Vec<_> = (0..n).map(&mut point).collect();
    points.sort_unstable();
    points
}

fn check_means(random: &mut Rng, points: &[(i64, i64)], k: usize) {
    let (n, exact) = (points.len(), Exact::new(points));
    let mut solver = Solver::new(n + 1).unwrap();
    let least = solver.monge(n + 1, k, |_, from, to| exact.error(from, to), None).unwrap();

    // Powers of two change no choice, and take the input towards the ends of the range of doubles.
    let (length, mass) = [(0, 0), (-500, 900), (480, -1000)][random.usize(..3)];
    let mut order: Vec<usize> = (0..n).collect();
    random.shuffle(&mut order);
    let positions: Vec<f64> = order.iter().map(|&rank| points[rank].0 as f64 * 2_f64.powi(length)).collect();
    let weights: Vec<f64> = order.iter().map(|&rank| points[rank].1 as f64 * 2_f64.powi(mass)).collect();
    let (mut clusters, mut centers) = (vec![0; n], vec![0.0; k]);
    let total = solver.means(&positions, Some(&weights), &mut clusters, &mut centers).unwrap().total;
    let total = total / 2_f64.powi(2 * length + mass);

    let mut by_rank = vec![0; n];
    order.iter().zip(&clusters).for_each(|(&rank, &cluster)| by_rank[rank] = cluster);
    assert!(by_rank.is_sorted());
    let start = |cluster: u32| by_rank.partition_point(|&other| other < cluster);
    let own: f64 = (0..k as u32).map(|cluster| exact.error(start(cluster), start(cluster + 1))).sum();
    assert!(
        (total - least).abs() <= 1e-9 * least && (total - own).abs() <= 1e-12 * own,
        "{n} {k} {total} {least} {own}"
    );
}

#[test]
fn means_match_exact_arithmetic_for_every_k() {
    let mut random = Rng::with_seed(3);
    for n in (1..60).step_by(2) {
        let points = hard_points(&mut random, n);
        (1..=n).for_each(|k| check_means(&mut random, &points, k));
    }
}

#[test]
fn means_of_many_points_match_exact_arithmetic() {
    let mut random = Rng::with_seed(4);
    for (n, most) in [(4000, 24), (600, 300)].into_iter().cycle().take(60) {
        let (points, k) = (hard_points(&mut random, n), random.usize(2..most));
        check_means(&mut random, &points, k);
    }
}

#[test]
fn slices_of_the_wrong_length_are_refused() {
    let (mut solver, x) = (Solver::new(4).unwrap(), [1.0, 2.0, 3.0]);
    assert_eq!(solver.partition(4, Some(2), 1..=4, |_, _| 0.0, &mut [0]), Err(Error::SliceLength));
    assert_eq!(solver.partition(4, None, 1..=4, |_, _| 0.0, &mut [0; 3]), Err(Error::SliceLength));
    assert_eq!(solver.partition(4, Some(0), 1..=4, |_, _| 0.0, &mut []), Err(Error::OutOfRange));
    assert_eq!(solver.means(&x, Some(&x[1..]), &mut [0; 3], &mut [0.0]), Err(Error::SliceLength));
    assert_eq!(solver.means(&x, None, &mut [0; 2], &mut [0.0]), Err(Error::SliceLength));
}
