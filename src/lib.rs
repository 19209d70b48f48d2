//! Optimal length-limited Huffman codes, and a linear-space solver for Monge dynamic programs.
//!
//! A [`Builder`] turns a histogram into the cheapest prefix code within a length limit:
//!
//! ```
//! use llhc::{Builder, Flags};
//!
//! let counts = [1, 1, 2, 2, 2, 5, 9];
//! let (mut lengths, mut codes) = ([0; 7], [0; 7]);
//! let mut builder = Builder::new(counts.len())?;
//! builder.build(&counts, 4, Flags::NONE, &mut lengths, Some(&mut codes))?;
//! assert_eq!(lengths, [4, 4, 3, 3, 3, 2, 2]);
//! assert_eq!(codes, [0b1110, 0b1111, 0b100, 0b101, 0b110, 0b00, 0b01]);
//! # Ok::<(), llhc::Error>(())
//! ```
//!
//! A [`TableBuilder`] chooses a code together with the table that its format stores, and writes both. It also
//! chooses where blocks end, with the help of [`estimate`].
//!
//! A [`Coder`] writes and reads symbols: under your own code, or in one call in llhc's format.
//!
//! A [`Solver`] finds optimal means and medians on a line, paging orders, and the cheapest path for your own cost.
//!
//! The crate is `no_std`. The default feature `alloc` adds each handle's `new`; without it, use its `in_memory`, such
//! as [`Builder::in_memory`]. No other call allocates, and a call that fails writes no output, except a
//! coder's bytes or symbols.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod blocks;
mod coder;
mod engine;
mod error;
#[cfg(feature = "capi")]
#[allow(unsafe_code)]
mod ffi;
mod float;
mod huffman;
mod line;
mod memory;
mod monge;
mod paging;
#[allow(unsafe_code)]
mod simd;
mod solver;
mod sort;
mod table;
mod word;

pub use blocks::estimate;
pub use coder::{Coder, MessageInfo, Symbol, compress_bound, compressed_info, count};
pub use engine::Engine;
pub use error::Error;
pub use huffman::{Builder, Completeness, Flags, MAX_SYMBOLS, NO_LIMIT, codes, completeness, cost, cost_checked};
pub use line::medians::Service;
pub use monge::{Cost, MAX_NODES, Violation, find_violation};
pub use solver::{Parts, Solver};
pub use table::{Bits, Format, MAX_EFFORT, MAX_TABLE_BYTES, TableBuilder};
