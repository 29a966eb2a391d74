//! What each cell says.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::cells::{Marker, label, last_label_start, looks_like_rule, marker};
use super::contexts::context_key;
use super::layout::{Cell, Drawn, Place, cells};
use super::text::{DerivationText, Equation};
use super::trees::{Grouping, premises};
use crate::engines::subst::{Strategy, substitute};
use crate::exercises::verify::abbreviations::Abbreviations;
use crate::exercises::verify::tree::{
    Condition, ContextPart, Line, Statement, Unreadable, WrittenContext,
};
use crate::exercises::verify::verdict::Doubt;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{
    Language, SyntaxError, Token, TokenKind, parse_type, split_substitutions,
};
use crate::language::term::{Constructor, Kind, Name, Span, Term, Type, UnaryOp};
use crate::render::rule_names;

#[derive(Clone)]
pub enum Misread {
    Unreadable(Unreadable),
    Stopped(Stop),
}

pub type Read<T> = Result<T, Misread>;

impl From<Stop> for Misread {
    fn from(stop: Stop) -> Misread {
        Misread::Stopped(stop)
    }
}

pub fn unreadable(at: Span, doubt: Doubt) -> Misread {
    Misread::Unreadable(Unreadable { at, doubt })
}

/// For each line, the positions of its premises.
type Premises = Vec<Vec<usize>>;

pub struct StatementReader<'a> {
    pub(super) handin: &'a DerivationText<'a>,
    names: &'a Abbreviations<'a>,
    /// For each name of a context, the positions of its definitions.
    pub(super) context_positions: FxHashMap<String, Vec<usize>>,
    pub(super) contexts: RefCell<FxHashMap<usize, Read<WrittenContext>>>,
    pub(super) budget: &'a Budget,
}

impl<'a> StatementReader<'a> {
    pub fn new(handin: &'a DerivationText, names: &'a Abbreviations, budget: &'a Budget) -> Self {
        let mut context_positions = FxHashMap::<_, Vec<_>>::default();
        for (position, equation) in handin.contexts.iter().enumerate() {
            context_positions
                .entry(context_key(handin.slice(equation.name)))
                .or_default()
                .push(position);
        }
        StatementReader { handin, names, context_positions, contexts: RefCell::default(), budget }
    }

    /// The lines, and the trees that their layout can mean, the plainest first.
    pub fn read(&self, tab: usize, strategy: Strategy) -> Result<(Vec<Line>, Vec<Premises>), Stop> {
        let cells = cells(self.handin, tab);
        let mut lines = cells.iter().map(|cell| self.line(cell)).collect::<Result<Vec<_>, _>>()?;
        let counts = lines
            .iter()
            .map(|line| self.premise_count(line, strategy))
            .collect::<Result<Vec<_>, _>>()?;
        let mut apart = self.handin.unreadable.clone();
        for Equation { name, right } in &self.handin.contexts {
            match self.context(*right) {
                Err(Misread::Unreadable(why)) if right.contains(why.at) => {
                    apart.push((name.to(*right), why))
                }
                Err(Misread::Stopped(stop)) => return Err(stop),
                _ => {}
            }
        }
        if lines.is_empty() && apart.is_empty() {
            let end = self.handin.whole.after();
            apart.push((end, Unreadable { at: end, doubt: Doubt::NoDerivation }));
        }
        lines.extend(apart.into_iter().map(|(span, why)| Line {
            span,
            rule: None,
            statement: Statement::Unreadable(why),
        }));
        let mut trees = Vec::new();
        for slack in [0, 1] {
            for grouping in [Grouping::ByPosition, Grouping::ByCount(&counts)] {
                let mut tree = premises(&cells, slack, grouping);
                tree.resize(lines.len(), Vec::new());
                trees.extend((!trees.contains(&tree)).then_some(tree));
            }
        }
        Ok((lines, trees))
    }

    fn line(&self, &Cell { span, ref place }: &Cell) -> Result<Line, Stop> {
        self.budget.tick()?;
        let (statement, rule) = match place {
            Place::Drawn(Drawn { bar: Some(bar), .. }) if bar.rule.is_some() => {
                (span, bar.rule.clone())
            }
            _ => self.split_rule(span),
        };
        let statement = match place {
            Place::Stray => Err(unreadable(span, Doubt::StrayBar)),
            _ => self.statement(statement),
        };
        let statement = statement.or_else(|misread| match misread {
            Misread::Unreadable(why) => Ok(Statement::Unreadable(why)),
            Misread::Stopped(stop) => Err(stop),
        })?;
        Ok(Line { span, rule, statement })
    }

    /// A cell without the rule's name at its end, and that name.
    fn split_rule(&self, span: Span) -> (Span, Option<String>) {
        let text = self.handin.slice(span);
        let found = last_label_start(text).and_then(|start| {
            let (before, name) =
                (Span { end: span.start + start as u32, ..span }, label(&text[start..])?);
            self.is_rule(before, name, text[start..].ends_with(']'))
                .then(|| (before, Some(name.into())))
        });
        found.unwrap_or((span, None))
    }

    /// Whether a last word is a rule's name, and not the end of the value or type `before` it.
    fn is_rule(&self, before: Span, name: &str, is_bracketed: bool) -> bool {
        let text = self.handin.slice(before);
        if is_bracketed {
            let is_type = text.trim_end().ends_with("List")
                || (text.ends_with("Nil") && ["Int", "Bool"].contains(&name));
            return !is_type;
        }
        let tokens = self.handin.tokens(before);
        let follows_result = tokens.last().is_some_and(|last| last.kind.can_end_phrase());
        let is_judgement = marker(text).is_some()
            || (!text.contains('=') && tokens.iter().any(|token| token.kind == TokenKind::Colon));
        if !(follows_result
            && is_judgement
            && looks_like_rule(name)
            && text.ends_with(char::is_whitespace))
        {
            return false;
        }
        let Some(Marker { range, is_turnstile: false }) = marker(text) else { return true };
        let value = self.handin.tokens(Span { start: before.start + range.end as u32, ..before });
        // In `… : Int (Int)`, nothing can be an argument.
        let is_type = |token: &&Token| token.kind == TokenKind::Colon;
        let ends_in_type = value
            .iter()
            .rfind(is_type)
            .is_some_and(|colon| self.ty(Span { start: colon.span.end, ..before }).is_ok());
        let keyword = self.handin.dialect.language.keywords().find(|(keyword, _)| *keyword == name);
        let mut depth = 0;
        let is_argument = value.iter().any(|token| {
            depth += i32::from(token.kind == TokenKind::OpenParen)
                - i32::from(token.kind == TokenKind::CloseParen);
            depth == 0 && matches!(token.kind, TokenKind::Lambda | TokenKind::Cons)
        });
        // Only inside a function can a value end in an argument.
        match keyword {
            _ if !is_argument || ends_in_type => true,
            Some((_, kind)) => !kind.is_leaf(),
            None => {
                let is_in_use = tokens.iter().any(|token| self.handin.slice(token.span) == name)
                    || self.names.defines(&Name::new(name));
                !is_in_use && (text.ends_with("  ") || name.starts_with(char::is_uppercase))
            }
        }
    }

    fn statement(&self, span: Span) -> Read<Statement> {
        let text = self.handin.slice(span).trim_end();
        if text.starts_with(['⋮', '⋯', '✗', '…']) || text.starts_with("...") || text.ends_with('?')
        {
            return Err(unreadable(span, Doubt::Unfinished));
        }
        let Some(Marker { range, is_turnstile }) = marker(text) else {
            let has_colon =
                self.handin.tokens(span).iter().any(|token| token.kind == TokenKind::Colon);
            return match self.condition(span) {
                Ok(Some(condition @ Condition::LooksUp { .. })) => {
                    Ok(Statement::Condition(condition))
                }
                // The context and the turnstile may both be left out.
                _ if has_colon && !text.contains('∈') => {
                    self.typing(Span { end: span.start, ..span }, span)
                }
                condition => {
                    condition?.map(Statement::Condition).ok_or(unreadable(span, Doubt::NoJudgement))
                }
            };
        };
        let left = Span { end: span.start + range.start as u32, ..span };
        let right = Span { start: span.start + range.end as u32, ..span };
        if let Some(Marker { range, .. }) = marker(self.handin.slice(right)) {
            return Err(unreadable(
                Span { start: right.start + range.start as u32, ..right },
                Doubt::SecondJudgement,
            ));
        }
        if is_turnstile {
            return self.typing(left, right);
        }
        let (term, value) = (self.term(left)?, self.term(right)?);
        // Nobody means `3 stuck` as a call.
        let mut calls = std::iter::successors(Some(&value), |call| {
            if let Kind::App(function, _) = call.kind() { Some(function) } else { None }
        });
        match calls.find_map(|call| match call.kind() {
            Kind::App(head, rest) if head.is_value() && !head.is_lambda() => Some(rest),
            _ => None,
        }) {
            Some(rest) => Err(unreadable(rest.span(), Doubt::AfterValue)),
            None => Ok(Statement::Evaluates { term, value }),
        }
    }

    fn typing(&self, context: Span, judged: Span) -> Read<Statement> {
        let context = self.context(context)?;
        // No type has a colon in it, so the last one is the judgement's.
        let colon =
            self.handin.tokens(judged).into_iter().rfind(|token| token.kind == TokenKind::Colon);
        let colon = colon.ok_or(unreadable(judged.after(), Doubt::NoType))?.span;
        let term = self.term(Span { end: colon.start, ..judged })?;
        let ty = self.ty(Span { start: colon.end, ..judged })?;
        let is_variable = |name: &Name| {
            self.names.is_predefined(name)
                || context
                    .iter()
                    .any(|part| matches!(part, ContextPart::Binding(bound) if bound.name == *name))
        };
        let term = self
            .names
            .spell_out(&term, |name, _| !is_variable(name))?
            .with_letrec_as_fix(self.budget)?;
        Ok(Statement::HasType { context, term, ty })
    }

    /// An expression, with its pending substitutions carried out.
    pub(super) fn term(&self, span: Span) -> Read<Term> {
        let (term, substitutions) =
            split_substitutions(&self.handin.text, span, self.handin.dialect.language);
        let term = self.handin.expression(term, self.budget)?.map_err(Misread::Unreadable)?;
        substitutions.iter().try_fold(term, |term, pending| {
            let value = self.budget.descend(|| self.term(pending.value))?;
            let term = self.names.spell_out(&term, |name, text| {
                *name != pending.name && text.free_variables().contains(&pending.name)
            })?;
            Ok(substitute(&term, &pending.name, &value, self.budget)?)
        })
    }

    pub(super) fn type_language(&self) -> Language {
        self.handin.dialect.language.of_types()
    }

    pub(super) fn ty(&self, span: Span) -> Read<Type> {
        Ok(self.parsed(parse_type(&self.handin.text, span, self.type_language(), self.budget))?.ty)
    }

    pub(super) fn parsed<T>(&self, outcome: Result<T, SyntaxError>) -> Read<T> {
        outcome.or_else(|error| Err(Misread::Unreadable(self.handin.explain(&error)?)))
    }

    /// How many premises the rule for a judgement has. This only guides the reading of a drawing.
    fn premise_count(&self, line: &Line, strategy: Strategy) -> Result<Option<usize>, Stop> {
        let term = match &line.statement {
            Statement::Evaluates { term, .. } => term,
            Statement::HasType { term, .. } => return Ok(Some(term.kind().children().len())),
            _ => return Ok(None),
        };
        let text = if let Kind::Var(name) = term.kind() { self.names.text(name)? } else { None };
        let is_named =
            |name| line.rule.as_ref().is_some_and(|rule| rule_names::is_same(rule, name));
        let for_argument = usize::from(strategy == Strategy::Value);
        Ok(Some(match text.as_ref().unwrap_or(term).kind() {
            _ if is_named("Lambda") || is_named("SemLambda") => 0,
            Kind::Var(_) => usize::from(is_named("Fix")) + 2 * usize::from(is_named("SemFix")),
            Kind::Lambda(..) | Kind::Build(Constructor::LazyPair | Constructor::LazyCons, ..) => 0,
            Kind::App(..) => 2 + for_argument,
            Kind::Let(..) => 1 + for_argument,
            Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } => 2,
            Kind::Unary(UnaryOp::Fix | UnaryOp::ListPart(_), _) => 2,
            Kind::Unary(UnaryOp::Project(_), _)
                if self.handin.dialect.language == Language::Plus =>
            {
                2
            }
            other => other.children().len(),
        }))
    }
}
