//! Finds the interpreter in a homework's dune project, and works out how to build and call it.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use walkdir::{DirEntry, WalkDir};

use super::{Transcript, run_child};

/// The limit is long because a build may be waiting for another dune to let go of the project.
const BUILD_TIME: Duration = Duration::from_secs(600);

pub struct DuneProject {
    root: PathBuf,
    /// The project's own files, as paths from its root.
    sources: Vec<PathBuf>,
}

/// An `(executable …)` stanza of a dune file.
struct Executable {
    /// The path of its `.exe`, from the project's root.
    target: PathBuf,
    public_name: Option<String>,
}

/// A command that builds an interpreter, and how to call the result.
pub struct DuneBuild {
    build_command: Vec<OsString>,
    /// The places where the executable may be afterwards. The last one that exists is right.
    outputs: Vec<PathBuf>,
    /// The arguments for the interpreter.
    arguments: Vec<OsString>,
}

impl DuneProject {
    /// The nearest project that the current folder is in.
    pub fn current() -> Option<DuneProject> {
        DuneProject::around(&current_folder())
    }

    fn around(folder: &Path) -> Option<DuneProject> {
        let root = folder.ancestors().find(|above| is_project_root(above))?;
        let is_left_out = |entry: &DirEntry| {
            let is_hidden = entry.file_name().to_string_lossy().starts_with(['.', '_']);
            is_hidden || is_project_root(entry.path())
        };
        let walk = WalkDir::new(root).sort_by_file_name().into_iter();
        let mut sources = Vec::new();
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_left_out(entry)).flatten()
        {
            if let Ok(relative) = entry.path().strip_prefix(root) {
                sources.push(relative.into());
            }
        }
        Some(DuneProject { root: root.into(), sources })
    }

    /// Whether the project has a file of this name, in any of its folders.
    pub fn has_file(&self, name: &str) -> bool {
        self.sources.iter().any(|path| path.ends_with(name))
    }

    /// Only the interpreter is built, since the tests may need libraries that are not installed.
    pub fn interpreter_build(&self) -> Option<DuneBuild> {
        let mut targets: Vec<PathBuf> =
            self.executables().into_iter().map(|executable| executable.target).collect();
        for source in self.sources.iter().filter(|path| path.ends_with("repl.ml")) {
            targets.push(source.with_extension("exe"));
        }
        // The best is called `repl`, the next best is in `bin`, and the worst is in `test`.
        let target = targets.into_iter().min_by_key(|target| {
            (!target.ends_with("repl.exe"), !target.starts_with("bin"), target.starts_with("test"))
        })?;
        let mut build_command = ["dune", "build", "--root"].map(OsString::from).to_vec();
        build_command.push(self.root.clone().into());
        build_command.push(Path::new(".").join(&target).into());
        let outputs = vec![build_folder(&self.root).join(target)];
        Some(DuneBuild { build_command, outputs, arguments: Vec::new() })
    }

    fn executables(&self) -> Vec<Executable> {
        let mut executables = Vec::new();
        for path in self.sources.iter().filter(|path| path.ends_with("dune")) {
            let text = std::fs::read_to_string(self.root.join(path)).unwrap_or_default();
            executables.extend(executables_in(&text, path));
        }
        executables
    }
}

/// The executables that `text` declares. It is the dune file at `path`.
fn executables_in(text: &str, path: &Path) -> Vec<Executable> {
    let lines: Vec<&str> = text.lines().map(|line| line.split(';').next().unwrap_or("")).collect();
    let without_comments = lines.join(" ");
    let mut executables = Vec::new();
    for stanza in without_comments.split("(executable").skip(1) {
        let Some(name) = field(stanza, "name") else { continue };
        executables.push(Executable {
            target: path.with_file_name(format!("{name}.exe")),
            public_name: field(stanza, "public_name").map(String::from),
        });
    }
    executables
}

/// The first value of a field or of its plural, as in `(name repl)` or `(names repl main)`.
fn field<'a>(stanza: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = stanza.split_once(&format!("({name}"))?;
    let values = rest.strip_prefix('s').unwrap_or(rest);
    values.split([' ', '\t', ')']).find(|word| !word.is_empty())
}

fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}

fn is_project_root(folder: &Path) -> bool {
    folder.join("dune-project").is_file()
}

fn build_folder(root: &Path) -> PathBuf {
    root.join(std::env::var_os("DUNE_BUILD_DIR").unwrap_or("_build".into())).join("default")
}

impl DuneBuild {
    /// The build that `command` implies, if it is `dune exec PROGRAM -- ARGUMENTS`. Running that
    /// command itself would build again for every test.
    pub fn instead_of_exec(command: &[OsString]) -> Option<DuneBuild> {
        let here = current_folder();
        let exec = DuneExec::parse(command, &here)?;
        let folder = exec.root.as_deref().unwrap_or(&here);
        let target = target_of(exec.program, folder)?;

        let mut build_command = exec.dune.to_vec();
        build_command.push("build".into());
        build_command.extend(exec.options);
        if let Some(root) = &exec.root {
            build_command.extend(["--root".into(), root.into()]);
        }
        build_command.push(Path::new(".").join(&target).into());

        // Dune builds in the outermost project, unless it is given a root.
        let mut outputs = Vec::new();
        for above in folder.ancestors() {
            if (is_project_root(above) || above.join("dune-workspace").is_file())
                && let Ok(relative) = folder.strip_prefix(above)
            {
                outputs.push(build_folder(above).join(relative).join(&target));
            }
            if exec.root.is_some() {
                break;
            }
        }
        Some(DuneBuild { build_command, outputs, arguments: exec.arguments })
    }

    /// Runs dune. The result is `None` if `interrupt` is set meanwhile.
    pub fn run(&self, interrupt: &AtomicBool) -> io::Result<Option<Transcript>> {
        run_child(&self.build_command, BUILD_TIME, interrupt)
    }

    /// The command that calls the interpreter, once it is built.
    pub fn interpreter_command(&self) -> Option<Vec<OsString>> {
        let executable = self.outputs.iter().rfind(|path| path.is_file())?;
        let mut command = vec![executable.into()];
        command.extend_from_slice(&self.arguments);
        Some(command)
    }
}

/// The `.exe` that `dune exec program` means in `folder`. `program` is a path or a public name.
fn target_of(program: &str, folder: &Path) -> Option<PathBuf> {
    if program.ends_with(".exe") {
        return Some(program.into());
    }
    let project = DuneProject::around(folder)?;
    if project.root != folder {
        return None;
    }
    let mut executables = project.executables().into_iter();
    Some(executables.find(|executable| executable.public_name.as_deref() == Some(program))?.target)
}

/// The parts of a command such as `opam exec -- dune exec --profile release bin/repl.exe -- -q`.
struct DuneExec<'a> {
    /// The words up to and including `dune`.
    dune: &'a [OsString],
    /// The options for dune, other than `--root`.
    options: Vec<OsString>,
    root: Option<PathBuf>,
    program: &'a str,
    arguments: Vec<OsString>,
}

impl<'a> DuneExec<'a> {
    fn parse(command: &'a [OsString], here: &Path) -> Option<DuneExec<'a>> {
        let is_dune = |word: &OsString| Path::new(word).file_stem().is_some_and(|s| s == "dune");
        let at = command.windows(2).position(|pair| is_dune(&pair[0]) && pair[1] == "exec")?;
        let mut words = command[at + 2..].iter();
        let mut options = Vec::new();
        let mut root = None;
        let program = loop {
            match words.next()?.to_str()? {
                "--" | "--no-build" => {}
                "--root" => root = Some(here.join(words.next()?)),
                word if let Some(path) = word.strip_prefix("--root=") => {
                    root = Some(here.join(path));
                }
                word @ ("--profile" | "--display" | "-j") => {
                    options.extend([word.into(), words.next()?.clone()]);
                }
                word if word.starts_with('-') => options.push(word.into()),
                program => break program,
            }
        };
        let mut arguments: Vec<OsString> = words.cloned().collect();
        if let Some(divider) = arguments.iter().position(|word| word == "--") {
            arguments.remove(divider);
        }
        Some(DuneExec { dune: &command[..=at], options, root, program, arguments })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dune_exec_is_taken_apart() {
        let command = "opam exec -- dune exec --root=hw -j 2 --no-build --force lamp -- -q -- x";
        let command: Vec<OsString> = command.split(' ').map(OsString::from).collect();
        let exec = DuneExec::parse(&command, Path::new("here")).unwrap();
        assert_eq!(exec.dune, ["opam", "exec", "--", "dune"]);
        assert_eq!(exec.options, ["-j", "2", "--force"]);
        assert_eq!(exec.root, Some(Path::new("here").join("hw")));
        assert_eq!(exec.program, "lamp");
        assert_eq!(exec.arguments, ["-q", "--", "x"]);
    }

    #[test]
    fn executables_are_found_outside_comments() {
        let text = "; (executable (name old))\n(executables\n (names a b)\n (public_names p q))";
        let [only] = &executables_in(text, Path::new("bin/dune"))[..] else { panic!("not one") };
        assert_eq!(only.target, Path::new("bin/a.exe"));
        assert_eq!(only.public_name.as_deref(), Some("p"));
    }
}
