//! Clustering points on a line.

pub(crate) mod means;
pub(crate) mod medians;
mod refine;
pub(crate) mod sort;
#[cfg(test)]
mod tests;
