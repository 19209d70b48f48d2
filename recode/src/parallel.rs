//! Spreads a list over the threads of the current rayon pool.
use crate::error::Error;
use crate::memory;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The results of `work` in the items' order, or the error of the first item that has one, however many threads run.
pub fn map<T: Sync, R: Default + Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let mut results = memory::with_capacity(items.len())?;
    results.resize_with(items.len(), R::default);
    let first_failure = AtomicUsize::new(usize::MAX);
    fill(&mut results, 0, &|index| {
        if index > first_failure.load(Relaxed) {
            return Ok(R::default());
        }
        work(&items[index]).inspect_err(|_| _ = first_failure.fetch_min(index, Relaxed))
    })?;
    Ok(results)
}

/// Sets the results from index `first` on. An idle thread takes the later half of any part.
fn fill<R: Send>(
    results: &mut [R],
    first: usize,
    work: &(impl Fn(usize) -> Result<R, Error> + Sync),
) -> Result<(), Error> {
    match results {
        [] => Ok(()),
        [only] => work(first).map(|result| *only = result),
        _ => {
            let half = results.len() / 2;
            let (earlier, later) = results.split_at_mut(half);
            let (earlier, later) = rayon_core::join(|| fill(earlier, first, work), || fill(later, first + half, work));
            earlier.and(later)
        }
    }
}
