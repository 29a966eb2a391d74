//! The text that `verify` was given, sorted into definitions, named contexts and paragraphs.
//!
//! ```text
//! Ann Lee, homework 3         a title, which is skipped
//! Problem 1.                  a heading, which only ends a paragraph
//! let id = lambda x. x        a definition
//! Γ1 = x : Int                a named context
//! Γ1 ⊢ x : Int                a row of a paragraph
//! where F = lambda n. n       a definition
//! ```

use super::spans::within;
use super::spellings::with_usual_spellings;
use super::symbols::{has_bar, has_judgement};
use crate::exercises::verify::tree::Unreadable;
use crate::exercises::verify::verdict::Doubt;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{
    Dialect, Language, Layout, Phrase, Problem, Program, Sources, SyntaxError, Token, TokenKind,
    code_tokens, parse, tokenize,
};
use crate::language::term::{Span, Term};
use crate::render::messages::syntax_error;

/// A title starts in one of these ways, and so does the fence around a block of code in Markdown.
const HEADING_STARTS: [&str; 6] = ["```", "# ", "## ", "### ", "Problem ", "Exercise "];

pub struct DerivationText<'a> {
    sources: &'a Sources,
    dialect: Dialect,
    /// The source with spaces in place of its comments, so that a span means the same in both.
    pub(super) code: String,
    pub(super) whole: Span,
    /// The definitions, and the commands that may load more of them.
    pub definitions: Vec<Phrase>,
    /// The named contexts, in the order of the text.
    pub(super) contexts: Vec<WrittenEquation>,
    /// The other rows. A blank row or a heading starts a new paragraph.
    pub(super) paragraphs: Vec<Vec<Span>>,
    pub(super) unreadable_definitions: Vec<UnreadableDefinition>,
    /// Whether no row of a derivation has been met yet.
    is_in_title: bool,
}

/// `name = right`
pub struct WrittenEquation {
    pub name: Span,
    pub right: Span,
}

pub struct UnreadableDefinition {
    pub span: Span,
    pub why: Unreadable,
}

/// Why a part of the text was not read.
#[derive(Clone)]
pub enum ReadError {
    /// The text is at fault. Its line gets a mark, and reading goes on.
    Unreadable(Unreadable),
    /// A limit was reached, which ends the whole command.
    Stopped(Stop),
}

pub type ReadResult<T> = Result<T, ReadError>;

impl ReadError {
    pub fn at(at: Span, doubt: Doubt) -> ReadError {
        ReadError::Unreadable(Unreadable { at, doubt })
    }

    /// What to say about the line, or else the limit to pass on.
    pub fn into_unreadable(self) -> Result<Unreadable, Stop> {
        match self {
            ReadError::Unreadable(why) => Ok(why),
            ReadError::Stopped(stop) => Err(stop),
        }
    }
}

impl From<Stop> for ReadError {
    fn from(stop: Stop) -> ReadError {
        ReadError::Stopped(stop)
    }
}

impl<'a> DerivationText<'a> {
    pub fn read(
        sources: &'a Sources,
        whole: Span,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let code = without_comments(sources.text(whole.source), whole, dialect.language);
        let mut text = DerivationText {
            sources,
            dialect,
            code: with_usual_spellings(&code, dialect.language),
            whole,
            definitions: Vec::new(),
            contexts: Vec::new(),
            paragraphs: vec![Vec::new()],
            unreadable_definitions: Vec::new(),
            is_in_title: true,
        };
        let rows = text.rows();
        let mut sorted = 0;
        while sorted < rows.len() {
            budget.tick()?;
            sorted += text.sort_next(&rows[sorted..], budget)?;
        }
        Ok(text)
    }

    fn rows(&self) -> Vec<Span> {
        let mut rows = Vec::new();
        let mut start = 0;
        for row in self.slice(self.whole).split('\n') {
            rows.push(within(self.whole, start..start + row.len()));
            start += row.len() + 1;
        }
        rows
    }

    /// Sorts the first of `rows`, with any that continue it. Returns how many rows that was.
    fn sort_next(&mut self, rows: &[Span], budget: &Budget) -> Result<usize, Stop> {
        let row = rows[0];
        let tokens = self.tokens(row);
        if tokens.is_empty() || is_heading(self.slice(row)) {
            self.paragraphs.push(Vec::new());
            return Ok(1);
        }
        if let Some(equation) = self.equation(rows, &tokens) {
            if self.defines_context(&equation) {
                self.contexts.push(equation);
                return Ok(1);
            }
            return self.add_abbreviation(&equation, rows, budget);
        }
        if self.starts_definition(row, &tokens) {
            return self.add_definition(rows, budget);
        }
        if self.is_in_title && self.is_title(rows, &tokens) {
            return Ok(1);
        }
        self.is_in_title = false;
        if let Some(paragraph) = self.paragraphs.last_mut() {
            paragraph.push(row);
        }
        Ok(1)
    }

    /// Whether the first of `rows` may be the student's name, or the homework's.
    fn is_title(&self, rows: &[Span], tokens: &[Token]) -> bool {
        let text = self.slice(rows[0]).trim();
        let is_typing = tokens.windows(2).any(|pair| {
            let after = self.slice(pair[1].span);
            pair[0].kind == TokenKind::Colon
                && (["Int", "Bool", "Unit", "List"].contains(&after)
                    || !after.starts_with(char::is_alphanumeric))
        });
        let is_premise = rows.get(1).is_some_and(|&next| has_bar(self.slice(next)))
            && text.starts_with(['D', '𝒟'])
            && !text.contains(char::is_lowercase);
        text.starts_with(char::is_alphabetic)
            && !text.contains(['=', '<', '>', '∈'])
            && !has_judgement(text)
            && !has_bar(text)
            && !is_typing
            && !is_premise
    }

    pub fn language(&self) -> Language {
        self.dialect.language
    }

    /// The widths to try for a tab, since editors differ on that.
    pub fn tab_widths(&self) -> &[usize] {
        if self.code.contains('\t') { &[4, 8, 2] } else { &[4] }
    }

    pub(super) fn slice(&self, span: Span) -> &str {
        &self.code[span.range()]
    }

    /// `span` without the white space at its ends.
    pub(super) fn trimmed(&self, span: Span) -> Span {
        let text = self.slice(span);
        let start = text.len() - text.trim_start().len();
        within(span, start..start + text.trim().len())
    }

    pub(super) fn tokens(&self, span: Span) -> Vec<Token> {
        code_tokens(&self.code, span, self.language())
    }

    pub(super) fn program(&self, span: Span, budget: &Budget) -> Program {
        parse(&self.code, span.range(), span.source, self.dialect, Layout::File, budget)
    }

    pub(super) fn expression(&self, span: Span, budget: &Budget) -> ReadResult<Term> {
        let program = self.program(span, budget);
        if let Some(error) = program.errors.first() {
            return Err(self.read_error(error));
        }
        match &program.phrases[..] {
            [Phrase::Expression(only)] => Ok(only.whole.clone()),
            _ => Err(ReadError::at(span, Doubt::NoExpression)),
        }
    }

    pub(super) fn read_error(&self, error: &SyntaxError) -> ReadError {
        if let Problem::Stopped(stop) = error.problem {
            return ReadError::Stopped(stop);
        }
        let message = syntax_error(error, self.sources, self.language()).message;
        ReadError::at(error.span, Doubt::Syntax(message))
    }
}

fn is_heading(row: &str) -> bool {
    HEADING_STARTS.iter().any(|start| row.trim_start().starts_with(start)) && !has_judgement(row)
}

/// `source` with a space for each byte of a comment in `whole`. Line breaks stay.
fn without_comments(source: &str, whole: Span, language: Language) -> String {
    let mut code = String::new();
    let tokens = tokenize(source, whole.range(), whole.source, language);
    for comment in tokens.filter(|token| token.kind == TokenKind::Comment) {
        code += &source[code.len()..comment.span.start as usize];
        for byte in source[comment.span.range()].bytes() {
            code.push(if byte == b'\n' { '\n' } else { ' ' });
        }
    }
    code += &source[code.len()..];
    code
}
