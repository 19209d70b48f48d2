//! The C API. An entry point checks pointers, converts integers, calls the safe core and converts the status.
//!
//! The doc comments of the public items here are the text of `llhc.h`, in this order. That text is also each function's
//! safety contract: a pointer that is not NULL points to what it says.
#![allow(clippy::missing_safety_doc)]

mod version;

mod status;

mod options;

mod engines;

mod builder;

mod table;

mod blocks;

mod codes;

mod coder;

mod solver;

mod handle;
mod pointers;
