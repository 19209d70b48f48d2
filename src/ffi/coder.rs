//! Encoding and decoding symbols.
