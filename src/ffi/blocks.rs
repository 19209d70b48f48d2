//! Estimating a block's bits, and choosing where blocks end.
