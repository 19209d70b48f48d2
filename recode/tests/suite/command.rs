//! The program as its users run it, one file at a time.
use crate::TEXT;
use crate::folder::Folder;
use crate::model::{Bits, Block, END, Form};
use std::fs;
use std::os::unix::fs::MetadataExt;

#[test]
fn in_place_keeps_the_metadata_and_reports_each_saving() {
    let folder = Folder::new();
    folder.run(0, "cp a.gz b.gz; chown 12:34 a.gz; chmod 4440 a.gz; touch -t 200102030405 a.gz");
    let has_attributes = xattr::set(folder.path("b.gz"), "user.note", b"kept").is_ok();
    let before = [folder.stat("a.gz"), folder.stat("b.gz")];
    let (old, new) = (folder.old.len(), folder.new.len());

    let (out, err) = folder.run(0, "recode a.gz b.gz");
    let percent = 100.0 * (old - new) as f64 / old as f64;
    let line =
        |name, n| format!("{name}: {} -> {} bytes, saved {} ({percent:.2}%)\n", n * old, n * new, n * (old - new));
    assert_eq!((out, &*err), (line("a.gz", 1) + &line("b.gz", 1) + &line("total", 2), ""));
    assert!(folder.read("a.gz") == folder.new && folder.read("b.gz") == folder.new);
    assert_eq!([folder.stat("a.gz"), folder.stat("b.gz")], before);
    if has_attributes {
        assert_eq!(xattr::get(folder.path("b.gz"), "user.note").unwrap().unwrap(), b"kept");
    }

    let inode = || fs::metadata(folder.path("a.gz")).unwrap().ino();
    let first = inode();
    assert!(folder.run(0, "recode a.gz").0.contains("saved 0 "));
    assert_eq!(inode(), first);
}

#[test]
fn the_default_effort_is_three() {
    let folder = Folder::new();
    folder.run(0, "$PROGRAM <a.gz >default; $PROGRAM -e 3 <a.gz >3; $PROGRAM -e 0 <a.gz >0");
    assert!(folder.read("default") == folder.read("3") && folder.read("3").len() < folder.read("0").len());
}

#[test]
fn a_dry_run_reports_and_writes_nothing() {
    let folder = Folder::new();
    for arguments in ["a.gz", "a.gz -o out", "<a.gz"] {
        let (out, _) = folder.run(0, &format!("recode --dry-run {arguments}"));
        assert!(out.contains(&format!("-> {} bytes", folder.new.len())) && out.ends_with("nothing written\n"), "{out}");
        assert!(folder.read("a.gz") == folder.old && !folder.path("out").exists());
    }
}

#[test]
fn bad_files_are_named_and_the_others_done() {
    let folder = Folder::new();
    let mut corrupt = folder.old.clone();
    corrupt[100] ^= 1;
    let bad = [("cut", &folder.old[..99]), ("flipped", &corrupt), ("text", TEXT), ("void", b"")];
    bad.iter().for_each(|(name, bytes)| folder.write(name, bytes));
    let (out, err) = folder.run(1, "mkdir dir; mkfifo pipe; recode cut flipped text void missing dir pipe a.gz");
    let causes =
        ["cut: truncated", "checksum", "not a gzip, PNG or ZIP", "empty", "No such", "directory", "not a regular"];
    assert_eq!(err.lines().count(), causes.len());
    err.lines().zip(causes).for_each(|(line, cause)| assert!(line.contains(cause), "{line}"));
    assert!(out.contains("7 failed") && folder.read("a.gz") == folder.new);
    bad.iter().for_each(|(name, bytes)| assert!(folder.read(name) == *bytes));
    assert_eq!(folder.run(1, "recode <cut || recode cut -o a.gz").0, "");
    assert!(folder.read("a.gz") == folder.new);
}

#[test]
fn links_stay_links() {
    let folder = Folder::new();
    let (out, _) = folder.run(0, "ln a.gz hard; recode a.gz");
    assert!(out.contains("left alone: it has other hard links") && folder.read("a.gz") == folder.old);
    let (out, _) = folder.run(0, "rm hard; ln -s a.gz soft; recode soft a.gz");
    assert!(out.contains("a.gz: already done") && out.contains(&format!("total: {} ->", folder.old.len())), "{out}");
    assert!(folder.path("soft").is_symlink() && folder.read("a.gz") == folder.new);
}

#[test]
fn output_goes_where_it_is_sent() {
    let folder = Folder::new();
    folder.run(0, "chmod 640 a.gz; touch -t 200102030405 a.gz");
    for script in [
        "recode <a.gz >out",
        "cat a.gz | recode - | cat >out",
        "recode a.gz -o - >out",
        "recode a.gz -o /dev/stdout >out",
        "recode -o out <a.gz",
        "recode a.gz -o small; recode small -o out",
        "mkfifo in; cat a.gz >in & recode in -o out",
        "mkfifo pipe; cat pipe >out & recode a.gz -o pipe && wait && test -p pipe",
        "touch out; ln -s out link; recode a.gz -o link && test -L link",
        "cp a.gz out; recode out -o ./out",
        "cp a.gz out; recode -o out <out",
        "recode a.gz -o out",
    ] {
        folder.run(0, &format!("rm -f out; {script}"));
        assert!(folder.read("out") == folder.new && folder.read("a.gz") == folder.old, "{script}");
    }
    assert_eq!(folder.stat("out"), folder.stat("a.gz"));
    folder.run(0, "chmod 600 out; recode a.gz -o out; umask 027; recode -o piped <a.gz");
    assert_eq!((folder.stat("out").0, folder.stat("piped").0), (0o600, 0o640));
    assert!(folder.run(1, "recode a.gz -o missing/out").1.contains("cannot write missing/out: No such"));
}

#[test]
fn a_file_that_is_left_alone_is_copied_to_the_output() {
    let folder = Folder::new();
    let indexed = [&[0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 3, 0, 0], &folder.old[10..]].concat();
    folder.write("a.gz", &indexed);
    assert!(folder.run(0, "recode a.gz && recode <a.gz >out").0.contains("extra field"));
    assert!(folder.read("a.gz") == indexed && folder.read("out") == indexed);
}

#[test]
fn wrong_arguments_exit_with_two() {
    let folder = Folder::new();
    for arguments in ["--effort 4 a.gz", "a.gz a.gz -o out", "- a.gz", "--unknown", "-j 0 a.gz", "-r . -o out"] {
        assert!(folder.run(2, &format!("$PROGRAM {arguments}")).1.starts_with("error: "));
    }
    assert!(folder.read("a.gz") == folder.old);
}

#[test]
fn a_write_that_fails_leaves_the_original() {
    let folder = Folder::new();
    let large = folder.old.repeat(8);
    folder.write("large.gz", &large);
    let (_, err) = folder.run(1, "ulimit -f 2; recode large.gz a.gz");
    assert!(err.contains("large.gz: cannot replace it: File too large"), "{err}");
    assert!(folder.read("large.gz") == large && folder.read("a.gz") == folder.new);
    if cfg!(target_os = "linux") {
        assert!(folder.run(1, "recode <a.gz >/dev/full").1.contains("No space left"));
    }
}

#[test]
fn force_recodes_what_is_left_alone_and_still_checks_it() {
    let folder = Folder::new();
    let [old, new] = [&folder.old, &folder.new].map(|start| [start, &b"tail"[..]].concat());
    let mut corrupt = old.clone();
    corrupt[100] ^= 1;
    folder.write("tailed", &old);
    folder.write("corrupt", &corrupt);
    assert!(folder.run(0, "recode tailed").0.contains("left alone: it has trailing") && folder.read("tailed") == old);
    assert!(folder.run(1, "ln a.gz hard; recode --force tailed a.gz corrupt").1.contains("corrupt: corrupt"));
    assert!(folder.read("tailed") == new && folder.read("corrupt") == corrupt);
    assert!(folder.read("a.gz") == folder.new && folder.read("hard") == folder.old);
}

#[test]
fn an_endless_foreign_input_is_refused() {
    let folder = Folder::new();
    for script in ["yes | recode", "recode /dev/zero -o out"] {
        assert!(folder.run(1, script).1.contains("not a gzip"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_owner_keeps_the_attributes_of_a_read_only_file_with_an_access_list() {
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65534;
    let folder = Folder::new();
    // Version 2; then the owner, user 12, the group, the mask and the others, each of whom may only read.
    let entries = [(1_u8, !0_u32), (2, 12), (4, !0), (0x10, !0), (0x20, !0)];
    let entries = entries.iter().flat_map(|(tag, id)| [[*tag, 0, 4, 0], id.to_le_bytes()]);
    let list: Vec<u8> = [[2, 0, 0, 0]].into_iter().chain(entries).flatten().collect();
    let attributes = [("user.note", &b"kept"[..]), ("system.posix_acl_access", &list)];
    if attributes.iter().any(|(name, value)| xattr::set(folder.path("a.gz"), name, value).is_err()) {
        return eprintln!("skipped, as this file system has no access lists or no user attributes");
    }
    // Root may set any attribute, so it hands the folder, and a copy of the program, to another user.
    let mut shell = folder.shell("umask 277; ./program --effort 1 a.gz");
    folder.run(0, "cp \"$PROGRAM\" program");
    if folder.stat("a.gz").1 == 0 {
        folder.run(0, &format!("chown -R {NOBODY}:{NOBODY} ."));
        shell.uid(NOBODY).gid(NOBODY);
    }
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(folder.read("a.gz") == folder.new && folder.stat("a.gz").0 == 0o444);
    for (name, value) in attributes {
        assert_eq!(xattr::get(folder.path("a.gz"), name).unwrap().unwrap(), value);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_follow_the_content() {
    const MATCHES: usize = 1 << 18;
    let mut lengths = vec![0; 320];
    (lengths[0], lengths[256], lengths[285], lengths[288]) = (2, 2, 1, 1);
    let tokens = [vec![(0, 0)], [(285, 0), (288, 0)].repeat(MATCHES), vec![END]].concat();
    let mut bits = Bits::default();
    bits.put_block(&Block { form: Form::Dynamic(lengths), tokens }, true);
    let folder = Folder::new();
    let file = crate::property::member(&bits.bytes(), &vec![0; 1 + 258 * MATCHES]);
    folder.write("zeros.gz", &file);
    folder.run(0, "ulimit -d 16384; recode zeros.gz");
    assert!(folder.read("zeros.gz").len() < file.len());
}
