//! A text as core terms: its definitions, expressions and commands.

use std::ops::Range;
use std::rc::Rc;

use super::lower::lower;
use super::reader::{Layout, read};
use super::surface::CommentsAndErrors;
use super::{Dialect, Language, SyntaxError};
use crate::language::limits::Budget;
use crate::language::term::{Annotation, Binder, Name, SourceId, Span, Term};

#[derive(Default)]
pub struct Program {
    pub phrases: Vec<Phrase>,
    pub comments: Vec<Span>,
    pub errors: Vec<SyntaxError>,
    /// Of each phrase, the first chain in which `::` was read as the loosest operator.
    pub loose_cons: Vec<Term>,
}

#[derive(Clone)]
pub enum Phrase {
    Definition(Definition),
    Expression(Expression),
    Command(Span),
    /// Only a reader that goes on after a syntax error has these.
    Unparsed(Rc<Unparsed>),
}

/// Text that is no phrase. Any name in it may be bound there, for what comes after.
pub struct Unparsed {
    pub span: Span,
    pub names: Vec<Name>,
    /// What it seems to define.
    pub binder: Option<Binder>,
}

impl Phrase {
    pub fn span(&self) -> Span {
        match self {
            Phrase::Definition(definition) => definition.span,
            Phrase::Expression(expression) => expression.whole.span(),
            Phrase::Command(line) => *line,
            Phrase::Unparsed(unparsed) => unparsed.span,
        }
    }

    /// The definition that it is, or the links of its outermost chain.
    pub fn definitions(&self) -> &[Definition] {
        match self {
            Phrase::Definition(definition) => std::slice::from_ref(definition),
            Phrase::Expression(expression) => &expression.links,
            Phrase::Command(_) | Phrase::Unparsed(_) => &[],
        }
    }

    /// The expression, or the right side of the definition.
    pub fn term(&self) -> Option<&Term> {
        match self {
            Phrase::Definition(definition) => Some(&definition.value),
            Phrase::Expression(expression) => Some(&expression.whole),
            Phrase::Command(_) | Phrase::Unparsed(_) => None,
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

impl Definition {
    /// Whether it is written as a function, recursive or not.
    pub fn is_function(&self) -> bool {
        let recursive = self.value.as_letrec().or(self.value.kind().as_fixed_point());
        recursive.map_or(&self.value, |(_, body)| body).is_lambda()
    }
}

#[derive(Clone)]
pub struct Expression {
    pub whole: Term,
    /// The outermost `let`/`fun` chain of `whole`.
    pub links: Vec<Definition>,
    /// What follows the last link.
    pub body: Term,
}

/// The phrase that a question is about.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Definition(&'a Definition),
    Expression(&'a Term),
}

impl<'a> Subject<'a> {
    /// A command is no subject.
    pub fn of(phrase: &'a Phrase) -> Option<Self> {
        match phrase {
            Phrase::Definition(definition) => Some(Subject::Definition(definition)),
            Phrase::Expression(expression) => Some(Subject::Expression(&expression.whole)),
            Phrase::Command(_) | Phrase::Unparsed(_) => None,
        }
    }

    pub fn term(self) -> &'a Term {
        match self {
            Subject::Definition(definition) => &definition.value,
            Subject::Expression(term) => term,
        }
    }

    pub fn span(self) -> Span {
        match self {
            Subject::Definition(definition) => definition.span,
            Subject::Expression(term) => term.span(),
        }
    }

    /// The type that a definition says it has.
    pub fn annotation(self) -> Option<&'a Annotation> {
        match self {
            Subject::Definition(definition) => definition.binder.annotation(),
            Subject::Expression(_) => None,
        }
    }
}

/// Parses a whole text as a file, with every extension allowed.
pub fn parse_all(text: &str, source: SourceId, language: Language, budget: &Budget) -> Program {
    parse(text, 0..text.len(), source, Dialect { language, strict: false }, Layout::File, budget)
}

/// Parses and lowers `text[range]`.
pub fn parse(
    text: &str,
    range: Range<usize>,
    source: SourceId,
    dialect: Dialect,
    layout: Layout,
    budget: &Budget,
) -> Program {
    let mut phrases = Vec::new();
    let mut loose_cons = Vec::new();
    // Each surface tree is lowered and freed at once, which keeps a large file's memory low.
    let accept = |phrase| {
        let lowered = lower(&phrase, dialect, budget)?;
        phrases.push(lowered.phrase);
        if let Some(chain) = lowered.loose_cons {
            loose_cons.push(chain);
        }
        match lowered.refusal {
            Some(error) => Err(error),
            None => Ok(()),
        }
    };
    let span = Span::new(source, range);
    let CommentsAndErrors { comments, errors } =
        read(text, span, dialect.language, layout, budget, accept);
    Program { phrases, comments, errors, loose_cons }
}

/// The first term of a λ+ text, if all of that parses.
pub fn parse_term(text: &str, budget: &Budget) -> Option<Term> {
    let program = parse_all(text, SourceId(0), Language::Plus, budget);
    if !program.errors.is_empty() {
        return None;
    }
    program.phrases.first()?.term().cloned()
}

/// The λ+ expression that a test has written.
#[cfg(test)]
pub fn expression(text: &str) -> Term {
    parse_term(text, &Budget::default()).unwrap_or_else(|| panic!("{text} does not parse"))
}
