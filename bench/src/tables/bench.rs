//! What every section works on, and their unit of time.

use super::sets::Set;
use crate::formats::Format;
use crate::library::Library;
use crate::peers;
use crate::timing::Contestant;

pub struct Bench<'a> {
    pub library: &'a Library,
    pub sets: Vec<&'a Set>,
    pub formats: Vec<&'static Format>,
    pub efforts: Vec<u32>,
    /// libdeflate's blocks, whose mean time in libdeflate is the unit for everything that is not DEFLATE.
    pub yardstick: &'a Set,
}

/// libdeflate on DEFLATE blocks.
pub fn unit(set: &Set) -> Contestant<'_> {
    let libdeflate = peers::for_format(set.format).next().expect("libdeflate is always built, and listed first");
    Box::new(|item| libdeflate.build(&set.blocks[item]))
}
