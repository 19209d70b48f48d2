//! ZIP: the forms that are taken, those that are left alone, and those that are refused.
use crate::property::GZIP_HEADER;
use crate::zip_writer::{Archive, Entry, Zip64};
use crate::{TEXT, assert_refused, forced, gzip, recode, smaller};
use fastrand::Rng;
use llhc_recode::{Error, Obstacle, Outcome, Recoder};

const LAUNCHER: &[u8] = b"#!/bin/sh\nexec java -jar \"$0\" \"$@\"\n";

/// What the archive's own writer would have made of the recoded streams.
fn expected(archive: &Archive) -> Vec<u8> {
    let mut archive = archive.clone();
    for entry in archive.entries.iter_mut().filter(|it| it.method == 8 && !it.is_encrypted && !it.data.is_empty()) {
        if let Ok(Outcome::Smaller(new)) = Recoder::new(1).unwrap().recode(&gzip(&entry.data), &|_| {}) {
            entry.data = new[GZIP_HEADER.len()..new.len() - 8].to_vec();
        }
    }
    archive.bytes()
}

fn changed(change: impl FnOnce(&mut Archive)) -> Archive {
    let mut archive = Archive::sample();
    change(&mut archive);
    archive
}

fn random_archive(rng: &mut Rng) -> Archive {
    let zip64 = |rng: &mut Rng| [Zip64::Unused, Zip64::Instead, Zip64::Also][rng.usize(..3)];
    let mut entries = vec![Entry::deflated("first", &TEXT[..150])];
    for _ in 0..rng.u8(..4) {
        let (name, content) = (["a", "b/"][rng.usize(..2)], &TEXT[..[0, 1, 200][rng.usize(..3)]]);
        entries.push(match rng.u8(..6) {
            0 => Entry::stored(name, content),
            1 => Entry { is_encrypted: true, crc: 1, ..Entry::deflated(name, content) },
            2 => Entry { method: 12, size: 999, ..Entry::stored(name, content) },
            3 => Entry { method: 8, ..Entry::stored(name, b"") },
            _ => Entry::deflated(name, content),
        });
    }
    rng.shuffle(&mut entries);
    for entry in &mut entries {
        (entry.local_zip64, entry.central_zip64, entry.is_streamed) = (zip64(rng), zip64(rng), rng.bool());
        entry.descriptor = rng.bool().then(|| (&b"PK\x07\x08"[..4 * rng.usize(..2)], 4 << rng.u8(..2)));
        entry.local_extra = b"UT\x09\0\x03timetime".repeat(rng.usize(..2));
    }
    let prefix = [&b""[..], b"", LAUNCHER, b"MZ\x90\0"][rng.usize(..4)].to_vec();
    Archive {
        trailing: vec![0; if prefix.is_empty() { rng.usize(..3) } else { 0 }],
        prefix,
        counts_prefix: rng.bool(),
        entries,
        is_reversed: rng.bool(),
        zip64: zip64(rng),
        comment: b"Designed in 5eb63bbbe01eeed093cb22bb8f5acdc3a1b2c3d4\n".repeat(rng.usize(..2)),
        ..Archive::default()
    }
}

#[test]
fn only_streams_sizes_and_offsets_change() {
    let mut rng = Rng::with_seed(6);
    for trial in 0..300 {
        let archive = random_archive(&mut rng);
        assert!(smaller(&archive.bytes()) == expected(&archive), "in trial {trial}");
    }
}

#[test]
fn an_archive_with_nothing_to_gain_stays() {
    for entries in [vec![], vec![Entry::stored("mimetype", TEXT)]] {
        assert_eq!(recode(&Archive { entries, ..Archive::default() }.bytes()), Ok(Outcome::NoGain));
    }
}

#[test]
fn more_than_65535_entries_are_taken_with_zip64_and_without() {
    for zip64 in [Zip64::Instead, Zip64::Unused] {
        let mut archive = Archive { zip64, ..Archive::sample() };
        archive.entries.resize(65_540, Entry::stored("empty", b""));
        assert!(smaller(&archive.bytes()) == expected(&archive));
    }
}

#[test]
fn what_would_break_is_left_alone() {
    let left_alone = |obstacle, change: &dyn Fn(&mut Archive)| {
        let archive = changed(change);
        assert!(forced(&archive.bytes(), obstacle) == expected(&archive));
    };
    left_alone(Obstacle::SigningBlock, &|it| it.before_directory = b"\x18\0\0\0\0\0\0\0APK Sig Block 42".into());
    left_alone(Obstacle::SignedDirectory, &|it| it.in_directory = b"PK\x05\x05\x03\0sig".into());
    left_alone(Obstacle::SigningEntry("\".signature.p7s\"".into()), &|it| {
        it.entries[1].name = b".signature.p7s".into()
    });
    left_alone(Obstacle::Trailing, &|it| it.trailing = b"\0\0tail".into());
    for comment in [
        &b"signed by SignApk\0"[..],
        b"\x30\x82\x05\x01\x06\x09",
        b"-----BEGIN PGP MESSAGE-----",
        b"TORRENTZIPPED-1A2B3C4D",
        &b"Zm9v+Q3/".repeat(11),
    ] {
        left_alone(Obstacle::SignedComment, &|it| it.comment = comment.into());
    }

    let find =
        |signature: &[u8]| Archive::sample().bytes().windows(4).skip(1).position(|it| it == signature).unwrap() + 1;
    left_alone(Obstacle::Gap(find(b"PK\x03\x04")), &|it| it.entries[1].gap = vec![0; 3]);
    left_alone(Obstacle::Gap(find(b"PK\x01\x02")), &|it| it.before_directory = b"index".into());
    left_alone(Obstacle::Gap(find(b"PK\x05\x06")), &|it| it.after_directory = b"index".into());

    // Chrome's header, an ar file's, and a program that has the archive's size.
    let size = Archive::sample().bytes().len();
    let program = [&b"\x7fELF"[..], &(size as u32).to_le_bytes()].concat();
    for prefix in [&b"Cr24\x03\0\0\0"[..], format!("!<arch>\na.zip/ 0 0 0 644 {size} `\n").as_bytes(), &program] {
        left_alone(Obstacle::Prefix, &|it| it.prefix = prefix.into());
    }
    // A tar file that ends with an archive is no archive itself.
    let tar = changed(|it| (it.prefix, it.trailing) = (b"a.zip".into(), vec![0; 1024]));
    assert_eq!(recode(&tar.bytes()), Err(Error::Foreign));
}

#[test]
fn aligned_entries_are_known_by_their_padding_or_their_offsets() {
    // The stored entries follow streams, and their data starts at multiples of `alignment`, by their names' lengths.
    let with_stored = |count: usize, alignment: usize, local_extra: &[u8]| {
        let mut archive = Archive::default();
        for _ in 0..count {
            archive.entries.push(Entry::deflated("a", &TEXT[..200]));
            archive.entries.push(Entry { local_extra: local_extra.into(), ..Entry::stored("s", b"@") });
            let start = archive.bytes().windows(5).rposition(|it| it == b"@PK\x01\x02").unwrap();
            let odd = if start.next_multiple_of(alignment) % (2 * alignment) == 0 { alignment } else { 0 };
            archive.entries.last_mut().unwrap().name.extend(vec![b's'; start.wrapping_neg() % alignment + odd]);
        }
        archive
    };
    let is_aligned = |archive: Archive| match Recoder::new(0).unwrap().recode(&archive.bytes(), &|_| {}).unwrap() {
        Outcome::LeftAlone(obstacle) => matches!(obstacle, Obstacle::Aligned(_)),
        _ => false,
    };
    for padding in
        [&b"\0"[..], b"\xfe\xca\0\0\0\0\0", &[0; 40], b"ZZ\x01\0\0", b"\x35\xd9\x02\0\x04\0", b"\x1e\xa1\x02\0\x04\0"]
    {
        assert!(is_aligned(with_stored(1, 4, padding)));
    }
    assert!(is_aligned(with_stored(6, 4, b"")) && is_aligned(with_stored(1, 4096, b"")));
    assert!(!is_aligned(with_stored(2, 4, b"\xfe\xca\0\0")) && !is_aligned(with_stored(20, 2, b"")));
    for alignment in [2, 4] {
        let mut apk = with_stored(1, alignment, b"");
        apk.entries.push(Entry::deflated("AndroidManifest.xml", TEXT));
        assert_eq!(is_aligned(apk), alignment == 4);
    }
}

#[test]
fn a_part_of_a_split_archive_is_left_alone_even_by_force() {
    let marked = changed(|it| (it.prefix, it.counts_prefix) = (b"PK\x07\x08".into(), true));
    let last = |zip64| Archive { disk: 2, zip64, ..Archive::sample() }.bytes()[100..].to_vec();
    for part in [marked.bytes()[..500].to_vec(), last(Zip64::Unused), last(Zip64::Instead)] {
        let outcome = Recoder::new(0).unwrap().forced(true).recode(&part, &|_| {});
        assert_eq!(outcome, Ok(Outcome::LeftAlone(Obstacle::Split)));
    }
    assert!(smaller(&marked.bytes()) == expected(&marked), "a marked archive in one part is whole");
}

#[test]
fn false_sizes_and_checksums_are_named() {
    let refused = |change: fn(&mut Entry), cause| {
        let archive = changed(|it| change(&mut it.entries[1]));
        assert_refused(&archive.bytes(), &format!("entry \"b\": {cause}"));
        // Neither an obstacle nor force skips the check.
        let signed = Archive { comment: b"signed".into(), ..archive }.bytes();
        assert_refused(&signed, cause);
        assert_eq!(Recoder::new(0).unwrap().forced(true).recode(&signed, &|_| {}), recode(&signed));
    };
    refused(|it| it.crc ^= 1, "its content does not match its CRC");
    refused(|it| it.size -= 1, "its content is longer");
    refused(|it| it.size = 1 << 31, "its content is shorter");
    refused(|it| it.data.push(0), "its stream ends before its compressed size");
    refused(|it| _ = it.data.pop(), "its stream runs past its compressed size");
    refused(|it| it.data[0] = 7, "the content does not decode");
    refused(|it| *it = Entry { crc: 1, ..Entry::stored("b", TEXT) }, "its content does not match its CRC");
}

#[test]
fn each_fault_of_a_record_is_named() {
    let file =
        changed(|it| (it.entries[1].descriptor, it.zip64) = (Some((&b"PK\x07\x08"[..], 4)), Zip64::Also)).bytes();
    for (signature, nth, offset, value, cause) in [
        (b"PK\x01\x02", 1, 42, &[0, 0][..], "entry \"a\": by its offset and compressed size, it overlaps entry \"b\""),
        (b"PK\x01\x02", 0, 21, &[2], "overlaps entry \"b\""),
        (b"PK\x01\x02", 1, 23, &[0x7f], "overlaps the central directory"),
        (b"PK\x01\x02", 1, 45, &[0x7f], "no local header"),
        (b"PK\x01\x02", 1, 29, &[1], "directory is damaged"),
        (b"PK\x03\x04", 0, 8, &[0], "disagree on its method"),
        (b"PK\x03\x04", 0, 14, &[0; 4], "disagree on its checksum"),
        (b"PK\x03\x04", 0, 19, &[0], "disagree on its sizes"),
        (b"PK\x07\x08", 0, 9, &[0], "data descriptor"),
        (b"PK\x06\x06", 0, 32, &[3], "count of entries"),
        (b"PK\x06\x06", 0, 55, &[0xff], "size or offset is false"),
        (b"PK\x06\x07", 0, 9, &[0], "locator"),
        (b"PK\x05\x06", 0, 17, &[0], "two end records disagree"),
    ] {
        let start = (0..file.len()).filter(|&at| file[at..].starts_with(signature)).nth(nth).unwrap();
        let mut damaged = file.clone();
        damaged[start + offset..][..value.len()].copy_from_slice(value);
        assert_refused(&damaged, cause);
    }
}

#[test]
fn a_name_is_escaped_and_cut_short() {
    let message = |name: &[u8]| {
        let archive = changed(|it| (it.entries[0].name, it.entries[0].crc) = (name.into(), 0));
        recode(&archive.bytes()).unwrap_err().to_string()
    };
    let name = ["\x1b[2J\n\u{9b}\u{202e}é".as_bytes(), b"\xff"].concat();
    assert!(message(&name).contains(r#""\u{1b}[2J\n\u{9b}\u{202e}é\xff""#), "{}", message(&name));
    assert!(message(&[b'x'; 60_000]).len() < 300);
}

#[test]
fn every_cut_is_truncated_and_no_damage_gets_past_the_check() {
    let file = changed(|it| it.entries.push(Entry::stored("inner.zip", &Archive::sample().bytes()))).bytes();
    let (mut rng, recoder) = (Rng::with_seed(7), Recoder::new(0).unwrap().forced(true));
    for size in 4..file.len() {
        // One cut leaves the inner archive at the very end, after what could be any prefix.
        let result = recode(&file[..size]);
        assert!(matches!(result, Err(Error::Truncated(_)) | Ok(Outcome::LeftAlone(Obstacle::Prefix))), "at {size}");
    }
    for _ in 0..3000 {
        let mut damaged = random_archive(&mut rng).bytes();
        for _ in 0..rng.u8(1..3) {
            let at = rng.usize(..damaged.len());
            damaged[at] = [0, 0xff, damaged[at] ^ 1 << rng.u8(..8)][rng.usize(..3)];
        }
        assert_ne!(recoder.recode(&damaged, &|_| {}), Err(Error::Mismatch), "{damaged:?}");
    }
}
