//! What gzip and PNG hold around their streams.
use crate::property::{self, GZIP_HEADER, PNG_SIGNATURE, chunk};
use crate::zip_writer::Archive;
use crate::{TEXT, assert_refused, forced, gzip, recode, sample, smaller};
use llhc_recode::{Error, Obstacle, Outcome, Recoder};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib;

type Chunks = Vec<(&'static str, Vec<u8>)>;

fn png(chunks: &Chunks) -> Vec<u8> {
    PNG_SIGNATURE.iter().copied().chain(chunks.iter().flat_map(|(name, data)| chunk(name.as_bytes(), data))).collect()
}

fn still(stream: Vec<u8>) -> Chunks {
    vec![("IHDR", vec![0, 0, 0, 9, 0, 0, 0, 9, 8, 0, 0, 0, 0]), ("IDAT", stream), ("IEND", vec![])]
}

/// Split image data, a frame in one chunk, and a frame in three with another chunk among them.
fn animation() -> Chunks {
    let [image, second, third] = [0, 300, 600].map(|start| compress_to_vec_zlib(&TEXT[start..start + 300], 0));
    let numbered = |number: u32, data: &[u8]| [&number.to_be_bytes(), data].concat();
    let mut chunks = still(vec![]);
    chunks.splice(
        1..1,
        [
            ("acTL", vec![0, 0, 0, 3, 0, 0, 0, 0]),
            ("gAMA", vec![0, 0, 177, 143]),
            ("tRNS", vec![0, 0]),
            ("fcTL", numbered(0, &[1; 22])),
            ("IDAT", image[..1].to_vec()),
            ("IDAT", image[1..].to_vec()),
        ],
    );
    chunks.splice(
        8..8,
        [
            ("fcTL", numbered(1, &[2; 22])),
            ("fdAT", numbered(2, &second)),
            ("fcTL", numbered(3, &[3; 22])),
            ("fdAT", numbered(4, &third[..100])),
            ("prIv", b"unknown, but safe to copy".to_vec()),
            ("fdAT", numbered(5, &third[100..300])),
            ("fdAT", numbered(6, &third[300..])),
            ("tEXt", b"Comment\0plain".to_vec()),
        ],
    );
    chunks
}

/// The chunks of `file`, which has the names of `like` with one `IDAT` for all, and the bytes after them.
fn split<'a>(file: &'a [u8], like: &Chunks) -> (Chunks, &'a [u8]) {
    let mut names: Vec<_> = like.iter().map(|(name, _)| *name).collect();
    names.dedup_by(|a, b| (*a, *b) == ("IDAT", "IDAT"));
    let mut rest = file.strip_prefix(PNG_SIGNATURE).unwrap();
    let chunks = names.into_iter().map(|name| {
        let data = &rest[8..][..u32::from_be_bytes(*rest.first_chunk().unwrap()) as usize];
        rest = rest.strip_prefix(&chunk(name.as_bytes(), data)[..]).unwrap();
        (name, data.to_vec())
    });
    (chunks.collect(), rest)
}

/// Takes the compressed data out of `chunks`, and returns each frame's content.
fn take_frames(chunks: &mut Chunks) -> Vec<Vec<u8>> {
    let mut streams: Vec<Vec<u8>> = Vec::new();
    for (name, data) in chunks.iter_mut() {
        match *name {
            "fcTL" => streams.push(Vec::new()),
            "IDAT" => streams[0].append(data),
            "fdAT" => streams.last_mut().unwrap().extend(data.drain(4..)),
            _ => {}
        }
    }
    chunks.dedup();
    streams.iter().map(|stream| decompress_to_vec_zlib(stream).unwrap()).collect()
}

#[test]
fn an_animation_keeps_its_frames_chunks_and_padding() {
    let mut old = animation();
    let file = smaller(&[png(&old), vec![0; 4]].concat());
    let (mut new, trailing) = split(&file, &old);
    let frame_bytes = |chunks: &Chunks| chunks.iter().filter(|c| c.0 == "fdAT").map(|c| c.1.len()).sum::<usize>();
    assert!(frame_bytes(&new) < frame_bytes(&old));
    assert_eq!(take_frames(&mut new), take_frames(&mut old));
    assert_eq!((new, trailing), (old, &[0; 4][..]));
}

#[test]
fn a_zlib_stream_keeps_its_window_and_the_bytes_after_it() {
    let with_small_window =
        |content: &[u8], level| [&[0x08, 0x1d], &compress_to_vec_zlib(content, level)[2..]].concat();
    let old = still([with_small_window(TEXT, 0), b"spare".to_vec()].concat());
    let (new, _) = split(&smaller(&png(&old)), &old);
    assert!(new[1].1.starts_with(&[0x08, 0x1d]) && new[1].1.ends_with(b"spare"));
    assert!(recode(&png(&still(with_small_window(&TEXT[..256].repeat(2), 9)))).is_ok());
    assert_refused(&png(&still(with_small_window(&TEXT[..257].repeat(2), 9))), "past the window");
}

#[test]
fn chunks_that_depend_on_the_compressed_bytes_are_obstacles() {
    for (name, at, reason) in [
        ("iDOT", 1, "by offset"),
        ("CgBI", 0, "Apple"),
        ("caBX", 1, "signs"),
        ("dSIG", 2, "signs"),
        ("seAl", 2, "signs"),
        ("tEXt", 2, "signs"),
        ("prIV", 2, "unsafe to copy"),
        ("CRIt", 1, "unknown"),
    ] {
        let mut chunks = still(compress_to_vec_zlib(TEXT, 0));
        chunks.insert(at, (name, b"Comment\0<seal s=\"\"/>".to_vec()));
        let Ok(Outcome::LeftAlone(obstacle)) = recode(&png(&chunks)) else { panic!("{name} was taken") };
        assert!(obstacle.to_string().contains(name) && obstacle.to_string().contains(reason), "{obstacle}");
        if name != "CgBI" {
            assert_eq!(split(&forced(&png(&chunks), obstacle), &chunks).0[at], chunks[at]);
        }
    }
}

#[test]
fn trailing_bytes_are_an_obstacle_unless_they_are_zeros() {
    for file in [sample(), png(&animation())] {
        let archive = Archive { prefix: file.clone(), counts_prefix: true, ..Archive::sample() }.bytes();
        for tail in [&b"\x1f\x9dother data"[..], b"\0\0\0\x01", &archive[file.len()..]] {
            assert_eq!(forced(&[&file, tail].concat(), Obstacle::Trailing), [&smaller(&file), tail].concat());
        }
    }
}

#[test]
fn an_archive_inside_a_chunk_is_an_obstacle_if_its_offsets_are_the_files() {
    let mut chunks = still(compress_to_vec_zlib(TEXT, 0));
    // The archive starts after a chunk's length and name, where IEND's were.
    let start = png(&chunks).len() - 4;
    let archive = Archive { prefix: vec![0; start], counts_prefix: true, ..Archive::sample() }.bytes();
    chunks.insert(2, ("prIv", archive[start..].to_vec()));
    forced(&png(&chunks), Obstacle::Polyglot);
    chunks[2].1 = Archive::sample().bytes();
    smaller(&png(&chunks));
}

#[test]
fn no_chunk_is_written_over_a_mebibyte() {
    let mut noise = vec![0; (1 << 20) + 5000];
    fastrand::Rng::with_seed(5).fill(&mut noise);
    let stream = compress_to_vec_zlib(&noise, 0);
    let numbered = |number: u32, data: &[u8]| [&number.to_be_bytes(), data].concat();
    let mut old = animation();
    old.splice(9..10, [("fdAT", numbered(2, &stream))]);
    old.splice(5..8, stream.chunks(8192).map(|piece| ("IDAT", piece.to_vec())));
    let Ok(Outcome::Smaller(file)) = Recoder::new(0).unwrap().recode(&png(&old), &|_| {}) else { panic!("no gain") };

    let (mut new, mut rest) = (Chunks::new(), &file[PNG_SIGNATURE.len()..]);
    while let Some((&size, body)) = rest.split_first_chunk() {
        let data = &body[4..][..u32::from_be_bytes(size) as usize];
        let name = old.iter().map(|chunk| chunk.0).find(|name| body.starts_with(name.as_bytes())).unwrap();
        assert!(data.len() <= (1 << 20) + 4, "{name} has {} bytes", data.len());
        rest = rest.strip_prefix(&chunk(name.as_bytes(), data)[..]).unwrap();
        new.push((name, data.to_vec()));
    }
    let numbers = new.iter().filter(|chunk| chunk.0.starts_with('f')).map(|chunk| chunk.1[3]);
    assert!(numbers.eq(0..8), "one more fdAT chunk, and the later ones renumbered");
    assert!(take_frames(&mut new) == take_frames(&mut old));
}

#[test]
fn profiles_and_texts_are_recoded_unless_they_are_damaged() {
    let result = |name, head: &[u8], stream: &[u8]| {
        let mut chunks = still(compress_to_vec_zlib(TEXT, 0));
        chunks.insert(1, (name, [head, stream].concat()));
        split(&smaller(&png(&chunks)), &chunks).0[1].1.strip_prefix(head).unwrap().to_vec()
    };
    let stream = compress_to_vec_zlib(TEXT, 0);
    let mut flipped = stream.clone();
    flipped[100] ^= 1;
    for (name, head) in [("iCCP", &b"name\0\0"[..]), ("zTXt", b"key\0\0"), ("iTXt", b"key\0\x01\0de\0Wort\0")] {
        let new = result(name, head, &stream);
        assert!(new.len() < stream.len() && decompress_to_vec_zlib(&new).unwrap() == TEXT);
        for damaged in [&flipped, &stream[..100], &[]] {
            assert_eq!(result(name, head, damaged), damaged);
        }
    }
    // Another method, no compression, and no keyword's end.
    for (name, head) in [("zTXt", &b"key\0\x01"[..]), ("iTXt", b"key\0\0\0\0\0"), ("iTXt", b"key")] {
        assert_eq!(result(name, head, &stream), stream);
    }
    let short = compress_to_vec_zlib(&[7; 132], 0);
    assert!(result("zTXt", b"key\0\0", &short).len() < 80 && result("iCCP", b"key\0\0", &short) == short);
}

#[test]
fn each_fault_of_a_png_is_named() {
    let refused = |change: fn(&mut Chunks), cause| {
        let mut chunks = animation();
        change(&mut chunks);
        assert_refused(&png(&chunks), cause);
    };
    refused(|chunks| _ = chunks.remove(0), "IHDR");
    refused(|chunks| chunks.retain(|chunk| chunk.0.starts_with('I') && chunk.0 != "IDAT"), "no IDAT");
    refused(|chunks| chunks.swap(4, 5), "not consecutive");
    refused(|chunks| chunks.swap(13, 14), "sequence number");
    refused(|chunks| chunks[9].1.truncate(3), "sequence number");
    refused(|chunks| chunks[8].0 = "fdAT", "no frame");
    refused(|chunks| chunks[2].0 = "gA1A", "four letters");
    refused(|chunks| chunks[5].1[0] ^= 1, "zlib header");
    refused(|chunks| chunks[6].1[0] = 0x20, "dictionary");
    refused(|chunks| chunks[6].1[20] ^= 1, "checksum");
    refused(|chunks| chunks[14].1[5] ^= 1, "checksum");
    refused(|chunks| _ = chunks[6].1.pop(), "truncated");
    refused(|chunks| chunks[9].1.truncate(5), "truncated");
}

/// A header with a name, a comment and its own checksum.
fn full_header() -> Vec<u8> {
    let header = b"\x1f\x8b\x08\x1b\x01\x02\x03\x04\x02\x03name\0comment\0";
    [&header[..], &crc32fast::hash(header).to_le_bytes()[..2]].concat()
}

#[test]
fn members_keep_their_headers_and_the_padding_after_them() {
    let (old, new, empty) = (sample(), smaller(&sample()), gzip(&[3, 0]));
    for tail in [&b""[..], b"\0\0\0\0"] {
        let file = |member: &[u8]| [&full_header(), &member[GZIP_HEADER.len()..], &empty, member, tail].concat();
        assert_eq!(smaller(&file(&old)), file(&new));
    }
}

#[test]
fn an_extra_field_in_any_member_is_an_obstacle() {
    let mut indexed = sample();
    indexed[3] = 4;
    indexed.splice(10..10, *b"\x06\0BC\x02\0\0\0");
    for file in [indexed.clone(), [sample(), indexed].concat()] {
        let new = forced(&file, Obstacle::ExtraField);
        assert!(new.ends_with(&[&b"BC\x02\0\0\0"[..], &smaller(&sample())[10..]].concat()));
        assert_refused(&file[..file.len() - 20], "truncated");
    }
}

/// `member` with a name and a comment.
fn labelled(member: &[u8], name: &[u8], comment: &[u8]) -> Vec<u8> {
    [&member[..3], &[0x18], &member[4..10], name, b"\0", comment, b"\0", &member[10..]].concat()
}

#[test]
fn a_name_or_a_comment_may_have_any_length() {
    let long = b"Name7".repeat(20_000);
    for (name, comment) in [(&long[..], &b""[..]), (b"", &long)] {
        assert!(smaller(&labelled(&sample(), name, comment)) == labelled(&smaller(&sample()), name, comment));
    }
}

#[test]
fn signed_and_indexed_formats_are_known_by_their_content() {
    let member = |start: &[u8]| gzip(&miniz_oxide::deflate::compress_to_vec(&[start, TEXT].concat(), 0));
    let after_pax = [&b"./PaxHeaders/.PKGINFO"[..], &[0; 1003], b".PKGINFO\0"].concat();
    for (start, obstacle) in [
        (&b".SIGN.RSA.builder.rsa.pub\0"[..], Obstacle::AlpinePackage),
        (b".PKGINFO\0", Obstacle::AlpinePackage),
        (&after_pax, Obstacle::AlpinePackage),
        (b"WARC/1.1\r\n", Obstacle::WebArchive),
        (b"filedesc://crawl.arc ", Obstacle::WebArchive),
    ] {
        forced(&[member(start), sample()].concat(), obstacle);
    }
    forced(&labelled(&sample(), b"", b"untrusted comment: verify with key.pub\nRWQ"), Obstacle::SignedComment);
    smaller(&member(b"WARC is a format, and so is .PKGINFO\0"));
}

#[test]
fn each_fault_of_a_gzip_file_is_named() {
    // The second has nothing to gain, and is checked all the same.
    for body in [sample(), smaller(&sample())] {
        let file = [&full_header(), &body[GZIP_HEADER.len()..]].concat();
        let end = file.len();
        for (at, cause) in [(2, "method"), (3, "flags"), (11, "header"), (end - 5, "checksum"), (end - 1, "length")] {
            let mut damaged = file.clone();
            damaged[at] ^= 0x80;
            assert_refused(&damaged, cause);
        }
    }
    assert_eq!((recode(b""), recode(TEXT)), (Err(Error::Empty), Err(Error::Foreign)));
}

#[test]
fn every_cut_is_truncated_and_every_changed_png_byte_is_refused() {
    let recoder = Recoder::new(0).unwrap();
    let coded = gzip(&miniz_oxide::deflate::compress_to_vec(TEXT, 9));
    for file in [sample(), [&full_header(), &coded[GZIP_HEADER.len()..]].concat(), png(&animation())] {
        for size in 1..file.len() {
            let result = property::any_file(&recoder, &file[..size]);
            assert!(matches!(result, Err(Error::Truncated(_))), "{result:?} at {size}");
        }
    }
    let file = png(&animation());
    for at in 0..file.len() {
        let mut damaged = file.clone();
        damaged[at] ^= 0x20;
        assert!(property::any_file(&recoder, &damaged).is_err(), "at {at}");
    }
}

#[test]
fn chunks_in_any_order_are_safe() {
    let (mut rng, recoder) = (fastrand::Rng::with_seed(4), Recoder::new(0).unwrap());
    let stream = compress_to_vec_zlib(&TEXT[..100], 0);
    for _ in 0..500 {
        let (mut bytes, mut number) = (Vec::new(), 0_u32..);
        for _ in 0..rng.u8(..7) {
            let name = rng.u8(..4);
            let prefix = if matches!(name, 1 | 2) { &number.next().unwrap().to_be_bytes()[..] } else { &[] };
            let data = [prefix, [&stream[..], &stream[..50], &stream[50..], &[]][rng.usize(..4)]].concat();
            bytes.extend([&[name, data.len() as u8], &data[..]].concat());
        }
        property::any_chunks(&recoder, &bytes);
    }
}
