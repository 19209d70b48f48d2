//! Records the histograms that real encoders build their codes from.

use crate::formats::{Block, Format};
use crate::peers::{self, Recorder};
use std::cell::RefCell;
use std::error::Error;
use std::fs;
use std::io::Cursor;

/// A file is compressed in pieces of at most this size: the tables of larger ones hardly matter.
const PIECE: usize = 64 << 10;
/// A picture is cropped to this width and height.
const SIDE: usize = 512;
/// Each encoder takes inputs until it has this many blocks.
const ENOUGH: usize = 400;

thread_local! {
    /// The histograms of the recorder that is running, if one is.
    static RECORDED: RefCell<Option<Vec<Vec<u32>>>> = const { RefCell::new(None) };
}

/// # Safety
/// `counts` has `n` values.
#[unsafe(export_name = "record")]
unsafe extern "C" fn keep(counts: *const u32, n: usize) {
    // SAFETY: the caller's contract.
    let counts = unsafe { std::slice::from_raw_parts(counts, n) };
    RECORDED.with_borrow_mut(|recorded| recorded.iter_mut().for_each(|recorded| recorded.push(counts.into())));
}

enum Input {
    Bytes(Vec<u8>),
    Picture { rgba: Vec<u8>, width: u32, height: u32 },
}

/// Writes a set for each encoder into `folder`. PNG files go to the picture formats, and all others to the rest.
pub fn record(folder: &str, paths: &[&str]) -> Result<(), String> {
    let mut inputs = Vec::new();
    for path in paths {
        inputs.extend(read(path).map_err(|error| format!("{path}: {error}"))?);
    }
    // The unit of time needs DEFLATE blocks, so with nothing but pictures their pixels serve as bytes too.
    let pixels = |input: &Input| match input {
        Input::Picture { rgba, .. } => Some(Input::Bytes(rgba[..rgba.len().min(PIECE)].into())),
        Input::Bytes(_) => None,
    };
    inputs.extend(inputs.iter().map(pixels).collect::<Option<Vec<_>>>().unwrap_or_default());
    fastrand::Rng::with_seed(1).shuffle(&mut inputs);
    fs::create_dir_all(folder).map_err(|error| format!("{folder}: {error}"))?;
    for (set, recorder, encoder) in peers::recorders() {
        let format = Format::of_set(set)?;
        let mut lines: Vec<String> = Vec::new();
        for input in &inputs {
            let histograms = compress(recorder, input).ok_or_else(|| format!("the encoder of {set} failed"))?;
            // With two symbols there is nothing to choose.
            let open = histograms.into_iter().filter(|counts| counts.iter().filter(|&&count| count > 0).count() > 2);
            for block in open.flat_map(|counts| Block::new(format, counts)) {
                let counts: Vec<String> = block.counts().iter().map(u32::to_string).collect();
                lines.extend(encoder.bits(&block).map(|bits| format!("{bits} {bits} {}\n", counts.join(" "))));
            }
            if lines.len() >= ENOUGH {
                break;
            }
        }
        let path = format!("{folder}/{set}.txt");
        fs::write(&path, lines.concat()).map_err(|error| format!("{path}: {error}"))?;
        println!("Recorded {} blocks in {path}", lines.len());
    }
    Ok(())
}

/// The histograms of one input: none if it is not of the recorder's kind, and `None` if the encoder fails.
fn compress(recorder: &Recorder, input: &Input) -> Option<Vec<Vec<u32>>> {
    RECORDED.set(Some(Vec::new()));
    let done = match input {
        // SAFETY: the size is the slice's.
        Input::Bytes(bytes) => recorder.compress.map(|compress| unsafe { compress(bytes.as_ptr(), bytes.len()) }),
        Input::Picture { rgba, width, height } => {
            // SAFETY: the picture has four bytes for each of its pixels.
            recorder.compress_picture.map(|compress| unsafe { compress(rgba.as_ptr(), *width, *height) })
        }
    };
    RECORDED.take().filter(|_| done != Some(0))
}

fn read(path: &str) -> Result<Vec<Input>, Box<dyn Error>> {
    let bytes = fs::read(path)?;
    if !bytes.starts_with(b"\x89PNG") {
        return Ok(bytes.chunks(PIECE).map(|piece| Input::Bytes(piece.into())).collect());
    }
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let mut pixels = vec![0; reader.output_buffer_size().ok_or("the picture is too large")?];
    let frame = reader.next_frame(&mut pixels)?;
    let (width, height) = (SIDE.min(frame.width as usize), SIDE.min(frame.height as usize));
    let widen = |pixel: &[u8]| match *pixel {
        [grey] => [grey, grey, grey, 255],
        [grey, alpha] => [grey, grey, grey, alpha],
        _ => [pixel[0], pixel[1], pixel[2], pixel.get(3).copied().unwrap_or(255)],
    };
    let rows = pixels.chunks(frame.line_size).take(height);
    let rgba = rows.flat_map(|row| row.chunks(frame.color_type.samples()).take(width).flat_map(widen)).collect();
    Ok(vec![Input::Picture { rgba, width: width as u32, height: height as u32 }])
}
