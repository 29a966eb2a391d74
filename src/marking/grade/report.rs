//! Writes a class's marks as text, as CSV, as JSON, or for Gradescope.

use std::path::Path;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::grader::GradedSubmission;
use crate::program::expectations::Points;
use crate::render::messages::findings;
use crate::render::{Palette, Style, fit, harmless};
use crate::session::checks::{Check, actual_text, as_json};

impl GradedSubmission {
    fn score(&self) -> Points {
        self.checks.iter().map(Check::earned).sum()
    }

    fn max_score(&self) -> Points {
        self.checks.iter().map(|check| check.points).sum()
    }

    /// The note for a format that has no other place to say that a submission needs attention.
    fn flagged_note(&self) -> String {
        if self.needs_attention { findings::flagged(&self.note) } else { self.note.clone() }
    }

    /// A student should learn at once that nothing could be read. Any other note tells of marks.
    fn note_without_marks(&self) -> String {
        if self.was_checked { String::new() } else { self.flagged_note() }
    }
}

/// `points` as a JSON number. It goes through text so that a whole number has no `.0`.
fn number(points: Points) -> Value {
    points.to_string().parse().unwrap_or_default()
}

fn expected_and_actual(check: &Check) -> String {
    let expected = check.expected.as_deref().unwrap_or_default();
    format!("expected {}, got {}", fit(expected, 200), fit(&actual_text(check), 400))
}

/// A table of scores, then what each submission got wrong, then who needs attention.
pub fn text(class: &[GradedSubmission], palette: Palette) -> String {
    let mut text = score_table(class, palette);
    for graded in class {
        let details = details(graded);
        if !details.is_empty() {
            let heading = harmless(&graded.name);
            text +=
                &format!("\n{}\n{}", palette.paint(Style::Strong, &heading), harmless(&details));
        }
    }
    if class.iter().any(|graded| graded.needs_attention) {
        text += &format!("\n{}\n", palette.paint(Style::Strong, findings::NEED_ATTENTION));
        for graded in class.iter().filter(|graded| graded.needs_attention) {
            text += &format!("  {}\n", harmless(&graded.name));
        }
    }
    text
}

fn score_table(class: &[GradedSubmission], palette: Palette) -> String {
    let width = class.iter().map(|graded| graded.name.width()).fold("submission".len(), usize::max);
    let padded = |name: &str| format!("{}{}", harmless(name), " ".repeat(width - name.width()));
    let heading = format!("{}  score", padded("submission"));
    let mut text = format!("{}\n", palette.paint(Style::Strong, &heading));
    for graded in class {
        text += &format!("{}  {} / {}\n", padded(&graded.name), graded.score(), graded.max_score());
    }
    text
}

/// The note of a submission, and a line for each check that it failed.
fn details(graded: &GradedSubmission) -> String {
    let mut text = String::new();
    if !graded.note.is_empty() {
        text += &format!("  {}\n", graded.note);
    }
    if graded.was_checked {
        for check in graded.checks.iter().filter(|check| !check.has_passed) {
            let outcome = expected_and_actual(check);
            text += &format!("  line {}: {}: {outcome}\n", check.line, check.source);
        }
    }
    text
}

pub fn csv(class: &[GradedSubmission]) -> String {
    let mut header = ["submission", "score", "max_score", "note"].map(String::from).to_vec();
    if let Some(first) = class.first() {
        header.extend(first.checks.iter().map(|check| format!("line {}", check.line)));
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing cannot fail, because it goes to a vector and every row has the same checks.
    let _ = writer.write_record(header);
    for graded in class {
        let mut row = vec![
            escape_formula(&graded.name),
            graded.score().to_string(),
            graded.max_score().to_string(),
            escape_formula(&graded.flagged_note()),
        ];
        row.extend(graded.checks.iter().map(|check| check.earned().to_string()));
        let _ = writer.write_record(row);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}

/// A spreadsheet would run a cell that starts like a formula, unless a quote comes first.
fn escape_formula(cell: &str) -> String {
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r', '\n']);
    if is_formula { format!("'{}", harmless(cell)) } else { harmless(cell) }
}

pub fn json(class: &[GradedSubmission], checks_file: &Path) -> String {
    let submissions: Vec<Value> =
        class.iter().map(|graded| submission_json(graded, checks_file)).collect();
    format!("{}\n", json!({ "submissions": submissions }))
}

fn submission_json(graded: &GradedSubmission, checks_file: &Path) -> Value {
    let mut results = Vec::new();
    for check in &graded.checks {
        let mut result = as_json(checks_file, check);
        result["points"] = number(check.points);
        results.push(result);
    }
    let note = if graded.note.is_empty() { None } else { Some(&graded.note) };
    json!({
        "name": graded.name,
        "score": number(graded.score()),
        "max_score": number(graded.max_score()),
        "note": note,
        "needs_attention": graded.needs_attention,
        "results": results,
    })
}

/// `visibility` is that of the tests. Nothing else may give their results away before they are seen.
pub fn gradescope(graded: &GradedSubmission, visibility: Option<&str>) -> String {
    let mut tests: Vec<Value> = graded.checks.iter().map(gradescope_test).collect();
    let mut results = json!({
        "score": number(graded.score()),
        "output": graded.flagged_note(),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
    });
    if let Some(visibility) = visibility {
        results["visibility"] = json!(visibility);
        for test in &mut tests {
            test["visibility"] = json!(visibility);
        }
    }
    // Students always see the general output, so the note goes to the first test instead.
    if visibility.is_some_and(|visibility| visibility != "visible")
        && !graded.note.is_empty()
        && let Some(first) = tests.first_mut()
    {
        let own = first["output"].as_str().unwrap_or_default();
        first["output"] = json!(format!("{own}\n\n{}", graded.flagged_note()));
        results["output"] = json!(graded.note_without_marks());
    }
    results["tests"] = json!(tests);
    format!("{results}\n")
}

fn gradescope_test(check: &Check) -> Value {
    let output = if check.has_passed { "passed".into() } else { expected_and_actual(check) };
    json!({
        "name": format!("line {}: {}", check.line, check.source),
        "score": number(check.earned()),
        "max_score": number(check.points),
        "status": if check.has_passed { "passed" } else { "failed" },
        "output": output,
    })
}
