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

mod bounded;
mod budget;
mod builder;
mod flags;
mod lengths;
mod request;
mod routes;
mod shortcut;
mod stages;
#[cfg(test)]
mod tests;

pub use builder::{Builder, NO_LIMIT};
pub use flags::Flags;
pub(crate) use lengths::first_codewords;
pub use lengths::{Completeness, codes, completeness, cost, cost_checked};
pub use request::MAX_SYMBOLS;
pub(crate) use routes::{build_binary, build_binary_scratch};
pub(crate) use stages::canonical::write_codewords;
