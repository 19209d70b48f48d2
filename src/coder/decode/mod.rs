//! From codewords to symbols.
//!
//! A decoder waits for each codeword's length before it can look up the next. But one that starts at a wrong bit soon
//! falls into step with the true one, so a plain stream can be decoded in lanes:
//!
//! ```text
//! until the symbols or the bytes end:
//!     copy the next bytes to the window
//!     run five lanes side by side, each from the first bit of a fifth of it, into scratch memory
//!     for each lane in turn:
//!         follow the true path until it starts a codeword where the lane did
//!         copy the lane's symbols from there, and go on from where it stopped
//! ```
//!
//! The lanes are only a short cut: the symbols, the position and any error are those of the true path.

mod cursor;
mod lanes;
mod lookup;
mod packed;
mod path;

use super::code::{Code, MEAN_UNIT};
use super::symbol::symbols_in;
use crate::error::{Error, require};
use crate::simd::Isa;
use cursor::Window;
pub(super) use lanes::Workspace;
use lanes::{LANES, Lanes, MAX_ROUNDS};
use lookup::{Lookup, QUICK_STEPS, trimmed};
use packed::PACKED_STEPS;
use path::Path;

/// Shorter spans do not repay starting and joining the lanes.
const MIN_SPAN: usize = 192;
/// The spans leave a little of the window for the last lane to run on in.
const MAX_SPAN: usize = 8 * Window::CAPACITY * 8 / (8 * LANES + 1);
/// The rounds that a span should take. The rest of the log is for lanes that are slower than expected.
const PLANNED_ROUNDS: usize = MAX_ROUNDS * 7 / 8;
/// The packed table is built once so many symbols were asked of a code: it takes about as long as it saves on them.
const PACKING_PAYS: usize = 1500;

/// Which tables have been built for the code. Each is built when it is first needed.
#[derive(Clone, Copy, Default)]
pub(super) struct Built {
    /// The widths that the two tables are for, or 0.
    lookup_width: u8,
    packed_width: u8,
    /// How many symbols were asked for, up to `PACKING_PAYS`.
    asked: u16,
}

pub(super) struct Decoder<'a> {
    pub(super) isa: Option<Isa>,
    pub(super) code: &'a Code<'a>,
    pub(super) longest_first: bool,
    pub(super) low_bit_first: bool,
    pub(super) space: &'a mut Workspace,
    pub(super) built: &'a mut Built,
}

impl Decoder<'_> {
    /// Decodes symbols of `width` bytes until the `output` is full, or the bytes hold no more whole codewords. Returns
    /// how many it found, and the position after them.
    pub(super) fn decode(
        mut self,
        bytes: &[u8],
        mut position: u64,
        output: &mut [u8],
        width: usize,
    ) -> Result<(usize, u64), Error> {
        require(position.div_ceil(8) <= bytes.len() as u64, Error::Truncated)?;
        let in_symbols = |bytes: usize| symbols_in(bytes, width);
        let use_packed = self.build_tables(width, in_symbols(output.len()));
        let (isa, space, sorted) = (self.isa, self.space, &*self.code.sorted);
        let mut lanes = Lanes { isa, sorted, width, use_packed, burst: 1 };
        let mut pace = Pace::expected(self.code.shape.mean_length, use_packed, width);
        let mut filled = 0;
        while filled < output.len() {
            let (rest, start) = (&bytes[(position / 8) as usize..], (position % 8) as usize);
            let (span, wanted_bytes) = pace.plan(in_symbols(output.len() - filled), rest.len());
            let loaded = &rest[..rest.len().min(wanted_bytes)];
            space.window.load(isa, loaded, self.low_bit_first);

            let trails = (span >= MIN_SPAN).then(|| {
                // Where all lengths share a factor, or one symbol repeats, lanes meet the path only if they start on
                // it.
                let lookup = Lookup { tables: &space.tables, sorted };
                let length = lookup.any(trimmed(space.window.word(start))).map_or(1, |codeword| codeword.length);
                lanes.run(space, start, span - (span as u32 % length) as usize)
            });
            let (output, limit) = (&mut output[filled..], 8 * loaded.len());
            let lookup = Lookup { tables: &space.tables, sorted };
            let mut path = Path { isa, lookup, use_packed, space, limit, position: start, output, filled: 0, width };
            let mut open = true;
            if let Some(trails) = trails {
                for (lane, sound) in trails.sound.into_iter().enumerate() {
                    open = open && path.join(lane, sound)?;
                }
                pace.observe_rounds(space, trails.rounds);
            }
            if open && (span < MIN_SPAN || path.filled == 0) {
                open = path.follow(usize::MAX)?;
            }
            filled += path.filled;
            position += (path.position - start) as u64;
            if path.filled == path.output.len() || (!open && loaded.len() == rest.len()) {
                break;
            }
            pace.observe_symbols(path.position - start, in_symbols(path.filled));
        }
        Ok((in_symbols(filled), position))
    }

    /// Builds what `count` more symbols call for, and tells whether the packed table serves `width`.
    fn build_tables(&mut self, width: usize, count: usize) -> bool {
        if usize::from(self.built.lookup_width) != width {
            self.space.tables.fill(self.code, self.longest_first, width);
            self.built.lookup_width = width as u8;
        }
        let asked = usize::from(self.built.asked).saturating_add(count);
        self.built.asked = if asked < PACKING_PAYS { asked as u16 } else { 0 };
        if asked >= PACKING_PAYS && usize::from(self.built.packed_width) != width && packed::suits(self.code) {
            let space = &mut *self.space;
            let scratch = bytemuck::cast_slice_mut(&mut space.output[..8 * packed::SCRATCH_ENTRIES]);
            packed::fill(self.isa, self.code, self.longest_first, width, &mut space.packed, scratch);
            self.built.packed_width = width as u8;
        }
        usize::from(self.built.packed_width) == width
    }
}

/// How fast the stream's bits go, first as the code suggests and then as the last window showed. It only sizes windows.
struct Pace {
    /// In units of `1 / MEAN_UNIT`.
    bits_a_symbol: u32,
    bits_a_round: u32,
}

impl Pace {
    fn expected(mean_length: u32, use_packed: bool, width: usize) -> Self {
        // A packed lookup mostly takes about 8 bits, unless its bytes are full sooner.
        let bits_a_round = match use_packed {
            true => PACKED_STEPS as u32 * (mean_length * (packed::ENTRY_BYTES / width) as u32).min(8 * MEAN_UNIT),
            false => QUICK_STEPS as u32 * mean_length,
        };
        Self { bits_a_symbol: mean_length, bits_a_round: bits_a_round / MEAN_UNIT }
    }

    /// The next window's span, and how many bytes to load, with `symbols` to decode from at most `bytes`.
    fn plan(&self, symbols: usize, bytes: usize) -> (usize, usize) {
        // More than a few windows are as good as any number.
        const FAR: usize = 1 << 19;
        // A sixteenth too many bits cost less than another window for the last few symbols.
        let expected = symbols.min(FAR) as u32 * (self.bits_a_symbol + self.bits_a_symbol / 16).div_ceil(4);
        let bits = (expected / (MEAN_UNIT / 4)).min(8 * bytes.min(FAR) as u32);
        let longest_span = (PLANNED_ROUNDS as u32 * self.bits_a_round).clamp(MIN_SPAN as u32, MAX_SPAN as u32);
        let most = LANES as u32 * longest_span;
        let bits = if bits <= most { bits } else { bits / bits.div_ceil(most) } as usize;
        // The 8 more bytes hold any one codeword, so every window makes progress.
        (bits / LANES, Window::CAPACITY.min((bits + bits / (8 * LANES)) / 8 + 8))
    }

    fn observe_rounds(&mut self, space: &Workspace, rounds: usize) {
        let lanes = space.log[rounds].iter().zip(&space.log[0]);
        let bits: usize = lanes.map(|(last, first)| last.position() - first.position()).sum();
        self.bits_a_round = bits as u32 / (LANES * rounds) as u32;
    }

    fn observe_symbols(&mut self, bits: usize, symbols: usize) {
        self.bits_a_symbol = bits as u32 * MEAN_UNIT / symbols.max(1) as u32;
    }
}
