//! A code together with its stored table.
//!
//! Each file of `formats` says how its format stores a set of lengths, and so what that costs. `search` looks for the
//! lengths that make the table and the data smallest together, and knows a format only through its `Spec`.
//!
//! A table is a string of `tokens`, each a length or a run of lengths, under the format's `grammar`. A `parse` chooses
//! the tokens for given lengths, one `run` at a time, and a `draft` writes them in a prefix code of their own.
//!
//! Imports go one way, in this order: `builder`, `search`, `formats`, `code`, `spec`, `draft`, `parse`, `run`, and
//! then the files that know only of bits, bytes and `units`.

mod builder;
mod bytes;
mod code;
mod draft;
mod formats;
mod fse;
mod grammar;
mod parse;
pub(crate) mod room;
mod run;
mod search;
mod spec;
mod tokens;
mod units;
mod writer;

pub(crate) use builder::Setup;
pub use builder::{Bits, MAX_EFFORT, TableBuilder};
pub use draft::MAX_TABLE_BYTES;
pub use formats::Format;
