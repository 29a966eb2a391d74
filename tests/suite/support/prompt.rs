//! A terminal at the `λ+>` prompt.

use super::Folder;
use super::terminal::Terminal;

pub fn prompt_with(home: &Folder, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
    let mut terminal = Terminal::start(home.path(), 24, arguments, variables);
    terminal.ends_with("λ+>");
    terminal
}

/// Without colour there are no hints from the history, so the screen holds only what was typed.
pub fn prompt(home: &Folder) -> Terminal {
    prompt_with(home, &[], &[("NO_COLOR", "1")])
}
