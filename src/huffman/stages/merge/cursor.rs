//! One step of merging leaves with packages, for the scalar loops of every engine.

use crate::word::Word;

/// How many items of each list a merge has taken.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    pub(crate) leaves: usize,
    pub(crate) packages: usize,
}

impl Cursor {
    /// Takes the next two items and returns their saturating sum, with no branch that depends on them. A leaf goes
    /// before an equal package. Each list has two more items or sentinels.
    #[inline(always)]
    pub(crate) fn take_pair<W: Word>(&mut self, leaves: &[W], packages: &[W]) -> W {
        let [a, b] = self.take_two(leaves, packages);
        a.saturating_add(b)
    }

    /// The same for items whose sum is known to fit.
    #[inline(always)]
    pub(crate) fn take_light_pair(&mut self, leaves: &[u32], packages: &[u32]) -> u32 {
        let [a, b] = self.take_two(leaves, packages);
        a + b
    }

    /// Each list's first item is laid against the other's second. The two winners are the next two items.
    #[inline(always)]
    fn take_two<W: Word>(&mut self, leaves: &[W], packages: &[W]) -> [W; 2] {
        // Written so, each list takes one bounds check.
        let two_at = |list: &[W], index: usize| -> [W; 2] { [list[..list.len() - 1][index], list[1..][index]] };
        let [first_leaf, second_leaf] = two_at(leaves, self.leaves);
        let [first_package, second_package] = two_at(packages, self.packages);
        // The next loads wait for these, so neither is worked out from the other.
        self.leaves += usize::from(second_leaf <= first_package) + usize::from(first_leaf <= second_package);
        self.packages += usize::from(first_package < second_leaf) + usize::from(second_package < first_leaf);
        [first_leaf.min(second_package), second_leaf.min(first_package)]
    }
}
