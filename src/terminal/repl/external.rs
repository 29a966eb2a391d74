//! The person's own editor, for `:edit`.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use crate::render::Diagnostic;
use crate::render::messages::files;

/// The editors to try where the person has named none.
const FALLBACKS: &[&str] = if cfg!(windows) { &["notepad"] } else { &["nano", "vi"] };

pub fn edit(path: &Path, line: Option<usize>) -> Result<(), Diagnostic> {
    // With `./` in front, a name that starts with `-` is no option.
    let path = if path.to_string_lossy().starts_with('-') {
        Path::new(".").join(path)
    } else {
        path.into()
    };
    let named = |variable| std::env::var(variable).ok().filter(|value| !value.trim().is_empty());
    let editors = match named("VISUAL").or_else(|| named("EDITOR")) {
        Some(editor) => vec![(with_options(&editor), editor)],
        None => FALLBACKS.iter().map(|&name| (Command::new(name), name.into())).collect(),
    };
    for (mut command, editor) in editors {
        match command.args(arguments(&editor, &path, line)).status() {
            Ok(status) if status.success() => return Ok(()),
            Ok(status) => return Err(files::editor_failed(&editor, status)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(files::editor_failed(&editor, error)),
        }
    }
    Err(files::no_editor())
}

/// The arguments that open `path` at `line`. An editor that we do not know gets just the path.
fn arguments(editor: &str, path: &Path, line: Option<usize>) -> Vec<OsString> {
    let Some(line) = line else { return vec![path.into()] };
    let is_one_path = Path::new(editor).is_file();
    let program = if is_one_path { Some(editor) } else { editor.split_whitespace().next() };
    let name = program.and_then(|program| Path::new(program).file_stem()?.to_str());
    let mut path_and_line = OsString::from(path);
    path_and_line.push(format!(":{line}"));
    match name.unwrap_or_default() {
        "vi" | "vim" | "nvim" | "gvim" | "mvim" | "nano" | "pico" | "emacs" | "emacsclient"
        | "micro" | "kak" | "joe" | "mg" | "ne" | "gedit" | "editor" | "sensible-editor" => {
            vec![format!("+{line}").into(), path.into()]
        }
        "code" | "codium" | "code-insiders" | "cursor" => vec!["--goto".into(), path_and_line],
        "hx" | "helix" | "subl" | "zed" => vec![path_and_line],
        _ => vec![path.into()],
    }
}

/// The variable may hold options too, as in `code --wait`, so the shell reads it.
fn with_options(editor: &str) -> Command {
    if Path::new(editor).is_file() {
        return Command::new(editor);
    }
    if cfg!(windows) {
        let mut command = Command::new("cmd");
        command.arg("/C").args(editor.split_whitespace());
        return command;
    }
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
    command
}
