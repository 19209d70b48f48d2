//! Optimal length-limited codes.
//!
//! Data goes one way: counts, ranked symbols (`rank`), a path (`unlimited` and `band`, or `paper`), a `tree`, lengths,
//! codewords. `general` runs these stages on any input. `small` and `packed` are faster routes for 32-bit counts; each
//! declines, before it writes anything, the input that it cannot take.
//!
//! The *leaves* are the sorted weights, the paper's `p`. A *path* holds, for each depth from the root, the number of
//! internal nodes at or below that depth: the paper's sequence `i_D, .., i_0`, so that its row `d` is depth `D - d`.
//! A *package* is a difference `H(d, i) - H(d, i - 1)`: the weight of one more internal node.
//!
//! Of a leaf and an equal package, the leaf is taken first. That gives the pointwise smallest optimal path, which is
//! the documented tie rule, whatever the engine.

mod band;
mod bounded;
mod builder;
mod canonical;
mod first_free;
mod flags;
mod general;
mod heavy;
mod lengths;
mod merge;
mod packed;
mod paper;
mod rank;
mod request;
mod route;
mod runs;
mod small;
mod tree;
mod unlimited;

pub use builder::{Builder, MAX_SYMBOLS, NO_LIMIT};
pub use flags::Flags;
pub(crate) use lengths::first_codewords;
pub use lengths::{Completeness, codes, completeness, cost, cost_checked};
pub(crate) use route::{build_binary, write_codewords};
