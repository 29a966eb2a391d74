//! Recognises a file's name after a browser or an editor has changed it: `HW (1).lp.txt` is `hw.lp`.

use std::path::{Path, PathBuf};

use crate::language::term::Name;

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

/// How closely a file is named for an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// `lee_333_and.lp` or `and-1.lp`, for `and`.
    Partial,
    Whole,
}

#[derive(Clone)]
pub struct AnswerName {
    pub name: Name,
    pub likeness: Likeness,
}

/// The one of `names` that the file is named for. Of several it is the longest, and then the last,
/// since a download site puts the student's name first.
pub fn answer_name(path: &Path, names: &[Name]) -> Option<AnswerName> {
    let stem = stem_of(path);
    let as_spelt = names.iter().find(|name| name.as_str() == stem);
    let whole = as_spelt.or_else(|| names.iter().find(|name| words(name.as_str()) == words(&stem)));
    if let Some(name) = whole {
        return Some(AnswerName { name: name.clone(), likeness: Likeness::Whole });
    }
    let mut matches = Vec::new();
    for name in names {
        if let Some(position) = position_of_words(name.as_str(), &stem) {
            matches.push(((words(name.as_str()).len(), position), name));
        }
    }
    let (_, name) = matches.into_iter().max_by_key(|(rank, _)| *rank)?;
    Some(AnswerName { name: name.clone(), likeness: Likeness::Partial })
}

/// Whether `submitted` is `original` under another name, such as `lee_333_lists-1.lp` for `lists.lp`.
pub fn is_named_like(submitted: &Path, original: &Path) -> bool {
    name_key(submitted) == name_key(original)
        || position_of_words(&stem_of(original), &stem_of(submitted)).is_some()
}

pub fn stem_of(path: &Path) -> String {
    original_name(path).file_stem().unwrap_or_default().to_string_lossy().into()
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '\'');
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Where the words of `part` last stand together among those of `whole`.
fn position_of_words(part: &str, whole: &str) -> Option<usize> {
    let part = words(part);
    if part.is_empty() {
        return None;
    }
    words(whole).windows(part.len()).rposition(|window| window == part)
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

    #[test]
    fn an_answer_is_found_by_the_words_of_its_file() {
        let names = ["and", "or", "zero", "is_zero"].map(Name::new);
        for (file, expected) in [
            ("AND (1).lp", Some(("and", Likeness::Whole))),
            ("is-zero.lp", Some(("is_zero", Likeness::Whole))),
            ("or_333_910_and-1.lp", Some(("and", Likeness::Partial))),
            ("lee_is_zero.lp", Some(("is_zero", Likeness::Partial))),
            ("xor.lp", None),
        ] {
            let found = answer_name(Path::new(file), &names);
            let found = found.as_ref().map(|answer| (answer.name.as_str(), answer.likeness));
            assert_eq!(found, expected, "{file}");
        }
    }
}
