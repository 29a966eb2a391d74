//! The person's own editor, for `:edit`.

use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use crate::render::Diagnostic;
use crate::render::messages::files;

/// The editors to try where the person has named none.
const FALLBACKS: &[&str] = if cfg!(windows) { &["notepad"] } else { &["nano", "vi"] };

pub fn edit(path: &Path) -> Result<(), Diagnostic> {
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
        match command.arg(&path).status() {
            Ok(status) if status.success() => return Ok(()),
            Ok(status) => return Err(files::editor_failed(&editor, status)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(files::editor_failed(&editor, error)),
        }
    }
    Err(files::no_editor())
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
