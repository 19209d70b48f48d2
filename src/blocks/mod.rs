//! The estimate of a block's bits, and the search for where blocks end.
