//! The answers for the page's editor. Its offsets count UTF-16 units.

use std::path::Path;

use serde_json::{Value, json};

use super::host::Page;
use super::running::language_of;
use super::{limits, text, watch};
use crate::language::limits::Budget;
use crate::language::syntax::{Edit, Sources, Utf16Offsets};
use crate::language::term::Span;
use crate::program::document::{self, Document, Types};
use crate::program::files::Text;
use crate::program::options::Options;
use crate::render::messages::editing::as_plain_text;

/// A span as the editor counts it.
fn range(span: Span, offsets: &Utf16Offsets) -> [usize; 2] {
    [span.start, span.end].map(|byte| offsets.to_utf16(byte as usize))
}

pub fn answer(request: &Value) -> Value {
    let name = text(request, "file");
    let source = text(&request["files"], name);
    let language = language_of(Path::new(name));
    let program = Text { path: Some(name.into()), ..Text::given(name, source) };
    if text(request, "ask") == "format" {
        let budget = Budget::new(limits(), watch());
        return match document::format(program, language, &mut Sources::default(), &budget) {
            Ok(formatted) => json!({ "text": formatted }),
            Err(errors) => json!({ "refusal": errors.first().map(|error| &error.message) }),
        };
    }
    let mut options = Options { limits: limits(), ..Options::default() };
    options.dialect.language = language;
    let document = Document::new(program, &options, Types::Advisory, &Page::new(request), &watch());
    let offsets = Utf16Offsets::of(document.text());
    let cursor = request["cursor"].as_u64().unwrap_or(0);
    let cursor = offsets.to_byte(cursor.try_into().unwrap_or(usize::MAX));
    match text(request, "ask") {
        "hover" => hover(&document, cursor, &offsets),
        "suggest" => suggestions(&document, cursor),
        _ => survey(&document, &offsets),
    }
}

fn hover(document: &Document, cursor: usize, offsets: &Utf16Offsets) -> Value {
    let Some(hover) = document.hover(cursor) else { return Value::Null };
    json!({
        "range": range(hover.span, offsets),
        "signature": hover.signature,
        "comment": hover.comment,
    })
}

fn suggestions(document: &Document, cursor: usize) -> Value {
    let completions = document.completions(cursor).into_iter();
    completions
        .map(|found| json!({ "label": found.word, "detail": found.ty.unwrap_or_default() }))
        .collect()
}

/// The colours and the diagnostics of the whole file.
fn survey(document: &Document, offsets: &Utf16Offsets) -> Value {
    let mut colours = Vec::new();
    for (span, class) in document.highlights() {
        let style = format!("{class:?}").to_lowercase();
        colours.push(json!({ "range": range(span, offsets), "style": style }));
    }
    let mut findings = Vec::new();
    for found in &document.diagnostics {
        findings.push(json!({
            "range": range(found.span().unwrap_or(document.whole), offsets),
            "severity": found.severity(),
            "message": as_plain_text(&found.without_shell()),
            "fix": fix(&found.fix, document, offsets),
        }));
    }
    json!({ "colours": colours, "findings": findings })
}

/// The editor can make only a fix that stays within its file.
fn fix(edits: &[Edit], document: &Document, offsets: &Utf16Offsets) -> Value {
    if edits.is_empty() || !edits.iter().all(|edit| document.whole.contains(edit.span)) {
        return Value::Null;
    }
    let title = document.describe_fix(edits);
    let edits =
        edits.iter().map(|edit| json!({ "range": range(edit.span, offsets), "text": edit.text }));
    json!({ "title": title, "edits": edits.collect::<Value>() })
}
