//! A scratch folder in which to run the program from a shell.
use crate::{sample, smaller};
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::Command;

/// A folder that starts with `a.gz`, and the bytes of that file before and after recoding.
pub struct Folder {
    root: tempfile::TempDir,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self { root: tempfile::tempdir().unwrap(), old: sample(), new: smaller(&sample()) };
        folder.write("a.gz", &folder.old);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The mode, owner, group and time of modification.
    pub fn stat(&self, name: &str) -> (u32, u32, u32, std::time::SystemTime) {
        let metadata = fs::metadata(self.path(name)).unwrap();
        (metadata.mode() & 0o7777, metadata.uid(), metadata.gid(), metadata.modified().unwrap())
    }

    pub fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.current_dir(&self.root).env("PROGRAM", env!("CARGO_BIN_EXE_llhc-recode"));
        shell.args(["-c", &format!("recode() {{ \"$PROGRAM\" --effort 1 \"$@\"; }}; {script}")]);
        shell
    }

    /// Runs a script, in which `recode` is the program, and returns its standard output and error.
    #[track_caller]
    pub fn run(&self, status: i32, script: &str) -> (String, String) {
        let output = self.shell(script).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
        assert_eq!(output.status.code(), Some(status), "{out}{err}");
        assert!(!self.has_temporary_file());
        (out, err)
    }

    pub fn has_temporary_file(&self) -> bool {
        fs::read_dir(&self.root)
            .unwrap()
            .any(|entry| entry.unwrap().file_name().as_encoded_bytes().starts_with(b".llhc"))
    }
}
