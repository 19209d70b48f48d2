//! Vector operations for the estimate.
