//! Counts that may be the sums of two slices, and reading them a batch at a time.

use crate::simd::entropy::{BATCH, Floats};
use crate::simd::table;

pub(super) type Batch<F> = [<F as Floats>::Vector; 4];

#[derive(Clone, Copy)]
pub(in crate::blocks) struct Histogram<'a> {
    pub(in crate::blocks) counts: &'a [u32],
    /// As many again, to be added, or else none.
    pub(in crate::blocks) more: &'a [u32],
    /// Whether the sums are meant modulo 2^32, so that `more` can subtract.
    pub(in crate::blocks) wraps: bool,
}

#[inline(always)]
fn load<F: Floats>(f: F, counts: &[u32; BATCH]) -> Batch<F> {
    let vectors = counts.as_chunks().0;
    [f.load(&vectors[0]), f.load(&vectors[1]), f.load(&vectors[2]), f.load(&vectors[3])]
}

/// The counts after the last whole batch, in the last lanes, behind zeros.
#[inline(always)]
fn load_rest<F: Floats>(f: F, counts: &[u32]) -> Batch<F> {
    static MASKS: [u32; 2 * BATCH] = table!(lane in 2 * BATCH => if lane < BATCH { 0 } else { u32::MAX });
    let rest = counts.len() % BATCH;
    if let Some((last, masks)) = counts.last_chunk().zip(MASKS[rest..].first_chunk()) {
        let (a, b) = (load(f, last), load(f, masks));
        return [f.and(a[0], b[0]), f.and(a[1], b[1]), f.and(a[2], b[2]), f.and(a[3], b[3])];
    }
    let mut padded = [0; BATCH];
    padded[BATCH - rest..].copy_from_slice(&counts[..rest]);
    load(f, &padded)
}

#[inline(always)]
fn add<F: Floats>(f: F, a: Batch<F>, b: Batch<F>) -> Batch<F> {
    [f.add(a[0], b[0]), f.add(a[1], b[1]), f.add(a[2], b[2]), f.add(a[3], b[3])]
}

/// A batch of the sums, modulo 2^32, of `counts` and any `more`.
#[inline(always)]
pub(super) fn load_sums<F: Floats>(f: F, counts: &[u32; BATCH], more: Option<&[u32; BATCH]>) -> Batch<F> {
    match more {
        Some(more) => add(f, load(f, counts), load(f, more)),
        None => load(f, counts),
    }
}

impl Histogram<'_> {
    #[inline(always)]
    pub(in crate::blocks) fn count(self, symbol: usize) -> u64 {
        let sum = u64::from(self.counts[symbol]) + u64::from(self.more.get(symbol).copied().unwrap_or(0));
        if self.wraps { sum & u64::from(u32::MAX) } else { sum }
    }

    #[inline(always)]
    pub(super) fn split_at(self, symbol: usize) -> [Self; 2] {
        let (counts, more) = (self.counts.split_at(symbol), self.more.split_at(symbol.min(self.more.len())));
        [Self { counts: counts.0, more: more.0, ..self }, Self { counts: counts.1, more: more.1, ..self }]
    }

    /// Whether a sum that is not meant to wrap might.
    #[inline(always)]
    pub(super) fn might_overflow(self) -> bool {
        !self.wraps && self.counts.iter().zip(self.more).fold(0, |bits, (count, more)| bits | count | more) >> 31 != 0
    }

    /// The sums after the last whole batch, modulo 2^32. They fill the last lanes, behind zeros.
    #[inline(always)]
    pub(super) fn rest<F: Floats>(self, f: F) -> Batch<F> {
        let counts = load_rest(f, self.counts);
        if self.more.is_empty() { counts } else { add(f, counts, load_rest(f, self.more)) }
    }
}
