//! What must hold for any bytes. The fuzzer and the seeded tests share it.
use llhc_recode::{Error, Outcome, Recoder};
use miniz_oxide::inflate::decompress_to_vec;
use std::io::Read;
use std::sync::LazyLock;

pub const GZIP_HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
pub const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

pub fn member(stream: &[u8], content: &[u8]) -> Vec<u8> {
    [&GZIP_HEADER, stream, &crc32fast::hash(content).to_le_bytes(), &(content.len() as u32).to_le_bytes()].concat()
}

pub fn chunk(name: &[u8], data: &[u8]) -> Vec<u8> {
    let body = [name, data].concat();
    [&(data.len() as u32).to_be_bytes()[..], &body, &crc32fast::hash(&body).to_be_bytes()].concat()
}

/// A file is refused for a fault of its own, or its result is smaller and is taken in its turn.
pub fn any_file(recoder: &Recoder, file: &[u8]) -> Result<Outcome, Error> {
    let result = recoder.recode(file, &|done| assert!(done <= file.len()));
    match &result {
        Err(error @ (Error::Mismatch | Error::Library(_))) => panic!("{error}"),
        Ok(Outcome::Smaller(new)) => {
            assert!(new.len() < file.len());
            recoder.recode(new, &|_| {}).unwrap();
        }
        _ => {}
    }
    result
}

/// Bytes are taken as a DEFLATE stream exactly if zlib-rs takes them, and a third decoder reads the result. That is
/// no longer than with the blocks kept.
pub fn any_stream(recoder: &Recoder, bytes: &[u8]) {
    static KEEPER: LazyLock<Recoder> = LazyLock::new(|| Recoder::new(0).unwrap());
    let (mut decoder, mut content) = (flate2::bufread::DeflateDecoder::new(bytes), Vec::new());
    if decoder.read_to_end(&mut content).is_err() {
        let error = any_file(recoder, &[&GZIP_HEADER, bytes].concat()).unwrap_err();
        assert!(!error.to_string().contains("trailer") && !error.to_string().contains("checksum"), "{error}");
        return;
    }
    let stream = &bytes[..bytes.len() - decoder.into_inner().len()];
    let file = member(stream, &content);
    let [new, kept] = [recoder, &KEEPER].map(|recoder| match any_file(recoder, &file).unwrap() {
        Outcome::Smaller(new) => new,
        _ => file.clone(),
    });
    assert!(decompress_to_vec(&new[GZIP_HEADER.len()..]).unwrap() == content);
    assert!(new.len() <= kept.len());
}

/// Reads bytes as a list of PNG chunks, and gives those their CRCs, so that they reach the parser's later steps.
pub fn any_chunks(recoder: &Recoder, mut bytes: &[u8]) {
    const NAMES: [&[u8]; 8] = [b"IDAT", b"fdAT", b"fcTL", b"zTXt", b"IHDR", b"IEND", b"prIV", b"iTXt"];
    let mut file = [PNG_SIGNATURE, &chunk(b"IHDR", &[0; 13])].concat();
    while let [name, size, rest @ ..] = bytes {
        let data;
        (data, bytes) = rest.split_at(rest.len().min(usize::from(*size)));
        file.extend(chunk(NAMES[usize::from(name % 8)], data));
    }
    file.extend(chunk(b"IEND", &[]));
    _ = any_file(recoder, &file);
}
