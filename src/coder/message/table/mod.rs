//! A coded block's table: the used symbols in rising order, as *tokens* under a small code of their own.
//!
//! A token gives the next symbol's length, or skips a gap of unused symbols. The table ends when the code is complete.
//! Work on a table is in proportion to its tokens, whatever the alphabet.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::Plan;

/// A gap of class `k` skips from 2^k to 2^(k + 1) - 1 symbols. `k` bits follow its token.
const GAP_CLASSES: usize = 16;
/// The bits of the longest length less 1, and of the number of classes.
const FIELD_BITS: u32 = 5;
const HEADER_BITS: u32 = 2 * FIELD_BITS + 1;
/// The bits that hold a token's length, and so the longest that it can be.
const TOKEN_LENGTH_BITS: u32 = 3;
const TOKEN_LIMIT: u32 = (1 << TOKEN_LENGTH_BITS) - 1;

/// The tokens are one for each length up to the longest, and then one for each class.
#[derive(Clone, Copy)]
struct Header {
    longest: usize,
    classes: usize,
    /// Whether a length's token counts on from the length before, around the longest, and not from 0.
    relative: bool,
}

impl Header {
    fn from_bits(bits: u32) -> Self {
        let field = |shift: u32| (bits >> shift) as usize % (1 << FIELD_BITS);
        Self { longest: field(FIELD_BITS + 1) + 1, classes: field(1), relative: bits % 2 == 1 }
    }

    fn bits(self) -> u32 {
        (((self.longest - 1) << FIELD_BITS | self.classes) << 1 | usize::from(self.relative)) as u32
    }

    fn tokens(self) -> usize {
        self.longest + self.classes
    }

    /// Where the length of a token's codeword stands. After the last one, the tokens start.
    fn position_of(token: usize) -> usize {
        HEADER_BITS as usize + TOKEN_LENGTH_BITS as usize * token
    }
}
