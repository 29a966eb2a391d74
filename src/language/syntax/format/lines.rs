//! The outermost layout: phrases, commands and comments, one below another.

use unicode_width::UnicodeWidthStr;

use super::COLUMNS;
use super::writer::{Writer, has_blank_line};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::surface::{PhraseShape, SurfacePhrase};
use crate::language::syntax::token::{LinePosition, Token, TokenKind};

/// What starts on a line of its own.
#[derive(Default)]
struct TopLevelItem {
    follows_blank_line: bool,
    text: String,
    /// The comments after its last token.
    remark: String,
}

impl TopLevelItem {
    fn ends_indented(&self) -> bool {
        self.text.lines().last().is_some_and(|line| line.starts_with(' '))
    }
}

pub fn lay_out(
    text: &str,
    tokens: &[Token],
    phrases: &[SurfacePhrase],
    budget: &Budget,
) -> Result<String, Stop> {
    let mut phrases =
        phrases.iter().filter(|phrase| !matches!(phrase.shape, PhraseShape::Command(_)));
    let mut items = Vec::<TopLevelItem>::new();
    let mut next = 0;
    while let Some(&token) = tokens.get(next) {
        let written = &text[token.span.range()];
        let follows_blank_line = next > 0 && has_blank_line(text, tokens[next - 1], token);
        let (written, length) = match token.kind {
            TokenKind::Comment
                if token.position == LinePosition::Later
                    && let Some(last) = items.last_mut() =>
            {
                last.remark.extend([" ", written]);
                next += 1;
                continue;
            }
            // An indented comment straight below a phrase is a part of its body.
            TokenKind::Comment
                if token.position == LinePosition::Indented
                    && !follows_blank_line
                    && items.last().is_some_and(TopLevelItem::ends_indented) =>
            {
                (format!("  {written}"), 1)
            }
            TokenKind::Comment | TokenKind::Command | TokenKind::DoubleSemicolon => {
                (written.into(), 1)
            }
            _ => match phrases.next() {
                Some(phrase) => Writer::render(phrase, text, &tokens[next..], budget)?,
                None => break,
            },
        };
        items.push(TopLevelItem { follows_blank_line, text: written, ..TopLevelItem::default() });
        next += length;
    }
    let is_aligned = |item: &TopLevelItem| !item.remark.is_empty() && !item.text.contains('\n');
    let runs = items.chunk_by(|a, b| is_aligned(a) && is_aligned(b) && !b.follows_blank_line);
    Ok(runs.map(with_aligned_remarks).collect())
}

/// Lines up the comments of neighbouring lines, but for one that this would push past the last column.
fn with_aligned_remarks(run: &[TopLevelItem]) -> String {
    let widest = run.iter().map(|item| item.text.width()).max().unwrap_or(0);
    let line = |item: &TopLevelItem| {
        let fits = widest + item.remark.trim_end().width() <= COLUMNS;
        let padding = " ".repeat(if fits { widest - item.text.width() } else { 0 });
        let blank = if item.follows_blank_line { "\n" } else { "" };
        format!("{blank}{}{padding}{}\n", item.text, item.remark)
    };
    run.iter().map(line).collect()
}
