//! Running the binary, and checking what it does.

pub mod client;
#[cfg(unix)]
pub mod prompt;
#[cfg(unix)]
pub mod terminal;

use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_lambdaplus");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Only there so that a hang fails the test and does not hold up the rest.
pub const PATIENCE: Duration = Duration::from_secs(300);
pub const ENGINES: [&str; 3] = ["--engine=env", "--engine=map", "--engine=subst"];

#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub out: String,
    pub err: String,
    pub code: i32,
}

impl Ran {
    #[track_caller]
    pub fn prints(&self, expected: &str) -> &Ran {
        assert!(
            self.code == 0 && self.out.trim_end() == expected,
            "expected {expected:.300}, got {:.2000}",
            self.summary()
        );
        self
    }

    #[track_caller]
    pub fn fails(&self, code: i32, message: &str) -> &Ran {
        assert!(
            self.code == code && self.err.contains(message),
            "expected exit {code} and {message:?}, got {:.2000}",
            self.summary()
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error} in {:.2000}", self.summary()))
    }

    pub fn lines(&self) -> Vec<&str> {
        self.out.lines().collect()
    }

    fn summary(&self) -> String {
        format!("exit {}\n{:.900}\n{}", self.code, self.out, self.err)
    }
}

pub fn execute(program: &str, folder: &Path, arguments: &[&str], input: impl Into<Vec<u8>>) -> Ran {
    let mut command = Command::new(program);
    command
        .current_dir(folder)
        .args(arguments)
        .env("HOME", folder)
        .env("VISUAL", "true")
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR_FORCE")
        .timeout(PATIENCE);
    let output = command.write_stdin(input).output().expect("the program starts");
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn run(arguments: &[&str]) -> Ran {
    pipe(arguments, "")
}

pub fn pipe(arguments: &[&str], input: impl Into<Vec<u8>>) -> Ran {
    execute(BINARY, Path::new(ROOT), arguments, input)
}

/// Runs `text` as a file, with each engine.
pub fn with_each_engine(flags: &[&str], text: &str) -> [Ran; 3] {
    ENGINES.map(|engine| pipe(&[flags, &[engine, "-"]].concat(), text))
}

/// Checks `program => value` lines with each engine. `=> exit N: words` stands for a failure.
#[track_caller]
pub fn check(flags: &[&str], table: &str) {
    for (program, expected) in rows(table) {
        for ran in with_each_engine(flags, &program) {
            expect(&ran, &program, expected);
        }
    }
}

/// The rows of a table, in which `⏎` stands for a line break.
pub fn rows(table: &str) -> Vec<(String, &str)> {
    let row = |line| str::rsplit_once(line, " => ").unwrap_or_else(|| panic!("no => in {line}"));
    let lines = table.lines().map(str::trim).filter(|line| !line.is_empty());
    lines
        .map(row)
        .map(|(program, expected)| (program.trim_end().replace('⏎', "\n"), expected))
        .collect()
}

#[track_caller]
pub fn expect(ran: &Ran, program: &str, expected: &str) {
    println!("{program}");
    match expected.strip_prefix("exit ").and_then(|failure| failure.split_once(": ")) {
        Some((code, message)) => ran.fails(code.parse().expect("an exit code"), message),
        None => ran.prints(&expected.replace('⏎', "\n")),
    };
}

/// A folder to keep files in and to run in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().expect("a temporary folder"))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Folder {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().expect("it is in the folder"))
            .expect("the folder is writable");
        std::fs::write(path, contents).expect("the folder is writable");
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).expect("the file is there")
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        execute(BINARY, self.path(), arguments, "")
    }

    pub fn session(&self, input: &str) -> Ran {
        execute(BINARY, self.path(), &[], input)
    }

    /// Runs a shell command in which `lambdaplus` is the binary under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let bin = Path::new(BINARY).parent().expect("it is in a folder").display();
        execute("sh", self.path(), &["-c", &format!("PATH='{bin}':$PATH; {script}")], "")
    }
}
