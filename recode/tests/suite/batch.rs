//! The program on many files: directories, threads, limits and interrupts.
use crate::folder::Folder;
use crate::zip_writer::{Archive, Entry};
use crate::{TEXT, gzip, smaller};
use miniz_oxide::deflate::compress_to_vec;

/// The names that a report starts its lines with.
fn names(report: &str) -> Vec<&str> {
    report.lines().map(|line| line.split(':').next().unwrap()).collect()
}

#[test]
fn a_walk_follows_no_links_and_passes_over_foreign_files() {
    let folder = Folder::new();
    let launcher = Archive { prefix: b"#!/bin/sh\n".repeat(8000), ..Archive::sample() }.bytes();
    folder.run(
        0,
        "mkdir -p top/sub/empty top/.git top/.hidden outside; cp a.gz outside; ln -s top link; mkfifo top/pipe",
    );
    folder.run(
        0,
        "for name in b sub/a .git/a .hidden/a; do cp a.gz top/$name; done; ln -s ../outside ../a.gz ../top top",
    );
    for (name, bytes) in [("top/text", TEXT), ("top/void", b""), ("top/byte", b"\x1f"), ("top/app", &launcher)] {
        folder.write(name, bytes);
    }
    let (out, err) = folder.run(0, "recode -r link top/sub");
    assert_eq!((names(&out), &*err), (vec!["link/.hidden/a", "link/app", "link/b", "link/sub/a", "total"], ""));
    assert!(folder.read("top/sub/a") == folder.new && folder.read("top/app") == smaller(&launcher));
    assert!(["a.gz", "outside/a.gz", "top/.git/a"].iter().all(|name| folder.read(name) == folder.old));

    assert!(folder.run(1, "recode -r top top/text").1.contains("top/text: not a gzip"));
    assert!(folder.run(0, "recode -r top top/b").0.contains("top/b: already done"));
    assert_eq!(folder.run(0, "recode -r top/sub/empty").0, "found no gzip, PNG or ZIP file\n");
    folder.write("top/cut", &folder.old[..99]);
    assert!(folder.run(1, "recode -r top").1.contains("top/cut: truncated"));

    folder.write("app", &launcher);
    folder.run(0, "cat app | recode >piped");
    assert!(folder.read("piped") == folder.read("top/app"));
}

#[test]
fn quiet_prints_only_errors() {
    let folder = Folder::new();
    assert_eq!(folder.run(0, "recode -q <a.gz >out; recode --quiet a.gz a.gz"), (String::new(), String::new()));
    assert!(folder.read("out") == folder.new && folder.read("a.gz") == folder.new);
    let (out, err) = folder.run(1, "recode -q a.gz missing");
    assert!(out.is_empty() && err.lines().count() == 1 && err.contains("missing"), "{out}{err}");
}

#[test]
fn results_and_their_order_do_not_depend_on_the_threads() {
    let folder = Folder::new();
    let entries = (0..100).map(|index| Entry::deflated("name", &TEXT[index..5 * index])).collect();
    let mut archive = Archive { entries, ..Archive::default() };
    folder.run(0, "mkdir old");
    // The first file takes the longest, and the second has many faults, of which the first must be named.
    folder.write("old/0", &archive.bytes());
    archive.entries[49].size += 1;
    archive.entries[50..].iter_mut().for_each(|entry| entry.crc ^= 1);
    folder.write("old/1", &archive.bytes());
    for index in 2..40 {
        folder.write(&format!("old/{index}"), &gzip(&compress_to_vec(&TEXT[..20 * index], 0)));
    }
    let run = |threads| {
        let script = format!("rm -rf new; cp -R old new; recode -j {threads} -r new/7 new new/7 2>&1; cksum new/*");
        folder.run(0, &script).0
    };
    let alone = run(1);
    assert!(
        alone.contains("shorter") && alone.matches("new/7: ").count() == 2 && alone.contains("1 failed"),
        "{alone}"
    );
    for threads in [2, 7, 100_000] {
        assert_eq!(run(threads), alone);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error_for_that_file_alone() {
    let folder = Folder::new();
    // The first can be read but not recoded, and the second not even read. Their zeros take no room on the disk.
    folder.run(0, "for size in 30 90; do cp a.gz $size; truncate -s ${size}M $size; done");
    for (limit, threads) in [("-v 50000", ""), ("-v 50000", "-j 64"), ("-d 50000", "-j 64")] {
        let script = format!("cp a.gz b; cp a.gz c; ulimit {limit}; $PROGRAM {threads} b 30 90 c");
        let (_, err) = folder.run(1, &script);
        assert_eq!(err, "llhc-recode: 30: not enough memory\nllhc-recode: 90: not enough memory\n");
        assert!(folder.read("b") == folder.read("c") && folder.read("c").len() < folder.old.len());
    }
    assert_eq!(folder.run(1, "ulimit -v 50000; cat 90 | recode").1, "llhc-recode: standard input: not enough memory\n");
}

/// Sends SIGTERM once a temporary file shows, and returns how the program ended and how many files it replaced. `None`
/// if it ended before such a file was seen.
fn interrupt(folder: &Folder, command: &str) -> Option<(std::process::ExitStatus, usize)> {
    use nix::sys::signal::{Signal, kill};
    let tail = vec![0; 1 << 20];
    let [old, new] = [&folder.old, &folder.new].map(|start| [&start[..], &tail].concat());
    let names = ["1", "2", "3", "4", "5", "6", "7", "8"];
    names.iter().for_each(|name| folder.write(name, &old));
    let mut child = folder.shell(&format!("{command} -q --effort 1 {}", names.join(" "))).spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        if folder.has_temporary_file() {
            kill(nix::unistd::Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
            let status = child.wait().unwrap();
            let files = names.map(|name| folder.read(name));
            assert!(!folder.has_temporary_file() && files.iter().all(|file| *file == old || *file == new));
            return Some((status, files.iter().filter(|file| **file == new).count()));
        }
    }
    None
}

#[test]
fn an_interrupt_leaves_whole_files_and_no_temporary_one() {
    use std::os::unix::process::ExitStatusExt;
    let folder = Folder::new();
    for threads in [1, 3] {
        let command = format!("exec $PROGRAM -j {threads}");
        // The signal may come too late to stop anything, and then it is tried again.
        let mut runs = (0..100).filter_map(|_| interrupt(&folder, &command));
        assert!(runs.any(|(status, replaced)| status.signal() == Some(nix::libc::SIGTERM) && replaced < 8));

        let ignoring = (0..100).find_map(|_| interrupt(&folder, &format!("trap '' TERM; {command}")));
        assert!(matches!(ignoring, Some((status, 8)) if status.success()), "{ignoring:?}");
    }
}
