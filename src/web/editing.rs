//! The answers for the page's editor. Its offsets count UTF-16 units.

use std::path::Path;

use serde_json::{Value, json};

use super::host::Page;
use super::running::language_of;
use super::{limits, text, watch};
use crate::language::limits::Budget;
use crate::language::syntax::Sources;
use crate::language::term::Span;
use crate::program::document::{self, Document, Types};
use crate::program::files::Text;
use crate::program::options::Options;
use crate::render::messages::editing::as_plain_text;

/// For each byte of a text, and for its end, how many UTF-16 units come before.
struct Offsets(Vec<u32>);

impl Offsets {
    fn of(text: &str) -> Offsets {
        let (mut units, mut before) = (Vec::with_capacity(text.len() + 1), 0);
        for c in text.chars().chain(['\0']) {
            units.extend(std::iter::repeat_n(before, c.len_utf8()));
            before += c.len_utf16() as u32;
        }
        Offsets(units)
    }

    fn range(&self, span: Span) -> [u32; 2] {
        [span.start, span.end].map(|byte| self.0[(byte as usize).min(self.0.len() - 1)])
    }

    fn byte(&self, unit: u64) -> usize {
        self.0.partition_point(|&before| u64::from(before) < unit).min(self.0.len() - 1)
    }
}

pub fn answer(request: &Value) -> Value {
    let name = text(request, "file");
    let (source, language) = (text(&request["files"], name), language_of(Path::new(name)));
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
    let offsets = Offsets::of(document.text());
    let cursor = offsets.byte(request["cursor"].as_u64().unwrap_or(0));
    match text(request, "ask") {
        "hover" => json!(document.hover(cursor).map(|hover| {
            json!({ "range": offsets.range(hover.span), "signature": hover.signature, "comment": hover.comment })
        })),
        "suggest" => {
            let words = document.completions(cursor).into_iter();
            words.map(|offer| json!({ "label": offer.word, "detail": offer.ty.unwrap_or_default() })).collect()
        }
        _ => survey(&document, &offsets),
    }
}

fn survey(document: &Document, offsets: &Offsets) -> Value {
    let colours = document.highlights().map(|(span, class)| {
        json!({ "range": offsets.range(span), "style": format!("{class:?}").to_lowercase() })
    });
    let findings = document.diagnostics.iter().map(|found| {
        let is_local = found.fix.iter().all(|edit| document.whole.contains(edit.span));
        let fix = (is_local && !found.fix.is_empty()).then(|| {
            let edits = found
                .fix
                .iter()
                .map(|edit| json!({ "range": offsets.range(edit.span), "text": edit.text }));
            json!({ "title": document.describe_fix(&found.fix), "edits": edits.collect::<Value>() })
        });
        let range = offsets.range(found.span().unwrap_or(document.whole));
        json!({ "range": range, "severity": found.severity(), "message": as_plain_text(found), "fix": fix })
    });
    json!({ "colours": colours.collect::<Value>(), "findings": findings.collect::<Value>() })
}
