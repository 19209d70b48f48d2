//! Looks for telling bytes: a format's magic number, or a digital signature in a comment.

/// Whether `bytes` start with `magic`, or are its start cut short.
pub fn begins_like(bytes: &[u8], magic: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(magic).all(|(byte, expected)| byte == expected)
}

pub fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// Whether `bytes` are only padding.
pub fn is_zeros(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

/// Whether `bytes` could be text, in any encoding that extends ASCII. Escape and DOS's end of file count as text.
pub fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| *byte >= b' ' || b"\t\n\x0c\r\x1a\x1b".contains(byte))
}

/// Whether `text` holds a record of SEAL, which signs ranges of a file's bytes.
pub fn has_seal(text: &[u8]) -> bool {
    contains(text, b"<seal ") || contains(text, b"&lt;seal ")
}

/// Whether a comment names a signature, or holds what could be one in Base64.
pub fn is_in_comment(comment: &[u8]) -> bool {
    // TorrentZip keeps a checksum of the central directory there.
    const WORDS: [&[u8]; 3] = [b"signature", b"signed", b"torrentzipped"];
    // PEM's and PGP's armour, and signify's and minisign's first line.
    const MARKS: [&[u8]; 2] = [b"-----BEGIN ", b"untrusted comment:"];
    // From Ed25519's 64 bytes, which is longer than the hash of a commit, to a chain of certificates.
    const BASE64_SIZES: std::ops::RangeInclusive<usize> = 86..=1 << 14;

    let is_base64 = |run: &[u8]| {
        let classes = [u8::is_ascii_uppercase, u8::is_ascii_lowercase, u8::is_ascii_digit];
        BASE64_SIZES.contains(&run.len()) && classes.iter().all(|class| run.iter().any(class))
    };
    let mut words = comment.split(|byte| !byte.is_ascii_alphabetic());
    words.any(|word| WORDS.iter().any(|known| word.eq_ignore_ascii_case(known)))
        || MARKS.iter().any(|mark| contains(comment, mark))
        || has_seal(comment)
        || comment.split(|byte| !byte.is_ascii_alphanumeric() && !b"+/".contains(byte)).any(is_base64)
}
