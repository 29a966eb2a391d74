//! A few lines of source with one expression marked in them.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Screen, Style, harmless};
use crate::language::syntax::{Language, Source, Sources};
use crate::language::term::Span;

/// Of a longer expression, only the start is shown.
const MAX_MARKED_LINES: usize = 5;

/// The lines of `span` between their neighbours. Its first line is underlined, and all of its lines
/// have a thick edge.
pub fn marked_source(span: Span, sources: &Sources, language: Language, screen: Screen) -> String {
    let Some(source) = sources.get(span.source) else { return String::new() };
    let palette = screen.palette;
    let first = source.line(span.start as usize);
    let last = source.line((span.end as usize).saturating_sub(1)).max(first);
    let last_shown = (last + 1).min(first + MAX_MARKED_LINES - 1);
    let digits = last_shown.to_string().len().max(3);
    let columns = screen.columns().saturating_sub(digits + " | ".len() + 3).max(10);
    let mut text = String::new();
    for number in first.saturating_sub(1)..=last_shown {
        let Some(line) = source.line_range(number) else { continue };
        let is_marked = (first..=last).contains(&number);
        if !is_marked && source.text[line.clone()].trim_start().is_empty() {
            continue;
        }
        let [before, marked, after] = pieces(source, line, span.range(), columns);
        let gutter = format!("{number:>digits$} {}", if is_marked { '┃' } else { '│' });
        text += &format!(
            "{} {}{}{}\n",
            palette.paint(Style::Faint, &gutter),
            palette.code(&before, language),
            palette.paint(Style::Mark, &marked),
            palette.code(&after, language)
        );
        if number == first {
            let indent = " ".repeat(digits + " | ".len() + before.width());
            let underline = "‾".repeat(marked.width().max(1));
            text += &format!("{indent}{}\n", palette.paint(Style::Faint, &underline));
        }
    }
    if last > last_shown {
        text += &palette.paint(Style::Faint, &format!("{:>digits$} ┃ …", ""));
        text.push('\n');
    }
    text
}

/// What stands before the mark on a line, in it, and after it. A long line is cut around the mark's start.
fn pieces(source: &Source, line: Range<usize>, mark: Range<usize>, columns: usize) -> [String; 3] {
    let text = &source.text;
    let mut shown = line.clone();
    let is_long = text[line.clone()].chars().nth(columns).is_some();
    if is_long {
        if line.contains(&mark.start) && mark.end.min(line.end) > line.start + columns {
            let start = mark.start.saturating_sub(columns / 4).min(line.end - columns);
            shown.start = text.ceil_char_boundary(start.max(line.start));
        }
        shown.end = text.floor_char_boundary(shown.start + columns).min(line.end);
    }
    let mut start = mark.start.clamp(shown.start, shown.end);
    let end = mark.end.clamp(start, shown.end);
    start = end - text[start..end].trim_start().len();
    let [mut before, marked, mut after] = [shown.start..start, start..end, end..shown.end]
        .map(|part| harmless(&text[part]).replace('\t', " "));
    if shown.start > line.start {
        before.insert(0, '…');
    }
    if shown.end < line.end {
        after.push('…');
    }
    [before, marked, after]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Size;

    fn marked(text: &str, part: &str) -> String {
        let mut sources = Sources::default();
        let whole = sources.add(Source::new("a.lp".into(), text.into(), 1));
        let start = text.find(part).expect("the part is in the text");
        let span = Span::new(whole.source, start..start + part.len());
        let screen = Screen { size: Some(Size { columns: 29, rows: 24 }), ..Screen::default() };
        marked_source(span, &sources, Language::Plus, screen)
    }

    #[test]
    fn an_expression_of_two_lines_has_a_thick_edge_on_both() {
        let expected = "  1 │ a\n  2 ┃ b (c\n        ‾‾\n  3 ┃  d)\n  4 │ e\n";
        assert_eq!(marked("a\nb (c\n d)\ne\nf", "(c\n d)"), expected);
    }

    #[test]
    fn a_long_line_is_cut_around_the_mark() {
        let text = format!("{}here{}", "λ ".repeat(40), " x".repeat(40));
        assert_eq!(marked(&text, "here"), "  1 ┃ … λ here x x x x x x…\n          ‾‾‾‾\n");
    }
}
