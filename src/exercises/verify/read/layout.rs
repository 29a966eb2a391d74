//! Finding the judgements on the page, and where each stands.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::cells::{Marker, bars, has_bar, label, looks_like_rule, marker};
use super::text::DerivationText;
use crate::language::syntax::{Language, Structure, TokenKind, tokenize};
use crate::language::term::Span;

/// The text of one judgement or side condition.
pub struct Cell {
    pub span: Span,
    pub place: Place,
}

pub enum Place {
    /// In an outline, this far from the margin.
    Indented(usize),
    /// On the line of its conclusion, which is the cell at this position, or beside that one's bar.
    With(usize),
    Drawn(Drawn),
    /// A bar with nothing below it.
    Stray,
}

pub struct Drawn {
    pub paragraph: usize,
    pub row: usize,
    pub columns: Range<usize>,
    pub bar: Option<Bar>,
}

pub struct Bar {
    span: Span,
    pub columns: Range<usize>,
    pub rule: Option<String>,
    conditions: Vec<Span>,
}

/// How far apart two stretches of columns are. It is negative where they overlap.
pub fn distance(a: &Range<usize>, b: &Range<usize>) -> isize {
    a.start.max(b.start) as isize - a.end.min(b.end) as isize
}

struct Page<'a> {
    handin: &'a DerivationText<'a>,
    tab: usize,
    cells: Vec<Cell>,
}

pub fn cells(handin: &DerivationText, tab: usize) -> Vec<Cell> {
    let mut page = Page { handin, tab, cells: Vec::new() };
    for (paragraph, rows) in handin.paragraphs.iter().enumerate() {
        match rows.iter().any(|&row| has_bar(handin.slice(row))) {
            true => page.drawing(paragraph, rows),
            false => rows.iter().for_each(|&row| page.outline(row)),
        }
    }
    page.cells
}

fn within(span: Span, range: Range<usize>) -> Span {
    Span::new(span.source, span.start as usize + range.start..span.start as usize + range.end)
}

/// A row without the `1.` or `1)` of a numbered list.
fn without_number(row: &str) -> &str {
    let rest = row.trim_start_matches(|c: char| c.is_ascii_digit());
    let item = [". ", ") "].iter().find_map(|end| rest.strip_prefix(end));
    item.filter(|_| rest.len() < row.len()).map_or(row, str::trim_start)
}

/// `D1`, as people call a derivation that they write elsewhere.
fn names_derivation(text: &str) -> bool {
    ["D", "𝒟"].contains(&text.trim_end_matches(|c: char| c.is_numeric() || "_'".contains(c)))
}

impl Page<'_> {
    fn width(&self, text: &str) -> usize {
        let advance = |column: usize, c: char| match c {
            '\t' => (column / self.tab + 1) * self.tab,
            _ => column + c.width().unwrap_or(0),
        };
        text.chars().fold(0, advance)
    }

    fn columns(&self, row: Span, part: Span) -> Range<usize> {
        let before = |end| self.width(self.handin.slice(Span { end, ..row }));
        before(part.start)..before(part.end)
    }

    fn trimmed(&self, span: Span) -> Span {
        let text = self.handin.slice(span);
        let start = text.len() - text.trim_start().len();
        within(span, start..start + text.trim().len())
    }

    /// A row as people type it, or as `trace` prints it: `+20 │ └ e ⇓ v  [Rule] from a, b ⋯ remark`.
    fn outline(&mut self, row: Span) {
        let text = self.handin.slice(row);
        let deep = text.strip_prefix('+').and_then(|rest| rest.split_once(' '));
        let (levels, text) = deep
            .and_then(|(levels, rest)| Some((levels.parse::<u32>().ok()?, rest)))
            .unwrap_or((0, text));
        let code = text
            .trim_start_matches(|c: char| c.is_whitespace() || "│├└─•\u{200b}\u{feff}".contains(c));
        // In `typed`, a dash negates.
        let bullets = if self.handin.dialect.language == Language::Typed {
            &["* "][..]
        } else {
            &["* ", "- "]
        };
        let unbulleted = bullets.iter().find_map(|bullet| code.strip_prefix(bullet));
        let code = unbulleted.filter(|rest| !rest.starts_with('∈')).unwrap_or(code);
        let code = without_number(code);
        let indentation = 2 * levels as usize + self.width(&text[..text.len() - code.len()]);
        let (span, position) =
            (Span { start: row.end - code.len() as u32, ..row }, self.cells.len());
        let (end, above) = match (code.find("] from "), code.find(['⋯', '✗'])) {
            (Some(at), _) => {
                (at + 1, self.at_commas(within(span, at + "] from ".len()..code.len())))
            }
            (None, Some(at @ 1..)) => (at, vec![within(span, at..code.len())]),
            _ => (code.len(), Vec::new()),
        };
        for span in self.at_commas(within(span, 0..end)) {
            self.cells.push(Cell { span, place: Place::Indented(indentation) });
        }
        self.cells
            .extend(above.into_iter().map(|span| Cell { span, place: Place::With(position) }));
    }

    fn drawing(&mut self, paragraph: usize, rows: &[Span]) {
        let mut above = Vec::<Bar>::new();
        for (number, &row) in rows.iter().enumerate() {
            let (bars, texts) = self.split_row(row);
            let mut drawn: Vec<Drawn> = texts
                .iter()
                .map(|&text| Drawn {
                    paragraph,
                    row: number,
                    columns: self.columns(row, text),
                    bar: None,
                })
                .collect();
            let (is_paired, mut beside) = (above.len() == drawn.len(), Vec::new());
            for (position, mut bar) in std::mem::replace(&mut above, bars).into_iter().enumerate() {
                let free = (0..drawn.len()).filter(|&below| drawn[below].bar.is_none());
                let nearest =
                    free.min_by_key(|&below| distance(&drawn[below].columns, &bar.columns));
                let Some(below) = is_paired.then_some(position).or(nearest) else {
                    beside.push(Cell { span: bar.span, place: Place::Stray });
                    continue;
                };
                let conclusion = self.cells.len() + below;
                beside.extend(
                    bar.conditions
                        .drain(..)
                        .map(|span| Cell { span, place: Place::With(conclusion) }),
                );
                drawn[below].bar = Some(bar);
            }
            let cells = texts
                .into_iter()
                .zip(drawn)
                .map(|(span, drawn)| Cell { span, place: Place::Drawn(drawn) });
            self.cells.extend(cells.chain(beside));
        }
        // A bar by itself only separates two derivations.
        let strays = above.iter().filter(|_| rows.len() > 1);
        self.cells.extend(strays.map(|bar| Cell { span: bar.span, place: Place::Stray }));
    }

    /// The bars of a row with their names, and the other texts.
    fn split_row(&self, row: Span) -> (Vec<Bar>, Vec<Span>) {
        let text = self.handin.slice(row);
        let strokes = bars(text);
        let starts = strokes.iter().map(|stroke| stroke.start).chain([text.len()]);
        let ends = [0].into_iter().chain(strokes.iter().map(|stroke| stroke.end));
        let gaps: Vec<Span> =
            ends.zip(starts).map(|(start, end)| within(row, start..end)).collect();
        let are_named_on_left = !strokes.is_empty() && label(self.handin.slice(gaps[0])).is_some();
        let bar = |stroke: &Range<usize>| {
            let span = within(row, stroke.clone());
            Bar { span, columns: self.columns(row, span), rule: None, conditions: Vec::new() }
        };
        let (mut bars, mut texts): (Vec<Bar>, _) = (strokes.iter().map(bar).collect(), Vec::new());
        for (number, &gap) in gaps.iter().enumerate() {
            let owner = if are_named_on_left { Some(number) } else { number.checked_sub(1) };
            let Some(bar) = owner.and_then(|owner| bars.get_mut(owner)) else {
                texts.extend(self.side_by_side(gap));
                continue;
            };
            let (rule, rest) = self.leading_label(gap);
            bar.rule = rule.map(Into::into);
            for span in self.side_by_side(rest) {
                match marker(self.handin.slice(span)) {
                    Some(_) => texts.push(span),
                    None => bar.conditions.push(span),
                }
            }
        }
        (bars, texts)
    }

    fn leading_label(&self, gap: Span) -> (Option<&str>, Span) {
        let text = self.handin.slice(gap);
        let ends = text.match_indices(char::is_whitespace).map(|(end, _)| end).chain([text.len()]);
        let labels = ends.filter(|&end| !text[..end].ends_with(char::is_whitespace)).take(4);
        // In `Int = Int` and in `Nil ⇓ Nil`, the first word is no name.
        let is_whole = |end: usize| {
            !text[end..].trim_start().starts_with(['=', '⇓', '↓', '⊢', ':'])
                && text[..end].trim() != "by"
        };
        let found =
            labels.filter(|&end| is_whole(end)).find_map(|end| Some((label(&text[..end])?, end)));
        found.map_or((None, gap), |(name, end)| (Some(name), within(gap, end..text.len())))
    }

    /// Two spaces or a tab separate judgements, but people also put them inside one.
    fn side_by_side(&self, span: Span) -> Vec<Span> {
        let text = self.handin.slice(span);
        let pieces = text
            .split('\t')
            .flat_map(|piece| piece.split("  "))
            .map(str::trim)
            .filter(|piece| !piece.is_empty());
        let mut done = 0;
        let pieces: Vec<Span> = pieces
            .filter_map(|piece| {
                let start = done + text[done..].find(piece)?;
                done = start + piece.len();
                Some(within(span, start..done))
            })
            .collect();
        let mut cells = Vec::<Span>::new();
        for (position, &piece) in pieces.iter().enumerate() {
            match cells.last_mut() {
                Some(cell) if self.continues(*cell, piece, pieces.get(position + 1)) => {
                    *cell = cell.to(piece)
                }
                _ => cells.push(piece),
            }
        }
        cells.into_iter().flat_map(|cell| self.at_commas(cell)).collect()
    }

    fn continues(&self, cell: Span, piece: Span, next: Option<&Span>) -> bool {
        let (before, text) = (self.handin.slice(cell), self.handin.slice(piece));
        let is_statement =
            marker(before).is_some() || before.contains(['=', '<', '>', '∈', '⋮', '✗', '≠']);
        let is_whole =
            Structure::after(&self.handin.tokens(cell), self.handin.dialect.language).is_complete();
        let is_name = label(text)
            .is_some_and(|name| text.starts_with('[') || name == "holds" || looks_like_rule(name));
        match marker(text) {
            Some(_) if marker(before).is_some() => false,
            Some(Marker { range, is_turnstile: true }) if range.start == 0 => !is_statement,
            _ if names_derivation(before) || names_derivation(text) => false,
            _ if text.starts_with(['⋮', '✗']) || before.starts_with(['⋮', '✗']) => false,
            _ if is_name && next.is_none_or(|&next| self.can_begin(next)) => true,
            _ => {
                !self.can_begin(piece)
                    || !(is_whole || before.ends_with([',', '?']))
                    || !(is_statement || before.contains(" :"))
            }
        }
    }

    fn can_begin(&self, piece: Span) -> bool {
        let (text, language) = (self.handin.slice(piece), self.handin.dialect.language);
        let first = self.handin.tokens(piece).first().map(|token| token.kind);
        first.is_some_and(|kind| language.can_begin_phrase(kind) || kind == TokenKind::TypeVar)
            || text.starts_with(['∅', '·', '¬', '[', '⋮', '✗'])
            || text.contains('∈')
            || marker(text).is_some_and(|found| found.is_turnstile)
    }

    /// No comma or semicolon can follow a whole result, so one that does starts the next premise.
    fn at_commas(&self, mut span: Span) -> Vec<Span> {
        let mut cells = Vec::new();
        while let Some(Marker { range, .. }) = marker(self.handin.slice(span)) {
            let result = Span { start: span.start + range.end as u32, ..span };
            let mut structure = Structure::new(self.handin.dialect.language);
            let mut tokens = tokenize(
                &self.handin.text,
                result.range(),
                span.source,
                self.handin.dialect.language,
            );
            let Some(comma) = tokens.find(|&token| {
                let is_end =
                    structure.is_complete() && [",", ";"].contains(&self.handin.slice(token.span));
                structure.feed(token);
                is_end
            }) else {
                break;
            };
            cells.push(Span { end: comma.span.start, ..span });
            span.start = comma.span.end;
        }
        let cells = cells.into_iter().chain([span]).map(|cell| self.trimmed(cell));
        cells.filter(|cell| cell.start < cell.end).collect()
    }
}
