//! A whole text: splitting it into phrases, parsing each, and going on after an error.

use super::error::{Problem, SyntaxError};
use super::grammar::{Context, ParseFailure, PhraseParser};

use super::structure::Structure;
use super::surface::{CommentsAndErrors, PhraseShape, SurfacePhrase, Tree};
use super::token::{LinePosition, Token, TokenKind};
use super::{Language, tokenize};
use crate::language::limits::{Budget, Stop};
use crate::language::term::Span;

/// The tag of a comment that checks the expression before it.
pub const EXPECT: &str = "expect:";

/// What follows `tag` in a `//` comment that starts with it.
pub fn after_tag<'a>(comment: &'a str, tag: &str) -> Option<&'a str> {
    comment.strip_prefix("//")?.trim_start().strip_prefix(tag)
}

/// How a file in Rich Text Format starts.
pub const RICH_TEXT: &str = "{\\rtf";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// One expression if the text parses as one, and otherwise phrases.
    File,
    /// Phrases, even where two of them could be read as one application.
    Phrases,
}

/// Reads the part of `text` at `span`. The phrases that parse go to `accept`, which may refuse one.
pub(super) fn read(
    text: &str,
    span: Span,
    language: Language,
    layout: Layout,
    budget: &Budget,
    mut accept: impl FnMut(SurfacePhrase) -> Result<(), SyntaxError>,
) -> CommentsAndErrors {
    let mut found = CommentsAndErrors::default();
    // Enough for ordinary spacing, so that a large file is not copied as the vector grows.
    let mut tokens = Vec::with_capacity(span.range().len() / 2);
    for token in tokenize(text, span.range(), span.source, language) {
        if let Err(stop) = budget.tick() {
            found.errors.push(SyntaxError::stopped(stop, token.span));
            return found;
        }
        match token.kind {
            TokenKind::Comment => found.comments.push(token.span),
            _ => tokens.push(token),
        }
    }
    let context = Context::new(text, language, budget);
    let max_nesting = budget.platform().max_nesting;
    let reader = PhraseReader {
        language,
        max_nesting,
        max_errors: budget.limits.syntax_errors,
        context: &context,
        parser: PhraseParser::new(&context),
    };
    // A check says that an expression ends there, even if the next line could be its argument.
    let code = tokens.first().zip(tokens.last()).map(|(first, last)| first.span.to(last.span));
    let is_inner_check = |comment: &Span| {
        code.is_some_and(|code| code.contains(*comment))
            && after_tag(&text[comment.range()], EXPECT).is_some()
    };
    let may_be_whole = layout == Layout::File && !found.comments.iter().any(is_inner_check);
    let whole = if may_be_whole { reader.one_expression(&tokens) } else { None };
    match whole {
        Some(whole) => {
            if let Err(error) = whole.and_then(accept) {
                found.errors.push(error);
            }
        }
        None => found.errors = reader.phrases(&tokens, &mut accept),
    }
    // All the errors in such a file have the one cause.
    if text.starts_with(RICH_TEXT) {
        found.errors.truncate(1);
    }
    found
}

struct PhraseReader<'a> {
    language: Language,
    max_nesting: usize,
    max_errors: usize,
    context: &'a Context<'a>,
    parser: PhraseParser<'a>,
}

impl<'a> PhraseReader<'a> {
    /// All the tokens as one expression, if they are one although they look like several phrases.
    fn one_expression(&self, tokens: &'a [Token]) -> Option<Result<SurfacePhrase, SyntaxError>> {
        // Only where the second phrase could be an argument of the first is there a second reading.
        let second = tokens.get(self.phrase_end(tokens, Layout::Phrases).ok()?)?;
        if second.kind.begins_definition()
            || self.phrase_end(tokens, Layout::File) != Ok(tokens.len())
        {
            return None;
        }
        match (self.parser.parse(tokens), self.context.take_stop()) {
            (_, Some(stop)) => Some(Err(stop)),
            (Ok(whole @ SurfacePhrase { shape: PhraseShape::Expression { .. }, .. }), _) => {
                Some(Ok(whole))
            }
            _ => None,
        }
    }

    fn phrases(
        &self,
        mut tokens: &'a [Token],
        accept: &mut dyn FnMut(SurfacePhrase) -> Result<(), SyntaxError>,
    ) -> Vec<SyntaxError> {
        let mut errors = Vec::new();
        // After an error, reading may go on in the middle of some construct.
        let mut is_after_error = false;
        let mut failures = 0;
        while let Some(first) = tokens.first() {
            if matches!(first.kind, TokenKind::DoubleSemicolon | TokenKind::Command) {
                if first.kind == TokenKind::Command {
                    let shape = PhraseShape::Command(first.span);
                    if let Err(error) = accept(SurfacePhrase { tree: Tree::default(), shape }) {
                        errors.push(error);
                    }
                }
                tokens = &tokens[1..];
                is_after_error = false;
                continue;
            }
            let window = if failures == 0 { tokens } else { self.enough_for_error(tokens) };
            let mut end = match self.phrase_end(window, Layout::Phrases) {
                Ok(end) => end,
                Err(too_deep) => {
                    errors.push(SyntaxError::stopped(Stop::Nesting(self.max_nesting), too_deep));
                    break;
                }
            };
            match (self.parser.parse(&tokens[..end]), self.context.take_stop()) {
                (_, Some(stop)) => errors.push(stop),
                (Ok(phrase), _) => {
                    if let Err(error) = accept(phrase) {
                        errors.push(error);
                    }
                }
                (Err(failure), _) => {
                    failures += 1;
                    let resume = self.resume_point(&tokens[..end], failure.at);
                    if !(is_after_error && self.is_stray_closer(tokens, failure.at)) {
                        errors.push(self.explain(tokens, end, resume, failure));
                    }
                    is_after_error = resume < end;
                    end = resume;
                }
            }
            if failures.max(errors.len()) >= self.max_errors
                || errors.last().is_some_and(SyntaxError::is_stop)
            {
                break;
            }
            tokens = &tokens[end..];
        }
        errors
    }

    /// A start of `tokens` that holds their first phrase, or else its error and the place to go on from.
    /// A broken phrase can seem to reach to the end of the text, and reading that far for each is quadratic.
    fn enough_for_error(&self, tokens: &'a [Token]) -> &'a [Token] {
        let mut starts = std::iter::successors(Some(64), |length| Some(length * 4))
            .map_while(|length| tokens.get(..length));
        let is_enough = |start: &&'a [Token]| {
            self.phrase_end(start, Layout::Phrases) != Ok(start.len())
                || self
                    .parser
                    .parse(start)
                    .is_err_and(|failure| self.resume_point(start, failure.at) < start.len())
        };
        starts.find(is_enough).unwrap_or(tokens)
    }

    /// Whether the token at `index` closes something that the tokens before it do not open.
    fn is_stray_closer(&self, tokens: &[Token], index: usize) -> bool {
        tokens.get(index).is_some_and(|token| token.kind.is_closer())
            && Structure::after(&tokens[..index], self.language).unclosed().is_none()
    }

    /// How many tokens the first phrase has, or the place where it nests too deeply.
    fn phrase_end(&self, tokens: &[Token], layout: Layout) -> Result<usize, Span> {
        let mut structure = Structure::new(self.language);
        for (index, &token) in tokens.iter().enumerate() {
            if matches!(token.kind, TokenKind::DoubleSemicolon | TokenKind::Command)
                || (layout == Layout::Phrases
                    && self.starts_afresh(token)
                    && structure.is_complete())
            {
                return Ok(index);
            }
            structure.feed(token);
            if structure.depth() > self.max_nesting {
                return Err(token.span);
            }
        }
        Ok(tokens.len())
    }

    fn starts_afresh(&self, token: Token) -> bool {
        token.position == LinePosition::Margin && self.language.can_begin_phrase(token.kind)
    }

    /// The first line from the error on that looks like a new phrase or a new link of a chain.
    fn resume_point(&self, phrase: &[Token], error: usize) -> usize {
        let is_fresh = |&index: &usize| {
            let before = phrase[index - 1].kind;
            let token = phrase[index];
            let is_link = before == TokenKind::In && token.kind.begins_definition();
            (is_link && token.position != LinePosition::Later)
                || (self.starts_afresh(token)
                    && (before.can_end_phrase() || token.kind.begins_definition()))
        };
        (error.max(1)..phrase.len()).find(is_fresh).unwrap_or(phrase.len())
    }

    /// The phrase has `end` tokens, and reading goes on after `resume` of them.
    fn explain(
        &self,
        tokens: &[Token],
        end: usize,
        resume: usize,
        failure: ParseFailure,
    ) -> SyntaxError {
        let expected = failure.expected();
        let (before, rest) = tokens[..end].split_at(failure.at.min(end));
        let found =
            rest.first().or(tokens.get(end).filter(|next| next.kind == TokenKind::DoubleSemicolon));
        let opener = Structure::after(before, self.language).unclosed();
        let phrase = tokens[0].span.to(tokens[resume.max(1) - 1].span);
        let span = found.map(|token| token.span).or(before.last().map(|token| token.span.after()));
        let found = found.map(|token| token.kind);
        SyntaxError {
            span: span.unwrap_or(Span::NOWHERE),
            problem: Problem::Unexpected { expected, found, opener, phrase },
        }
    }
}
