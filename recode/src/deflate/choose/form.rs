//! Chooses between the fixed code and a dynamic one, and spends little on blocks where no dynamic code can win.
use crate::Error;
use crate::deflate::alphabet::{BLOCK_HEADER_BITS, Code, Counts, END_OF_BLOCK, MAX_LENGTH, SYMBOLS};
use crate::deflate::memory::table_builder;
use crate::deflate::tally::Tally;
use crate::deflate::write::Coded;
use llhc::{Bits, MAX_EFFORT, MAX_TABLE_BYTES, TableBuilder};

/// No table of llhc's is shorter, before its tokens. It has 14 bits of sizes. A complete code of at most 30 distances
/// has a length of 4 or less, and 4 is the twelfth in the list of three-bit lengths.
const LEAST_PREAMBLE: u64 = 14 + 12 * 3;

/// How hard to search for one table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// At the chosen effort, but below the highest, which takes fifty times as long.
    Quick,
    Full,
}

/// A builder with its last result. That is often asked for again, when a block stays as it was.
struct Search {
    builder: TableBuilder<'static>,
    /// No block has the zeros that this starts with, for each has an end.
    counts: Counts,
    code: Code,
    table: [u8; MAX_TABLE_BYTES],
    bits: Bits,
}

impl Search {
    fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self {
            builder: table_builder(effort)?,
            counts: [0; SYMBOLS],
            code: Code { lengths: [0; SYMBOLS], words: [0; SYMBOLS] },
            table: [0; MAX_TABLE_BYTES],
            bits: Bits::default(),
        })
    }

    fn run(&mut self, counts: &Counts) -> Result<Bits, Error> {
        if self.counts != *counts {
            let Code { lengths, words } = &mut self.code;
            self.bits = self.builder.build(counts, MAX_LENGTH, lengths, Some(words), Some(&mut self.table))?;
            self.counts = *counts;
        }
        Ok(self.bits)
    }
}

pub struct Forms {
    fixed: Code,
    /// At effort 0, whose `data` is the least of any code.
    plain: TableBuilder<'static>,
    quick: Search,
    /// At the highest effort, if that is chosen.
    full: Option<Search>,
}

impl Forms {
    pub fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self {
            fixed: Code::fixed()?,
            plain: table_builder(0)?,
            quick: Search::new(effort.min(MAX_EFFORT - 1))?,
            full: (effort >= MAX_EFFORT).then(|| Search::new(effort)).transpose()?,
        })
    }

    /// The block in the cheaper code, if it then takes fewer than `rival` bits.
    pub fn beat(&mut self, tally: &Tally, rival: u64, depth: Depth) -> Result<Option<Coded<'_>>, Error> {
        let least_other = rival.min(tally.fixed_block_bits());
        if let Some(counts) = tally.counts
            && self.least_bits(tally, rival)? < least_other
        {
            let search = self.full.as_mut().filter(|_| depth == Depth::Full).unwrap_or(&mut self.quick);
            let Bits { table, data } = search.run(counts)?;
            let bits = BLOCK_HEADER_BITS + table + data + tally.extra_bits;
            if bits < least_other {
                return Ok(Some(Coded { code: &search.code, table: Some((&search.table, table)), bits }));
            }
        }
        Ok((least_other < rival).then_some(Coded { code: &self.fixed, table: None, bits: least_other }))
    }

    /// What the block takes at least, as [`beat`](Self::beat) leaves it. It makes no full search.
    pub fn least_bits(&mut self, tally: &Tally, rival: u64) -> Result<u64, Error> {
        let least_other = rival.min(tally.fixed_block_bits());
        // What a table and its codewords must stay under.
        let room = least_other.saturating_sub(BLOCK_HEADER_BITS + tally.extra_bits);
        let Some(counts) = tally.counts.filter(|_| room > LEAST_PREAMBLE) else { return Ok(least_other) };
        let least_table = least_table(counts);
        if room <= least_table
            || room <= least_table + self.plain.build(counts, MAX_LENGTH, &mut [0; SYMBOLS], None, None)?.data
        {
            return Ok(least_other);
        }
        let Bits { table, data } = self.quick.run(counts)?;
        // This is a guess, where the tests above are proofs: the full search saves under a quarter of the quick table.
        let hope = if self.full.is_some() { table / 4 } else { 0 };
        Ok(least_other.min(BLOCK_HEADER_BITS + table - hope + data + tally.extra_bits))
    }
}

/// A lower bound on the bits of any table that codes the used literals and lengths.
///
/// A token takes a bit or more, and its extra bits. So a used symbol costs at least half a bit, in a repeat of six for
/// three bits. A stretch of unused ones costs at least 0.4 bits each, ten for four, or holds a long run of eight bits.
fn least_table(counts: &Counts) -> u64 {
    let (mut tenths, mut unused) = (0, 0);
    for &count in &counts[..=END_OF_BLOCK] {
        if count == 0 {
            unused += 1;
        } else {
            tenths += 5 + (4 * unused).min(80);
            unused = 0;
        }
    }
    LEAST_PREAMBLE + tenths / 10
}
