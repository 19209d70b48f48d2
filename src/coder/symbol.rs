//! The two widths of symbol.
//!
//! Within the module an array of symbols is its bytes, in the machine's order, and their width. So one from C needs no
//! alignment, and only the innermost loops are compiled for each width `W`.

/// A type of symbol: `u8` or `u16`.
pub trait Symbol: sealed::Sealed {}

impl Symbol for u8 {}
impl Symbol for u16 {}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}

    impl Sealed for u8 {}
    impl Sealed for u16 {}
}

/// An array of symbols to read. The width is 1 or 2, and divides the bytes.
#[derive(Clone, Copy)]
pub(crate) struct Symbols<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) width: usize,
}

/// An array of symbols to write.
pub(crate) struct Slots<'a> {
    pub(crate) bytes: &'a mut [u8],
    pub(crate) width: usize,
}

impl<'a> Symbols<'a> {
    pub(super) fn of<S: Symbol>(symbols: &'a [S]) -> Self {
        Self { bytes: bytemuck::cast_slice(symbols), width: size_of::<S>() }
    }

    pub(super) fn count(self) -> usize {
        symbols_in(self.bytes.len(), self.width)
    }

    /// The symbols, if their width is `W`.
    #[inline(always)]
    pub(super) fn each<const W: usize>(self) -> &'a [[u8; W]] {
        debug_assert_eq!(self.width, W);
        self.bytes.as_chunks().0
    }

    /// Removes and returns the first `size` bytes, or all if they are fewer.
    pub(super) fn take(&mut self, size: usize) -> Self {
        let bytes;
        (bytes, self.bytes) = self.bytes.split_at(size.min(self.bytes.len()));
        Self { bytes, width: self.width }
    }

    #[inline(never)]
    pub(super) fn all_below(self, bound: usize) -> bool {
        if bound >= alphabet(self.width) || self.bytes.is_empty() {
            return true;
        }
        let most = match self.width {
            1 => self.bytes.iter().fold(0, |most, &byte| byte.max(most)).into(),
            _ => self.each::<2>().iter().fold(0, |most, &symbol| value(symbol).max(most)),
        };
        usize::from(most) < bound
    }
}

impl<'a> Slots<'a> {
    pub(super) fn of<S: Symbol>(symbols: &'a mut [S]) -> Self {
        Self { bytes: bytemuck::cast_slice_mut(symbols), width: size_of::<S>() }
    }
}

/// How many symbols `bytes` hold.
#[inline(always)]
pub(super) fn symbols_in(bytes: usize, width: usize) -> usize {
    bytes >> (width - 1)
}

/// How many symbols `width` bytes can tell apart.
pub(super) const fn alphabet(width: usize) -> usize {
    1 << (8 * width)
}

#[inline(always)]
pub(super) fn value<const W: usize>(symbol: [u8; W]) -> u16 {
    if W == 1 { symbol[0].into() } else { u16::from_ne_bytes([symbol[0], symbol[W - 1]]) }
}
