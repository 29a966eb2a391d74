//! Everything that a user reads, made from data: messages, values, trees and derivations.
//! Nothing here reads or writes anything.

pub mod ast;
pub mod backtrace;
pub mod call_rows;
mod code;
mod diagnostic;
pub mod diagram;
mod excerpt;
mod guides;
mod latex;
mod marked_source;
pub mod messages;
mod palette;
pub mod proof;
mod report;
pub mod rule_names;
pub mod rule_pages;
mod screen;
pub mod steps;
pub mod stop;
pub mod values;
pub mod why;
pub mod worksheet;

pub use backtrace::short_place;
pub use code::Code;
pub use diagnostic::{Diagnostic, ErrorKind, RAISE_FOR_VIEW, Reply, Wording};
pub use palette::{Palette, Style, without_colour};
pub use report::report;
pub use screen::{QUOTE_WIDTH, Screen, Size, fit, harmless, one_short_line};

/// The forms that a view can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    /// JSON whose nodes refer to one another by number, for readers that refuse deep nesting.
    FlatJson,
    Latex,
    Html,
    Dot,
    Svg,
    /// A derivation as `verify` reads it.
    Outline,
    /// JSON for the page to draw. It may change with the page.
    Picture,
}

impl Format {
    pub const fn name(self) -> &'static str {
        match self {
            Format::Text => "text",
            Format::Json | Format::FlatJson | Format::Picture => "json",
            Format::Latex => "latex",
            Format::Html => "html",
            Format::Dot => "dot",
            Format::Svg => "svg",
            Format::Outline => "outline",
        }
    }

    pub fn of_extension(extension: &str) -> Option<Format> {
        Some(match extension {
            "json" => Format::Json,
            "tex" | "latex" => Format::Latex,
            "html" => Format::Html,
            "dot" => Format::Dot,
            "svg" => Format::Svg,
            _ => return None,
        })
    }
}

/// `text` as a JSON string. Trees are written piece by piece, being too deep for a serialiser.
fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// "1 step", "2,000 steps"
pub fn count(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        crate::language::limits::grouped(number as u64),
        if number == 1 { "" } else { "s" }
    )
}

/// "a", "a or b", "a, b or c"
pub fn listing(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => {
            format!("{} {conjunction} {last}", earlier.join(", "))
        }
        _ => items.concat(),
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    let allowed = (length / 3).min(3);
    let lowered = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != word
                && length <= 64
                && candidate.len().abs_diff(word.len()) <= 2 * allowed
        })
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
