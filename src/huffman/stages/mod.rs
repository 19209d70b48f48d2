//! The stages of a build, which the routes put together.
//!
//! | Stage | From, to | Modules |
//! |---|---|---|
//! | Rank | Counts, leaves | `rank`, or with vectors `keys` |
//! | Solve | Leaves, a `tree` | `unlimited` and then `band`, which both `merge`; or `paper` |
//! | Lengths | A tree, lengths in symbol order | `scatter` after `rank`, or `thresholds` after `keys` |
//! | Codewords | Lengths, codewords | `canonical` or `first_free` |

mod band;
pub(super) mod canonical;
pub(super) mod first_free;
pub(super) mod keys;
pub(super) mod merge;
mod paper;
pub(super) mod rank;
mod scatter;
pub(super) mod thresholds;
pub(super) mod tree;
mod unlimited;
