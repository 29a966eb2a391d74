//! Text that is not a program: a type, a typing context, or a term with substitutions.

use super::grammar::{self, Context, ParseFailure};
use super::structure::Structure;
use super::{Language, Problem, SyntaxError, Token, TokenKind, tokenize};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Annotation, Name, Span, Type};

/// A name in a typing context. Its type is general in the `quantified` variables.
#[derive(Clone)]
pub struct Assumption {
    pub name: Name,
    pub quantified: Vec<Name>,
    pub ty: Type,
}

/// The tokens of `text` at `span`, without its comments.
pub fn code_tokens(text: &str, span: Span, language: Language) -> Vec<Token> {
    let tokens = tokenize(text, span.range(), span.source, language);
    tokens.filter(|token| token.kind != TokenKind::Comment).collect()
}

pub fn parse_type(
    text: &str,
    span: Span,
    language: Language,
    budget: &Budget,
) -> Result<Annotation, SyntaxError> {
    let (tokens, cx) = prepare(text, span, language, budget)?;
    finish(grammar::ty(&cx, &tokens), &cx, &tokens, span)
}

/// `x: Int, f: forall 'a. 'a -> 'a`
pub fn parse_context(
    text: &str,
    span: Span,
    language: Language,
    budget: &Budget,
) -> Result<Vec<Assumption>, SyntaxError> {
    if ["∅", "·", ".", "{}", "[]", "•"].contains(&text[span.range()].trim()) {
        return Ok(Vec::new());
    }
    let (tokens, cx) = prepare(text, span, language, budget)?;
    finish(grammar::context(&cx, &tokens), &cx, &tokens, span)
}

fn prepare<'a>(
    text: &'a str,
    span: Span,
    language: Language,
    budget: &'a Budget,
) -> Result<(Vec<Token>, Context<'a>), SyntaxError> {
    let mut tokens = code_tokens(text, span, language);
    tokens.pop_if(|last| last.kind == TokenKind::DoubleSemicolon);
    let mut structure = Structure::new(language);
    let limit = budget.platform().max_nesting;
    for &token in &tokens {
        structure.feed(token);
        if structure.depth() > limit {
            return Err(SyntaxError::stopped(Stop::Nesting(limit), token.span));
        }
    }
    Ok((tokens, Context::new(text, language, budget)))
}

fn finish<T>(
    parsed: Result<T, ParseFailure>,
    cx: &Context,
    tokens: &[Token],
    whole: Span,
) -> Result<T, SyntaxError> {
    if let Some(stop) = cx.take_stop() {
        return Err(stop);
    }
    parsed.map_err(|failure| {
        let found = tokens.get(failure.at);
        let span =
            found.map_or(tokens.last().map_or(whole, |last| last.span).after(), |token| token.span);
        let found = found.map(|token| token.kind);
        // The phrase is empty, since the repairs for programs do not apply here.
        let phrase = Span { end: whole.start, ..whole };
        SyntaxError {
            span,
            problem: Problem::Unexpected {
                expected: failure.expected(),
                found,
                opener: None,
                phrase,
            },
        }
    })
}

/// `[name := value]`
pub struct Substitution {
    pub name: Name,
    pub value: Span,
}

/// Takes `term[x := a][y := b]` or `[y ↦ b][x ↦ a]term` apart: the term, and its substitutions in
/// the order in which they are made.
pub fn split_substitutions(
    text: &str,
    whole: Span,
    language: Language,
) -> (Span, Vec<Substitution>) {
    let tokens = code_tokens(text, whole, language);
    let partners = bracket_partners(&tokens);
    let mut term = whole;
    let mut start = 0;
    let mut end = tokens.len();
    if tokens.last().is_some_and(|last| last.kind == TokenKind::DoubleSemicolon) {
        end -= 1;
    }
    // The brackets on each side of the term, outermost first.
    let mut before = Vec::new();
    let mut after = Vec::new();
    while end > start
        && let Some(open) = partners[end - 1]
        && let Some(found) = substitutions(text, &tokens[open..end])
    {
        after.push(found);
        end = open;
        term.end = tokens[open].span.start;
    }
    while start < end
        && let Some(close) = partners[start]
        && let Some(found) = substitutions(text, &tokens[start..=close])
    {
        before.push(found);
        start = close + 1;
        term.start = tokens[close].span.end;
    }
    (term, after.into_iter().rev().chain(before.into_iter().rev()).flatten().collect())
}

/// For each `[` and `]`, the index of the bracket that matches it.
fn bracket_partners(tokens: &[Token]) -> Vec<Option<usize>> {
    let mut partners = vec![None; tokens.len()];
    let mut opened = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == TokenKind::OpenBracket {
            opened.push(index);
        } else if token.kind == TokenKind::CloseBracket
            && let Some(open) = opened.pop()
        {
            partners[open] = Some(index);
            partners[index] = Some(open);
        }
    }
    partners
}

/// Reads `[1/x]`, with its brackets.
fn slashed_substitution(text: &str, tokens: &[Token]) -> Option<Substitution> {
    let [open, _, .., slash, name, _] = tokens else { return None };
    if name.kind != TokenKind::Name || &text[slash.span.range()] != "/" {
        return None;
    }
    let spelling = super::lexer::plain_spelling(&text[name.span.range()]);
    let value = Span { start: open.span.end, end: slash.span.start, ..name.span };
    Some(Substitution { name: Name::new(&spelling), value })
}

/// Reads `[x ↦ 1, y ↦ 2]` or `[1/x]`, with its brackets.
fn substitutions(text: &str, tokens: &[Token]) -> Option<Vec<Substitution>> {
    if substitution(text, tokens).is_none() {
        return Some(vec![slashed_substitution(text, tokens)?]);
    }
    let mut found = Vec::new();
    let mut start = 0;
    for (index, token) in tokens.iter().enumerate() {
        // The comma of a pair has no `name ↦` after it.
        if token.kind == TokenKind::Comma && substitution(text, &tokens[index..]).is_some() {
            found.push(substitution(text, &tokens[start..=index])?);
            start = index;
        }
    }
    found.push(substitution(text, &tokens[start..])?);
    Some(found)
}

/// Reads `x ↦ 1`, with the bracket or comma on each side of it.
fn substitution(text: &str, tokens: &[Token]) -> Option<Substitution> {
    const ARROWS: [&str; 6] = [":=", "↦", "|->", "→", "->", "⟼"];
    let [_, name, arrow, .., closer] = tokens else { return None };
    let rest = &text[arrow.span.start as usize..];
    let written_arrow = ARROWS.into_iter().find(|arrow| rest.starts_with(arrow))?;
    let spelling = super::lexer::plain_spelling(&text[name.span.range()]);
    // In `Nil[Int → Int]`, the arrow is a type's.
    let is_type = arrow.kind == TokenKind::Arrow && ["Int", "Bool"].contains(&&*spelling);
    if name.kind != TokenKind::Name || is_type {
        return None;
    }
    let start = arrow.span.start + written_arrow.len() as u32;
    let value = Span { start, end: closer.span.start, ..name.span };
    Some(Substitution { name: Name::new(&spelling), value })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::term::SourceId;

    /// The term, and then each substitution in the order in which it is made.
    fn split(text: &str) -> Vec<String> {
        let whole = Span::new(SourceId(0), 0..text.len());
        let (term, substitutions) = split_substitutions(text, whole, Language::Plus);
        let mut parts = vec![text[term.range()].trim().to_string()];
        for Substitution { name, value } in substitutions {
            parts.push(format!("{name} = {}", text[value.range()].trim()));
        }
        parts
    }

    #[test]
    fn the_substitution_nearest_the_term_comes_first() {
        assert_eq!(split("e[x := a][y := b]"), ["e", "x = a", "y = b"]);
        assert_eq!(split("[y ↦ b][x ↦ a]e"), ["e", "x = a", "y = b"]);
    }

    #[test]
    fn a_pairs_comma_and_a_types_arrow_are_no_part_of_a_substitution() {
        assert_eq!(split("[x ↦ (1, 2), y ↦ 3]e"), ["e", "x = (1, 2)", "y = 3"]);
        assert_eq!(split("Nil[Int -> Int]"), ["Nil[Int -> Int]"]);
    }
}
