//! A program around the `no_std` example of docs/rust.md. With std inside it would have two panic handlers, and with
//! alloc it would lack an allocator: either stops the build.
#![no_std]
#![no_main]

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// The prebuilt `core` of a hosted target names this, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let mut counts = [0; 19];
    counts[..3].copy_from_slice(&[5, 1, 1]);
    let lengths = bare::precode_lengths(core::hint::black_box(&counts));
    i32::from(!lengths.is_ok_and(|lengths| lengths.starts_with(&[1, 2, 2, 0])) || round_trip() != Ok([3, 1, 3]))
}

fn round_trip() -> Result<[u8; 3], llhc::Error> {
    let mut memory = [0; llhc::Coder::memory_size(4).unwrap()];
    let (mut coder, mut message, mut back) = (llhc::Coder::in_memory(&mut memory, 4)?, [0; 32], [0; 3]);
    let size = coder.compress(&[3_u8, 1, 3], &mut message)?;
    coder.decompress(&message[..size], &mut back).map(|()| back)
}
