//! Hints for slips that are good syntax, and so show only when a program runs or is type-checked.

use super::Scene;
use super::unbound::foreign_word;
use crate::language::outcome::Wanted;
use crate::language::syntax::Language;
use crate::language::term::{BinaryOp, Constructor, Kind, Span, Term};

/// Enough about an offending value or type to choose a hint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Integer,
    Boolean,
    Function,
    List,
    Pair,
    Other,
}

impl Scene<'_> {
    /// For an operand at `span` that should have been `wanted`.
    pub(super) fn operand_hint(&self, span: Span, wanted: Wanted, found: Sort) -> Option<String> {
        let path = self.path_to(span);
        let &[.., parent, operand] = &path[..] else { return None };
        let is_first = parent.kind().children()[0].id() == operand.id();
        let is_with_integer =
            parent.kind().children().iter().any(|child| matches!(child.kind(), Kind::Int(_)));
        let written = self.quote(span);
        let is_plus = self.dialect.language == Language::Plus;
        Some(match (parent.kind(), wanted, found) {
            (Kind::Binary(BinaryOp::Subtract, _, right), _, Sort::Function)
                if is_first && self.has_sign(right) =>
            {
                let number = self.quote(right.span());
                format!(
                    "`{written} -{number}` subtracts; to pass a negative number, write `{written} (-{number})`"
                )
            }
            (Kind::Binary(op, ..), _, Sort::List) if is_bare_cons(operand) && !is_first => {
                let op = op.symbol();
                format!(
                    "`::` binds tighter than `{op}` here, so `a {op} b :: l` means `a {op} (b :: l)`; write `(a {op} b) :: l`"
                )
            }
            (Kind::Binary(op, ..), _, Sort::List) if is_bare_cons(operand) => {
                let op = op.symbol();
                format!(
                    "`::` binds tighter than `{op}`, so `x :: y {op} 1` means `(x :: y) {op} 1`; write `x :: (y {op} 1)`"
                )
            }
            (Kind::Binary(BinaryOp::IntEqual, left, _), ..)
                if path.len() == 2
                    && found != Sort::Boolean
                    && self.expression.is_some()
                    && !is_first
                    && let Kind::Var(name) = left.kind() =>
            {
                format!("`=` compares integers; to define a new `{name}`, write `let {name} = …`")
            }
            (Kind::Binary(BinaryOp::IntEqual, ..), _, Sort::List) if !is_with_integer => {
                "`=` compares integers only; look at a list with `match`".into()
            }
            (Kind::Binary(BinaryOp::IntEqual, ..), _, Sort::Boolean) if !is_with_integer => {
                "`=` compares integers only; a boolean can be a condition as it is".into()
            }
            (Kind::Binary(BinaryOp::Less | BinaryOp::Greater, ..), _, Sort::Boolean)
                if matches!(operand.kind(), Kind::Binary(..)) =>
            {
                "comparisons do not chain; test them one after the other with `if`".into()
            }
            (Kind::If(..), Wanted::Boolean, Sort::Integer) => {
                let comparison = if self.dialect.language == Language::K { "<=" } else { "=" };
                format!(
                    "an integer is not a condition; compare it, as in `{written} {comparison} 0`"
                )
            }
            (Kind::App(_, argument), Wanted::Function, _)
                if let Some(hint) = self.infix_word(argument) =>
            {
                hint
            }
            (Kind::App(_, argument), Wanted::Function, _)
                if let Kind::Var(name) = argument.kind()
                    && self
                        .neighbours(span)
                        .being_defined
                        .iter()
                        .any(|own| own.binder.name() == name) =>
            {
                format!(
                    "this `{name}` is still part of its own definition; is an `in` missing before it?"
                )
            }
            (Kind::MatchList { .. }, _, Sort::Integer | Sort::Boolean) => {
                "a list ends in `Nil`, as in `1 :: 2 :: Nil`".into()
            }
            (Kind::App(_, argument), Wanted::Function, _)
                if matches!(operand.kind(), Kind::App(..)) =>
            {
                format!(
                    "too many arguments? `{written}` is complete without `{}`",
                    self.quote(argument.span())
                )
            }
            (_, Wanted::Pair, Sort::Integer)
                if is_plus && matches!(operand.kind(), Kind::Int(_)) =>
            {
                "λ+ has whole numbers only".into()
            }
            (_, Wanted::Integer | Wanted::List, Sort::Pair) => {
                "arguments are separated by spaces, as in `f a b`; `f (a, b)` passes one pair"
                    .into()
            }
            (_, _, Sort::Function) if wanted != Wanted::Function => {
                format!("too few arguments? `{written}` is a function that still waits for one")
            }
            _ => return None,
        })
    }

    /// For a program in which a line that was meant to stand alone became an argument.
    pub fn run_on_hint(&self, places: &[Span]) -> Option<String> {
        let mut around = places.iter().rev().take(2).flat_map(|&span| self.path_to(span));
        let line = around.find_map(|term| {
            let Kind::App(function, argument) = term.kind() else { return None };
            let (span, source) = (argument.span(), self.sources.get(argument.span().source)?);
            let is_run_on = function.span().end < span.start
                && source.text.get(..span.start as usize)?.ends_with('\n');
            is_run_on.then(|| source.locate(span.start as usize).line)
        })?;
        Some(format!(
            "line {line} is read as an argument of the line before it; if they are two expressions, put `;;` between them"
        ))
    }

    /// For `a and b` and its like, which call `a`.
    fn infix_word(&self, argument: &Term) -> Option<String> {
        let Kind::Var(name) = argument.kind() else { return None };
        if !["and", "or", "mod", "div"].contains(&name.as_str()) {
            return None;
        }
        let is_bound = self.neighbours(argument.span()).in_scope.contains(&name)
            || self.definitions.iter().any(|own| own.binder.name() == name);
        match is_bound {
            true => Some(format!("a function comes before its arguments: `{name} a b`")),
            false => foreign_word(name, self.dialect),
        }
    }

    /// Whether a `-` stands directly before `operand`, with a space before that.
    fn has_sign(&self, operand: &Term) -> bool {
        let span = operand.span();
        self.sources.slice(Span { start: 0, end: span.start, ..span }).ends_with(" -")
    }
}

fn is_bare_cons(term: &Term) -> bool {
    matches!(term.kind(), Kind::Build(Constructor::Cons, head, _) if head.span().start == term.span().start)
}
