//! Reading a message from anyone.

use super::frame::{Input, Kind, MessageInfo};
use super::{swap_if_big_endian, table};
use crate::coder::decode::{Built, Decoder};
use crate::coder::parts::Parts;
use crate::coder::symbol::{all_below, alphabet};
use crate::error::{Error, require};
use crate::huffman::Flags;

pub(in crate::coder) fn decompress<const W: usize>(
    mut parts: Parts<'_>,
    bytes: &[u8],
    mut symbols: &mut [[u8; W]],
) -> Result<(), Error> {
    let mut input = Input(bytes);
    require(input.header()? == MessageInfo { count: symbols.len(), width: W }, Error::MessageMismatch)?;
    while !symbols.is_empty() {
        let (kind, count) = input.block_header(symbols.len())?;
        let block;
        (block, symbols) = symbols.split_at_mut(count.unwrap_or(symbols.len()));
        match kind {
            Kind::Raw => read_raw(&mut input, parts.max_symbols, block)?,
            Kind::Repeated => {
                read_raw(&mut input, parts.max_symbols, &mut block[..1])?;
                block.fill(block[0]);
            }
            Kind::Coded if count.is_none() => read_coded(&mut parts, input.take(input.0.len())?, block)?,
            Kind::Coded => {
                let size = usize::try_from(input.number()?).unwrap_or(usize::MAX);
                // The message has all the bytes that it claims for the block, so it is not short but wrong.
                read_coded(&mut parts, input.take(size)?, block)
                    .map_err(|error| if error == Error::Truncated { Error::BadMessage } else { error })?;
            }
        }
    }
    require(input.0.is_empty(), Error::BadMessage)
}

fn read_raw<const W: usize>(input: &mut Input<'_>, max_symbols: usize, block: &mut [[u8; W]]) -> Result<(), Error> {
    let bytes = input.take(size_of_val(block))?;
    block.as_flattened_mut().copy_from_slice(bytes);
    swap_if_big_endian(block);
    require(all_below(block, max_symbols), Error::BadSymbol)
}

fn read_coded<const W: usize>(parts: &mut Parts<'_>, bytes: &[u8], block: &mut [[u8; W]]) -> Result<(), Error> {
    let room = parts.arena.scope().take(parts.max_symbols);
    let table = table::read(parts.isa, bytes, alphabet::<W>(), room)?;
    parts.code.set(&table.census, Flags::NONE, table.symbols());

    let (isa, code, space, built) = (parts.isa, &parts.code, &mut *parts.decoder, &mut Built::default());
    let decoder = Decoder { isa, code, longest_first: false, low_bit_first: false, space, built };
    let (found, end) = decoder.decode(bytes, table.bits as u64, block.as_flattened_mut(), W)?;
    require(found == block.len(), Error::Truncated)?;
    let padding = 8 * bytes.len() as u64 - end;
    require(padding < 8 && bytes.last().is_some_and(|last| last % (1 << padding) == 0), Error::BadMessage)
}
