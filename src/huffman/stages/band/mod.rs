//! The optimal path within a limit that the unlimited path breaks.
//!
//! If the unlimited path is `excess` levels too deep, the answer lies between it and itself moved up by `excess`. Also,
//! a tree has room for only so many internal nodes above each depth. Rows are merged within the *spans* that this
//! leaves; the packages below a row's span count as taken. `docs/how-it-works.md` has the argument.

mod halving;
mod vector;

use crate::error::Error;
use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::merge::vector::{LANES, ROW_SENTINELS};
use crate::huffman::stages::merge::{Cursor, Leaves, Shape};
use crate::memory::{Arena, bytes_for, fill_bytes};
use crate::simd::{Isa, rolled};
use crate::sort::network::MAX_KEYS;
use crate::word::Word;
use core::hint::select_unpredictable;

/// With fewer leaves, the rows wait for each other more than they work.
const WHOLE_ROWS_FROM: usize = 512;
/// Vectors make about this many packages in the time that scalar code makes one. So whole rows pay if they have no more
/// packages for each leaf.
const MOST_WHOLE_ROWS: usize = 5;

/// More than the slots that a kept row takes beyond its packages, with its span.
const ROW_EXCESS: usize = 2 * (LANES + ROW_SENTINELS);

/// How many packages a merge makes in the time of a search for its start, with vectors and without.
const VECTOR_SEARCH_COST: u32 = 24;
const SCALAR_SEARCH_COST: u32 = 4;

/// The values that the path may take at one depth: `low..=high`. The row there has `high - low` packages.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) low: usize,
    pub(crate) high: usize,
}

impl Span {
    #[inline(always)]
    fn new([low, high]: [u32; 2]) -> Self {
        Self { low: low as usize, high: high as usize }
    }

    pub(crate) fn width(self) -> usize {
        self.high - self.low
    }

    /// The slots that the row takes when it is kept: whole vectors, then sentinels.
    fn slots(self) -> usize {
        self.width().next_multiple_of(LANES) + ROW_SENTINELS
    }
}

/// Whether vectors can merge the whole rows in less time than a scalar unlimited pass takes, and they fit the `arena`.
#[inline(always)]
pub(crate) fn prefers_whole_rows<W: Word>(leaves: Shape, limit: usize, arena: &Arena<'_>) -> bool {
    // The tightest limit takes a package for each leaf, and so does each level past it.
    let rows = limit.saturating_sub((leaves.count - 1).ilog2() as usize);
    W::BITS == 32
        && (WHOLE_ROWS_FROM..=MAX_KEYS).contains(&leaves.count)
        && rows <= MOST_WHOLE_ROWS
        && rows * leaves.count + ROW_EXCESS * limit <= arena.room::<W>()
}

/// Writes a stand-in for the unlimited `path` that leaves the band as wide as the rows, and returns its height.
#[cold]
pub(crate) fn whole_rows(leaves: Shape, limit: usize, path: &mut [u32]) -> usize {
    Shortcut::WholeRows.note();
    let (highs, lows) = path[..=2 * limit].split_at_mut(limit);
    for high in highs {
        rolled();
        *high = leaves.internal_nodes() as u32;
    }
    lows.fill(0);
    2 * limit
}

/// The scratch that `solve` needs for so many internal `nodes`. With more, it may keep the band.
pub(crate) const fn scratch<W>(nodes: usize, limit: usize) -> usize {
    bytes_for::<[u32; 2]>(limit + 1) + halving::scratch::<W>(nodes)
}

/// Replaces the unlimited `path`, of `height` levels, with the optimal one within `limit`. Returns its height.
#[inline(never)]
pub(crate) fn solve<W: Word>(
    leaves: Leaves<'_, W>,
    path: &mut [u32],
    height: usize,
    limit: usize,
    isa: Option<Isa>,
    mut arena: Arena<'_>,
) -> Result<usize, Error> {
    let spans: &mut [[u32; 2]] = arena.take(limit + 1);
    let (searched_rows, slots) = set_spans(leaves, &path[..=height], isa.is_some(), spans);
    let band = Band { leaves, spans };
    if slots > arena.room::<W>() {
        halving::solve(band, path, arena)?;
    } else if let (Some(isa), Some(padded)) = (isa, W::as_u32(leaves.padded)) {
        vector::solve_stored(isa.eight_lanes(), padded, spans, path, searched_rows, arena.take(slots));
    } else {
        Shortcut::ScalarBand.note();
        band.solve_stored(path, searched_rows, arena.take(slots), Scalar(leaves));
    }
    Ok(path[..limit].iter().rposition(|&nodes| nodes > 0).map_or(0, |deepest| deepest + 1))
}

/// Sets the `spans` from the unlimited `path`. Returns how many rows, from the root down, must search for
/// their start, and the slots of all rows.
#[inline(never)]
fn set_spans<W: Word>(
    leaves: Leaves<'_, W>,
    path: &[u32],
    with_vectors: bool,
    spans: &mut [[u32; 2]],
) -> (usize, usize) {
    let (shape, limit) = (leaves.shape(), spans.len() - 1);
    let (nodes, moved_up) = (shape.internal_nodes() as u64, &path[path.len() - spans.len()..]);

    // A row that starts on the unlimited path needs no search for its start. So the room above a depth sets the start
    // only from where that saves more packages than a search costs.
    let search_cost = if with_vectors { VECTOR_SEARCH_COST } else { SCALAR_SEARCH_COST };
    let (mut room_above, mut searched_rows): (u64, usize) = (0, 1);
    for (depth, (span, &unlimited)) in spans.iter_mut().zip(moved_up).enumerate() {
        if room_above >= nodes {
            break;
        }
        let by_room = (nodes - room_above) as u32;
        span[0] = by_room.max(unlimited);
        room_above = room_above * shape.radix as u64 + 1;
        searched_rows = select_unpredictable(by_room > unlimited + search_cost, depth + 1, searched_rows);
    }

    // A row also ends where the items that it merges run out.
    let (mut high, mut slots): (usize, u64) = (0, ROW_SENTINELS as u64);
    spans[limit] = [0, 0];
    for (depth, ((span, &moved_up), &unlimited)) in spans[..limit].iter_mut().zip(moved_up).zip(path).enumerate().rev()
    {
        high = shape.packages_of(shape.count + high).min(unlimited as usize);
        *span = [select_unpredictable(depth < searched_rows, span[0], moved_up), high as u32];
        slots += Span::new(*span).slots() as u64;
    }
    (searched_rows, slots.try_into().unwrap_or(usize::MAX))
}

#[derive(Clone, Copy)]
pub(crate) struct Band<'a, W> {
    pub(crate) leaves: Leaves<'a, W>,
    spans: &'a [[u32; 2]],
}

impl<W: Word> Band<'_, W> {
    pub(crate) fn limit(self) -> usize {
        self.spans.len() - 1
    }

    pub(crate) fn span(self, depth: usize) -> Span {
        Span::new(self.spans[depth])
    }

    /// Keeps every row's packages in `store`, deepest first, then walks back from the root.
    #[inline(always)]
    fn solve_stored(self, path: &mut [u32], searched_rows: usize, store: &mut [W], merge: impl Merge<W>) {
        let (limit, radix) = (self.limit(), self.leaves.radix());
        // The row `below` is kept from `start` on, and the one before it ends there.
        let (mut below, mut start) = (self.span(limit), 0);
        fill_bytes(&mut store[..ROW_SENTINELS], u8::MAX);
        for (depth, &span) in self.spans[..limit].iter().enumerate().skip(1).rev() {
            let (span, (kept, row)) = (Span::new(span), store.split_at_mut(start + below.slots()));
            let items = radix * span.low - below.low;
            let packages = if depth < searched_rows { merge.split(kept, start, below.width(), items) } else { 0 };
            let cursor = Cursor { leaves: items - packages, packages };
            merge.row(cursor, &kept[start..], row, [span.width(), below.width()]);
            (below, start) = (span, kept.len());
        }

        let mut nodes = path[0] as usize;
        for (path, spans) in path[1..limit].iter_mut().zip(self.spans[1..].windows(2)) {
            let span = Span::new(spans[0]);
            nodes = span.low + merge.split(store, start, span.width(), radix * nodes - span.low);
            debug_assert!(nodes <= span.high);
            (*path, start) = (nodes as u32, start - Span::new(spans[1]).slots());
        }
        path[limit] = 0;
    }
}

/// The two things that a kept band does with the leaves and a row.
trait Merge<W>: Copy {
    /// `Leaves::split`, for the row of `width` packages that `store` has from `start` on.
    fn split(self, store: &[W], start: usize, width: usize, items: usize) -> usize;

    /// Merges the leaves with `packages` from `cursor` on. The `widths` are those of the new `row` and of `packages`.
    ///
    /// Writes at least so many packages, then sentinels. More packages only widen the band, which changes no answer.
    fn row(self, cursor: Cursor, packages: &[W], row: &mut [W], widths: [usize; 2]);
}

#[derive(Clone, Copy)]
struct Scalar<'a, W>(Leaves<'a, W>);

impl<W: Word> Merge<W> for Scalar<'_, W> {
    #[inline(always)]
    fn split(self, store: &[W], start: usize, width: usize, items: usize) -> usize {
        self.0.split(&store[start..start + width], items)
    }

    #[inline(always)]
    fn row(self, mut cursor: Cursor, packages: &[W], row: &mut [W], [width, below_width]: [usize; 2]) {
        let leaves = self.0;
        if leaves.radix() > 2 {
            row[..width].iter_mut().for_each(|package| *package = leaves.take(&mut cursor, packages));
        } else {
            // Two halves at once, as each step mostly waits for its loads.
            let (lower, upper) = row[..width.next_multiple_of(2)].split_at_mut(width.div_ceil(2));
            let items = cursor.leaves + cursor.packages + 2 * lower.len();
            let taken = leaves.split(&packages[..below_width], items);
            let mut ahead = Cursor { leaves: items - taken, packages: taken };
            for (lower, upper) in lower.iter_mut().zip(upper) {
                (*lower, *upper) = (leaves.take_pair(&mut cursor, packages), leaves.take_pair(&mut ahead, packages));
            }
        }
        row[width..][..2].fill(W::MAX);
    }
}
