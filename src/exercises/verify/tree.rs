//! A written derivation, with nothing left of its notation.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::exercises::verify::verdict::Doubt;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Span, Term, Type};

/// A judgement or a side condition.
pub struct Line {
    pub span: Span,
    pub rule: Option<String>,
    pub statement: Statement,
}

pub enum Statement {
    Evaluates { term: Term, value: Term },
    HasType { context: WrittenContext, term: Term, ty: Type },
    Condition(Condition),
    Unreadable(Unreadable),
}

#[derive(Clone)]
pub struct Unreadable {
    /// Where reading stopped.
    pub at: Span,
    pub doubt: Doubt,
}

/// From left to right, with named contexts spelt out.
pub type WrittenContext = Rc<[ContextPart]>;

#[derive(Clone)]
pub enum ContextPart {
    Binding(Assumption),
    /// `Γ`, which stands for any context.
    Any(Name),
}

pub enum Condition {
    /// `1 + 2 = 3`, or `3 > 4 does not hold`. It claims that the sides are in one of these orders.
    Compares { left: Term, right: Term, orders: Vec<Ordering> },
    /// `Γ(x) = Int`
    LooksUp { context: WrittenContext, name: Name, ty: Type },
    /// `Int = Int`
    SameType([Type; 2]),
    /// `+ ∈ {+, -, *}`
    OperatorAmong { symbol: String, among: Vec<String> },
}

pub struct WrittenTree<'a> {
    pub lines: &'a [Line],
    /// For each line, the positions of those above its bar.
    pub premises: &'a [Vec<usize>],
}

impl Line {
    pub fn is_judgement(&self) -> bool {
        matches!(self.statement, Statement::Evaluates { .. } | Statement::HasType { .. })
    }

    pub fn condition(&self) -> Option<&Condition> {
        if let Statement::Condition(condition) = &self.statement { Some(condition) } else { None }
    }
}

impl WrittenTree<'_> {
    pub fn roots(&self) -> Vec<usize> {
        let mut is_root = vec![true; self.lines.len()];
        self.premises.iter().flatten().for_each(|&premise| is_root[premise] = false);
        (0..self.lines.len()).filter(|&line| is_root[line]).collect()
    }
}
