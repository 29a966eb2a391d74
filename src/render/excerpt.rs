//! The few lines of a source that a report shows: windowed, made harmless, and with places counted
//! in characters, as ariadne wants them.

use std::ops::Range;

use super::screen::harmless_char;
use crate::language::syntax::Source;

/// The fewest bytes kept on each side of a label's ends, in a line too long to show whole.
const LEAST_MARGIN: usize = 6;

#[derive(Default)]
pub struct Excerpt {
    /// The labelled lines, with an empty line wherever others are left out.
    pub text: String,
    /// The number that each line of `text` has in the source.
    pub line_numbers: Vec<usize>,
    /// Where each of the given ranges lies in `text`.
    pub places: Vec<Stretch>,
    chars: usize,
}

#[derive(Clone)]
pub struct Stretch {
    pub line: usize,
    pub chars: Range<usize>,
}

impl Stretch {
    /// Notes that the source's byte at `offset` is the excerpt's character at `index`, if that
    /// byte is in `range`.
    fn follow(&mut self, range: &Range<usize>, offset: usize, index: usize) {
        if range.start == offset {
            self.chars = index..index + 1;
        } else if range.contains(&offset) {
            self.chars.end = index + 1;
        }
    }
}

/// `range` without the space around it and without its later lines.
pub fn visible_part(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text.floor_char_boundary(range.start);
    let inside = &text[start..text.floor_char_boundary(range.end).max(start)];
    let start = if inside.trim().is_empty() {
        start
    } else {
        start + inside.len() - inside.trim_start().len()
    };
    start..start + inside.trim_start().lines().next().unwrap_or("").trim_end().len()
}

impl Excerpt {
    /// `ranges` are visible parts, in order of their starts. A line of more than `columns`
    /// characters is shown only around them.
    pub fn new(source: &Source, ranges: &[Range<usize>], columns: usize) -> Excerpt {
        let text = &source.text;
        let mut excerpt = Excerpt::default();
        for on_line in ranges.chunk_by(|a, b| !text[a.start..b.start].contains('\n')) {
            let at = on_line[0].start;
            let number = source.locate(at).line;
            if excerpt.line_numbers.last().is_some_and(|previous| previous + 1 < number) {
                excerpt.end_line(number - 1);
            }
            // A line may have thousands of errors, so each looks only at what it could show.
            let reach =
                columns.saturating_add(2 * LEAST_MARGIN).saturating_mul(char::MAX.len_utf8());
            let last = on_line.iter().map(|range| range.end).max().unwrap_or(at);
            let from = text.floor_char_boundary(at.saturating_sub(reach));
            let to = text.floor_char_boundary(last.saturating_add(reach));
            let start = text[from..at].rfind('\n').map_or(from, |end| from + end + 1);
            let end = text[at..to].find('\n').map_or(to, |end| at + end);
            excerpt.push_line(text, start..end, on_line, columns);
            excerpt.end_line(number);
        }
        excerpt
    }

    fn push(&mut self, c: char) {
        self.text.push(c);
        self.chars += 1;
    }

    fn end_line(&mut self, number: usize) {
        self.push('\n');
        self.line_numbers.push(number);
    }

    fn push_line(
        &mut self,
        text: &str,
        line: Range<usize>,
        ranges: &[Range<usize>],
        columns: usize,
    ) {
        let is_long = text[line.clone()].chars().nth(columns).is_some();
        let margin = widest_margin(&line, ranges, columns);
        let is_near = |offset: usize| {
            ranges
                .iter()
                .any(|range| offset.abs_diff(range.start).min(offset.abs_diff(range.end)) <= margin)
        };
        let mut places = vec![Stretch { line: self.line_numbers.len(), chars: 0..0 }; ranges.len()];
        let mut is_skipping = false;
        // The space at the end is where "expected … here" points when a line stops short.
        for (index, c) in text[line.clone()].char_indices().chain([(line.len(), ' ')]) {
            let offset = line.start + index;
            let is_shown = !is_long || is_near(offset);
            if is_shown {
                for (range, place) in ranges.iter().zip(&mut places) {
                    place.follow(range, offset, self.chars);
                }
                self.push(harmless_char(c));
            } else if !is_skipping {
                self.push('…');
            }
            is_skipping = !is_shown;
        }
        self.places.extend(places);
    }
}

/// The most that can be shown around the ends of `ranges` within `columns`.
fn widest_margin(line: &Range<usize>, ranges: &[Range<usize>], columns: usize) -> usize {
    let mut ends: Vec<usize> = ranges.iter().flat_map(|range| [range.start, range.end]).collect();
    ends.sort_unstable();
    let width = |margin: usize| {
        let outer =
            [ends[0] - line.start, line.end - ends[ends.len() - 1]].map(|gap| gap.min(margin + 1));
        ends.windows(2)
            .map(|pair| (pair[1] - pair[0]).min(2 * margin + 2))
            .chain(outer)
            .sum::<usize>()
    };
    (LEAST_MARGIN..columns).rfind(|&margin| width(margin) < columns).unwrap_or(LEAST_MARGIN)
}
