//! The formats that store tables, and the counts of their blocks.

use std::ops::RangeInclusive;

pub struct Format {
    /// Also the start of its sets' names.
    pub name: &'static str,
    /// Its `LLHC_FORMAT_` number.
    pub id: u32,
    pub alphabets: RangeInclusive<usize>,
    /// The limit that its reference encoder keeps to.
    pub limit: u32,
}

pub static FORMATS: [Format; 6] = [
    Format { name: "deflate", id: 0, alphabets: 320..=320, limit: 15 },
    Format { name: "brotli", id: 1, alphabets: 1..=1128, limit: 15 },
    Format { name: "webp", id: 2, alphabets: 1..=2328, limit: 15 },
    Format { name: "zstd", id: 3, alphabets: 2..=256, limit: 11 },
    Format { name: "bzip2", id: 4, alphabets: 3..=258, limit: 17 },
    Format { name: "jpeg", id: 5, alphabets: 1..=256, limit: 16 },
];

impl Format {
    pub fn of_set(name: &str) -> Result<&'static Self, String> {
        let format = FORMATS.iter().find(|format| name.starts_with(format.name));
        format.ok_or_else(|| format!("the name of the set {name} does not start with a format's"))
    }

    pub fn is_deflate(&self) -> bool {
        self.id == 0
    }
}

/// Counts that every peer of their format can take.
pub struct Block {
    counts: Vec<u32>,
    total: u32,
}

impl Block {
    pub fn new(format: &Format, counts: Vec<u32>) -> Result<Self, String> {
        let total: u64 = counts.iter().copied().map(u64::from).sum();
        if !format.alphabets.contains(&counts.len()) {
            Err(format!("{} has no alphabet of {} symbols", format.name, counts.len()))
        } else if total >= 1 << 22 {
            Err("the other encoders take only counts that sum to less than 2^22".into())
        } else if format.name != "bzip2" && counts.iter().filter(|&&count| count > 0).count() < 2 {
            Err("the other encoders need two used symbols".into())
        } else {
            Ok(Self { counts, total: total as u32 })
        }
    }

    pub fn counts(&self) -> &[u32] {
        &self.counts
    }

    pub fn total(&self) -> u32 {
        self.total
    }
}
