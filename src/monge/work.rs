//! Counts of the solver's work, by which unit tests see that a fast route is taken. Other builds count nothing.

#[derive(Clone, Copy)]
pub(crate) enum Work {
    /// The nodes of every row that SMAWK filled.
    RowNodes,
    /// The nodes of every pass of the multiplier search.
    PassNodes,
    /// The costs that means, medians and paging gave the multiplier search.
    Costs,
    /// The blocks, and groups of blocks, that went into costs across blocks.
    Blocks,
}

#[cfg(not(test))]
#[inline(always)]
pub(crate) fn count(_work: Work, _amount: usize) {}

#[cfg(test)]
pub(crate) use counting::{Counts, count, measure};

#[cfg(test)]
mod counting {
    extern crate std;

    use super::Work;
    use core::cell::Cell;

    const KINDS: usize = Work::Blocks as usize + 1;

    std::thread_local!(static COUNTS: [Cell<usize>; KINDS] = const { [const { Cell::new(0) }; KINDS] });

    pub(crate) fn count(work: Work, amount: usize) {
        COUNTS.with(|counts| counts[work as usize].update(|count| count + amount));
    }

    /// Each kind of work, for one item.
    #[derive(Debug)]
    pub(crate) struct Counts([f64; KINDS]);

    impl core::ops::Index<Work> for Counts {
        type Output = f64;

        fn index(&self, work: Work) -> &f64 {
            &self.0[work as usize]
        }
    }

    /// The work that `call` does, divided by its `items`.
    pub(crate) fn measure(items: usize, call: impl FnOnce()) -> Counts {
        COUNTS.with(|counts| {
            counts.iter().for_each(|count| count.set(0));
            call();
            Counts(counts.each_ref().map(|count| count.get() as f64 / items as f64))
        })
    }
}
