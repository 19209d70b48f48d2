//! The Rust API as released. This file must compile, for good; the other suites check the behaviour.
//! Add lines for each addition to the API. Never change or remove one.

use llhc::{Builder, Completeness, Cost, Engine, Error, Flags, Service, Solver, Violation};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;
use std::panic::RefUnwindSafe;

type Outcome<T = ()> = Result<T, Error>;
type Build<'m, Count, Code> = fn(&mut Builder<'m>, &[Count], u32, Flags, &mut [u8], Option<&mut [Code]>) -> Outcome;

const _: () = {
    assert!(llhc::MAX_SYMBOLS == 1_usize << 26);
    assert!(llhc::MAX_NODES == 1_usize << 30);
    assert!(llhc::NO_LIMIT == u32::MAX);

    assert!(Flags::NONE.bits() == 0_u32);
    assert!(Flags::REVERSE_BITS.bits() == 1);
    assert!(Flags::LONGEST_FIRST.bits() == 2);
    assert!(Flags::AT_LEAST_TWO.bits() == 4);
    assert!(Flags::RESERVE_ALL_ONES.bits() == 8);
    assert!(Flags::CODE_UNUSED.bits() == 16);
    assert!(Flags::DEFLATE.bits() == 5);
    assert!(Flags::JPEG.bits() == 8);
    assert!(Flags::ZSTD.bits() == 2);
    assert!(Flags::BZIP2.bits() == 16);
    assert!(Flags::BROTLI.bits() == 1);
    assert!(Flags::DEFLATE.contains(Flags::REVERSE_BITS));
};

const _: Outcome<Flags> = Flags::from_bits(0_u32);
const _: [Option<usize>; 2] = [Builder::memory_size(1_usize), Solver::memory_size(1_usize)];

fn value<T: Copy + Debug + Eq + Hash + Send + Sync + Unpin + RefUnwindSafe + 'static>(_: &[T]) {}
fn handle<T: Debug + Send + Sync + Unpin + RefUnwindSafe>() {}

fn types() {
    value(&[Flags::default() | Flags::NONE]);
    value(&[Engine::default(), Engine::Auto, Engine::Smawk, Engine::Portable, Engine::Avx2, Engine::Avx512]);
    value(&[Service::default(), Service::Nearest, Service::FromLeft]);
    value(&[Violation { step: 1_usize, from: 0_usize, to: 1_usize }]);
    value(&[
        Error::SliceLength,
        Error::OutOfMemory,
        Error::Capacity,
        Error::ZeroLimit,
        Error::LimitTooSmall,
        Error::CodewordTooWide,
        Error::UnknownFlags,
        Error::ConflictingFlags,
        Error::AlphabetTooSmall,
        Error::UnsupportedEngine,
        Error::Oversubscribed,
        Error::BadRadix,
        Error::NotANumber,
        Error::Infinite,
        Error::Negative,
        Error::OutOfRange,
        Error::NoPath,
        Error::Overflow,
        Error::BadWindow,
    ]);
    let _: &dyn std::error::Error = &Error::Capacity;

    // Users may match this enum with no wildcard, so it cannot grow.
    value::<Completeness>(&[]);
    let (Completeness::Incomplete | Completeness::Complete | Completeness::Oversubscribed) = Completeness::Complete;
}

fn builder<'m>(_: &'m ()) {
    handle::<Builder<'m>>();
    let _: fn(usize) -> Outcome<Builder<'static>> = Builder::new;
    let _: fn(&'m mut [u8], usize) -> Outcome<Builder<'m>> = Builder::in_memory;
    let _: fn(&mut Builder<'m>, Engine) -> Outcome = Builder::set_engine;
    let _: Build<'m, u32, u32> = Builder::build;
    let _: Build<'m, u64, u64> = Builder::build_u64;
    let _: Build<'m, f64, u64> = Builder::build_f64;
    let _: fn(&mut Builder<'m>, &[u64], u32, u32, &mut [u8], Option<&mut [u64]>) -> Outcome = Builder::build_radix;
    let _: fn(&[u8], Flags, &mut [u32]) -> Outcome = llhc::codes;
    let _: fn(&[u8]) -> Completeness = llhc::completeness;
    let _: fn(&[u32], &[u8]) -> Outcome<u64> = llhc::cost;
}

fn solver<'m>(_: &'m ()) {
    handle::<Solver<'m>>();
    let _: fn(usize) -> Outcome<Solver<'static>> = Solver::new;
    let _: fn(&'m mut [u8], usize) -> Outcome<Solver<'m>> = Solver::in_memory;
    let _: fn(&mut Solver<'m>, &[f64], Option<&[f64]>, Service, &mut [usize]) -> Outcome<f64> = Solver::medians;
    let _: fn(&mut Solver<'m>, &[f64], usize, &mut [u32]) -> Outcome<f64> = Solver::paging;
}

/// The closures borrow mutably, so no stronger bound than `FnMut` can be asked of them.
fn monge<C: Cost>(
    solver: &mut Solver<'_>,
    size: usize,
    cost: &mut dyn FnMut(usize, usize, usize) -> C,
    window: &mut dyn FnMut(usize, usize) -> Range<usize>,
    path: Option<&mut [usize]>,
    tolerance: C,
) {
    let _: Outcome<C> = solver.monge::<C>(size, size, &mut *cost, path);
    let _: Outcome<C> = solver.monge_windowed::<C>(size, size, &mut *cost, &mut *window, None::<&mut [usize]>);
    let _: Outcome<Option<Violation>> = llhc::find_violation::<C>(size, size, cost, window, tolerance);
}

mod since_0_1_1 {
    use super::{Builder, Engine, Error, Flags, Outcome, Solver, handle, value};
    use llhc::{Bits, Format, Parts, TableBuilder};

    type Codes<'a> = Option<&'a mut [u32]>;

    const _: () = assert!(Flags::FIRST_FREE.bits() == 64);
    const _: () = assert!(llhc::MAX_EFFORT == 3_u32 && llhc::MAX_TABLE_BYTES == 2048_usize);
    const _: Option<usize> = TableBuilder::memory_size(Format::Deflate, 0_u32);

    pub fn codes<'m>(_: &'m ()) {
        value(&[Engine::Neon, Engine::Simd128]);
        value(&[Error::BadAlphabet, Error::ForbiddenSymbol, Error::TooFewSymbols, Error::TableCapacity]);
        value(&[Error::BadBounds, Error::MissingCode, Error::BadEffort]);
        let _: fn(&mut Builder<'m>, &[u32], Option<&[u8]>, &[u8], Flags, &mut [u8], Codes) -> Outcome =
            Builder::build_bounded;
        let _: fn(&[u32], &[u8]) -> Outcome<u64> = llhc::cost_checked;

        value(&[Format::Deflate, Format::Brotli, Format::Webp, Format::Zstd, Format::Bzip2, Format::Jpeg]);
        value(&[Bits { table: 0_u64, data: 0_u64 }]);
        handle::<TableBuilder<'m>>();
        let _: fn(Format, u32) -> Outcome<TableBuilder<'static>> = TableBuilder::new;
        let _: fn(&'m mut [u8], Format, u32) -> Outcome<TableBuilder<'m>> = TableBuilder::in_memory;
        let _: fn(&mut TableBuilder<'m>, Engine) -> Outcome = TableBuilder::set_engine;
        let _: fn(&mut TableBuilder<'m>, &[u32], u32, &mut [u8], Codes, Option<&mut [u8]>) -> Outcome<Bits> =
            TableBuilder::build;
    }

    pub fn parts<'m>(solver: &mut Solver<'m>, size: usize, cost: &mut dyn FnMut(usize, usize) -> f64) {
        fn plain<T: Copy + std::fmt::Debug + PartialEq + Send + Sync>(_: T) {}
        plain(Parts { found: size, total: 0_f64 });
        let _: Outcome<Parts> = solver.partition(size, Some(size), size..=size, cost, &mut [size][..]);
        let _: fn(&mut Solver<'m>, &[f64], Option<&[f64]>, &mut [u32], &mut [f64]) -> Outcome<Parts> = Solver::means;
    }
}

mod since_0_1_2 {
    use super::{Engine, Error, Flags, Outcome, handle, value};
    use llhc::{Coder, Format, MessageInfo, Symbol, TableBuilder};

    const _: [Option<usize>; 2] = [Coder::memory_size(1_usize), llhc::compress_bound::<u8>(1_usize)];

    pub fn blocks<'m>(_: &'m ()) {
        value(&[Error::BadFormat, Error::BadSymbol, Error::BrokenMatch, Error::BadMaxBlock]);
        let _: fn(Format, &[u32], Option<&[u32]>) -> Outcome<u64> = llhc::estimate;
        let _: fn(&mut TableBuilder<'m>, &[u16], usize, usize, u32, &mut [usize]) -> Outcome<usize> =
            TableBuilder::split;
    }

    pub fn coder<'m, S: Symbol>(_: &'m (), info: MessageInfo) {
        value(&[Error::BadWidth, Error::OutputFull, Error::Truncated, Error::BadCodeword]);
        value(&[Error::BadMessage, Error::NewerMessage, Error::MessageMismatch]);
        value(&[info]);
        let _: [usize; 2] = [info.count, info.width];
        handle::<Coder<'m>>();
        let _: fn(usize) -> Outcome<Coder<'static>> = Coder::new;
        let _: fn(&'m mut [u8], usize) -> Outcome<Coder<'m>> = Coder::in_memory;
        let _: fn(&mut Coder<'m>, Engine) -> Outcome = Coder::set_engine;
        let _: fn(&mut Coder<'m>, &[u8], Flags) -> Outcome = Coder::set_code;
        let _: fn(&[S], &mut [u32]) -> Outcome = llhc::count::<S>;
        let _: fn(&mut Coder<'m>, &[S], &mut [u8], &mut u64) -> Outcome = Coder::encode::<S>;
        let _: fn(&mut Coder<'m>, &[u8], &mut u64, &mut [S]) -> Outcome = Coder::decode::<S>;
        let _: fn(&mut Coder<'m>, &[u8], &mut u64, &mut [S]) -> Outcome<usize> = Coder::decode_some::<S>;
        let _: fn(&mut Coder<'m>, &[S], &mut [u8]) -> Outcome<usize> = Coder::compress::<S>;
        let _: fn(&[u8]) -> Outcome<MessageInfo> = llhc::compressed_info;
        let _: fn(&mut Coder<'m>, &[u8], &mut [S]) -> Outcome = Coder::decompress::<S>;
    }
}

fn main() {
    let _ = (since_0_1_2::blocks, since_0_1_2::coder::<u8>, since_0_1_2::coder::<u16>);
    let _ = (since_0_1_1::codes, since_0_1_1::parts);
    let _ = (types, builder, solver, monge::<i64>, monge::<f64>);
}
