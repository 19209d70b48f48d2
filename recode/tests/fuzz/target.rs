//! The entry point for libFuzzer. An input's first byte chooses a property and an effort.
#![allow(unsafe_code)]
mod property;

use llhc_recode::Recoder;
use std::sync::LazyLock;

/// By the first byte's high half. The slow efforts get a small share of the inputs, and still most of the time.
const EFFORTS: [usize; 16] = [1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 2, 2, 2, 2, 3];

/// One is forced, so that it goes on into files that the others leave alone.
static RECODERS: LazyLock<[Recoder; 4]> =
    LazyLock::new(|| [0, 1, 2, 3].map(|effort| Recoder::new(effort).unwrap().forced(effort == 1)));

/// # Safety
/// `data` points to `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn LLVMFuzzerTestOneInput(data: *const u8, size: usize) -> i32 {
    // SAFETY: libFuzzer passes a live buffer of that size, even when the size is 0.
    if let [choice, bytes @ ..] = unsafe { std::slice::from_raw_parts(data, size) } {
        let recoder = &RECODERS[EFFORTS[usize::from(choice >> 4)]];
        match choice >> 1 & 3 {
            0 => _ = property::any_file(recoder, bytes),
            1 => property::any_chunks(recoder, bytes),
            _ => property::any_stream(recoder, bytes),
        }
    }
    0
}
