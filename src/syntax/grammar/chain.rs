//! Turns a flat run of binders, operands and operators into a tree, without recursion.

use super::Context;
use crate::syntax::Definition;
use crate::syntax::language::Level;
use crate::term::{Annotation, BinaryOp, Binder, Constructor, Kind, Side, Span, Term, UnaryOp};

/// The start of a form that reaches as far right as it can.
pub enum Prefix {
    /// `let x = e in`
    Let(Definition),
    /// `lambda x, y.`
    Lambda(Span, Vec<Binder>),
    /// `fix f is`
    Fix(Span, Binder),
    /// `if a then b else`
    If(Span, Term, Term),
    /// `$1`
    Inject(Span, Side),
}

pub struct Operand {
    pub prefixes: Vec<Prefix>,
    pub term: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Binary(BinaryOp),
    Cons,
}

/// An operator with its right operand.
pub struct Link<Right> {
    pub operator: Operator,
    pub right: Right,
}

/// `lambda x, y. body`, curried.
pub fn lambdas(start: Span, parameters: Vec<Binder>, body: Term) -> Term {
    let span = start.to(body.span());
    parameters
        .into_iter()
        .rfold(body, |body, parameter| Term::new(Kind::Lambda(parameter, body), span))
}

pub fn annotated(term: Term, annotation: Annotation) -> Term {
    let span = term.span().to(annotation.span);
    Term::new(Kind::Annotated(term, annotation), span)
}

impl Context<'_> {
    /// Works from the right, since each prefix takes everything after it as its body.
    pub(super) fn fold_chain(
        &self,
        first: Operand,
        mut links: Vec<Link<Operand>>,
        mut annotations: Vec<Annotation>,
    ) -> Term {
        if !self
            .can_build(first.prefixes.len() + links.len() + annotations.len(), first.term.span())
        {
            return first.term;
        }
        let mut close = |operand: Operand, reversed: Vec<Link<Term>>| {
            let body =
                annotations.drain(..).fold(self.associate(operand.term, reversed), annotated);
            operand.prefixes.into_iter().rfold(body, |body, prefix| self.with_prefix(prefix, body))
        };
        let mut reversed = Vec::new();
        while let Some(Link { operator, right }) = links.pop() {
            let right = if right.prefixes.is_empty() {
                right.term
            } else {
                close(right, std::mem::take(&mut reversed))
            };
            reversed.push(Link { operator, right });
        }
        close(first, reversed)
    }

    fn with_prefix(&self, prefix: Prefix, body: Term) -> Term {
        let end = body.span();
        let (start, kind) = match prefix {
            Prefix::Let(definition) => return self.let_in(definition, body),
            Prefix::Lambda(start, parameters) => return lambdas(start, parameters, body),
            Prefix::Fix(start, name) => (start, Kind::Fix(name, body)),
            Prefix::If(start, condition, then) => (start, Kind::If(condition, then, body)),
            Prefix::Inject(start, side) => (start, Kind::Unary(UnaryOp::Inject(side), body)),
        };
        Term::new(kind, start.to(end))
    }

    /// Groups operands by precedence. `reversed` holds the links from last to first.
    fn associate(&self, first: Term, reversed: Vec<Link<Term>>) -> Term {
        let is_cons = |link: &Link<Term>| link.operator == Operator::Cons;
        let is_loose = !self.dialect.strict
            && reversed.first().is_some_and(is_cons)
            && !reversed.iter().all(is_cons);
        let level = |operator| match operator {
            Operator::Binary(op) => op.level(),
            Operator::Cons if is_loose => Level::LooseCons,
            Operator::Cons => Level::Cons,
        };
        let mut waiting: Vec<(Term, Operator)> = Vec::new();
        let mut current = first;
        for Link { operator: next, right } in reversed.into_iter().rev() {
            // `::` groups to the right and everything else to the left.
            let goes_first = |earlier: Operator| {
                level(earlier) > level(next)
                    || (level(earlier) == level(next) && next != Operator::Cons)
            };
            while let Some((left, operator)) = waiting.pop_if(|(_, earlier)| goes_first(*earlier)) {
                current = join(left, operator, current);
            }
            waiting.push((std::mem::replace(&mut current, right), next));
        }
        let whole = waiting
            .into_iter()
            .rfold(current, |right, (left, operator)| join(left, operator, right));
        if is_loose {
            self.note_loose_cons(&whole);
        }
        whole
    }
}

fn join(left: Term, operator: Operator, right: Term) -> Term {
    let span = left.span().to(right.span());
    match operator {
        Operator::Binary(op) => Term::new(Kind::Binary(op, left, right), span),
        Operator::Cons => Term::new(Kind::Build(Constructor::Cons, left, right), span),
    }
}
