//! Compares two streams' content a piece at a time, so that memory never follows its size.
use crate::error::Error;
use crate::memory;
use flate2::{Decompress, FlushDecompress, Status};

/// The size of DEFLATE's window. Smaller pieces are slower to decode, and larger ones to clear for a tiny stream.
const PIECE_SIZE: usize = 1 << 15;

/// What surrounds a DEFLATE stream. The decoder tests the checksums that it holds.
#[derive(Clone, Copy)]
pub enum Framing {
    Raw,
    Zlib,
    Gzip,
}

pub fn same<T: PartialEq>(old: T, new: T) -> Result<(), Error> {
    if old == new { Ok(()) } else { Err(Error::Mismatch) }
}

/// What an error in reading the new file means.
pub fn of_new(error: Error) -> Error {
    if error == Error::OutOfMemory { error } else { Error::Mismatch }
}

/// Compares the streams that `old` and `new` start with, shows the content to `see`, and returns what follows each.
pub fn same_content<'a>(
    framing: Framing,
    old: &'a [u8],
    new: &'a [u8],
    mut see: impl FnMut(&[u8]) -> Result<(), Error>,
) -> Result<(&'a [u8], &'a [u8]), Error> {
    let mut new = (!std::ptr::eq(old, new)).then(|| Decoder::new(framing, new)).transpose()?;
    let mut old = Decoder::new(framing, old)?;
    // A difference does not end the loop. The new file has the old one's checksum, and if that is wrong, the new file
    // may be the first to say so.
    let mut is_same = true;
    loop {
        let piece = old.next_piece()?;
        see(piece)?;
        is_same = is_same && new.as_mut().is_none_or(|new| new.next_piece() == Ok(piece));
        if piece.len() < PIECE_SIZE {
            return same(is_same, true).map(|()| (old.rest, new.map_or(old.rest, |new| new.rest)));
        }
    }
}

struct Decoder<'a> {
    state: Decompress,
    rest: &'a [u8],
    piece: Vec<u8>,
    has_ended: bool,
}

impl<'a> Decoder<'a> {
    fn new(framing: Framing, rest: &'a [u8]) -> Result<Self, Error> {
        // This comes first, to show that there is room for the state.
        let mut piece = memory::with_capacity(PIECE_SIZE)?;
        piece.resize(PIECE_SIZE, 0);
        let state = match framing {
            Framing::Raw => Decompress::new(false),
            Framing::Zlib => Decompress::new(true),
            Framing::Gzip => Decompress::new_gzip(PIECE_SIZE.ilog2() as u8),
        };
        Ok(Self { state, rest, piece, has_ended: false })
    }

    /// Only the last piece is shorter than [`PIECE_SIZE`], and it may be empty.
    fn next_piece(&mut self) -> Result<&[u8], Error> {
        let mut filled = 0;
        while filled < PIECE_SIZE && !self.has_ended {
            let before = (self.state.total_in(), self.state.total_out());
            let status = self.state.decompress(self.rest, &mut self.piece[filled..], FlushDecompress::None);
            let status =
                status.map_err(|_| Error::corrupt("the content does not decode to its stored checksum and length"))?;
            let (read, written) = (self.state.total_in() - before.0, self.state.total_out() - before.1);
            self.rest = &self.rest[read as usize..];
            filled += written as usize;
            self.has_ended = status == Status::StreamEnd;
            if (read, written) == (0, 0) && !self.has_ended {
                return Err(Error::Truncated("a compressed stream"));
            }
        }
        Ok(&self.piece[..filled])
    }
}
