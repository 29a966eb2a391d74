//! The outcome of a check, as text and as JSON.

use std::path::Path;

use serde_json::json;

use super::check::Check;
use crate::render::{Diagnostic, ErrorKind, Palette, Style, fit, harmless};

fn kind_name(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.kind {
        Some(ErrorKind::Runtime) => "runtime",
        Some(ErrorKind::Syntax) => "syntax",
        Some(ErrorKind::Type) => "type",
        Some(ErrorKind::Limit) => "limit",
        _ => "usage",
    }
}

/// The value, or the error with its place.
pub fn actual_text(check: &Check) -> String {
    match &check.actual {
        Ok(value) => value.clone(),
        Err(diagnostic) if diagnostic.kind == Some(ErrorKind::Usage) => diagnostic.message.clone(),
        Err(diagnostic) => {
            let place = check.place.as_ref().map_or(String::new(), |place| format!(" at {place}"));
            format!("{} error{place}: {}", kind_name(diagnostic), diagnostic.message)
        }
    }
}

pub fn failure_text(path: &Path, check: &Check, palette: Palette) -> String {
    let actual = actual_text(check);
    let expected = check.expected.as_deref().unwrap_or("no error");
    let details = format!(
        "{}:{}\n  expected: {}\n  actual:   {}\n",
        path.display(),
        check.line,
        fit(expected, 400),
        fit(&actual, 400)
    );
    format!("{} {}", palette.paint(Style::Error, "FAIL"), harmless(&details))
}

pub fn as_json(path: &Path, check: &Check) -> serde_json::Value {
    let error = match &check.actual {
        Ok(_) => serde_json::Value::Null,
        Err(error) => {
            json!({ "kind": kind_name(error), "message": error.message, "place": check.place })
        }
    };
    json!({
        "file": path.to_string_lossy(),
        "line": check.line,
        "passed": check.has_passed,
        "expected": check.expected,
        "actual": check.actual.as_ref().ok(),
        "error": error,
    })
}

pub fn tally(passed: usize, failed: usize) -> String {
    format!("{passed} passed, {failed} failed")
}
