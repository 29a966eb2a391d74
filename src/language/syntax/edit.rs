//! Changes to a source text, as repairs propose them.

use crate::language::term::Span;

/// Puts `text` in place of what is at `span`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn before(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(Span { end: span.start, ..span }, text)
    }

    pub fn parenthesise(span: Span) -> Vec<Edit> {
        vec![Edit::before(span, "("), Edit::replace(span.after(), ")")]
    }
}

/// The part of `source` at `span`, with the edits inside it made. Of two that overlap, the first counts.
pub fn edited(source: &str, span: Span, edits: &[Edit]) -> String {
    let mut inside: Vec<&Edit> = edits.iter().filter(|edit| span.contains(edit.span)).collect();
    inside.sort_by_key(|edit| edit.span.start);
    let mut text = String::new();
    let mut done = span.start as usize;
    for edit in inside {
        if let Some(kept) = source.get(done..edit.span.start as usize) {
            text.extend([kept, &edit.text]);
            done = edit.span.end as usize;
        }
    }
    text + source.get(done..span.end as usize).unwrap_or_default()
}
