//! A diagnostic as text, with ariadne drawing the labelled source.

use ariadne::{Color, Config, Report, ReportKind};

use super::diagnostic::Label;
use super::excerpt::{Excerpt, visible_part};
use super::{Diagnostic, ErrorKind, Screen, Style, harmless};
use crate::syntax::{Source, Sources};
use crate::term::SourceId;

/// What ariadne can end its gutter with.
const GUTTER_ENDS: [char; 2] = ['│', '┆'];
const HINT: &str = "Hint: ";
/// About the width of the gutter.
const GUTTER_COLUMNS: usize = 8;

/// A line of a drawing: the gutter's number and edge, and what stands beside them.
struct Row {
    number: Option<usize>,
    edge: char,
    rest: String,
}

pub fn report(diagnostic: &Diagnostic, sources: &Sources, screen: Screen) -> String {
    let palette = screen.palette;
    let (title, style) = match diagnostic.kind {
        None => ("Warning: ", Style::Warning),
        Some(ErrorKind::Runtime) => ("Run-time error: ", Style::Error),
        Some(ErrorKind::Syntax) => ("Syntax error: ", Style::Error),
        Some(ErrorKind::Type) => ("Type error: ", Style::Error),
        Some(ErrorKind::Usage | ErrorKind::Limit) => ("Error: ", Style::Error),
        Some(ErrorKind::Interrupted) => ("", Style::Warning),
    };
    let message = after_title(title, &diagnostic.message, screen);
    let mut text =
        format!("{}{}\n", palette.paint(style, title), palette.paint(Style::Strong, &message));
    text += &frame(diagnostic, sources, screen);
    for hint in &diagnostic.hints {
        text +=
            &format!("{}{}\n", palette.paint(Style::Hint, HINT), after_title(HINT, hint, screen));
    }
    text
}

/// `words`, wrapped for a line that `title` begins.
fn after_title(title: &str, words: &str, screen: Screen) -> String {
    let words = harmless(words);
    let Some(size) = screen.size else { return words };
    let lines = size.wrap(&format!("{title}{words}"), &" ".repeat(HINT.len())).join("\n");
    lines.get(title.len()..).unwrap_or_default().into()
}

/// The labelled lines of every source, in one box. ariadne sees only excerpts, so the true line
/// numbers and places are written here.
fn frame(diagnostic: &Diagnostic, sources: &Sources, screen: Screen) -> String {
    let mut rows = Vec::new();
    let mut shown: Vec<SourceId> = Vec::new();
    for id in diagnostic.labels.iter().map(|label| label.span.source) {
        let Some(source) = sources.get(id).filter(|_| !shown.contains(&id)) else { continue };
        let labels: Vec<&Label> =
            diagnostic.labels.iter().filter(|label| label.span.source == id).collect();
        let (edge, main_color) = match (shown.is_empty(), diagnostic.kind) {
            (false, _) => ('├', Color::Blue),
            (true, None) => ('╭', Color::Yellow),
            (true, Some(_)) => ('╭', Color::Red),
        };
        let place = source.place(visible_part(&source.text, labels[0].span.range()).start);
        let heading = format!("─[ {} ]", harmless(&place));
        rows.push(Row { number: None, edge, rest: screen.palette.paint(Style::Faint, &heading) });
        rows.extend(drawing(source, &labels, main_color, screen));
        shown.push(id);
    }
    let Some(last) = rows.iter().filter_map(|row| row.number).max() else { return String::new() };
    let width = last.to_string().len() + 1;
    let line = |row: &Row| {
        let number = row.number.map_or(String::new(), |number| number.to_string());
        format!(
            "{}{}\n",
            screen.palette.paint(Style::Faint, &format!("{number:>width$} {}", row.edge)),
            row.rest
        )
    };
    let bottom = screen.palette.paint(Style::Faint, &format!("{}╯", "─".repeat(width + 1)));
    rows.iter().map(line).collect::<String>() + &bottom + "\n"
}

/// The rows for one source. The first label has `main_color`.
fn drawing(source: &Source, labels: &[&Label], main_color: Color, screen: Screen) -> Vec<Row> {
    let part = |label: &Label| visible_part(&source.text, label.span.range());
    let mut in_order = labels.to_vec();
    in_order.sort_by_key(|label| part(label).start);
    let ranges: Vec<_> = in_order.iter().map(|label| part(label)).collect();
    let excerpt = Excerpt::new(source, &ranges, screen.columns().saturating_sub(GUTTER_COLUMNS));

    // The config comes first, or the labels keep their colours.
    let mut builder = Report::build(ReportKind::Error, 0..0)
        .with_config(Config::default().with_color(screen.palette.is_on));
    for (label, place) in in_order.iter().zip(excerpt.places) {
        // Within a line, the rightmost label goes first, so that no two arrows cross.
        let order = (place.line << 16) as i32 - (place.chars.start + place.chars.end) as i32;
        let color = if label.span == labels[0].span { main_color } else { Color::Blue };
        builder.add_label(
            ariadne::Label::new(place.chars)
                .with_message(harmless(&label.text))
                .with_color(color)
                .with_order(order),
        );
    }
    let mut bytes = Vec::new();
    // Writing to a vector cannot fail.
    let _ = builder.finish().write(ariadne::Source::from(excerpt.text), &mut bytes);

    let row = |line: &str| {
        let (gutter, rest) = line.split_at(line.find(GUTTER_ENDS)?);
        // Each escape code ends in `m`, and what follows the last one is the number.
        let number = gutter.rsplit('m').next()?.trim().parse::<usize>().ok();
        let number = number.and_then(|number| excerpt.line_numbers.get(number - 1).copied());
        let mut rest = rest.chars();
        Some(Row { number, edge: rest.next()?, rest: rest.as_str().trim_end().into() })
    };
    String::from_utf8_lossy(&bytes)
        .lines()
        .filter_map(row)
        .skip_while(|row| row.number.is_none())
        .collect()
}
