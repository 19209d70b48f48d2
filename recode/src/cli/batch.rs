//! Runs the inputs on a pool of threads, and reports them in their own order.
use crate::job::{Done, Failure, Job};
use crate::progress::Progress;
use crate::report::Report;
use crate::walk::Input;
use crate::{replace, system};
use rayon_core::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// More threads than this, or than there are cores, would only take memory.
const MOST_THREADS: usize = 256;
/// The most address space that a thread takes, apart from its file: 128 MiB while glibc sets up its heap, and then its
/// stack and its rewriter.
const THREAD_MEMORY: u64 = 192 << 20;
/// The most that a file takes for each of its bytes. That is for nothing but tiny entries or chunks.
const MEMORY_PER_BYTE: u64 = 16;

/// Starts the `wanted` threads, or one for each core. With one, the calling thread does all and none is started.
///
/// Under a limit on memory, there are only as many as could each hold the largest input. So no thread takes what
/// another needs, and a file runs out of memory just if it would by itself.
pub fn start_threads(wanted: Option<NonZeroUsize>, inputs: &[Input]) -> Result<ThreadPool, ThreadPoolBuildError> {
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let mut threads = wanted.map_or(cores, NonZeroUsize::get).min(MOST_THREADS.max(cores));
    if let Some(limit) = system::memory_limit() {
        let largest = inputs.iter().map(|input| input.size.unwrap_or(u64::MAX)).max().unwrap_or(0);
        // One thread's worth is kept for the main thread and the watcher of interrupts.
        let room =
            limit.saturating_sub(THREAD_MEMORY) / largest.saturating_mul(MEMORY_PER_BYTE).saturating_add(THREAD_MEMORY);
        threads = room.clamp(1, threads as u64) as usize;
    }
    // The system may refuse threads, as under `ulimit -u`.
    let is_watched = system::watch_interrupts(&replace::BUSY, threads).is_ok();
    let pool = (is_watched && threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok());
    pool.flatten().map_or_else(|| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build(), Ok)
}

/// All that prints, under one lock.
struct Console<'a> {
    report: &'a mut Report,
    progress: Progress,
    /// How many inputs have been reported.
    reported: usize,
    /// Results that wait for an earlier input's, by their index.
    waiting: BTreeMap<usize, (PathBuf, Result<Done, Failure>)>,
}

impl Console<'_> {
    fn add(&mut self, index: usize, path: PathBuf, result: Result<Done, Failure>) {
        self.waiting.insert(index, (path, result));
        while let Some((path, result)) = self.waiting.remove(&self.reported) {
            self.progress.clear();
            self.report.add(&path, result);
            self.reported += 1;
        }
    }
}

/// Each thread takes the next input until there is none, and then helps with the entries of the others' archives.
pub fn run(pool: &ThreadPool, job: &Job, inputs: Vec<Input>, report: &mut Report, progress: Progress) {
    let (files, is_shown) = (inputs.len(), progress.is_shown());
    let all_bytes: u64 = inputs.iter().filter_map(|input| input.size).sum();
    let done_bytes = AtomicU64::new(0);
    let queue = Mutex::new(inputs.into_iter().enumerate());
    let console = Mutex::new(Console { report, progress, reported: 0, waiting: BTreeMap::new() });
    // A pipe is the only input if it is read at all, and its size is known only then.
    let advance = |more: u64, own_size: u64| {
        if is_shown {
            let done = done_bytes.fetch_add(more, Relaxed) + more;
            let mut console = lock(&console);
            let finished = console.reported + console.waiting.len();
            console.progress.show(files.min(finished + 1), files, done, all_bytes.max(own_size));
        }
    };
    let take_next = || lock(&queue).next();
    pool.broadcast(|_| {
        while let Some((index, Input { path, size, settled })) = take_next() {
            let counted = AtomicU64::new(0);
            let progress = |more: usize, size: usize| {
                counted.fetch_add(more as u64, Relaxed);
                advance(more as u64, size as u64);
            };
            let result = settled.unwrap_or_else(|| job.run(&path, &progress));
            lock(&console).add(index, path, result);
            advance(size.unwrap_or(0).saturating_sub(counted.into_inner()), 0);
        }
    });
    lock(&console).progress.clear();
    // An interrupt that waited for the last file takes effect here.
    drop(replace::BUSY.read());
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
