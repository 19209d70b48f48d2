//! Reading a message from anyone.

use super::frame::{Input, Kind, MessageInfo};
use super::{swap_if_big_endian, table};
use crate::coder::decode::{Built, Decoder};
use crate::coder::parts::Parts;
use crate::coder::symbol::{Slots, Symbols, alphabet, symbols_in};
use crate::error::{Error, require};
use crate::huffman::Flags;

pub(in crate::coder) fn decompress(mut parts: Parts<'_>, bytes: &[u8], slots: Slots<'_>) -> Result<(), Error> {
    let (mut input, Slots { bytes: mut left, width }) = (Input(bytes), slots);
    require(input.header()? == MessageInfo { count: symbols_in(left.len(), width), width }, Error::MessageMismatch)?;
    while !left.is_empty() {
        let (kind, count) = input.block_header(symbols_in(left.len(), width))?;
        let block;
        (block, left) = left.split_at_mut(count.map_or(left.len(), |count| count * width));
        match kind {
            Kind::Raw => read_raw(&mut input, parts.max_symbols, block, width)?,
            Kind::Repeated => {
                read_raw(&mut input, parts.max_symbols, &mut block[..width], width)?;
                match [block[0], block[width - 1]] {
                    [first, last] if first == last => block.fill(first),
                    symbol => block.as_chunks_mut().0.fill(symbol),
                }
            }
            Kind::Coded if count.is_none() => read_coded(&mut parts, input.take(input.0.len())?, block, width)?,
            Kind::Coded => {
                let size = usize::try_from(input.number()?).unwrap_or(usize::MAX);
                // The message has all the bytes that it claims for the block, so it is not short but wrong.
                read_coded(&mut parts, input.take(size)?, block, width)
                    .map_err(|error| if error == Error::Truncated { Error::BadMessage } else { error })?;
            }
        }
    }
    require(input.0.is_empty(), Error::BadMessage)
}

fn read_raw(input: &mut Input<'_>, max_symbols: usize, block: &mut [u8], width: usize) -> Result<(), Error> {
    block.copy_from_slice(input.take(block.len())?);
    swap_if_big_endian(block, width);
    require(Symbols { bytes: block, width }.all_below(max_symbols), Error::BadSymbol)
}

fn read_coded(parts: &mut Parts<'_>, bytes: &[u8], block: &mut [u8], width: usize) -> Result<(), Error> {
    let table = table::read(bytes, alphabet(width), parts.arena.scope().take(parts.max_symbols))?;
    parts.code.set(&table.census, Flags::NONE, table.symbols());

    let (isa, code, space, built) = (parts.isa, &parts.code, &mut *parts.decoder, &mut Built::default());
    let decoder = Decoder { isa, code, longest_first: false, low_bit_first: false, space, built };
    let (found, end) = decoder.decode(bytes, table.bits as u64, block, width)?;
    require(found * width == block.len(), Error::Truncated)?;
    let padding = 8 * bytes.len() as u64 - end;
    require(padding < 8 && bytes.last().is_some_and(|last| last % (1 << padding) == 0), Error::BadMessage)
}
