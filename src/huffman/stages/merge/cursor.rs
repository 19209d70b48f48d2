//! One step of merging leaves with packages, for the scalar loops of every engine.

use crate::word::Word;
use core::hint::select_unpredictable;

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
        let [first_leaf, second_leaf] = two_at(leaves, self.leaves);
        let [first_package, second_package] = two_at(packages, self.packages);
        // The next loads wait for this, and choosing among the three outcomes is shorter than adding up comparisons.
        let (one, both) = (first_package < second_leaf, second_package < first_leaf);
        let (leaf, package) = (self.leaves, self.packages);
        if cfg!(target_family = "wasm") {
            // There, each choice tests its condition anew.
            let taken = usize::from(one) + usize::from(both);
            (self.leaves, self.packages) = (leaf + 2 - taken, package + taken);
        } else {
            self.leaves = select_unpredictable(both, leaf, select_unpredictable(one, leaf + 1, leaf + 2));
            self.packages = select_unpredictable(both, package + 2, select_unpredictable(one, package + 1, package));
        }
        first_leaf.min(second_package).saturating_add(second_leaf.min(first_package))
    }
}

/// `Cursor::take_pair` for the unlimited pass, where sums fit. After `made` nodes, which have `taken` so many packages,
/// returns the next one's weight and the new number taken.
#[inline(always)]
pub(crate) fn next_node(leaves: &[u32], packages: &[u32], made: usize, taken: usize) -> (u32, usize) {
    let [first_leaf, second_leaf] = two_at(leaves, 2 * made - taken);
    let [first_package, second_package] = two_at(packages, taken);
    let taken = taken + usize::from(first_package < second_leaf) + usize::from(second_package < first_leaf);
    (first_leaf.min(second_package) + second_leaf.min(first_package), taken)
}

/// Written so, this takes one bounds check.
#[inline(always)]
fn two_at<W: Word>(list: &[W], index: usize) -> [W; 2] {
    [list[..list.len() - 1][index], list[1..][index]]
}
