//! Reading: from a stream's bits to its tokens, their counts, and stretches of them in memory.
mod census;
mod lookup;
mod parse;
mod recorder;
mod window;

pub use census::{Census, Reach};
pub use parse::{Body, Parser};
pub use recorder::Recorder;
pub use window::Window;
