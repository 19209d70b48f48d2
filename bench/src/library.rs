//! llhc's C API, from the shared library that users get.

use crate::formats::Format;
use crate::sets::Histogram;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

pub const DEFLATE: u32 = 5;
pub const JPEG: u32 = 8;
pub const AUTO: u32 = 0;
pub const SMAWK: u32 = 1;
pub const TUNED_ENGINES: [(&str, u32); 3] = [("AVX-512", 4), ("AVX2", 3), ("portable", 2)];

type Handle = *mut c_void;
type Build = unsafe extern "C" fn(Handle, *const u32, usize, u32, u32, *mut u8, *mut u32) -> i32;
type BuildBounded =
    unsafe extern "C" fn(Handle, *const u32, usize, *const u8, *const u8, u32, *mut u8, *mut u32) -> i32;
type TableBuild =
    unsafe extern "C" fn(Handle, *const u32, usize, u32, *mut u8, *mut u32, *mut u8, usize, &mut [u64; 2]) -> i32;
pub type Cost = extern "C" fn(*mut c_void, usize, usize, usize) -> i64;

pub struct Library(libloading::Library);

impl Library {
    pub fn open(path: &str) -> Result<Self, String> {
        // SAFETY: loading llhc runs no code.
        unsafe { libloading::Library::new(path) }.map(Self).map_err(|error| error.to_string())
    }

    /// # Safety
    /// `F` is the signature of `name` in `llhc.h`.
    pub unsafe fn function<F: Copy>(&self, name: &str) -> F {
        // SAFETY: the caller's contract.
        *unsafe { self.0.get(name.as_bytes()) }.expect("the library is llhc")
    }

    /// Returns `None` if the CPU lacks `engine`. The memory starts as untouched zero pages.
    pub fn builder(&self, symbols: usize, engine: u32) -> Option<Builder> {
        // SAFETY: the signatures are those of `llhc.h`, and the builder keeps its memory.
        unsafe {
            let size = self.function::<extern "C" fn(usize) -> usize>("llhc_builder_size")(symbols);
            let mut memory = vec![0; size];
            let init: unsafe extern "C" fn(*mut u8, usize, usize) -> Handle = self.function("llhc_builder_init");
            let handle = init(memory.as_mut_ptr(), size, symbols);
            let set_engine: unsafe extern "C" fn(Handle, u32) -> i32 = self.function("llhc_builder_set_engine");
            let (lengths, codes) = (vec![1; symbols], vec![1; symbols]);
            (set_engine(handle, engine) == 0).then(|| Builder {
                build: self.function("llhc_build"),
                build_bounded: self.function("llhc_build_bounded"),
                handle,
                memory,
                lengths,
                codes,
            })
        }
    }

    /// Returns `None` if the CPU lacks `engine`.
    pub fn table_builder(&self, format: &Format, effort: u32, engine: u32) -> Option<TableBuilder> {
        type Init = unsafe extern "C" fn(*mut u8, usize, u32, u32) -> Handle;
        // SAFETY: the signatures are those of `llhc.h`, and the builder keeps its memory.
        unsafe {
            let size = self.function::<extern "C" fn(u32, u32) -> usize>("llhc_table_builder_size")(format.id, effort);
            let mut memory = vec![0; size];
            let handle = self.function::<Init>("llhc_table_builder_init")(memory.as_mut_ptr(), size, format.id, effort);
            let set_engine: unsafe extern "C" fn(Handle, u32) -> i32 = self.function("llhc_table_builder_set_engine");
            let symbols = *format.alphabets.end();
            (set_engine(handle, engine) == 0).then(|| TableBuilder {
                build: self.function("llhc_table_build"),
                handle,
                memory,
                lengths: vec![0; symbols],
                codes: vec![0; symbols],
                table: vec![0; 1 << 13],
            })
        }
    }

    /// Runs `call` on a new solver, and checks its status.
    fn solve(&self, nodes: usize, call: impl FnOnce(Handle) -> i32) {
        // SAFETY: the signatures are those of `llhc.h`.
        unsafe {
            let solver = self.function::<extern "C" fn(usize) -> Handle>("llhc_solver_new")(nodes);
            assert_eq!(call(solver), 0, "the solver failed");
            self.function::<unsafe extern "C" fn(Handle)>("llhc_solver_free")(solver);
        }
    }

    pub fn monge(&self, nodes: usize, cost: Cost, path: &mut [usize]) {
        type Monge =
            unsafe extern "C" fn(Handle, usize, usize, Cost, *const c_void, *mut c_void, *mut usize, &mut i64) -> i32;
        // SAFETY: the signature is that of `llhc.h`, and the path has a slot more than the steps.
        self.solve(nodes, |solver| unsafe {
            let monge: Monge = self.function("llhc_monge_i64");
            monge(solver, nodes, path.len() - 1, cost, null(), null_mut(), path.as_mut_ptr(), &mut 0)
        });
    }

    pub fn medians(&self, positions: &[f64], centers: &mut [usize]) {
        type Medians =
            unsafe extern "C" fn(Handle, *const f64, *const f64, usize, usize, u32, *mut usize, &mut f64) -> i32;
        // SAFETY: the signature is that of `llhc.h`, and the lengths are the slices'.
        self.solve(positions.len(), |solver| unsafe {
            let medians: Medians = self.function("llhc_medians");
            medians(
                solver,
                positions.as_ptr(),
                null(),
                positions.len(),
                centers.len(),
                0,
                centers.as_mut_ptr(),
                &mut 0.0,
            )
        });
    }

    pub fn paging(&self, probabilities: &[f64], rounds: usize, round_of_cell: &mut [u32]) {
        type Paging = unsafe extern "C" fn(Handle, *const f64, usize, usize, *mut u32, &mut f64) -> i32;
        let cells = probabilities.len();
        // SAFETY: the signature is that of `llhc.h`, and both slices have `cells` values.
        self.solve(cells, |solver| unsafe {
            let paging: Paging = self.function("llhc_paging");
            paging(solver, probabilities.as_ptr(), cells, rounds, round_of_cell[..cells].as_mut_ptr(), &mut 0.0)
        });
    }
}

/// Must not outlive its library.
pub struct Builder {
    build: Build,
    build_bounded: BuildBounded,
    handle: Handle,
    memory: Vec<u8>,
    lengths: Vec<u8>,
    codes: Vec<u32>,
}

impl Builder {
    pub fn build(&mut self, histogram: &Histogram, flags: u32, with_codes: bool) {
        let Histogram { counts, limit, .. } = histogram;
        let codes = if with_codes { self.codes.as_mut_ptr() } else { null_mut() };
        // SAFETY: the outputs are as long as the builder's capacity, and the library refuses longer counts.
        let status = unsafe {
            (self.build)(self.handle, counts.as_ptr(), counts.len(), *limit, flags, self.lengths.as_mut_ptr(), codes)
        };
        assert_eq!(status, 0, "llhc_build failed");
    }

    /// Writes codewords too. Returns the lengths, or `None` if the bounds allow no code.
    pub fn build_bounded(&mut self, counts: &[u32], least: &[u8], greatest: &[u8], flags: u32) -> Option<&[u8]> {
        let (n, lengths, codes) = (counts.len(), self.lengths.as_mut_ptr(), self.codes.as_mut_ptr());
        let (least, greatest) = (least[..n].as_ptr(), greatest[..n].as_ptr());
        // SAFETY: as in `build`, and the bounds are as long as the counts.
        let status =
            unsafe { (self.build_bounded)(self.handle, counts.as_ptr(), n, least, greatest, flags, lengths, codes) };
        (status == 0).then(|| &self.lengths[..n])
    }

    pub fn cost(&mut self, histogram: &Histogram, flags: u32) -> u64 {
        self.build(histogram, flags, false);
        histogram.cost(|symbol| self.lengths[symbol].into())
    }

    /// How much of its scratch memory the builder has written, in whole pages.
    pub fn touched_bytes(&self) -> usize {
        self.memory.chunks(4096).filter(|page| page.iter().any(|&byte| byte != 0)).count() * 4096
    }
}

/// Must not outlive its library.
pub struct TableBuilder {
    build: TableBuild,
    handle: Handle,
    memory: Vec<u8>,
    lengths: Vec<u8>,
    codes: Vec<u32>,
    table: Vec<u8>,
}

impl TableBuilder {
    /// Writes the lengths, the codewords and the table. Returns the bits of the table and the data together.
    pub fn build(&mut self, counts: &[u32], limit: u32) -> u64 {
        let (lengths, codes, table) = (self.lengths.as_mut_ptr(), self.codes.as_mut_ptr(), self.table.as_mut_ptr());
        let mut bits = [0; 2];
        // SAFETY: the outputs are as long as the format's largest alphabet, and the library refuses longer counts.
        let status = unsafe {
            (self.build)(
                self.handle,
                counts.as_ptr(),
                counts.len(),
                limit,
                lengths,
                codes,
                table,
                self.table.len(),
                &mut bits,
            )
        };
        assert_eq!(status, 0, "llhc_table_build failed at limit {limit} on {counts:?}");
        bits[0] + bits[1]
    }

    pub fn memory_size(&self) -> usize {
        self.memory.len()
    }
}
