//! Medians and paging. The inputs are integers, so that the expected totals are exact.

mod outliers;
mod partitions;

use fastrand::Rng;
use llhc::{Service, Solver};

fn medians_cost(positions: &[f64], weights: &[f64], service: Service, centers: &[usize]) -> f64 {
    let pays = |(&position, &weight): (&f64, &f64)| {
        let offsets = centers.iter().map(|&center| position - positions[center]);
        let allowed = offsets.filter(|&offset| service == Service::Nearest || offset >= 0.0);
        allowed.map(|offset| weight * offset.abs()).fold(f64::INFINITY, f64::min)
    };
    positions.iter().zip(weights).map(pays).sum()
}

/// The cheapest way to cut `0..n` into `pieces` runs.
fn plain_table(n: usize, pieces: usize, cost: impl Fn(usize, usize) -> f64) -> f64 {
    let costs: Vec<Vec<f64>> = (0..=n).map(|to| (0..to).map(|from| cost(from, to)).collect()).collect();
    let start: Vec<f64> = (0..=n).map(|node| if node == 0 { 0.0 } else { f64::INFINITY }).collect();
    let next = |row: Vec<f64>, _| {
        costs.iter().map(|costs| costs.iter().zip(&row).map(|(a, b)| a + b).fold(f64::INFINITY, f64::min)).collect()
    };
    (0..pieces).fold(start, next)[n]
}

/// Points with repeats and zero weights: plain, like timestamps, or in tight clusters that are far apart.
fn random_points(random: &mut Rng, n: usize) -> (Vec<f64>, Vec<f64>) {
    let (offset, gap) = [(0.0, 0.0), (1.7e15, 0.0), (-3e15, 1e15)][random.usize(..3)];
    let positions = (0..n).map(|_| offset + gap * f64::from(random.u8(..3)) + f64::from(random.u8(..40))).collect();
    let weights = if random.bool() { vec![1.0; n] } else { (0..n).map(|_| random.u8(..5).into()).collect() };
    (positions, weights)
}

fn check_medians(random: &mut Rng, n: usize, optimum: impl Fn(&[f64], &[f64], Service, usize) -> f64) {
    let (positions, weights) = random_points(random, n);
    let (mut centers, service) =
        (vec![0; random.usize(1..=n)], [Service::Nearest, Service::FromLeft][random.usize(..2)]);
    let given = weights.iter().any(|&weight| weight != 1.0).then_some(&weights[..]);
    let total = Solver::new(n).unwrap().medians(&positions, given, service, &mut centers).unwrap();
    for want in
        [optimum(&positions, &weights, service, centers.len()), medians_cost(&positions, &weights, service, &centers)]
    {
        assert!((total - want).abs() <= 1e-9 * want.min(total), "{positions:?} {weights:?} {service:?} {centers:?}");
    }
    assert!(centers.windows(2).all(|pair| (positions[pair[0]], pair[0]) < (positions[pair[1]], pair[1])));
}

#[test]
fn medians_match_brute_force() {
    let mut random = Rng::with_seed(1);
    for n in (1..=9).cycle().take(3000) {
        check_medians(&mut random, n, |positions, weights, service, k| {
            let subsets = (0..1_u32 << n).filter(|subset| subset.count_ones() as usize == k);
            let centers = subsets.map(|subset| (0..n).filter(|point| subset >> point & 1 == 1).collect::<Vec<_>>());
            centers.map(|centers| medians_cost(positions, weights, service, &centers)).fold(f64::INFINITY, f64::min)
        });
    }
}

#[test]
fn medians_match_the_plain_table() {
    let mut random = Rng::with_seed(2);
    for n in (10..=70).cycle().take(180) {
        check_medians(&mut random, n, |positions, weights, service, k| {
            let mut points: Vec<(f64, f64)> = positions.iter().copied().zip(weights.iter().copied()).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            plain_table(n, k, |from, to| {
                let candidates = &points[from..if service == Service::Nearest { to } else { from + 1 }];
                let served = |center: &(f64, f64)| {
                    points[from..to].iter().map(|point| point.1 * (point.0 - center.0).abs()).sum()
                };
                candidates.iter().map(served).fold(f64::INFINITY, f64::min)
            })
        });
    }
}

fn paging_cost(chances: &[f64], round_of_cell: &[u32]) -> f64 {
    let paged_by = |round| round_of_cell.iter().filter(|&&other| other <= round).count() as f64;
    chances.iter().zip(round_of_cell).map(|(chance, &round)| chance * paged_by(round)).sum()
}

#[test]
fn paging_matches_the_plain_table_and_brute_force() {
    let mut random = Rng::with_seed(3);
    for n in (1..=5).cycle().take(500).chain(6..150) {
        let chances: Vec<f64> = (0..n).map(|_| (random.u16(..) >> random.u32(..16)).into()).collect();
        let (rounds, mut plan) = (random.usize(1..=n), vec![0; n]);
        let total = Solver::new(n).unwrap().paging(&chances, rounds, &mut plan).unwrap();
        assert_eq!(total, paging_cost(&chances, &plan));
        assert!(
            (0..rounds as u32).all(|round| plan.contains(&round)) && plan.iter().all(|&round| round < rounds as u32)
        );

        let mut sorted = chances.clone();
        sorted.sort_by(|a, b| b.total_cmp(a));
        assert_eq!(total, plain_table(n, rounds, |from, to| to as f64 * sorted[from..to].iter().sum::<f64>()));
        if n <= 5 {
            let plans = (0..rounds.pow(n as u32)).map(|number| {
                (0..n as u32).map(|cell| (number / rounds.pow(cell) % rounds) as u32).collect::<Vec<_>>()
            });
            assert_eq!(total, plans.map(|plan| paging_cost(&chances, &plan)).fold(f64::INFINITY, f64::min));
        }
    }
}
