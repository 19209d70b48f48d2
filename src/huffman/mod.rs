//! Optimal length-limited codes.
//!
//! The `builder` checks a call and hands it to one of the `routes`, which are made of `stages`. `bounded` builds on
//! those, and `lengths` has the calls on given lengths. `docs/how-it-works.md` explains the method.
//!
//! | Word | Meaning | In the paper |
//! |---|---|---|
//! | *Leaves* | The sorted weights. A leaf's place among them is its *rank*. | `p` |
//! | *Depth* | A level of the tree, counted from the root | `D - d` |
//! | *Path* | For each depth, the number of internal nodes at or below it | `i_D, .., i_0` |
//! | *Package* | The weight of one more internal node at some depth | `H(d, i) - H(d, i - 1)` |
//! | *Row* | One depth's packages, in order | The differences of `H(d, ·)` |
//! | *Item* | A leaf or a package, as a merge takes them | |
//! | *Plain code* | The code for one limit, with no bounds for single symbols | |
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
