//! Rewrites a DEFLATE stream (RFC 1951) in fewer bits, and finds no new matches.
//!
//! `read` turns bits into tokens, `choose` decides how to code them, and `write` turns them into bits again. There are
//! two ways through them:
//!
//! - *Keeping* the blocks, each is read twice, to count and to write, and takes the form that ends soonest. No tokens
//!   are held in memory. Effort 0 does only this.
//! - *Reshaping* them, the tokens are held a stretch at a time. Each stretch gets new blocks, and some of its matches
//!   are *spelled*: written as literals. That is a search, and may lose. So wherever a stretch ends with a block of the
//!   input, what was written is held against keeping the blocks, and the shorter stays.
//!
//! A stored block's padding depends on where it starts, but one that starts sooner never ends later. So the whole stream
//! is never longer than with every block kept, and that is never longer than the input.
mod alphabet;
mod bits;
mod choose;
mod memory;
mod read;
mod stretch;
mod tally;
mod write;

use crate::Error;
use alphabet::{Code, MAX_DISTANCE};
use bits::{Reader, Writer};
use choose::{Block, Depth, Forms, Planner};
use read::{Body, Census, Parser, Reach, Recorder, Window};
use stretch::Stretch;
use tally::{Tally, stored_size};

/// The farthest that a match can reach.
pub const MAX_WINDOW: u32 = MAX_DISTANCE as u32;

/// Scratch memory for rewriting streams at one effort. No result depends on the streams before it.
pub struct Rewriter {
    parser: Parser,
    forms: Forms,
    /// From effort 1.
    reshaper: Option<Reshaper>,
}

impl Rewriter {
    pub fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self {
            parser: Parser::new(&Code::fixed()?)?,
            forms: Forms::new(effort)?,
            reshaper: (effort > 0).then(|| Reshaper::new(effort)).transpose()?,
        })
    }

    /// Appends to `output` the stream that `input` starts with, and returns how many bytes of `input` that was.
    /// `progress` gets that number so far, after each block or stretch.
    pub fn rewrite(
        &mut self,
        input: &[u8],
        window: u32,
        output: &mut Vec<u8>,
        mut progress: impl FnMut(usize),
    ) -> Result<usize, Error> {
        let census = Census::new(Reach::new(window));
        let mut stream =
            Stream { reader: Reader::new(input), census, parser: &mut self.parser, forms: &mut self.forms };
        let mut writer = Writer::new(output);
        loop {
            let is_last = match &mut self.reshaper {
                Some(reshaper) => reshaper.rewrite_blocks(&mut stream, &mut writer, &mut progress)?,
                None => stream.keep_block(&mut writer)?,
            };
            progress(stream.reader.bytes_read());
            if is_last {
                writer.align();
                return Ok(stream.reader.bytes_read());
            }
        }
    }
}

/// An input, at the start of a block.
struct Stream<'a> {
    reader: Reader<'a>,
    census: Census,
    parser: &'a mut Parser,
    forms: &'a mut Forms,
}

impl Stream<'_> {
    /// Rewrites one block with the same symbols, and returns whether it was the last.
    fn keep_block(&mut self, writer: &mut Writer) -> Result<bool, Error> {
        let start = self.reader;
        let is_last = self.reader.take(1)? == 1;
        let body = self.parser.open(&mut self.reader)?;
        let mut tokens = self.reader;
        self.census.start_block();
        body.walk(&mut self.reader, &mut self.census)?;

        let given_bits = match body {
            Body::Stored(bytes) => write::stored_bits(writer.position(), bytes.len()),
            Body::Coded(_) => self.reader.position() - start.position(),
        };
        match (self.forms.beat(&self.census.tally(), given_bits, Depth::Full)?, body) {
            (Some(coded), _) => write::coded(writer, coded, is_last, |out| body.walk(&mut tokens, out).map(drop))?,
            (None, Body::Stored(bytes)) => {
                write::stored(writer, bytes.len(), is_last, |out| body.walk(&mut tokens, out).map(drop))?;
            }
            (None, Body::Coded(_)) => write::copied(writer, start, given_bits)?,
        }
        Ok(is_last)
    }
}

struct Reshaper {
    window: Window,
    stretch: Stretch,
    planner: Planner,
}

impl Reshaper {
    fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self { window: Window::new()?, stretch: Stretch::default(), planner: Planner::new(effort)? })
    }

    /// Rewrites one or more whole blocks, reshaped or kept, and returns whether they end the stream.
    fn rewrite_blocks(
        &mut self,
        stream: &mut Stream,
        writer: &mut Writer,
        progress: &mut dyn FnMut(usize),
    ) -> Result<bool, Error> {
        let (start, reach, mark, position) = (stream.reader, stream.census.reach, writer.mark(), writer.position());
        let (is_last, least_kept_bits) = self.reshape_blocks(stream, writer, progress)?;
        if writer.position() - position > least_kept_bits {
            let end = stream.reader.position();
            (stream.reader, stream.census.reach) = (start, reach);
            let mut scratch = Vec::new();
            let mut kept = Writer::branch(mark, &mut scratch);
            while stream.reader.position() < end {
                stream.keep_block(&mut kept)?;
            }
            writer.take_if_shorter(mark, &kept);
        }
        Ok(is_last)
    }

    /// Reshapes blocks until a stretch ends with one. Returns whether that was the last, and what keeping them would
    /// take at least.
    fn reshape_blocks(
        &mut self,
        Stream { reader, census, parser, forms }: &mut Stream,
        writer: &mut Writer,
        progress: &mut dyn FnMut(usize),
    ) -> Result<(bool, u64), Error> {
        let (mut least_kept_bits, mut was_full) = (0, false);
        self.stretch.clear();
        loop {
            let start = reader.position();
            let is_last = reader.take(1)? == 1;
            let body = parser.open(reader)?;
            census.start_block();
            while !body.walk(reader, &mut Recorder { census, window: &mut self.window, stretch: &mut self.stretch })? {
                self.write_stretch(forms, writer, false)?;
                progress(reader.bytes_read());
                was_full = true;
            }
            let given_bits = match body {
                Body::Stored(bytes) => write::stored_bits(UNPADDED, bytes.len()),
                Body::Coded(_) => reader.position() - start,
            };
            least_kept_bits += forms.least_bits(&census.tally(), given_bits)?;
            if is_last || was_full || self.stretch.has_enough() {
                self.write_stretch(forms, writer, is_last)?;
                return Ok((is_last, least_kept_bits));
            }
            self.stretch.end_block()?;
        }
    }

    /// Chooses the stretch's blocks, writes them, and empties it.
    fn write_stretch(&mut self, forms: &mut Forms, writer: &mut Writer, ends_stream: bool) -> Result<(), Error> {
        self.stretch.end_block()?;
        let stretch = &self.stretch;
        let plan = self.planner.plan(stretch)?;
        for &Block { ref places, depth, .. } in &plan.blocks {
            let is_last = ends_stream && places.end == stretch.symbols.len();
            let counts = stretch.spelled_counts(places, &plan.is_spelled);
            let size = stored_size(&counts);
            let stored_bits = size.map_or(u64::MAX, |size| write::stored_bits(writer.position(), size));
            match forms.beat(&Tally::of(&counts), stored_bits, depth)? {
                Some(coded) => write::coded(writer, coded, is_last, |out| stretch.walk(places, &plan.is_spelled, out)),
                None => {
                    write::stored(writer, size.unwrap_or(0), is_last, |out| stretch.walk(places, &plan.is_spelled, out))
                }
            }?;
        }
        self.stretch.clear();
        Ok(())
    }
}

/// A position from which a stored block needs no padding.
const UNPADDED: u64 = 8 - alphabet::BLOCK_HEADER_BITS;
