//! Growing vectors without aborting when memory runs out.
use crate::Error;

pub trait TryGrow<T: Clone> {
    fn try_push(&mut self, value: T) -> Result<(), Error>;
    /// Replaces the contents with `count` copies of `value`.
    fn try_refill(&mut self, count: usize, value: T) -> Result<(), Error>;
}

impl<T: Clone> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, value: T) -> Result<(), Error> {
        self.try_reserve(1)?;
        self.push(value);
        Ok(())
    }

    fn try_refill(&mut self, count: usize, value: T) -> Result<(), Error> {
        self.clear();
        self.try_reserve(count)?;
        self.resize(count, value);
        Ok(())
    }
}

pub fn zeros<T: Clone + Default>(count: usize) -> Result<Vec<T>, Error> {
    let mut zeros = Vec::new();
    zeros.try_refill(count, T::default()).map(|()| zeros)
}

/// A builder of DEFLATE's tables.
pub fn table_builder(effort: u32) -> Result<llhc::TableBuilder<'static>, Error> {
    llhc::TableBuilder::new(llhc::Format::Deflate, effort).map_err(|error| match error {
        llhc::Error::OutOfMemory => Error::OutOfMemory,
        other => other.into(),
    })
}
