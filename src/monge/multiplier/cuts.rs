//! A path as the set of its nodes, in a bit for each node of the graph.

use crate::memory::Arena;

pub(crate) struct Cuts<'a>(&'a mut [u64]);

impl<'a> Cuts<'a> {
    pub(crate) const BYTES_PER_NODE: f64 = 1.0 / 8.0;

    /// An empty set, with room for the nodes up to `last`.
    #[inline(never)]
    pub(crate) fn new(last: usize, arena: &mut Arena<'a>) -> Self {
        let mut cuts = Self(arena.take(last / 64 + 1));
        cuts.clear();
        cuts
    }

    /// The path whose `edges` are as even as can be. With two `layers`, `last` and `edges` are even.
    #[inline(never)]
    pub(crate) fn even(last: usize, edges: usize, layers: usize, arena: &mut Arena<'a>) -> Self {
        let (mut cuts, parts) = (Self::new(last, arena), (edges / layers) as u64);
        for part in 0..=parts {
            let node = (part * (last / layers) as u64 / parts) as usize * layers;
            cuts.insert(node);
            cuts.insert((node + layers - 1).min(last));
        }
        cuts
    }

    #[inline(never)]
    pub(crate) fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline(never)]
    pub(crate) fn insert(&mut self, node: usize) {
        self.0[node / 64] |= 1 << (node % 64);
    }

    /// Both sets have room for the same nodes.
    pub(crate) fn copy_from(&mut self, other: &Cuts<'_>) {
        self.0.copy_from_slice(other.0);
    }

    /// The greatest node below `end`.
    pub(crate) fn last_before(&self, end: usize) -> Option<usize> {
        let (mut index, mut word) = (end / 64, self.0[end / 64] & ((1 << (end % 64)) - 1));
        while word == 0 {
            index = index.checked_sub(1)?;
            word = self.0[index];
        }
        Some(index * 64 + word.ilog2() as usize)
    }

    /// By rising node.
    pub(crate) fn nodes(&self) -> Nodes<'_> {
        Nodes { words: self.0, index: 0, word: self.0[0] }
    }

    /// The `from..to` of each edge.
    pub(crate) fn edges(&self) -> impl Iterator<Item = core::ops::Range<usize>> {
        let mut nodes = self.nodes();
        let mut from = nodes.next().unwrap_or(0);
        nodes.map(move |to| core::mem::replace(&mut from, to)..to)
    }
}

pub(crate) struct Nodes<'a> {
    words: &'a [u64],
    index: usize,
    /// The bits of `words[index]` that are yet to come.
    word: u64,
}

impl Iterator for Nodes<'_> {
    type Item = usize;

    #[inline(never)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.index += 1;
            self.word = *self.words.get(self.index)?;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.index * 64 + bit)
    }
}
