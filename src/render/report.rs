//! A diagnostic as text, with ariadne drawing the labelled source.

use ariadne::{Color, Config, Report, ReportKind};
use unicode_width::UnicodeWidthStr;

use super::diagnostic::Label;
use super::excerpt::{Excerpt, visible_part};
use super::palette::without_colour;
use super::{Diagnostic, ErrorKind, Screen, Size, Style, harmless};
use crate::language::syntax::{Source, Sources};
use crate::language::term::SourceId;

/// What ariadne can end its gutter with.
const GUTTER_ENDS: [char; 2] = ['│', '┆'];
/// The colour that ariadne gives to source text. It cannot be read on white.
const FIXED_GREY: &str = "\x1b[38;5;249m";
/// Stands for a label while ariadne draws, since it would not wrap one. No source shows it.
const LABEL_MARK: char = '\u{1}';
const NARROWEST_LABEL: usize = 16;
/// With this much room on the right of its arrow, a label is wrapped there.
const COMFORTABLE_LABEL: usize = 24;
const HINT: &str = "Hint: ";
/// About the width of the gutter.
const GUTTER_COLUMNS: usize = 8;

/// A line of a drawing: the gutter's number and edge, and what stands beside them.
struct GutterRow {
    number: Option<usize>,
    edge: char,
    rest: String,
}

pub fn report(diagnostic: &Diagnostic, sources: &Sources, screen: Screen) -> String {
    let palette = screen.palette;
    let (title, style) = match diagnostic.kind {
        None if diagnostic.is_note => ("Note: ", Style::Hint),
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
    if let Some(backtrace) = &diagnostic.backtrace {
        text += &backtrace.text(screen);
    }
    for hint in &diagnostic.hints {
        text += &format!(
            "{}{}\n",
            palette.paint(Style::Hint, HINT),
            after_title(HINT, &hint.text, screen)
        );
    }
    text
}

/// `words`, wrapped for a line that `title` begins.
fn after_title(title: &str, words: &str, screen: Screen) -> String {
    let lines = screen.wrapped(&format!("{title}{}", harmless(words)), &" ".repeat(HINT.len()));
    lines.get(title.len()..).unwrap_or_default().into()
}

/// The labelled lines of every source, in one box. ariadne sees only excerpts, so the true line
/// numbers and places are written here.
fn frame(diagnostic: &Diagnostic, sources: &Sources, screen: Screen) -> String {
    let mut rows = Vec::new();
    let mut shown: Vec<SourceId> = Vec::new();
    for id in diagnostic.labels.iter().map(|label| label.span.source) {
        if shown.contains(&id) {
            continue;
        }
        let Some(source) = sources.get(id) else { continue };
        let labels: Vec<&Label> =
            diagnostic.labels.iter().filter(|label| label.span.source == id).collect();
        let (edge, main_color) = match (shown.is_empty(), diagnostic.kind) {
            (false, _) => ('├', Color::Blue),
            (true, None) => ('╭', Color::Yellow),
            (true, Some(_)) => ('╭', Color::Red),
        };
        let place = source.place(visible_part(&source.text, labels[0].span.range()).start);
        let heading = format!("─[ {} ]", harmless(&place));
        rows.push(GutterRow {
            number: None,
            edge,
            rest: screen.palette.paint(Style::Faint, &heading),
        });
        rows.extend(drawing(source, &labels, main_color, screen));
        shown.push(id);
    }
    let Some(last) = rows.iter().filter_map(|row| row.number).max() else { return String::new() };
    let width = last.to_string().len() + 1;
    let line = |row: &GutterRow| {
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
fn drawing(
    source: &Source,
    labels: &[&Label],
    main_color: Color,
    screen: Screen,
) -> Vec<GutterRow> {
    let part = |label: &Label| visible_part(&source.text, label.span.range());
    let mut in_order = labels.to_vec();
    in_order.sort_by_key(|label| part(label).start);
    let ranges: Vec<_> = in_order.iter().map(|label| part(label)).collect();
    let excerpt = Excerpt::new(source, &ranges, screen.columns().saturating_sub(GUTTER_COLUMNS));

    // The config comes first, or the labels keep their colours.
    let mut builder = Report::build(ReportKind::Error, 0..0)
        .with_config(Config::default().with_color(screen.palette.is_on));
    for (index, (label, place)) in in_order.iter().zip(excerpt.places).enumerate() {
        // Within a line, the rightmost label goes first, so that no two arrows cross.
        let order = (place.line << 16) as i32 - (place.chars.start + place.chars.end) as i32;
        let color = if label.span == labels[0].span { main_color } else { Color::Blue };
        builder.add_label(
            ariadne::Label::new(place.chars)
                .with_message(format!("{LABEL_MARK}{index}"))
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
        Some(GutterRow { number, edge: rest.next()?, rest: rest.as_str().trim_end().into() })
    };
    let drawn = String::from_utf8_lossy(&bytes).replace(FIXED_GREY, "");
    let rows = drawn.lines().filter_map(row).skip_while(|row| row.number.is_none());
    let labelled = |row: GutterRow| match row.rest.split_once(LABEL_MARK) {
        Some((arrow, index)) if let Ok(index) = index.parse::<usize>() => {
            let lines = label_lines(arrow, &harmless(&in_order[index].text), screen);
            lines.into_iter().map(|rest| GutterRow { rest, ..row }).collect()
        }
        _ => vec![row],
    };
    rows.flat_map(labelled).collect()
}

/// An arrow that ends just after its corner.
fn shortened(arrow: &str, screen: Screen) -> String {
    let Some((before, _)) = arrow.split_once('╰') else { return arrow.into() };
    // The corner's colour was set before it, and must end here.
    let reset = if screen.palette.is_on { "\x1b[0m" } else { "" };
    format!("{before}╰─{reset} ")
}

/// A label after its arrow, wrapped to the screen. Its later lines carry on the arrows to its left.
fn label_lines(arrow: &str, text: &str, screen: Screen) -> Vec<String> {
    let plain = without_colour(arrow);
    let columns = screen.columns().saturating_sub(GUTTER_COLUMNS - 2);
    if screen.size.is_none() || plain.width() + text.width() <= columns {
        return vec![format!("{arrow}{text}")];
    }
    // ariadne draws each arrow out past the rightmost label, which leaves the text no room.
    let arrow = &shortened(arrow, screen);
    let plain = without_colour(arrow);
    let uprights: String = plain.chars().map(|c| if c == '│' { c } else { ' ' }).collect();
    let wrap = |indent: &str| {
        let size =
            Size { columns: columns.saturating_sub(indent.width()).max(NARROWEST_LABEL), rows: 0 };
        size.wrap(text, "").iter().map(|line| format!("{indent}{line}")).collect::<Vec<_>>()
    };
    if plain.width() + text.width().min(COMFORTABLE_LABEL) <= columns {
        let mut lines = wrap(&uprights);
        lines[0] = format!("{arrow}{}", &lines[0][uprights.len()..]);
        return lines;
    }
    // There is no room on the right, so the arrow turns left and the label ends at it.
    let corner = plain.chars().position(|c| c == '╰').unwrap_or(0);
    let left: String = uprights.chars().take(corner).collect();
    let left = format!("{} ", left.trim_end());
    let turned = " ──╯";
    let room = (corner + 1).saturating_sub(left.width() + turned.width());
    if room < NARROWEST_LABEL {
        // Another arrow is in the way, so the label goes under both.
        let size = Size { columns: corner.max(NARROWEST_LABEL), rows: 0 };
        let mut lines = vec![arrow.trim_end().into()];
        for line in size.wrap(text, "") {
            lines.push(format!("{}{line}", " ".repeat(corner.saturating_sub(line.width()))));
        }
        return lines;
    }
    let mut lines = Vec::new();
    for line in (Size { columns: room, rows: 0 }).wrap(text, "") {
        lines.push(format!("{left}{}{line}", " ".repeat(room.saturating_sub(line.width()))));
    }
    lines[0] += &screen.palette.paint(Style::Faint, turned);
    lines
}
