//! Finding a homework's interpreter among its dune files, and how to build it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

pub struct Project {
    pub root: PathBuf,
    /// The project's own files, as paths from its root.
    sources: Vec<PathBuf>,
}

/// A command that builds an interpreter, and where that may then be.
pub struct Build {
    pub words: Vec<OsString>,
    executables: Vec<PathBuf>,
    /// What the interpreter is to be given.
    arguments: Vec<OsString>,
}

/// An `(executable …)` of a dune file.
struct Executable {
    target: PathBuf,
    public_name: Option<String>,
}

impl Project {
    /// The nearest project that `folder` is in.
    pub fn around(folder: &Path) -> Option<Project> {
        let root = folder.ancestors().find(|root| root.join("dune-project").is_file())?;
        let is_own = |entry: &DirEntry| {
            let is_hidden = entry.file_name().to_string_lossy().starts_with(['.', '_']);
            entry.depth() == 0 || !(is_hidden || entry.path().join("dune-project").is_file())
        };
        let entries = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_own);
        let sources = entries
            .flatten()
            .filter_map(|entry| Some(entry.path().strip_prefix(root).ok()?.into()));
        Some(Project { root: root.into(), sources: sources.collect() })
    }

    /// Homeworks 4 and 5 each add a file. An interpreter cannot show these if they are unwritten.
    pub fn homework(&self) -> Option<u8> {
        let has = |name| self.sources.iter().any(|path| path.ends_with(name));
        has("typeinfer.ml").then_some(5).or(has("typecheck.ml").then_some(4))
    }

    /// Only the interpreter is built, since the tests may need libraries that are not installed.
    pub fn build(&self) -> Option<Build> {
        let targets = self.executables().into_iter().map(|executable| executable.target);
        let repls = self.sources.iter().filter(|path| path.ends_with("repl.ml"));
        let target =
            targets.chain(repls.map(|path| path.with_extension("exe"))).min_by_key(|target| {
                (
                    !target.ends_with("repl.exe"),
                    !target.starts_with("bin"),
                    target.starts_with("test"),
                )
            })?;
        let root = self.root.clone().into();
        Some(Build {
            words: vec![
                "dune".into(),
                "build".into(),
                "--root".into(),
                root,
                Path::new(".").join(&target).into(),
            ],
            executables: vec![built(&self.root).join(target)],
            arguments: Vec::new(),
        })
    }

    fn executables(&self) -> Vec<Executable> {
        let in_file = |path: &PathBuf| {
            let text = std::fs::read_to_string(self.root.join(path)).unwrap_or_default();
            let code: String =
                text.lines().flat_map(|line| [line.split(';').next().unwrap_or(""), " "]).collect();
            let executable = |stanza: &str| {
                let target = path.with_file_name(format!("{}.exe", field(stanza, "name")?));
                Some(Executable {
                    target,
                    public_name: field(stanza, "public_name").map(Into::into),
                })
            };
            code.split("(executable").skip(1).filter_map(executable).collect::<Vec<_>>()
        };
        self.sources.iter().filter(|path| path.ends_with("dune")).flat_map(in_file).collect()
    }
}

/// The first value of `(name …)` or `(names …)`.
fn field<'a>(stanza: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = stanza.split_once(&format!("({name}"))?;
    rest.strip_prefix('s').unwrap_or(rest).split([' ', '\t', ')']).find(|word| !word.is_empty())
}

fn built(root: &Path) -> PathBuf {
    root.join(std::env::var_os("DUNE_BUILD_DIR").unwrap_or("_build".into())).join("default")
}

impl Build {
    /// For `dune exec PROGRAM -- ARGUMENTS`, which would build again for each of our programs.
    pub fn instead_of_exec(command: &[OsString], folder: &Path) -> Option<Build> {
        let is_exec = |pair: &[OsString]| {
            Path::new(&pair[0]).file_stem().is_some_and(|name| name == "dune") && pair[1] == "exec"
        };
        let (dune, rest) = command.split_at(command.windows(2).position(is_exec)? + 1);
        let (mut words, mut rest) = ([dune, &["build".into()]].concat(), rest[1..].iter());
        let mut root = None;
        let program = loop {
            match rest.next()?.to_str()? {
                "--" | "--no-build" => {}
                "--root" => root = Some(folder.join(rest.next()?)),
                option if let Some(path) = option.strip_prefix("--root=") => {
                    root = Some(folder.join(path))
                }
                option @ ("--profile" | "--display" | "-j") => {
                    words.extend([option.into(), rest.next()?.clone()])
                }
                option if option.starts_with('-') => words.push(option.into()),
                program => break program,
            }
        };
        words.extend(root.iter().flat_map(|root| ["--root".into(), root.into()]));
        let folder = root.as_deref().unwrap_or(folder);
        let target = if program.ends_with(".exe") {
            PathBuf::from(program)
        } else {
            let project = Project::around(folder).filter(|project| project.root == folder)?;
            let is_named =
                |executable: &Executable| executable.public_name.as_deref() == Some(program);
            project.executables().into_iter().find(is_named)?.target
        };
        words.push(Path::new(".").join(&target).into());
        // Dune builds in the outermost project, unless it is given a root.
        let is_root = |above: &&Path| {
            ["dune-project", "dune-workspace"].iter().any(|name| above.join(name).is_file())
        };
        let roots =
            folder.ancestors().take(if root.is_some() { 1 } else { usize::MAX }).filter(is_root);
        let executables = roots.filter_map(|root| {
            Some(built(root).join(folder.strip_prefix(root).ok()?).join(&target))
        });
        let mut arguments: Vec<OsString> = rest.cloned().collect();
        if let Some(divider) = arguments.iter().position(|word| word == "--") {
            arguments.remove(divider);
        }
        Some(Build { words, executables: executables.collect(), arguments })
    }

    /// How to call the interpreter, once it is built.
    pub fn command(&self) -> Option<Vec<OsString>> {
        let executable = self.executables.iter().rfind(|path| path.is_file())?;
        Some([executable.into()].into_iter().chain(self.arguments.clone()).collect())
    }
}
