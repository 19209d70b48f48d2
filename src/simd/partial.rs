//! The ends of arrays, for back ends of 32 bytes: a few overlapping moves, chosen by the length alone.
//!
//! Masked loads and stores are avoided: some CPUs are slow at them, and some emulators fault on the masked lanes.

use super::constants::GROUP;
use bytemuck::Pod;

/// `from`, which has under 32 bytes, and zeros after it.
#[inline(always)]
pub(super) fn load<T: Pod>(from: &[T]) -> [u64; 4] {
    let bytes: &[u8] = bytemuck::cast_slice(from);
    let (whole, rest) = bytes.split_at(bytes.len() & GROUP);
    let (first, second) = rest.split_at(rest.len() & 8);
    let [a, b] = match first.first_chunk() {
        Some(&first) => [u64::from_le_bytes(first), load_u64::<T>(second)],
        None => [load_u64::<T>(second), 0],
    };
    match whole.first_chunk::<GROUP>() {
        Some(&whole) => bytemuck::cast([bytemuck::cast(whole), [a, b]]),
        None => [a, b, 0, 0],
    }
}

/// Up to 8 `bytes`, which are whole values of `T`, and zeros above them.
#[inline(always)]
fn load_u64<T>(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(first)) | u64::from(u32::from_le_bytes(last)) << (8 * (len - 4))
    } else if size_of::<T>() < 4 && len > 0 {
        let byte = |place: usize| -> u64 { u64::from(bytes[place]) << (8 * place) };
        byte(0) | byte(len / 2) | byte(len - 1)
    } else {
        0
    }
}

/// Fills `to`, which has under 32 bytes, from the start of `from`.
#[inline(always)]
pub(super) fn store<T: Pod>(to: &mut [T], from: &[u8]) {
    let to: &mut [u8] = bytemuck::cast_slice_mut(to);
    match to.len() {
        16.. => store_ends::<16>(to, from),
        8.. => store_ends::<8>(to, from),
        4.. => store_ends::<4>(to, from),
        2.. if size_of::<T>() < 4 => store_ends::<2>(to, from),
        1.. if size_of::<T>() < 2 => store_ends::<1>(to, from),
        _ => {}
    }
}

#[inline(always)]
fn store_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
    let last = to.len() - N;
    to[..N].copy_from_slice(&from[..N]);
    to[last..][..N].copy_from_slice(&from[last..][..N]);
}
