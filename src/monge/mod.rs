//! Golin and Zhang's solver: the cheapest path through a layered graph with Monge costs, in linear space.
//!
//! The paper's `H(d, i)` is the cheapest way to reach *node* `i` in `d` *steps*; a *row* is all of `H(d, .)`.
//! `path` recovers the path from any way of filling rows; `rows` is the paper's way, by `smawk`. Where the
//! costs do not depend on the step, the `multiplier` search needs no rows.

mod check;
mod graph;
pub(crate) mod multiplier;
pub(crate) mod partition;
mod path;
mod rows;
mod smawk;
pub(crate) mod work;

pub use check::{Violation, find_violation};
pub use graph::Cost;
pub(crate) use graph::{Closures, Graph, Sum};
pub(crate) use path::{Point, Rows, trace, trace_listed};
pub(crate) use rows::{SmawkRows, cheapest_path, path_by_rows, row_bytes_per_node, suits_rows};

/// The most nodes, points or cells that a [`Solver`](crate::Solver) can be made for.
pub const MAX_NODES: usize = 1 << 30;
