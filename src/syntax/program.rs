//! A whole text: splitting it into phrases, parsing each, and going on after an error.

use std::ops::Range;

use super::error::{Expected, Problem, SyntaxError};
use super::grammar::{Context, Failure, PhraseParser};
use super::structure::Structure;
use super::token::{LinePosition, Token, TokenKind};
use super::{Dialect, Language, slips, tokenize};
use crate::limits::{Budget, Stop};
use crate::term::{Binder, SourceId, Span, Term};

/// More errors than this in one text would not be read.
const MAX_ERRORS: usize = 20;

#[derive(Default)]
pub struct Program {
    pub phrases: Vec<Phrase>,
    pub errors: Vec<SyntaxError>,
    /// The first chain in which `::` was read as the loosest operator.
    pub loose_cons: Option<Term>,
}

pub enum Phrase {
    Definition(Definition),
    Expression(Expression),
    Command(Span),
}

impl Phrase {
    /// The expression, or the right side of the definition.
    pub fn term(&self) -> Option<&Term> {
        match self {
            Phrase::Definition(definition) => Some(&definition.value),
            Phrase::Expression(expression) => Some(&expression.whole),
            Phrase::Command(_) => None,
        }
    }
}

/// `let x = e` or `fun f with x = e`, with its sugar removed.
#[derive(Clone)]
pub struct Definition {
    pub binder: Binder,
    pub value: Term,
    pub span: Span,
}

pub struct Expression {
    pub whole: Term,
    /// The outermost `let`/`fun` chain of `whole`.
    pub links: Vec<Definition>,
    /// What follows the last link.
    pub body: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// One expression if the text parses as one, and otherwise phrases.
    File,
    /// Phrases, even where two of them could be read as one application.
    Phrases,
}

/// Parses a whole text as a file, with every extension allowed.
pub fn parse_all(text: &str, source: SourceId, language: Language, budget: &Budget) -> Program {
    parse(text, 0..text.len(), source, Dialect { language, strict: false }, Layout::File, budget)
}

/// Parses `text[range]`.
pub fn parse(
    text: &str,
    range: Range<usize>,
    source: SourceId,
    dialect: Dialect,
    layout: Layout,
    budget: &Budget,
) -> Program {
    let context = Context::new(text, dialect, budget);
    // Enough for ordinary spacing, so that a large file is not copied as the vector grows.
    let mut tokens = Vec::with_capacity(range.len() / 2);
    for token in tokenize(text, range, source, dialect.language) {
        if let Err(stop) = budget.tick() {
            return Program { errors: vec![stopped(stop, token.span)], ..Program::default() };
        }
        if token.kind != TokenKind::Comment {
            tokens.push(token);
        }
    }
    let reader = Reader { text, dialect, context: &context, parser: PhraseParser::new(&context) };
    // Only where the second phrase could be an argument of the first is there a second reading.
    let phrase_end = reader.phrase_end(&tokens, Layout::Phrases);
    if layout == Layout::File
        && phrase_end
            .is_ok_and(|end| tokens.get(end).is_some_and(|next| !next.kind.begins_definition()))
        && reader.phrase_end(&tokens, Layout::File).is_ok_and(|end| end == tokens.len())
    {
        let mut program = Program::default();
        if let Ok(whole @ Phrase::Expression(_)) = reader.parser.parse(&tokens) {
            reader.accept(whole, &mut program);
            return program;
        }
        if let Some(refusal) = context.take_notes().refusal.filter(is_stop) {
            program.errors.push(refusal);
            return program;
        }
    }
    reader.phrases(&tokens)
}

fn stopped(stop: Stop, span: Span) -> SyntaxError {
    SyntaxError { span, problem: Problem::Stopped(stop) }
}

fn is_stop(error: &SyntaxError) -> bool {
    matches!(error.problem, Problem::Stopped(_))
}

struct Reader<'a> {
    text: &'a str,
    dialect: Dialect,
    context: &'a Context<'a>,
    parser: PhraseParser<'a>,
}

impl<'a> Reader<'a> {
    fn phrases(&self, mut tokens: &'a [Token]) -> Program {
        let mut program = Program::default();
        // After an error, reading may go on in the middle of some construct.
        let mut is_inside_wreck = false;
        let mut failures = 0;
        while let Some(first) = tokens.first() {
            if matches!(first.kind, TokenKind::DoubleSemicolon | TokenKind::Command) {
                program.phrases.extend(
                    (first.kind == TokenKind::Command).then_some(Phrase::Command(first.span)),
                );
                (tokens, is_inside_wreck) = (&tokens[1..], false);
                continue;
            }
            let mut end = match self.phrase_end(tokens, Layout::Phrases) {
                Ok(end) => end,
                Err(too_deep) => {
                    program.errors.push(stopped(Stop::Nesting, too_deep));
                    break;
                }
            };
            match self.parser.parse(&tokens[..end]) {
                Ok(phrase) => self.accept(phrase, &mut program),
                Err(failure) => {
                    failures += 1;
                    let stray = tokens.get(failure.at).is_some_and(|token| token.kind.is_closer())
                        && Structure::after(&tokens[..failure.at], self.dialect.language)
                            .unclosed()
                            .is_none();
                    match self.context.take_notes().refusal.filter(is_stop) {
                        Some(refusal) => program.errors.push(refusal),
                        None if stray && is_inside_wreck => {}
                        None => program.errors.push(self.explain(tokens, end, failure)),
                    }
                    let resume = self.resume_point(&tokens[..end], failure.at);
                    is_inside_wreck = resume < end;
                    end = resume;
                }
            }
            if failures.max(program.errors.len()) >= MAX_ERRORS
                || program.errors.last().is_some_and(is_stop)
            {
                break;
            }
            tokens = &tokens[end..];
        }
        program
    }

    fn accept(&self, phrase: Phrase, program: &mut Program) {
        let notes = self.context.take_notes();
        program.loose_cons = program.loose_cons.take().or(notes.loose_cons);
        program.errors.extend(notes.refusal);
        program.phrases.push(phrase);
    }

    /// How many tokens the first phrase has, or the place where it nests too deeply.
    fn phrase_end(&self, tokens: &[Token], layout: Layout) -> Result<usize, Span> {
        let mut structure = Structure::new(self.dialect.language);
        for (index, &token) in tokens.iter().enumerate() {
            if matches!(token.kind, TokenKind::DoubleSemicolon | TokenKind::Command)
                || (layout == Layout::Phrases
                    && self.starts_afresh(token)
                    && structure.is_complete())
            {
                return Ok(index);
            }
            structure.feed(token);
            if structure.is_too_deep() {
                return Err(token.span);
            }
        }
        Ok(tokens.len())
    }

    fn starts_afresh(&self, token: Token) -> bool {
        token.position == LinePosition::Margin && self.dialect.language.can_begin_phrase(token.kind)
    }

    /// The first line from the error on that looks like a new phrase or a new link of a chain.
    fn resume_point(&self, phrase: &[Token], error: usize) -> usize {
        let is_fresh = |&index: &usize| {
            let (before, token) = (phrase[index - 1].kind, phrase[index]);
            let is_link = before == TokenKind::In && token.kind.begins_definition();
            (is_link && token.position != LinePosition::Later)
                || (self.starts_afresh(token)
                    && (before.can_end_phrase() || token.kind.begins_definition()))
        };
        (error.max(1)..phrase.len()).find(is_fresh).unwrap_or(phrase.len())
    }

    fn explain(&self, tokens: &[Token], end: usize, failure: Failure) -> SyntaxError {
        let expected = Expected::summarise(failure.expected);
        let (before, rest) = tokens[..end].split_at(failure.at.min(end));
        let found =
            rest.first().or(tokens.get(end).filter(|next| next.kind == TokenKind::DoubleSemicolon));
        let opener = Structure::after(before, self.dialect.language).unclosed();
        let site = slips::Site {
            text: self.text,
            language: self.dialect.language,
            before,
            rest,
            expected: &expected,
            opener,
        };
        let hint = site.hint();
        let span = found.map(|token| token.span).or(before.last().map(|token| token.span.after()));
        let found = found.map(|token| token.kind);
        SyntaxError {
            span: span.unwrap_or(Span::NOWHERE),
            problem: Problem::Unexpected { expected, found, opener, hint },
        }
    }
}
