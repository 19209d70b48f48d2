//! SMAWK: the leftmost minimum of every row of a Monge matrix, from O(rows + columns) entries.
//!
//! Infinite entries would break the comparisons, so each row has a window of allowed columns instead. A column left of
//! the window loses to any later one, a column right of it loses to any earlier one, and neither is evaluated.

use crate::memory::Arena;
use bytemuck::Pod;
use core::ops::Range;

/// Columns are discarded once they outnumber the rows by this much. Below it, scanning them again costs less than the
/// unpredictable branches of `reduce`.
const COLUMNS_PER_ROW: usize = 32;

pub(super) trait Matrix {
    type Entry: Pod + PartialOrd;

    fn window(&mut self, row: usize) -> Range<usize>;
    fn entry(&mut self, row: usize, column: usize) -> Self::Entry;
}

pub(super) struct Smawk<'a, T> {
    /// The surviving columns of every level of the recursion.
    survivors: &'a mut [u32],
    /// During `reduce`, each survivor's entry in the row that it defends.
    entries: &'a mut [T],
}

impl<'a, T: Pod + PartialOrd> Smawk<'a, T> {
    /// Each level that discards columns keeps at most one in `COLUMNS_PER_ROW` of the level before.
    pub(super) const BYTES_PER_COLUMN: f64 = (size_of::<u32>() + size_of::<T>()) as f64 / (COLUMNS_PER_ROW - 1) as f64;

    pub(super) fn new(arena: &mut Arena<'a>, columns: usize) -> Self {
        Self { survivors: arena.take(columns / (COLUMNS_PER_ROW - 1)), entries: arena.take(columns / COLUMNS_PER_ROW) }
    }

    /// Sets `best[k]` to the column of the minimum of `rows[k]`. Both lists rise, and each row allows a column.
    ///
    /// If the matrix is not Monge, `best` still holds listed columns, in order.
    pub(super) fn minima(
        &mut self,
        matrix: &mut impl Matrix<Entry = T>,
        rows: &[u32],
        columns: &[u32],
        best: &mut [u32],
    ) {
        Search { matrix, rows, best, entries: self.entries }.solve(1, columns, self.survivors);
    }
}

struct Search<'s, M: Matrix> {
    matrix: &'s mut M,
    rows: &'s [u32],
    best: &'s mut [u32],
    entries: &'s mut [M::Entry],
}

impl<M: Matrix> Search<'_, M> {
    /// Solves every `stride`-th row: those at `stride - 1`, `2 * stride - 1`, and so on.
    fn solve<'c>(&mut self, stride: usize, mut columns: &'c [u32], mut spare: &'c mut [u32]) {
        let count = self.rows.len() / stride;
        if count == 0 {
            return;
        }
        if columns.len() >= COLUMNS_PER_ROW * count {
            let survivors;
            (survivors, spare) = spare.split_at_mut(count);
            let kept = self.reduce(stride, columns, survivors);
            columns = &survivors[..kept];
        }
        self.solve(2 * stride, columns, spare);
        self.interpolate(stride, columns);
    }

    /// Keeps at most one column a row, among them every row's minimum, and returns how many.
    ///
    /// Survivor `k` cannot be the minimum of a row before the `k`-th. If a later column beats it there, that column
    /// beats it in all later rows too, and it is dropped.
    #[inline(never)]
    fn reduce(&mut self, stride: usize, columns: &[u32], survivors: &mut [u32]) -> usize {
        let mut kept = 0;
        for &column in columns {
            let column = column as usize;
            let mut known = None;
            while kept > 0 {
                let row = self.rows[kept * stride - 1] as usize;
                let window = self.matrix.window(row);
                if column >= window.end {
                    break;
                }
                let entry = (column >= window.start).then(|| self.matrix.entry(row, column));
                let defender_allowed = window.contains(&(survivors[kept - 1] as usize));
                if defender_allowed && !entry.is_some_and(|entry| entry < self.entries[kept - 1]) {
                    break;
                }
                known = entry;
                kept -= 1;
            }
            if kept < survivors.len() {
                let row = self.rows[(kept + 1) * stride - 1] as usize;
                self.entries[kept] = match known {
                    Some(entry) => entry,
                    None if self.matrix.window(row).contains(&column) => self.matrix.entry(row, column),
                    None => bytemuck::Zeroable::zeroed(),
                };
                survivors[kept] = column as u32;
                kept += 1;
            }
        }
        kept
    }

    /// Solves the rows between those already solved: each minimum lies between its neighbours' minima.
    #[inline(never)]
    fn interpolate(&mut self, stride: usize, columns: &[u32]) {
        let Some(&last_column) = columns.last() else { return };
        let mut position = 0;
        for index in (stride - 1..self.rows.len()).step_by(2 * stride) {
            let row = self.rows[index] as usize;
            let window = self.matrix.window(row);
            let stop = if index + stride < self.rows.len() { self.best[index + stride] } else { last_column };
            while (columns[position] as usize) < window.start && columns[position] < stop {
                position += 1;
            }
            let mut best = columns[position];
            if best < stop && window.contains(&(best as usize)) {
                let mut least = self.matrix.entry(row, best as usize);
                while columns[position] < stop && (columns[position + 1] as usize) < window.end {
                    position += 1;
                    let entry = self.matrix.entry(row, columns[position] as usize);
                    (least, best) = if entry < least { (entry, columns[position]) } else { (least, best) };
                }
            }
            while columns[position] < stop {
                position += 1;
            }
            self.best[index] = best;
        }
    }
}
