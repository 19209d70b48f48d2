use crate::rising_lists;
use fastrand::Rng;
use llhc::{Error, Solver, find_violation};
use std::ops::Range;

/// Costs as `[step - 1][to][from]`, and windows as `[step - 1][to]`.
struct Problem {
    nodes: usize,
    costs: Vec<Vec<Vec<i64>>>,
    windows: Vec<Vec<Range<usize>>>,
}

impl Problem {
    /// Monge costs with many ties, and windows that may leave nodes out.
    fn random(random: &mut Rng, nodes: usize, steps: usize) -> Self {
        let mut costs = vec![vec![vec![0; nodes]; nodes]; steps];
        let sparsity = random.u32(1..20);
        for cost in &mut costs {
            for (to, from) in (0..nodes).flat_map(|to| (0..nodes).map(move |from| (to, from))) {
                cost[to][from] = if to == 0 || from == 0 {
                    random.i64(-3..3)
                } else {
                    cost[to - 1][from] + cost[to][from - 1]
                        - cost[to - 1][from - 1]
                        - i64::from(random.u32(..sparsity) == 0)
                };
            }
        }
        let slack = [1, 3, nodes, 4 * nodes][random.usize(..4)];
        let mut windows = vec![Vec::new(); steps];
        for windows in &mut windows {
            let mut window = 0..0;
            for to in 0..nodes {
                window.start = window.start.max(to.saturating_sub(slack + random.usize(..=slack)));
                window.end = window.end.max((to + 2).saturating_sub(random.usize(..4)));
                windows.push(window.clone());
            }
        }
        Self { nodes, costs, windows }
    }

    fn edge(&self, step: usize, from: usize, to: usize) -> Option<i64> {
        (from <= to && self.windows[step - 1][to].contains(&from)).then(|| self.costs[step - 1][to][from])
    }

    fn total_of(&self, path: &[usize]) -> Option<i64> {
        (1..path.len()).map(|step| self.edge(step, path[step - 1], path[step])).sum()
    }

    fn brute_force(&self) -> Option<(i64, Vec<usize>)> {
        let paths = rising_lists(self.costs.len() - 1, 0..self.nodes).into_iter();
        paths
            .map(|inner| [vec![0], inner, vec![self.nodes - 1]].concat())
            .filter_map(|path| Some((self.total_of(&path)?, path)))
            .min()
    }

    fn plain_table(&self) -> Option<(i64, Vec<usize>)> {
        let mut row: Vec<Option<(i64, Vec<usize>)>> =
            (0..self.nodes).map(|node| (node == 0).then(|| (0, vec![0]))).collect();
        for step in 1..=self.costs.len() {
            let reach = |to| {
                let ways = (0..=to).filter_map(|from| Some((row[from].as_ref()?.0 + self.edge(step, from, to)?, from)));
                ways.min().map(|(total, from)| (total, [&row[from].as_ref().unwrap().1[..], &[to]].concat()))
            };
            row = (0..self.nodes).map(reach).collect();
        }
        row.pop().unwrap()
    }

    /// Panics if the solver asks for an edge that is not allowed, or if its three ways of answering disagree.
    fn solve(&self) -> Option<(i64, Vec<usize>)> {
        let (nodes, steps) = (self.nodes, self.costs.len());
        let cost = |step, from, to| self.edge(step, from, to).unwrap();
        let window = |step: usize, to: usize| self.windows[step - 1][to].clone();
        let (mut solver, mut path, mut float_path) =
            (Solver::new(nodes).unwrap(), vec![77; steps + 1], vec![77; steps + 1]);
        let total = solver.monge_windowed(nodes, steps, cost, window, Some(&mut path));
        let float_cost = |step, from, to| cost(step, from, to) as f64;
        let float_total = solver.monge_windowed(nodes, steps, float_cost, window, Some(&mut float_path));
        assert_eq!((float_total, &float_path), (total.map(|total| total as f64), &path));
        if self.violation().is_none() {
            assert_eq!(solver.monge_windowed(nodes, steps, cost, window, None), total);
        }
        assert!(total.is_ok() || total == Err(Error::NoPath) && path.iter().all(|&node| node == 77));
        Some((total.ok()?, path))
    }

    fn violation(&self) -> Option<llhc::Violation> {
        let cost = |step, from, to| self.edge(step, from, to).unwrap();
        find_violation(self.nodes, self.costs.len(), cost, |step, to| self.windows[step - 1][to].clone(), 0).unwrap()
    }
}

#[test]
fn small_problems_match_brute_force() {
    let (mut random, mut solved) = (Rng::with_seed(1), 0);
    for _ in 0..5000 {
        let (nodes, steps) = (random.usize(1..9), random.usize(1..6));
        let problem = Problem::random(&mut random, nodes, steps);
        let want = problem.brute_force();
        solved += usize::from(want.is_some());
        assert_eq!(problem.solve(), want);
    }
    assert!((1000..4900).contains(&solved), "{solved}");
}

#[test]
fn larger_problems_match_the_plain_table() {
    let mut random = Rng::with_seed(2);
    for _ in 0..300 {
        let (nodes, steps) = (random.usize(1..200), random.usize(1..30));
        let problem = Problem::random(&mut random, nodes, steps);
        assert_eq!(problem.violation(), None);
        assert_eq!(problem.solve(), problem.plain_table());
    }
}

#[test]
fn a_cost_that_is_not_monge_is_named_and_still_gets_a_real_path() {
    let (mut random, mut named) = (Rng::with_seed(3), 0);
    for _ in 0..300 {
        let (nodes, steps) = (random.usize(1..150), random.usize(1..10));
        let mut problem = Problem::random(&mut random, nodes, steps);
        problem.costs.iter_mut().flatten().flatten().for_each(|cost| *cost = random.i64(-99..99));
        let found = problem.solve();
        assert_eq!(found.is_some(), problem.plain_table().is_some());
        assert!(found.is_none_or(|(total, path)| problem.total_of(&path) == Some(total)));
        if let Some(llhc::Violation { step, from, to }) = problem.violation() {
            let edge = |from, to| problem.edge(step, from, to).unwrap();
            assert!(edge(from, to) + edge(from + 1, to + 1) > edge(from, to + 1) + edge(from + 1, to));
            named += 1;
        }
    }
    assert!(named > 200);
}

#[test]
fn only_the_cheapest_integer_total_has_to_fit() {
    let mut solver = Solver::new(2).unwrap();
    assert_eq!(solver.monge(2, 3, |step, _, _| if step < 3 { i64::MAX } else { i64::MIN }, None), Ok(i64::MAX - 1));
    assert_eq!(solver.monge(2, 2, |_, _, _| i64::MAX, None), Err(Error::Overflow));
}
