//! Counting, encoding and decoding symbols, and the one-call format.
