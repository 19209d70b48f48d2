//! The two widths of symbol.
//!
//! Within the module a symbol is its `W` bytes, in the machine's order. So an array from C needs no alignment.

/// A type of symbol: `u8` or `u16`.
pub trait Symbol: sealed::Sealed {}

impl Symbol for u8 {}
impl Symbol for u16 {}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}

    impl Sealed for u8 {}
    impl Sealed for u16 {}
}

/// An array of symbols to read.
#[derive(Clone, Copy)]
pub(crate) enum Symbols<'a> {
    Narrow(&'a [[u8; 1]]),
    Wide(&'a [[u8; 2]]),
}

/// An array of symbols to write.
pub(crate) enum Slots<'a> {
    Narrow(&'a mut [[u8; 1]]),
    Wide(&'a mut [[u8; 2]]),
}

impl<'a> Symbols<'a> {
    pub(super) fn of<S: Symbol>(symbols: &'a [S]) -> Self {
        match size_of::<S>() {
            1 => Self::Narrow(bytemuck::cast_slice(symbols)),
            _ => Self::Wide(bytemuck::cast_slice(symbols)),
        }
    }
}

impl<'a> Slots<'a> {
    pub(super) fn of<S: Symbol>(symbols: &'a mut [S]) -> Self {
        match size_of::<S>() {
            1 => Self::Narrow(bytemuck::cast_slice_mut(symbols)),
            _ => Self::Wide(bytemuck::cast_slice_mut(symbols)),
        }
    }
}

/// How many symbols `W` bytes can tell apart.
pub(super) const fn alphabet<const W: usize>() -> usize {
    1 << (8 * W)
}

#[inline(always)]
pub(super) fn value<const W: usize>(symbol: [u8; W]) -> u16 {
    if W == 1 { symbol[0].into() } else { u16::from_ne_bytes([symbol[0], symbol[W - 1]]) }
}

/// Whether every symbol is below `bound`.
#[inline(never)]
pub(super) fn all_below<const W: usize>(symbols: &[[u8; W]], bound: usize) -> bool {
    bound >= alphabet::<W>()
        || symbols.is_empty()
        || usize::from(symbols.iter().fold(0, |most, &symbol| most.max(value(symbol)))) < bound
}
