//! A code together with its stored table.
//!
//! Each file of `formats` says how its format stores a set of lengths, and so what that costs. `search` looks for the
//! lengths that make the table and the data smallest together, and knows a format only through its `Spec`.

mod builder;
mod bytes;
mod code;
mod draft;
mod formats;
mod fse;
mod plan;
mod prices;
pub(crate) mod room;
mod search;
mod spec;
mod spelling;
mod writer;

pub(crate) use builder::Setup;
pub use builder::{Bits, MAX_EFFORT, MAX_TABLE_BYTES, TableBuilder};
pub use formats::Format;
