//! Completing file names.

use rustyline::completion::Pair;

use crate::program::files::expand_home;
use crate::system::Disk;

/// The paths that begin with `typed`, spelt as it is: with its `~`, its quote or its escapes.
pub fn complete(typed: &str, is_one_word: bool) -> Vec<Pair> {
    if typed == "~" {
        return vec![Pair { display: "~/".into(), replacement: "~/".into() }];
    }
    let (quote, typed) = typed.split_at(usize::from(typed.starts_with(['"', '\''])));
    let escapes_spaces = quote.is_empty() && (is_one_word || typed.contains("\\ "));
    let typed = typed.replace("\\ ", " ");
    let (folder, start) =
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |end| end + 1));
    let Ok(entries) = expand_home(&Disk, if folder.is_empty() { "." } else { folder }).read_dir()
    else {
        return Vec::new();
    };

    let candidate = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && !start.starts_with('.');
        if !name.starts_with(start) || is_hidden || name.contains(char::is_control) {
            return None;
        }
        let (slash, closing) = if entry.path().is_dir() { ("/", "") } else { ("", quote) };
        let path = format!("{quote}{folder}{name}{slash}{closing}");
        Some(Pair {
            display: name + slash,
            replacement: if escapes_spaces { path.replace(' ', "\\ ") } else { path },
        })
    };
    let mut candidates: Vec<Pair> = entries.flatten().filter_map(candidate).collect();
    candidates.sort_by(|a, b| a.display.cmp(&b.display));
    candidates
}
