//! The general Monge problems.

use super::handle;
use super::pointers::{NULL_POINTER, input, max_len, optional_output, output, single};
use super::status::{Failure, Status, run};
use crate::error::require;
use crate::monge::partition::most_runs;
use crate::{Cost, Error, Parts, Service, Solver};
use core::ffi::c_void;
use core::ops::Range;

/// Flag for llhc_medians: a point uses the nearest centre at or left of it, so the leftmost point is a centre.
pub const LLHC_SERVE_FROM_LEFT: u32 = 32;

/// As the `parts` of llhc_partition_f64, lets it choose the number. Since 0.1.1.
pub const LLHC_ANY_PARTS: usize = 0;

/// Solves the general Monge problems. It owns all the scratch memory: at most 84 bytes a node plus 8 KiB, whatever the
/// number of steps. One made for `max_nodes` takes that many nodes, items, points or cells.
pub struct SolverHandle {
    solver: Solver<'static>,
    allocation: *mut c_void,
}

/// Four allowed edges of one step that break the Monge inequality:
/// cost(from, to) + cost(from + 1, to + 1) > cost(from, to + 1) + cost(from + 1, to).
#[repr(C)]
pub struct CViolation {
    /// Counted from 1. It is 0 when there is no violation.
    pub step: usize,
    pub from: usize,
    pub to: usize,
}

/// Makes a solver for up to `max_nodes` nodes, points or cells. Returns NULL past LLHC_MAX_NODES, or with no memory.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_solver_new(max_nodes: usize) -> *mut SolverHandle {
    handle::allocate(handle::block_size(Solver::memory_size(max_nodes)), |allocation, scratch| {
        Ok(SolverHandle { solver: Solver::in_memory(scratch, max_nodes)?, allocation })
    })
}

/// Frees a solver. Does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_solver_free(solver: *mut SolverHandle) {
    if !solver.is_null() {
        // SAFETY: the handle is live, and its allocation is from `malloc`.
        unsafe { handle::release((*solver).allocation) }
    }
}

/// Finds the cheapest path of exactly `steps` edges from node 0 to node `nodes - 1`, and sets `*total` to its cost.
///
/// `cost` gives the cost of the edge of `step`, counted from 1, that goes from `from` to `to >= from`. It is called
/// for allowed edges only, O(nodes x steps) times in no set order, and may be negative. It must be Monge (see
/// llhc_monge_check_i64); if not, the path may not be the cheapest, but there is no crash or hang.
///
/// `window` sets the allowed `from` as `*begin <= from < *end`. Neither end falls as `to` grows, and a window may be
/// empty. NULL allows every `from <= to`. Both callbacks get `user`. They must return, not throw or longjmp, and must
/// not use this solver.
///
/// `path` takes `steps + 1` nodes: of several cheapest paths, the pointwise smallest. NULL asks for the total alone,
/// in less time. Sums are exact, so only the cheapest total has to fit 64 bits.
///
/// Errors: NULL_POINTER, CAPACITY, OUT_OF_RANGE, NO_PATH, OVERFLOW, BAD_WINDOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_monge_i64(
    solver: *mut SolverHandle,
    nodes: usize,
    steps: usize,
    cost: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, from: usize, to: usize) -> i64>,
    window: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, to: usize, begin: *mut usize, end: *mut usize)>,
    user: *mut c_void,
    path: *mut usize,
    total: *mut i64,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe { Callbacks::new(cost, window, user)?.solve(solver, nodes, steps, path, total) })
}

/// Like llhc_monge_i64, with double.
///
/// A cost that is NaN gives NOT_A_NUMBER, and an infinite one OVERFLOW: use `window` to forbid edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_monge_f64(
    solver: *mut SolverHandle,
    nodes: usize,
    steps: usize,
    cost: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, from: usize, to: usize) -> f64>,
    window: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, to: usize, begin: *mut usize, end: *mut usize)>,
    user: *mut c_void,
    path: *mut usize,
    total: *mut f64,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe { Callbacks::new(cost, window, user)?.solve(solver, nodes, steps, path, total) })
}

/// Tests whether the `cost` of a problem for llhc_monge_i64 is Monge, and sets `*violation` to the first place where it
/// is not, or to all zeros. It looks at every allowed edge, O(nodes^2 x steps) of them, so it is for your tests.
///
/// Errors: NULL_POINTER, CAPACITY (past LLHC_MAX_NODES), BAD_WINDOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_monge_check_i64(
    nodes: usize,
    steps: usize,
    cost: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, from: usize, to: usize) -> i64>,
    window: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, to: usize, begin: *mut usize, end: *mut usize)>,
    user: *mut c_void,
    violation: *mut CViolation,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe { Callbacks::new(cost, window, user)?.check(nodes, steps, 0, violation) })
}

/// Like llhc_monge_check_i64, with double. A miss of at most `tolerance`, such as from rounding, is no violation.
///
/// More errors: NOT_A_NUMBER, INFINITE, NEGATIVE, OVERFLOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_monge_check_f64(
    nodes: usize,
    steps: usize,
    cost: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, from: usize, to: usize) -> f64>,
    window: Option<unsafe extern "C" fn(user: *mut c_void, step: usize, to: usize, begin: *mut usize, end: *mut usize)>,
    user: *mut c_void,
    tolerance: f64,
    violation: *mut CViolation,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe { Callbacks::new(cost, window, user)?.check(nodes, steps, tolerance, violation) })
}

/// Cuts `n` items into `parts` runs of `min_size` to `max_size` items, for the least sum of `cost` over the runs, and
/// sets `*total` to that sum. LLHC_ANY_PARTS lets it choose the number. The time does not grow with `parts`.
///
/// `cost` gives the cost of the items from `from` to `to - 1`, and gets `user`. It is called for allowed runs only, in
/// no set order, and may be negative. It must be Monge (see llhc_monge_check_f64); if not, the runs may not be the
/// cheapest, but there is no crash or hang. It must return, not throw or longjmp, and must not use this solver.
///
/// Runs are never empty, so a `min_size` of 0 means 1. `max_size` may be more than `n`. `ends` gets each run's end, and
/// `*found` how many there are. `ends` needs room for `parts`, or with LLHC_ANY_PARTS for `n / min_size`. The choice
/// among equal optima is the same on every CPU, but a later release may make another.
///
/// Errors: NULL_POINTER, CAPACITY, OUT_OF_RANGE (`max_size` is 0 or below `min_size`), NO_PATH (the sizes allow no such
/// partition), NOT_A_NUMBER, OVERFLOW (a cost or a sum is infinite). Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_partition_f64(
    solver: *mut SolverHandle,
    n: usize,
    parts: usize,
    min_size: usize,
    max_size: usize,
    cost: Option<unsafe extern "C" fn(user: *mut c_void, from: usize, to: usize) -> f64>,
    user: *mut c_void,
    ends: *mut usize,
    found: *mut usize,
    total: *mut f64,
) -> Status {
    run(|| {
        let (parts, sizes) = ((parts != LLHC_ANY_PARTS).then_some(parts), min_size..=max_size);
        let cost = cost.ok_or(NULL_POINTER)?;
        // SAFETY: the header's contract.
        unsafe {
            let (ends, found, total) = (output(ends, most_runs(n, parts, &sizes))?, single(found)?, single(total)?);
            Parts { found: *found, total: *total } =
                single(solver)?.solver.partition(n, parts, sizes, |from, to| cost(user, from, to), ends)?;
        }
        Ok(())
    })
}

/// Groups `n` points into at most `k` clusters, for the least sum of weight x squared distance to the cluster's mean:
/// optimal k-means on a line, or Jenks natural breaks. `*total` gets that sum, which is within 1e-9 of the least,
/// relatively. The time does not grow with `k`.
///
/// `positions` may be unsorted or repeated, and large and close together. NULL `weights` are all 1. `n` and `k` are at
/// least 1. Equal positions share a cluster, so `*found` is the smaller of `k` and the number of distinct positions
/// that have weight. `centers` needs room for the smaller of `k` and `n`, and gets `*found` rising means.
/// `cluster_of_point` gets each point's index among them. A point of weight 0 joins the nearest centre, or gets 0 if
/// there is none. The choice among equal optima is the same on every CPU, but a later release may make another.
///
/// Errors: NULL_POINTER, CAPACITY, OUT_OF_RANGE, NOT_A_NUMBER, INFINITE, NEGATIVE, OVERFLOW. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_means(
    solver: *mut SolverHandle,
    positions: *const f64,
    weights: *const f64,
    n: usize,
    k: usize,
    cluster_of_point: *mut u32,
    centers: *mut f64,
    found: *mut usize,
    total: *mut f64,
) -> Status {
    run(|| {
        // SAFETY: the header's contract.
        unsafe {
            let weights = if weights.is_null() { None } else { Some(input(weights, n)?) };
            let (clusters, centers) = (output(cluster_of_point, n)?, output(centers, k.min(n))?);
            let (found, total) = (single(found)?, single(total)?);
            Parts { found: *found, total: *total } =
                single(solver)?.solver.means(input(positions, n)?, weights, clusters, centers)?;
        }
        Ok(())
    })
}

/// Picks `k` of `n` points as centres, for the least sum of weight x distance to the nearest centre, and sets `*total`
/// to that sum, which is within 1e-9 of the least, relatively.
///
/// `positions` may be unsorted or repeated, large and close together, or far outliers. NULL `weights` are all 1. `k` is
/// from 1 to `n`. `flags` is 0 or LLHC_SERVE_FROM_LEFT. `centers` gets `k` distinct indices of points, by rising
/// position.
///
/// Once `n x k` is above 65536, the time does not grow with `k`. The choice among equal optima is the same on every
/// CPU. It is also the same in every release, unless `n x k` is above 65536 and sums of the input round.
///
/// Errors: NULL_POINTER, CAPACITY, UNKNOWN_FLAGS, OUT_OF_RANGE, NOT_A_NUMBER, INFINITE, NEGATIVE, OVERFLOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_medians(
    solver: *mut SolverHandle,
    positions: *const f64,
    weights: *const f64,
    n: usize,
    k: usize,
    flags: u32,
    centers: *mut usize,
    total: *mut f64,
) -> Status {
    run(|| {
        let service = match flags {
            0 => Service::Nearest,
            LLHC_SERVE_FROM_LEFT => Service::FromLeft,
            _ => return Err(Error::UnknownFlags.into()),
        };
        require(k <= n, Error::OutOfRange)?;
        // SAFETY: the header's contract.
        unsafe {
            let weights = if weights.is_null() { None } else { Some(input(weights, n)?) };
            let total = single(total)?;
            *total = single(solver)?.solver.medians(input(positions, n)?, weights, service, output(centers, k)?)?;
        }
        Ok(())
    })
}

/// Plans the search for a user who is in one of `n` cells, in `rounds` rounds, from 1 to `n`.
///
/// Cells come in any order, and their `probabilities` are used as given, not rescaled. `round_of_cell` gets each cell's
/// round, counted from 0, and `*total` the least expected number of cells paged, to within 1e-9, relatively. The time
/// and the choice among equal optima are as for llhc_medians, with `rounds` for `k`.
///
/// Errors: NULL_POINTER, CAPACITY, OUT_OF_RANGE, NOT_A_NUMBER, INFINITE, NEGATIVE, OVERFLOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_paging(
    solver: *mut SolverHandle,
    probabilities: *const f64,
    n: usize,
    rounds: usize,
    round_of_cell: *mut u32,
    total: *mut f64,
) -> Status {
    run(|| {
        // SAFETY: the header's contract.
        unsafe {
            let total = single(total)?;
            *total = single(solver)?.solver.paging(input(probabilities, n)?, rounds, output(round_of_cell, n)?)?;
        }
        Ok(())
    })
}

type CostCallback<C> = unsafe extern "C" fn(*mut c_void, usize, usize, usize) -> C;
type WindowCallback = unsafe extern "C" fn(*mut c_void, usize, usize, *mut usize, *mut usize);

/// A problem given by C callbacks, which are safe to call with `user`.
#[derive(Clone, Copy)]
struct Callbacks<C> {
    cost: CostCallback<C>,
    window: Option<WindowCallback>,
    user: *mut c_void,
}

impl<C: Cost> Callbacks<C> {
    /// # Safety
    /// The callbacks keep the contract of `llhc_monge_i64`.
    unsafe fn new(
        cost: Option<CostCallback<C>>,
        window: Option<WindowCallback>,
        user: *mut c_void,
    ) -> Result<Self, Failure> {
        Ok(Self { cost: cost.ok_or(NULL_POINTER)?, window, user })
    }

    fn cost(self) -> impl Fn(usize, usize, usize) -> C {
        // SAFETY: the contract of `new`.
        move |step, from, to| unsafe { (self.cost)(self.user, step, from, to) }
    }

    fn window(self) -> impl Fn(usize, usize) -> Range<usize> {
        move |step, to| {
            let Some(window) = self.window else { return 0..to + 1 };
            let (mut begin, mut end) = (0, to + 1);
            // SAFETY: the contract of `new`.
            unsafe { window(self.user, step, to, &raw mut begin, &raw mut end) };
            begin..end
        }
    }

    /// # Safety
    /// The pointers keep the contract of `llhc_monge_i64`.
    unsafe fn solve(
        self,
        solver: *mut SolverHandle,
        nodes: usize,
        steps: usize,
        path: *mut usize,
        total: *mut C,
    ) -> Result<(), Failure> {
        require(path.is_null() || steps < max_len::<usize>(), Error::OutOfRange)?;
        // SAFETY: the caller's contract.
        let (handle, path, total) =
            unsafe { (single(solver)?, optional_output(path, steps.wrapping_add(1))?, single(total)?) };
        *total = handle.solver.monge_windowed(nodes, steps, self.cost(), self.window(), path)?;
        Ok(())
    }

    /// # Safety
    /// `violation` is NULL or valid.
    unsafe fn check(self, nodes: usize, steps: usize, tolerance: C, violation: *mut CViolation) -> Result<(), Failure> {
        // SAFETY: the caller's contract.
        let violation = unsafe { single(violation)? };
        let found = crate::find_violation(nodes, steps, self.cost(), self.window(), tolerance)?;
        let (step, from, to) = found.map_or((0, 0, 0), |found| (found.step, found.from, found.to));
        *violation = CViolation { step, from, to };
        Ok(())
    }
}
