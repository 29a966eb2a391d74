//! Recognises a file's name after a browser or an editor has changed it: `HW (1).lp.txt` is `hw.lp`.

use std::path::{Path, PathBuf};

/// A file's name without an added `.txt` or a copy's ` (1)`.
pub fn original_name(path: &Path) -> PathBuf {
    let mut name = PathBuf::from(path.file_name().unwrap_or_default());
    while has_extension(&name, &["txt"]) && name.with_extension("").extension().is_some() {
        name.set_extension("");
    }
    let name = name.to_string_lossy();
    let parts: Vec<&str> = name.split('.').map(without_copy_number).collect();
    parts.join(".").into()
}

fn without_copy_number(text: &str) -> &str {
    if let Some(unclosed) = text.strip_suffix(')')
        && let Some((before, number)) = unclosed.rsplit_once('(')
        && number.parse::<u32>().is_ok()
    {
        return before.trim_end();
    }
    text
}

/// A key that is equal for all the changed forms of one name.
pub fn name_key(path: &Path) -> String {
    original_name(path).to_string_lossy().to_lowercase()
}

/// Whether `path` has one of `extensions`, in capitals or not.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let Some(actual) = path.extension() else { return false };
    extensions.iter().any(|extension| actual.eq_ignore_ascii_case(extension))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_recognised_after_a_browser_and_notepad() {
        for name in ["a/HW.lp", "hw (1).lp", "hw(12).LP.txt", "hw.lp (2).txt"] {
            assert_eq!(name_key(Path::new(name)), "hw.lp");
        }
        assert_eq!(name_key(Path::new("hw (old).txt")), "hw (old).txt");
    }
}
