//! Text that is not a program: a type, a typing context, or a term with substitutions.

use super::grammar::{self, Context, Failure};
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
    let (mut structure, limit) = (Structure::new(language), budget.platform().max_nesting);
    for &token in &tokens {
        structure.feed(token);
        if structure.depth() > limit {
            return Err(SyntaxError::stopped(Stop::Nesting(limit), token.span));
        }
    }
    Ok((tokens, Context::new(text, language, budget)))
}

fn finish<T>(
    parsed: Result<T, Failure>,
    cx: &Context,
    tokens: &[Token],
    whole: Span,
) -> Result<T, SyntaxError> {
    cx.take_stop().map_or(Ok(()), Err)?;
    parsed.map_err(|failure| {
        let found = tokens.get(failure.at);
        let span =
            found.map_or(tokens.last().map_or(whole, |last| last.span).after(), |token| token.span);
        let found = found.map(|token| token.kind);
        // No phrase is given, since a slip in a program is none here.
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
    let (mut opened, mut partner) = (Vec::new(), vec![None; tokens.len()]);
    for (index, token) in tokens.iter().enumerate() {
        opened.extend((token.kind == TokenKind::OpenBracket).then_some(index));
        if let Some(open) = opened.pop_if(|_| token.kind == TokenKind::CloseBracket) {
            (partner[open], partner[index]) = (Some(index), Some(open));
        }
    }
    let read = |open: usize, close: usize| {
        let [name, arrow, ..] = tokens.get(open + 1..close)? else { return None };
        let rest = &text[arrow.span.start as usize..];
        let arrow_length = [":=", "↦", "|->", "→", "->", "⟼"]
            .into_iter()
            .find(|arrow| rest.starts_with(arrow))?
            .len();
        let value = Span {
            start: arrow.span.start + arrow_length as u32,
            end: tokens[close].span.start,
            ..whole
        };
        let spelling = super::lexer::plain_spelling(&text[name.span.range()]);
        // In `Nil[Int → Int]`, the arrow is a type's.
        let is_type = arrow.kind == TokenKind::Arrow && ["Int", "Bool"].contains(&&*spelling);
        (name.kind == TokenKind::Name && !is_type)
            .then(|| Substitution { name: Name::new(&spelling), value })
    };
    // `[x ↦ 1, y ↦ 2]` holds two. The comma of a pair has no `name ↦` after it.
    let read_all = |open: usize, close: usize| {
        let is_divider =
            |&at: &usize| tokens[at].kind == TokenKind::Comma && read(at, close).is_some();
        let ends: Vec<usize> =
            [open].into_iter().chain((open..close).filter(is_divider)).chain([close]).collect();
        ends.windows(2).map(|pair| read(pair[0], pair[1])).collect::<Option<Vec<_>>>()
    };
    let (mut start, mut end, mut term) = (0, tokens.len(), whole);
    end -= usize::from(tokens.last().is_some_and(|last| last.kind == TokenKind::DoubleSemicolon));
    let (mut before, mut after) = (Vec::new(), Vec::new());
    while end > start
        && let Some(open) = partner[end - 1]
        && let Some(found) = read_all(open, end - 1)
    {
        after.push(found);
        (end, term.end) = (open, tokens[open].span.start);
    }
    while start < end
        && let Some(close) = partner[start]
        && let Some(found) = read_all(start, close)
    {
        before.push(found);
        (start, term.start) = (close + 1, tokens[close].span.end);
    }
    (term, after.into_iter().rev().chain(before.into_iter().rev()).flatten().collect())
}
