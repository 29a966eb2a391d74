//! Sorting the lines of a text: definitions, named contexts, and the rows of derivations.

use super::cells::{has_bar, marker};
use crate::exercises::verify::tree::Unreadable;
use crate::exercises::verify::verdict::Doubt;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{
    Definition, Dialect, Layout, Phrase, Problem, Sources, Structure, SyntaxError, Token,
    TokenKind, code_tokens, parse, tokenize,
};
use crate::language::term::{Binder, Name, Span, Term};
use crate::render::messages::syntax_error;

pub struct DerivationText<'a> {
    pub sources: &'a Sources,
    pub dialect: Dialect,
    /// The text with spaces for its comments.
    pub(super) text: String,
    pub(super) whole: Span,
    /// The definitions, and the commands that may bring more.
    pub definitions: Vec<Phrase>,
    /// `Γ1 = x : Int`, in the order of the text.
    pub(super) contexts: Vec<Equation>,
    /// The other lines, in runs that blank lines separate.
    pub(super) paragraphs: Vec<Vec<Span>>,
    /// Definitions that cannot be read, each with its place.
    pub(super) unreadable: Vec<(Span, Unreadable)>,
}

/// `name = right`
pub struct Equation {
    pub name: Span,
    pub right: Span,
}

/// `Γ`, `Γ1`, `G'`, `Gamma_2`, …
pub fn is_context_name(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| c.is_numeric() || "_'’′".contains(c));
    ["Γ", "Δ", "G", "Gamma"].contains(&stem)
}

/// A title, or the fence round a block of code in Markdown.
fn is_heading(line: &str) -> bool {
    let starts = ["```", "# ", "## ", "### ", "Problem ", "Exercise "];
    starts.iter().any(|start| line.trim_start().starts_with(start)) && marker(line).is_none()
}

impl<'a> DerivationText<'a> {
    pub fn read(
        sources: &'a Sources,
        whole: Span,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let text = without_comments(sources.text(whole.source), whole, dialect);
        let (definitions, contexts, unreadable) = Default::default();
        let paragraphs = vec![Vec::new()];
        let mut handin = DerivationText {
            sources,
            dialect,
            text,
            whole,
            definitions,
            contexts,
            paragraphs,
            unreadable,
        };
        let mut start = whole.start as usize;
        let lines: Vec<Span> = handin.text[whole.range()]
            .split('\n')
            .map(|line| {
                start += line.len() + 1;
                Span::new(whole.source, start - line.len() - 1..start - 1)
            })
            .collect();
        let mut rest = &lines[..];
        while !rest.is_empty() {
            budget.tick()?;
            rest = &rest[handin.take(rest, budget)?..];
        }
        Ok(handin)
    }

    pub(super) fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub(super) fn tokens(&self, span: Span) -> Vec<Token> {
        code_tokens(&self.text, span, self.dialect.language)
    }

    /// Editors differ on the width of a tab.
    pub fn tab_widths(&self) -> &[usize] {
        if self.text.contains('\t') { &[4, 8, 2] } else { &[4] }
    }

    /// Sorts the first of `lines` with any that belong to it, and says how many those were.
    fn take(&mut self, lines: &[Span], budget: &Budget) -> Result<usize, Stop> {
        let (line, tokens) = (lines[0], self.tokens(lines[0]));
        match self.equation(lines, &tokens) {
            _ if tokens.is_empty() || is_heading(self.slice(line)) => {
                self.paragraphs.push(Vec::new())
            }
            Some(equation) if self.names_context(&equation) => self.contexts.push(equation),
            Some(Equation { name, right }) => {
                let length = self.length_of_definition(lines);
                let (span, right) = (line.to(lines[length - 1]), right.to(lines[length - 1]));
                let binder = Binder::written(Name::new(self.slice(name)), None, name);
                match self.expression(right, budget)? {
                    Ok(value) => self.definitions.push(Phrase::Definition(Definition {
                        binder,
                        value,
                        span,
                    })),
                    Err(unreadable) => self.unreadable.push((span, unreadable)),
                }
                return Ok(length);
            }
            None if self.starts_definition(line, &tokens) => {
                let length = self.length_of_definition(lines);
                self.define(line.to(lines[length - 1]), budget)?;
                return Ok(length);
            }
            None => self.paragraphs.last_mut().into_iter().for_each(|rows| rows.push(line)),
        }
        Ok(1)
    }

    /// `where F = …`, `Γ1 = …`, or at the margin `F = …`. A side condition looks much the same.
    fn equation(&self, lines: &[Span], tokens: &[Token]) -> Option<Equation> {
        let word = |token: &Token| self.slice(token.span);
        let lead = tokens.first().map(word).filter(|word| ["where", "and", "let"].contains(word));
        let [name, sign, ..] = tokens.get(usize::from(lead.is_some())..)? else { return None };
        let is_equation = name.kind == TokenKind::Name && ["=", ":=", "≜"].contains(&word(sign));
        if !is_equation || marker(self.slice(lines[0])).is_some() {
            return None;
        }
        let equation =
            Equation { name: name.span, right: Span { start: sign.span.end, ..lines[0] } };
        let is_above_bar = lines.get(1).is_some_and(|&next| has_bar(self.slice(next)));
        let is_type = ["Int", "Bool", "Unit"].contains(&word(name));
        let is_abbreviation = lead
            .map_or(name.span.start == lines[0].start && !is_above_bar && !is_type, |lead| {
                lead != "let"
            });
        (is_abbreviation || self.names_context(&equation)).then_some(equation)
    }

    /// `G` can name a term as well.
    fn names_context(&self, Equation { name, right }: &Equation) -> bool {
        let starts_term = |token: &Token| token.kind.is_keyword() || token.kind == TokenKind::Int;
        let tokens = self.tokens(*right);
        is_context_name(self.slice(*name)) && !tokens.iter().any(starts_term)
    }

    fn starts_definition(&self, line: Span, tokens: &[Token]) -> bool {
        let count = |is_one: fn(TokenKind) -> bool| {
            tokens.iter().filter(|token| is_one(token.kind)).count()
        };
        let lacks_in = count(TokenKind::begins_definition) > count(|kind| kind == TokenKind::In);
        let is_definition =
            tokens[0].kind.begins_definition() && lacks_in && marker(self.slice(line)).is_none();
        is_definition || tokens[0].kind == TokenKind::Command
    }

    /// A definition goes on while it is unfinished, and over the indented lines straight below it.
    fn length_of_definition(&self, lines: &[Span]) -> usize {
        let first = self.tokens(lines[0]);
        let mut structure = Structure::after(&first, self.dialect.language);
        let (mut length, mut last) = (1, first[first.len() - 1].kind);
        for (index, &line) in lines.iter().enumerate().skip(1) {
            let (text, tokens) = (self.slice(line), self.tokens(line));
            let [head, .., tail] =
                [tokens.first(), tokens.last()].map(|token| token.map(|token| token.kind));
            let Some((head, tail)) = head.zip(tail) else { continue };
            let is_attached = index == length
                && text.starts_with(char::is_whitespace)
                && !lines.get(index + 1).is_some_and(|&next| has_bar(self.slice(next)));
            let starts_afresh =
                head.begins_definition() || ["where", "and"].contains(&self.slice(tokens[0].span));
            let goes_on = !structure.is_complete()
                || (!starts_afresh
                    && (is_attached || tail == TokenKind::DoubleSemicolon || head.is_closer()));
            if matches!(last, TokenKind::DoubleSemicolon | TokenKind::Command)
                || !goes_on
                || marker(text).is_some()
                || has_bar(text)
            {
                break;
            }
            tokens.iter().for_each(|&token| structure.feed(token));
            (length, last) = (index + 1, tail);
        }
        length
    }

    fn define(&mut self, span: Span, budget: &Budget) -> Result<(), Stop> {
        let program =
            parse(&self.text, span.range(), span.source, self.dialect, Layout::File, budget);
        if let Some(error) = program.errors.first() {
            let unreadable = self.explain(error)?;
            self.unreadable.push((span, unreadable));
        }
        for phrase in program.phrases {
            match phrase {
                Phrase::Expression(_) => self.unreadable.push((
                    phrase.span(),
                    Unreadable { at: phrase.span(), doubt: Doubt::NoJudgement },
                )),
                _ => self.definitions.push(phrase),
            }
        }
        Ok(())
    }

    pub(super) fn expression(
        &self,
        span: Span,
        budget: &Budget,
    ) -> Result<Result<Term, Unreadable>, Stop> {
        let program =
            parse(&self.text, span.range(), span.source, self.dialect, Layout::File, budget);
        Ok(match (program.errors.first(), &program.phrases[..]) {
            (None, [Phrase::Expression(only)]) => Ok(only.whole.clone()),
            (None, _) => Err(Unreadable { at: span, doubt: Doubt::NoExpression }),
            (Some(error), _) => Err(self.explain(error)?),
        })
    }

    /// A limit is no fault of the line's.
    pub(super) fn explain(&self, error: &SyntaxError) -> Result<Unreadable, Stop> {
        if let Problem::Stopped(stop) = error.problem {
            return Err(stop);
        }
        let message = syntax_error(error, self.sources, self.dialect.language).message;
        Ok(Unreadable { at: error.span, doubt: Doubt::Syntax(message) })
    }
}

fn without_comments(text: &str, whole: Span, dialect: Dialect) -> String {
    let (mut plain, tokens) =
        (String::new(), tokenize(text, whole.range(), whole.source, dialect.language));
    for comment in tokens.filter(|token| token.kind == TokenKind::Comment) {
        plain += &text[plain.len()..comment.span.start as usize];
        plain.extend(
            text[comment.span.range()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
        );
    }
    let rest = &text[plain.len()..];
    plain + rest
}
