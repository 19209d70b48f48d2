//! Allocations whose size follows a file's. If one fails, that is an error for that file, and no abort.
//!
//! Small allocations, here and in other crates, cannot fail softly. So a large one counts as failed unless it leaves
//! room for them.
use crate::error::Error;

/// Several times what two decoders, a message and a temporary file's name take together.
const HEADROOM: usize = 1 << 19;

/// Makes room for `more` items.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    if items.capacity() - items.len() < more {
        items.try_reserve(more).or_else(|_| items.try_reserve_exact(more))?;
        let mut headroom = Vec::<u8>::new();
        headroom.try_reserve_exact(HEADROOM)?;
        // The compiler may drop an allocation that nothing uses.
        std::hint::black_box(&mut headroom);
    }
    Ok(())
}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    reserve(&mut items, capacity).map(|()| items)
}

pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    reserve(items, 1).map(|()| items.push(item))
}

pub fn append(bytes: &mut Vec<u8>, more: &[u8]) -> Result<(), Error> {
    reserve(bytes, more.len()).map(|()| bytes.extend_from_slice(more))
}
