//! Vector operations for streams of codewords.
