//! A class's marks, in every format.

use std::path::Path;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::grader::Graded;
use crate::program::expectations::Points;
use crate::render::messages::findings;
use crate::render::{Palette, Style, fit, harmless};
use crate::session::checks::{Check, actual_text, as_json};

impl Graded {
    fn score(&self) -> Points {
        self.checks.iter().map(Check::earned).sum()
    }

    /// For the formats that have no place of their own for the flag.
    fn flagged_note(&self) -> String {
        if self.needs_attention { findings::flagged(&self.note) } else { self.note.clone() }
    }

    fn max_score(&self) -> Points {
        self.checks.iter().map(|check| check.points).sum()
    }
}

/// A whole number has no `.0`.
fn number(points: Points) -> Value {
    points.to_string().parse().unwrap_or_default()
}

fn outcome(check: &Check) -> String {
    format!(
        "expected {}, got {}",
        fit(check.expected.as_deref().unwrap_or_default(), 200),
        fit(&actual_text(check), 400)
    )
}

pub fn text(class: &[Graded], palette: Palette) -> String {
    let width = class.iter().map(|graded| graded.name.width()).fold("submission".len(), usize::max);
    let padded = |name: &str| format!("{}{}", harmless(name), " ".repeat(width - name.width()));
    let mut text =
        format!("{}\n", palette.paint(Style::Strong, &format!("{}  score", padded("submission"))));
    for graded in class {
        text += &format!("{}  {} / {}\n", padded(&graded.name), graded.score(), graded.max_score());
    }
    for graded in class {
        let failed = graded.checks.iter().filter(|check| graded.has_run && !check.has_passed);
        let failed = failed
            .map(|check| format!("  line {}: {}: {}\n", check.line, check.source, outcome(check)));
        let details: String = (!graded.note.is_empty())
            .then(|| format!("  {}\n", graded.note))
            .into_iter()
            .chain(failed)
            .collect();
        if !details.is_empty() {
            text += &format!(
                "\n{}\n{}",
                palette.paint(Style::Strong, &harmless(&graded.name)),
                harmless(&details)
            );
        }
    }
    let flagged: String = class
        .iter()
        .filter(|graded| graded.needs_attention)
        .map(|graded| format!("  {}\n", harmless(&graded.name)))
        .collect();
    if !flagged.is_empty() {
        text += &format!("\n{}\n{flagged}", palette.paint(Style::Strong, findings::NEED_ATTENTION));
    }
    text
}

/// A spreadsheet would run a cell that starts like a formula, unless a quote comes first.
fn inert(cell: &str) -> String {
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r', '\n']);
    format!("{}{}", if is_formula { "'" } else { "" }, harmless(cell))
}

pub fn csv(class: &[Graded]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let columns = class
        .iter()
        .take(1)
        .flat_map(|graded| &graded.checks)
        .map(|check| format!("line {}", check.line));
    // Writing to a vector cannot fail, and every row has the same checks.
    let _ = writer.write_record(
        ["submission", "score", "max_score", "note"].map(String::from).into_iter().chain(columns),
    );
    for graded in class {
        let start = [
            inert(&graded.name),
            graded.score().to_string(),
            graded.max_score().to_string(),
            inert(&graded.flagged_note()),
        ];
        let _ = writer.write_record(
            start.into_iter().chain(graded.checks.iter().map(|check| check.earned().to_string())),
        );
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}

pub fn json(class: &[Graded], checks: &Path) -> String {
    let result = |check: &Check| {
        let mut result = as_json(checks, check);
        result["points"] = number(check.points);
        result
    };
    let submission = |graded: &Graded| {
        json!({
            "name": graded.name,
            "score": number(graded.score()),
            "max_score": number(graded.max_score()),
            "note": Some(&graded.note).filter(|note| !note.is_empty()),
            "needs_attention": graded.needs_attention,
        "results": graded.checks.iter().map(result).collect::<Vec<_>>(),
        })
    };
    format!("{}\n", json!({ "submissions": class.iter().map(submission).collect::<Vec<_>>() }))
}

pub fn gradescope(graded: &Graded, visibility: Option<&str>) -> String {
    let test = |check: &Check| {
        let mut test = json!({
            "name": format!("line {}: {}", check.line, check.source),
            "score": number(check.earned()),
            "max_score": number(check.points),
            "output": if check.has_passed { "passed".into() } else { outcome(check) },
        });
        visibility.into_iter().for_each(|word| test["visibility"] = json!(word));
        test
    };
    let tests: Vec<Value> = graded.checks.iter().map(test).collect();
    format!(
        "{}\n",
        json!({ "score": number(graded.score()), "output": graded.flagged_note(), "tests": tests })
    )
}
