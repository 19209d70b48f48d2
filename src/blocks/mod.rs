//! The estimate of a block's bits, and the search for where blocks end.

mod deflate;
mod estimate;
mod split;

pub use estimate::estimate;
