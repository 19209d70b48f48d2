//! A stretch's blocks, and which of its matches are spelled.
use super::Depth;
use crate::Error;
use crate::deflate::memory::TryGrow;
use std::ops::Range;

#[derive(Clone)]
pub struct Block {
    pub places: Range<usize>,
    /// Its price when it last changed.
    pub bits: u64,
    pub depth: Depth,
}

#[derive(Default)]
pub struct Plan {
    /// They follow each other, and cover the stretch. Only that of an empty stretch is empty.
    pub blocks: Vec<Block>,
    /// For each match.
    pub is_spelled: Vec<bool>,
}

impl Plan {
    /// Makes blocks, not yet priced, that end at `ends`. Those never fall, and repeats are dropped.
    pub fn set_ends(&mut self, ends: &[usize]) -> Result<(), Error> {
        self.blocks.clear();
        let mut start = 0;
        for &end in ends {
            if end > start || self.blocks.is_empty() {
                self.blocks.try_push(Block { places: start..end, bits: 0, depth: Depth::Quick })?;
            }
            start = end;
        }
        Ok(())
    }

    /// Gives the full search for a table to the `count` dearest blocks.
    pub fn deepen(&mut self, count: usize) {
        for _ in 0..count {
            let quick = self.blocks.iter_mut().filter(|block| block.depth == Depth::Quick);
            let Some(dearest) = quick.max_by_key(|block| block.bits) else { return };
            dearest.depth = Depth::Full;
        }
    }

    pub fn bits(&self) -> u64 {
        self.blocks.iter().map(|block| block.bits).sum()
    }
}
