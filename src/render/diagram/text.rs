//! The diagram in a terminal: one table of frames, and under it the closures. An arrow ends in a name.

use unicode_width::UnicodeWidthStr;

use super::{BindingRow, Diagram, FrameRef, name_of};
use crate::render::messages::debugging as words;
use crate::render::{Screen, Style, fit, harmless};

const ARROW: &str = "──▶";
const CURRENT: &str = "◀ current";

/// A part of the table.
struct Section {
    title: String,
    lines: Vec<String>,
}

pub fn render(diagram: &Diagram, screen: Screen) -> String {
    let mut text = table(&sections(diagram), diagram, screen);
    let palette = screen.palette;
    for closure in &diagram.closures {
        let name = format!("C{}", closure.number);
        let frame = format!("{ARROW} {}", name_of(closure.frame));
        let room = screen.columns().saturating_sub(name.width() + frame.width() + 5).max(12);
        let term = palette.code(&fit(&harmless(&closure.term), room), diagram.language);
        text += &format!("{}  {term}  {frame}\n", palette.paint(Style::Strong, &name));
    }
    if let Some(result) = &diagram.result {
        text += &format!("{}\n", palette.code(&row_text(result), diagram.language));
    }
    for note in &diagram.notes {
        text += &format!("{}\n", palette.paint(Style::Faint, &screen.wrapped(note, "")));
    }
    text
}

fn sections(diagram: &Diagram) -> Vec<Section> {
    let marked = |text: String, environment: FrameRef| {
        if diagram.current == Some(environment) { format!("{text}  {CURRENT}") } else { text }
    };
    let mut sections = Vec::new();
    if !diagram.definitions.is_empty() {
        let mut lines = Vec::new();
        for (number, row) in (1..).zip(&diagram.definitions) {
            lines.push(marked(
                format!("D{number:<2} {}", row_text(row)),
                FrameRef::Definitions(number),
            ));
        }
        sections.push(Section { title: words::DEFINITIONS.into(), lines });
    }
    for frame in &diagram.frames {
        let title =
            format!("E{}: {}, extends {}", frame.number, frame.title, name_of(frame.parent));
        sections.push(Section {
            title: marked(harmless(&title), FrameRef::Frame(frame.number)),
            lines: frame.rows.iter().map(row_text).collect(),
        });
    }
    sections
}

fn row_text(row: &BindingRow) -> String {
    let mut text = fit(&row.name, 30).into_owned();
    if !row.value.is_empty() {
        text += &format!(" = {}", row.value);
    }
    if !row.closures.is_empty() {
        text += &format!(" {ARROW} {}", row.closure_names());
    }
    if row.is_hidden {
        text += &format!("  {}", words::HIDDEN);
    }
    harmless(&text)
}

fn table(sections: &[Section], diagram: &Diagram, screen: Screen) -> String {
    let palette = screen.palette;
    let border = |text: &str| palette.paint(Style::Faint, text);
    if sections.is_empty() {
        return border(words::NO_FRAMES) + "\n";
    }
    let mut widest = 0;
    for section in sections {
        widest = widest.max(section.title.width() + 2);
        widest = section.lines.iter().map(|line| line.width()).fold(widest, usize::max);
    }
    let width = widest.min(screen.columns() - "|  | ".len());
    let mut text = String::new();
    for (index, section) in sections.iter().enumerate() {
        let [left, right] = if index == 0 { ["┌─", "┐"] } else { ["├─", "┤"] };
        let title = fit(&section.title, width - 1);
        let rule = "─".repeat(width - 1 - title.width()) + right;
        let style = if section.title.ends_with(CURRENT) { Style::Warning } else { Style::Strong };
        text += &format!("{} {} {}\n", border(left), palette.paint(style, &title), border(&rule));
        for line in &section.lines {
            let line = fit(line, width);
            let padding = " ".repeat(width - line.width());
            let line = palette.code(&line, diagram.language);
            text += &format!("{} {line}{padding} {}\n", border("│"), border("│"));
        }
    }
    text + &border(&format!("└{}┘", "─".repeat(width + 2))) + "\n"
}
