//! The outcome of a check, as text and as JSON.

use std::path::Path;

use serde_json::json;

use super::check::Check;
use crate::render::backtrace::PlacedText;
use crate::render::{Diagnostic, ErrorKind, Screen, Style, fit, harmless, listing};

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

pub fn failure_text(path: &Path, check: &Check, screen: Screen) -> String {
    let mut details = format!("{}:{}\n", path.display(), check.line);
    if !check.source.is_empty() {
        details += &format!("  checked:  {}\n", check.source);
    }
    let expected = check.expected.as_deref().unwrap_or("no error");
    details += &format!("  expected: {}\n", fit(expected, 400));
    details += &format!("  actual:   {}\n", fit(&actual_text(check), 400));
    if let Some(call) = innermost_call(check) {
        details += &format!("  in call:  {}\n", call.text);
    }
    let mut text = screen.palette.paint(Style::Error, "FAIL") + " ";
    for line in harmless(&details).lines() {
        text += &screen.wrapped(line, &" ".repeat("  expected: ".len()));
        text.push('\n');
    }
    text
}

/// The innermost call of a check's error, if its run could be repeated that far.
fn innermost_call(check: &Check) -> Option<&PlacedText> {
    let backtrace = check.actual.as_ref().err()?.backtrace.as_ref()?;
    if backtrace.missing.is_some() { None } else { backtrace.calls().next() }
}

/// The same as [`as_json`], with the open calls of an error.
pub fn as_json_with_calls(path: &Path, check: &Check) -> serde_json::Value {
    let mut json = as_json(path, check);
    let Err(error) = &check.actual else { return json };
    let backtrace = error.backtrace.as_deref();
    let calls = backtrace.iter().flat_map(|backtrace| backtrace.calls());
    let calls = calls.map(|call| json!({ "call": call.text, "place": call.place }));
    json["error"]["depth"] = backtrace.map_or(0, |backtrace| backtrace.depth).into();
    json["error"]["calls"] = calls.collect();
    if backtrace.is_some_and(|backtrace| backtrace.missing.is_some()) {
        json["error"]["partial"] = true.into();
    }
    json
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

/// For a screen, from which the first failures may have scrolled away.
pub fn failed_lines(lines: &[usize]) -> String {
    const LISTED: usize = 12;
    let mut numbers: Vec<String> = lines.iter().take(LISTED).map(ToString::to_string).collect();
    if lines.len() > LISTED {
        numbers.push("others".into());
    }
    format!("The failures are on lines {}.", listing(&numbers, "and"))
}
