//! Decoding several spans of the window at once, each from a guess at where a codeword starts.
//!
//! In a *round*, each lane loads a word and decodes a few codewords from it. The lanes' cursors after every round go to
//! a log. A lane *stalls* on a codeword that the round's table lacks; a round of searches then moves all lanes on.

use super::cursor::{Cursor, MAX_POSITION, OUTPUT_BYTES, WINDOW_BYTES, Window};
use super::lookup::{Lookup, QUICK_STEPS, Tables, in_memory, trimmed};
use super::packed::{self, ENTRY_BYTES, PACKED_STEPS, Packed};
use crate::coder::bits::WORD_BITS;
use crate::simd::Isa;
use crate::simd::stream::compiled_for;
use bytemuck::{Pod, Zeroable};
use core::convert::identity;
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
/// From so long a burst on, the stream has too many long codewords, and the window is finished without the packed
/// table.
const PACKED_BURST: usize = 8;

const _: () = assert!(8 * WINDOW_BYTES + MAX_ROUNDS * WORD_BITS as usize <= MAX_POSITION);

type Output = [u8; OUTPUT_BYTES + 64];
/// The cursors at the start, and after each round.
type Log = [[Cursor; LANES]; (MAX_ROUNDS + 1).next_multiple_of(16)];

/// The decoder's part of a coder's memory. A round reaches all of it from one register.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::coder) struct Workspace {
    pub(super) packed: Packed,
    pub(super) tables: Tables,
    pub(super) window: Window,
    pub(super) output: Output,
    pub(super) log: Log,
}

/// What a run of the lanes left in the log.
pub(super) struct Trails {
    pub(super) rounds: usize,
    /// For each lane, rows of the log between which it met only sound codewords.
    pub(super) sound: [Range<usize>; LANES],
}

pub(super) struct Lanes<'a> {
    pub(super) isa: Option<Isa>,
    pub(super) sorted: &'a [u16],
    pub(super) width: usize,
    pub(super) use_packed: bool,
    /// How many rounds of searches follow the next stall. It doubles while stalls follow each other closely.
    pub(super) burst: usize,
}

impl Lanes<'_> {
    /// Starts the lanes `span` bits apart, and runs them until each has reached the next, or the log is full.
    pub(super) fn run(&mut self, space: &mut Workspace, start: usize, span: usize) -> Trails {
        space.log[0] = core::array::from_fn(|lane| Cursor::new(start + lane * span, lane * LANE_BYTES));
        let mut trails = Trails { rounds: 0, sound: [const { 0..MAX_ROUNDS + 1 }; LANES] };
        let mut use_packed = self.use_packed;
        let (mut planned, needed) = (span / WORD_BITS as usize + 1, span + OVERLAP);
        loop {
            self.run_until(space, planned.min(MAX_ROUNDS), &mut trails, &mut use_packed);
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

    fn run_until(&mut self, space: &mut Workspace, end: usize, trails: &mut Trails, use_packed: &mut bool) {
        while trails.rounds < end {
            let rounds = trails.rounds..end;
            let stalled =
                if *use_packed { packed_rounds(self.isa, space, rounds) } else { self.quick_rounds(space, rounds) };
            let Some(stalled) = stalled else { return trails.rounds = end };
            self.burst = if stalled == trails.rounds { MAX_BURST.min(2 * self.burst) } else { self.burst.div_ceil(4) };
            *use_packed &= self.burst < PACKED_BURST;
            trails.rounds = end.min(stalled + 1 + self.burst);
            self.search_rounds(space, stalled + 1..trails.rounds, &mut trails.sound);
        }
    }

    fn quick_rounds(&self, space: &mut Workspace, rounds: Range<usize>) -> Option<usize> {
        let Self { sorted, width, .. } = *self;
        compiled_for(
            self.isa,
            #[inline(always)]
            move || {
                table_rounds::<QUICK_STEPS, 2>(space, rounds, trimmed, |space, word| {
                    let codeword = Lookup { tables: &space.tables, sorted }.quick(word);
                    (in_memory(codeword.symbol, width), codeword.length, codeword.step)
                })
            },
        )
    }

    /// Takes one codeword of any length a round. A lane skips a bit that starts none, and narrows its `sound` rows.
    fn search_rounds(&self, space: &mut Workspace, rounds: Range<usize>, sound: &mut [Range<usize>; LANES]) {
        let Self { sorted, width, .. } = *self;
        let mut start = rounds.start;
        while start < rounds.end {
            let space = &mut *space;
            let (round, faults) = compiled_for(
                self.isa,
                #[inline(always)]
                move || {
                    search_until_fault(
                        Lookup { tables: &space.tables, sorted },
                        &space.window,
                        width,
                        &mut space.output,
                        &mut space.log,
                        start..rounds.end,
                    )
                },
            );
            for (_, sound) in sound.iter_mut().enumerate().filter(|(lane, _)| faults >> lane & 1 == 1) {
                // An early fault is likely the wrong guess at the start. A late one is likely past the stream's end.
                if round < MAX_ROUNDS / 4 { sound.start = round + 1 } else { sound.end = sound.end.min(round + 1) }
            }
            start = round + 1;
        }
    }
}

/// Stops after the last of `rounds`, or one in which lanes found no codeword. Returns that round, and a bit for each.
#[inline(always)]
fn search_until_fault(
    lookup: Lookup<'_>,
    window: &Window,
    width: usize,
    output: &mut Output,
    log: &mut Log,
    rounds: Range<usize>,
) -> (usize, u32) {
    for round in rounds.start..rounds.end.min(MAX_ROUNDS) {
        let (mut words, mut faults) = ([0; LANES], 0);
        for (word, cursor) in words.iter_mut().zip(log[round]) {
            *word = trimmed(window.word(cursor.position()));
        }
        let slots = lookup.search(&words);
        for lane in 0..LANES {
            let mut cursor = log[round][lane];
            if let Some(codeword) = lookup.in_slot(words[lane], slots[lane]) {
                output[cursor.output()..][..2].copy_from_slice(&in_memory(codeword.symbol, width));
                cursor.advance(codeword.step);
            } else {
                faults |= 1 << lane;
                cursor.advance(Cursor::step(1, 0));
            }
            log[round + 1][lane] = cursor;
        }
        if faults != 0 {
            return (round, faults);
        }
    }
    (rounds.end - 1, 0)
}

/// Runs `rounds` of `STEPS` lookups a lane. `look_up` gives a word's output, the bits to shift it by, and the cursor's
/// step, which is 0 for a stall. Stops after a round in which a lane stalled, and returns that round.
#[inline(always)]
fn table_rounds<const STEPS: usize, const BYTES: usize>(
    space: &mut Workspace,
    rounds: Range<usize>,
    prepare: impl Fn(u64) -> u64,
    look_up: impl Fn(&Workspace, u64) -> ([u8; BYTES], u32, u32),
) -> Option<usize> {
    let mut cursors = space.log[rounds.start];
    for round in rounds.start..rounds.end.min(MAX_ROUNDS) {
        let mut words = [0; LANES];
        for (word, cursor) in words.iter_mut().zip(cursors) {
            *word = prepare(space.window.word(cursor.position()));
        }
        let mut stalled = false;
        for lookups in 1..=STEPS {
            for (word, cursor) in words.iter_mut().zip(&mut cursors) {
                let (bytes, bits, step) = look_up(space, *word);
                space.output[cursor.output()..][..BYTES].copy_from_slice(&bytes);
                *word = word.wrapping_shl(bits);
                cursor.advance(step);
                // A lane that stalls finds the same entry again, so the last lookup tells.
                stalled |= lookups == STEPS && bits == 0;
            }
        }
        space.log[round + 1] = cursors;
        if stalled {
            return Some(round);
        }
    }
    None
}

fn packed_rounds(isa: Option<Isa>, space: &mut Workspace, rounds: Range<usize>) -> Option<usize> {
    compiled_for(
        isa,
        #[inline(always)]
        move || {
            table_rounds::<PACKED_STEPS, ENTRY_BYTES>(space, rounds, identity, |space, word| {
                let (bytes, step) = packed::entry(&space.packed, word);
                (bytes, step, step)
            })
        },
    )
}
