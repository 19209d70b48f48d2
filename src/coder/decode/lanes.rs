//! Decoding several spans of the window at once, each from a guess at where a codeword starts.
//!
//! In a *round*, each lane loads a word and decodes a few codewords from it. The lanes' cursors after every round go to
//! a log. A lane *stalls* on a codeword that the round's table lacks; a round of searches then moves all lanes on.

use super::cursor::{Cursor, MAX_POSITION, OUTPUT_BYTES, WINDOW_BYTES, Window};
use super::lookup::{Codeword, Lookup, QUICK_STEPS, trimmed};
use super::packed::{self, ENTRY_BYTES, PACKED_STEPS, Packed};
use crate::coder::bits::WORD_BITS;
use crate::coder::symbol::{alphabet, symbol};
use crate::simd::Isa;
use crate::simd::stream::compiled_for;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// Enough to hide a lookup's latency. With more, x86-64 runs out of registers.
pub(super) const LANES: usize = 5;
/// Each lane's part of the output.
const LANE_BYTES: usize = OUTPUT_BYTES / LANES / 64 * 64;
/// So many rounds keep a lane within its part, with the bytes that its last lookup writes in vain.
pub(super) const MAX_ROUNDS: usize = (LANE_BYTES - ENTRY_BYTES) / (PACKED_STEPS * ENTRY_BYTES);
/// How far a lane runs into the next one's span. By then that one has mostly fallen into step.
const OVERLAP: usize = 96;
/// The most rounds of searches before the tables get another try.
const MAX_BURST: usize = 128;

const _: () = assert!(8 * WINDOW_BYTES + MAX_ROUNDS * WORD_BITS as usize <= MAX_POSITION);

type Cursors = [Cursor; LANES];

/// All that a round of packed lookups touches, at fixed distances from one register.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Workspace {
    pub(super) packed: Packed,
    pub(super) window: Window,
    pub(super) output: [u8; OUTPUT_BYTES + 64],
    /// The cursors at the start, and after each round.
    pub(super) log: [Cursors; (MAX_ROUNDS + 1).next_multiple_of(16)],
}

/// What a run of the lanes left in the log.
pub(super) struct Trails {
    pub(super) rounds: usize,
    /// For each lane, rows of the log between which it met only sound codewords.
    pub(super) sound: [Range<usize>; LANES],
}

pub(super) struct Lanes<'a> {
    pub(super) isa: Option<Isa>,
    pub(super) lookup: Lookup<'a>,
    pub(super) use_packed: bool,
    /// How many rounds of searches follow the next stall. It doubles while stalls follow each other closely.
    pub(super) burst: usize,
}

impl Lanes<'_> {
    /// Starts the lanes `span` bits apart, and runs them until each has reached the next, or the log is full.
    pub(super) fn run<const W: usize>(&mut self, space: &mut Workspace, start: usize, span: usize) -> Trails {
        space.log[0] = core::array::from_fn(|lane| Cursor::new(start + lane * span, lane * LANE_BYTES));
        let mut trails = Trails { rounds: 0, sound: [const { 0..MAX_ROUNDS + 1 }; LANES] };
        let (mut planned, needed) = (span / WORD_BITS as usize + 1, span + OVERLAP);
        loop {
            self.run_until::<W>(space, planned.min(MAX_ROUNDS), &mut trails);
            let lanes = space.log[trails.rounds].iter().zip(&space.log[0]);
            let slowest = lanes.fold(needed, |least, (now, first)| least.min(now.position() - first.position()));
            if slowest == needed || trails.rounds == MAX_ROUNDS {
                trails.sound.iter_mut().for_each(|rows| rows.end = rows.end.min(trails.rounds + 1));
                return trails;
            }
            // At the slowest lane's pace so far, but a pace can change, so go no more than half as far again.
            let more = ((needed - slowest) * trails.rounds) as u32 / slowest.max(1) as u32;
            planned = trails.rounds + (more as usize).min(trails.rounds / 2) + 1;
        }
    }

    fn run_until<const W: usize>(&mut self, space: &mut Workspace, end: usize, trails: &mut Trails) {
        while trails.rounds < end {
            let rounds = trails.rounds..end;
            let stalled = match self.use_packed {
                true => packed_rounds(self.isa, space, rounds),
                false => quick_rounds::<W>(self.isa, self.lookup, space, rounds),
            };
            let Some(stalled) = stalled else { return trails.rounds = end };
            self.burst = if stalled == trails.rounds { MAX_BURST.min(2 * self.burst) } else { self.burst.div_ceil(4) };
            trails.rounds = end.min(stalled + 1 + self.burst);
            search_rounds::<W>(self.isa, self.lookup, space, stalled + 1..trails.rounds, &mut trails.sound);
        }
    }
}

/// Stops after a round in which a lane stalled, and returns that round.
fn packed_rounds(isa: Option<Isa>, space: &mut Workspace, rounds: Range<usize>) -> Option<usize> {
    compiled_for(
        isa,
        #[inline(always)]
        move || {
            let mut cursors = space.log[rounds.start];
            for round in rounds.start..rounds.end.min(MAX_ROUNDS) {
                let mut words = cursors.map(|cursor| space.window.word(cursor.position()));
                let mut stalled = false;
                for lookups in 1..=PACKED_STEPS {
                    for (word, cursor) in words.iter_mut().zip(&mut cursors) {
                        let (bytes, step) = packed::entry(&space.packed, *word);
                        space.output[cursor.output()..][..ENTRY_BYTES].copy_from_slice(&bytes);
                        *word = word.wrapping_shl(step);
                        cursor.advance(step);
                        // A lane that stalls finds the same entry again, so the last lookup tells.
                        stalled |= lookups == PACKED_STEPS && step == 0;
                    }
                }
                space.log[round + 1] = cursors;
                if stalled {
                    return Some(round);
                }
            }
            None
        },
    )
}

/// Like `packed_rounds`, with one codeword a lookup.
fn quick_rounds<const W: usize>(
    isa: Option<Isa>,
    lookup: Lookup<'_>,
    space: &mut Workspace,
    rounds: Range<usize>,
) -> Option<usize> {
    compiled_for(
        isa,
        #[inline(always)]
        move || {
            for round in rounds.start..rounds.end.min(MAX_ROUNDS) {
                let mut stalled = false;
                for lane in 0..LANES {
                    let mut cursor = space.log[round][lane];
                    let mut word = trimmed(space.window.word(cursor.position()));
                    for slot in space.output[cursor.output()..][..QUICK_STEPS * W].as_chunks_mut::<W>().0 {
                        let Some(codeword) = lookup.quick(word).filter(fits::<W>) else {
                            stalled = true;
                            break;
                        };
                        *slot = symbol(codeword.symbol);
                        word = word.wrapping_shl(codeword.length);
                        cursor.advance(codeword.length + Cursor::step(0, W));
                    }
                    space.log[round + 1][lane] = cursor;
                }
                if stalled {
                    return Some(round);
                }
            }
            None
        },
    )
}

/// Takes one codeword of any length a round. A lane skips a bit that starts none, and narrows its `sound` rows.
fn search_rounds<const W: usize>(
    isa: Option<Isa>,
    lookup: Lookup<'_>,
    space: &mut Workspace,
    rounds: Range<usize>,
    sound: &mut [Range<usize>; LANES],
) {
    /// An early fault is likely the wrong guess at the start. A late one is likely past the stream's end.
    #[cold]
    fn note_fault(sound: &mut Range<usize>, round: usize) {
        if round < MAX_ROUNDS / 4 { sound.start = round + 1 } else { sound.end = sound.end.min(round + 1) }
    }
    compiled_for(
        isa,
        #[inline(always)]
        move || {
            for round in rounds.start..rounds.end.min(MAX_ROUNDS) {
                for (lane, sound) in sound.iter_mut().enumerate() {
                    let mut cursor = space.log[round][lane];
                    if let Some(codeword) =
                        lookup.search(trimmed(space.window.word(cursor.position()))).filter(fits::<W>)
                    {
                        space.output[cursor.output()..][..W].copy_from_slice(&symbol::<W>(codeword.symbol));
                        cursor.advance(Cursor::step(codeword.length, W));
                    } else {
                        note_fault(sound, round);
                        cursor.advance(Cursor::step(1, 0));
                    }
                    space.log[round + 1][lane] = cursor;
                }
            }
        },
    );
}

#[inline(always)]
pub(super) fn fits<const W: usize>(codeword: &Codeword) -> bool {
    usize::from(codeword.symbol) < alphabet::<W>()
}
