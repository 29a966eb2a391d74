//! Small-step reductions, in every format.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::latex::{code, italic_remark, with_macros};
use super::palette::without_colour;
use super::{Format, Screen, Style, json_string};
use crate::language::syntax::Language;

/// In text, a step names at most this many of the congruence rules around it.
const CONGRUENCES_NAMED: usize = 3;
/// On a pipe, a redex that ends further right than this is not underlined.
const LONGEST_UNDERLINE: usize = 400;

/// In LaTeX, a longer redex is underlined word by word, so that it can break across lines.
const LONGEST_UNBROKEN: usize = 50;

/// One term of a reduction, and the step that leaves it.
pub struct Stage {
    pub term: String,
    pub redex: Option<Range<usize>>,
    pub step: Option<Step>,
    /// The stage that stepping over the call leads to, for the page.
    pub after_call: Option<usize>,
}

pub struct Step {
    pub rule: &'static str,
    /// The congruence rules, outermost first.
    pub context: Vec<String>,
}

impl Stage {
    /// Roughly what it takes in `format`.
    pub fn bytes(&self, format: Format) -> usize {
        let beside = match (&self.step, format) {
            (Some(step), Format::Json) => 10 * step.context.len(),
            _ => self.term.len().min(LONGEST_UNDERLINE),
        };
        self.term.len() + beside + 64
    }
}

/// A whole reduction. `failure` says why its last term is no value.
pub fn render(
    stages: &[Stage],
    failure: Option<&str>,
    format: Format,
    language: Language,
    screen: Screen,
) -> String {
    match format {
        Format::Json => json(stages, failure),
        Format::Latex => latex(stages, failure),
        Format::Picture => picture(stages, failure, language, screen),
        _ => {
            let mut lines = String::new();
            for (index, stage) in stages.iter().enumerate() {
                let lead = if index == 0 { "  " } else { "→ " };
                let failure = if index + 1 == stages.len() { failure } else { None };
                lines += &text(stage, lead, failure, language, screen);
            }
            lines
        }
    }
}

/// One term after `lead`, with its redex underlined and, beside that, the rule or the `failure`.
pub fn text(
    stage: &Stage,
    lead: &str,
    failure: Option<&str>,
    language: Language,
    screen: Screen,
) -> String {
    let palette = screen.palette;
    let mut caption = match (&stage.step, failure) {
        (_, Some(failure)) => palette.paint(Style::Error, &format!("✗ {failure}")),
        (Some(step), None) => {
            palette.paint(Style::Rule, step.rule) + &palette.paint(Style::Faint, &inside(step))
        }
        (None, None) => String::new(),
    };
    let caption_width = without_colour(&caption).width();
    let redex = stage.redex.clone().unwrap_or(0..0);
    let indent = " ".repeat(lead.width());
    let lines = line_ranges(
        &stage.term,
        screen.size.map(|size| size.columns.saturating_sub(indent.len()).max(10)),
    );
    let first = lines.iter().position(|line| line.end > redex.start).unwrap_or(0);
    let rows = screen.size.map_or(1, |size| (size.rows / 3).max(3));
    let start = first.saturating_sub(1).min(lines.len().saturating_sub(rows));
    let shown = start..lines.len().min(start + rows);

    let mut text = if shown.start > 0 { format!("{lead}…\n") } else { String::new() };
    for index in shown.clone() {
        let line = lines[index].clone();
        let marked = redex.start.clamp(line.start, line.end)..redex.end.clamp(line.start, line.end);
        let [before, middle, after] =
            [line.start..marked.start, marked.clone(), marked.end..line.end]
                .map(|part| &stage.term[part]);
        text += if index == 0 { lead } else { &indent };
        text += &format!(
            "{}{}{}\n",
            palette.code(before, language),
            palette.paint(Style::Mark, middle),
            palette.code(after, language)
        );
        if !marked.is_empty() && marked.end - line.start <= LONGEST_UNDERLINE {
            let is_last = redex.end <= line.end || index + 1 == shown.end;
            let underline = palette.paint(Style::Faint, &"‾".repeat(middle.width()));
            // A caption that does not fit here gets a line of its own.
            let fits = screen.size.is_none_or(|size| {
                indent.len() + before.width() + middle.width() + caption_width < size.columns
            });
            text += &format!("{indent}{}{underline}", " ".repeat(before.width()));
            if is_last && fits && !caption.is_empty() {
                text += &format!(" {caption}");
                caption.clear();
            }
            text.push('\n');
        }
    }
    if shown.end < lines.len() {
        text += &format!("{indent}…\n");
    }
    if !caption.is_empty() {
        text += &format!("{indent}‾ {caption}\n");
    }
    text
}

/// The congruence rules around a step, innermost first.
fn inside(step: &Step) -> String {
    let mut names: Vec<&str> =
        step.context.iter().rev().take(CONGRUENCES_NAMED).map(String::as_str).collect();
    if step.context.len() > CONGRUENCES_NAMED {
        names.push("…");
    }
    if names.is_empty() { String::new() } else { format!(" in {}", names.join(", ")) }
}

/// Where to break `term` so that its lines fit `columns`, if there is such a limit.
fn line_ranges(term: &str, columns: Option<usize>) -> Vec<Range<usize>> {
    let Some(columns) = columns else { return std::iter::once(0..term.len()).collect() };
    let mut lines = Vec::new();
    let mut start = 0;
    while start < term.len() {
        let mut width = 0;
        let is_past = |c: char| {
            width += c.width().unwrap_or(0);
            width > columns
        };
        let end = term[start..].find(is_past).map_or(term.len(), |length| start + length);
        match term[start..term.ceil_char_boundary(end + 1)].rfind(' ') {
            Some(length) if length > 0 && end < term.len() => {
                lines.push(start..start + length);
                start += length + 1;
            }
            // This is the last line, or a word that is longer than a line, such as a run of `)`.
            _ => {
                lines.push(start..end);
                start = end;
            }
        }
    }
    lines
}

fn picture(stages: &[Stage], failure: Option<&str>, language: Language, screen: Screen) -> String {
    let stage = |Stage { term, redex, step, after_call }: &Stage| {
        let Range { start, end } = redex.clone().unwrap_or(0..0);
        let parts = [&term[..start], &term[start..end], &term[end..]]
            .map(|part| screen.palette.code(part, language));
        let rule = step.as_ref().map(|step| step.rule.to_string() + &inside(step));
        serde_json::json!({ "parts": parts, "rule": rule, "afterCall": after_call })
    };
    let stages: Vec<_> = stages.iter().map(stage).collect();
    serde_json::json!({ "kind": "steps", "stages": stages, "failure": failure }).to_string()
}

fn json(stages: &[Stage], failure: Option<&str>) -> String {
    let step = |pair: &[Stage]| {
        let Step { rule, context } = pair[0].step.as_ref()?;
        let context: Vec<String> = context.iter().map(|rule| json_string(rule)).collect();
        Some(format!(
            "{{\"rule\": \"{rule}\", \"context\": [{}], \"term\": {}}}",
            context.join(", "),
            json_string(&pair[1].term)
        ))
    };
    let start = stages.first().map_or("", |stage| &stage.term);
    let steps: Vec<String> = stages.windows(2).filter_map(step).collect();
    let error =
        failure.map_or(String::new(), |failure| format!(", \"error\": {}", json_string(failure)));
    format!("{{\"start\": {}, \"steps\": [{}]{error}}}\n", json_string(start), steps.join(", "))
}

/// A list and not an equation, so that long terms break across lines and long runs across pages.
fn latex(stages: &[Stage], failure: Option<&str>) -> String {
    let mut text = String::from(
        "\\begin{list}{}{\\leftmargin=7em \\labelwidth=6.5em \\labelsep=.5em \\itemsep=0pt}\
         \\raggedright\\frenchspacing\n",
    );
    let mut arrow = String::new();
    for stage in stages {
        let redex = stage.redex.clone().unwrap_or(0..0);
        // An underline cannot break, so a long one goes word by word.
        let words = stage.term[redex.clone()]
            .split_inclusive(|c| c == ' ' && redex.len() > LONGEST_UNBROKEN);
        let underlined: Vec<String> =
            words.map(|word| format!("\\underline{{\\strut{}}}", code(word))).collect();
        let [before, after] = [&stage.term[..redex.start], &stage.term[redex.end..]]
            .map(|part| if part.is_empty() { String::new() } else { code(part) });
        text += &format!("  \\item[{arrow}] {before}{}{after}\n", underlined.join("\\allowbreak"));
        let rule = stage.step.as_ref().map_or("", |step| step.rule);
        arrow = format!("{{\\scriptsize\\textsc{{{rule}}}}} $\\longrightarrow$");
    }
    if let Some(failure) = failure {
        text += &format!("  \\item[] {}\n", italic_remark(failure));
    }
    with_macros(text + "\\end{list}\n")
}
