//! The true path through a window: decoding it plainly, and joining the lanes' output to it.

use super::cursor::Cursor;
use super::lanes::Workspace;
use super::lookup::{Lookup, QUICK_STEPS, in_memory, trimmed};
use super::packed::{self, ENTRY_BYTES, PACKED_STEPS};
use crate::coder::bits::WORD_BITS;
use crate::error::{Error, require};
use crate::simd::Isa;
use crate::simd::stream::compiled_for;
use core::ops::Range;

/// Only the path writes the caller's symbols, and only it reports errors.
pub(super) struct Path<'a> {
    pub(super) isa: Option<Isa>,
    pub(super) lookup: Lookup<'a>,
    pub(super) use_packed: bool,
    pub(super) space: &'a Workspace,
    /// The bits in the window.
    pub(super) limit: usize,
    /// Where a codeword starts, at most `limit`.
    pub(super) position: usize,
    /// The bytes of the caller's symbols, and how many of them are filled.
    pub(super) output: &'a mut [u8],
    pub(super) filled: usize,
    pub(super) width: usize,
}

impl Path<'_> {
    /// Decodes up to `goal` or a little past it. Returns false if the symbols or the window's bits ended first.
    pub(super) fn follow(&mut self, goal: usize) -> Result<bool, Error> {
        compiled_for(
            self.isa,
            #[inline(always)]
            move || {
                while self.position < goal {
                    let last_whole_word = goal.min(self.limit.saturating_sub(WORD_BITS as usize));
                    if self.use_packed {
                        self.take_packed(last_whole_word);
                    }
                    self.take_quick(if self.use_packed { 0 } else { last_whole_word });
                    if self.position < goal && !self.take_one()? {
                        return Ok(false);
                    }
                }
                Ok(true)
            },
        )
    }

    /// Takes words that start before `end`, while the packed table has their codewords and the symbols have room.
    #[inline(always)]
    fn take_packed(&mut self, end: usize) {
        let (mut position, mut at, bytes) = (self.position, self.filled, &mut *self.output);
        while position < end {
            let Some(room) = bytes[at..].first_chunk_mut::<{ PACKED_STEPS * ENTRY_BYTES }>() else { break };
            let (mut word, mut cursor, mut last_step) = (self.space.window.word(position), Cursor::new(0, 0), 0);
            for _ in 0..PACKED_STEPS {
                let (bytes, step) = packed::entry(&self.space.packed, word);
                room[cursor.output()..][..ENTRY_BYTES].copy_from_slice(&bytes);
                word = word.wrapping_shl(step);
                cursor.advance(step);
                last_step = step;
            }
            position += cursor.position();
            at += cursor.output();
            if last_step == 0 {
                break;
            }
        }
        (self.position, self.filled) = (position, at);
    }

    /// Like `take_packed`, with one codeword a lookup.
    #[inline(always)]
    fn take_quick(&mut self, end: usize) {
        let (mut position, mut at) = (self.position, self.filled);
        'words: while position < end && at + 2 * QUICK_STEPS <= self.output.len() {
            let mut word = trimmed(self.space.window.word(position));
            for _ in 0..QUICK_STEPS {
                let codeword = self.lookup.quick(word);
                if codeword.length == 0 {
                    break 'words;
                }
                self.output[at..at + 2].copy_from_slice(&in_memory(codeword.symbol, self.width));
                word = word.wrapping_shl(codeword.length);
                position += codeword.length as usize;
                at += self.width;
            }
        }
        (self.position, self.filled) = (position, at);
    }

    /// Takes one codeword, if there is a slot for it and the window has all its bits.
    ///
    /// Zeros follow those bits. In a canonical code of either order, if any bits would complete a codeword, so do
    /// zeros.
    #[inline(always)]
    fn take_one(&mut self) -> Result<bool, Error> {
        if self.filled == self.output.len() || self.position == self.limit {
            return Ok(false);
        }
        let word = trimmed(self.space.window.word(self.position));
        let Some(codeword) = self.lookup.any(word) else {
            let length = self.lookup.length(word).ok_or(Error::BadCodeword)?;
            return require(self.position + length as usize > self.limit, Error::BadSymbol).map(|()| false);
        };
        if self.position + codeword.length as usize > self.limit {
            return Ok(false);
        }
        let bytes = in_memory(codeword.symbol, self.width);
        self.output[self.filled] = bytes[0];
        self.output[self.filled + self.width - 1] = bytes[usize::from(self.width > 1)];
        self.position += codeword.length as usize;
        self.filled += self.width;
        Ok(true)
    }

    /// Follows the path until it meets `lane`, and takes the lane's symbols from there. Only the `sound` rows of the
    /// log count. Returns false if the symbols or the window's bits ended first.
    #[inline(never)]
    pub(super) fn join(&mut self, lane: usize, sound: Range<usize>) -> Result<bool, Error> {
        let rows = self.space.log.get(sound).unwrap_or_default();
        let (Some(first), Some(last)) = (rows.first(), rows.last()) else { return Ok(true) };
        // The tries get rarer, so a lane that never meets the path costs little more than decoding its span plainly.
        let (mut goal, mut stride) = (first[lane].position(), WORD_BITS as usize);
        let met = loop {
            if self.position < goal && !self.follow(goal)? {
                return Ok(false);
            }
            if self.position >= last[lane].position() {
                return Ok(true);
            }
            let before = rows.partition_point(|row| row[lane].position() <= self.position) - 1;
            if let Some(output) = self.output_at_position(rows[before][lane]) {
                break output;
            }
            goal = last[lane].position().min(self.position + stride);
            stride *= 2;
        };

        let room = self.output.len() - self.filled;
        let within = |cursor: Cursor| cursor.position() <= self.limit && cursor.output() <= met + room;
        let whole = within(last[lane]);
        let end = if whole { last[lane] } else { rows[rows.partition_point(|row| within(row[lane])) - 1][lane] };
        if let Some(bytes) = self.space.output.get(met..end.output()) {
            self.output[self.filled..][..bytes.len()].copy_from_slice(bytes);
            self.filled += bytes.len();
            self.position = end.position();
        }
        if whole { Ok(true) } else { self.follow(usize::MAX) }
    }

    /// Retraces a lane from `cursor`. If one of its codewords starts at the path's position, returns where it put that.
    fn output_at_position(&self, mut cursor: Cursor) -> Option<usize> {
        while cursor.position() < self.position {
            let codeword = self.lookup.any(trimmed(self.space.window.word(cursor.position())))?;
            cursor.advance(codeword.step);
        }
        (cursor.position() == self.position).then(|| cursor.output())
    }
}
