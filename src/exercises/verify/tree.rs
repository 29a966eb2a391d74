//! A written derivation with nothing left of its notation: what the reader gives to the judge.

use std::cmp::Ordering;
use std::rc::Rc;

use super::verdict::Doubt;
use crate::language::syntax::Assumption;
use crate::language::term::{Kind, Name, Span, Term, Type};
use crate::render::rule_names;

/// All the derivations of one text. A line is known by its index.
pub struct WrittenTree<'a> {
    pub lines: &'a [Line],
    /// For each line, the indices of the lines above its bar.
    pub premises: &'a [Vec<usize>],
}

/// A judgement or a side condition.
pub struct Line {
    pub span: Span,
    /// The name of its rule, as it is written.
    pub rule: Option<String>,
    pub statement: Statement,
}

pub enum Statement {
    /// `term ⇓ value`
    Evaluates {
        term: Term,
        value: Term,
        /// What the substitution gives, in a line `e[x ↦ v] = term ⇓ value`.
        substituted: Option<Term>,
    },
    /// `context ⊢ term : ty`
    HasType {
        context: WrittenContext,
        term: Term,
        ty: Type,
    },
    Condition(Condition),
    Unreadable(Unreadable),
}

#[derive(Clone)]
pub struct Unreadable {
    /// Where reading stopped.
    pub at: Span,
    pub doubt: Doubt,
}

/// The parts of a context from left to right, with named contexts spelt out.
pub type WrittenContext = Rc<[ContextPart]>;

#[derive(Clone)]
pub enum ContextPart {
    /// `x : Int`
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

impl WrittenTree<'_> {
    /// The indices of the lines that are no premise of another, in order.
    pub fn roots(&self) -> Vec<usize> {
        let mut is_root = vec![true; self.lines.len()];
        for &premise in self.premises.iter().flatten() {
            is_root[premise] = false;
        }
        (0..self.lines.len()).filter(|&line| is_root[line]).collect()
    }
}

impl Line {
    pub fn is_judgement(&self) -> bool {
        matches!(self.statement, Statement::Evaluates { .. } | Statement::HasType { .. })
    }

    pub fn condition(&self) -> Option<&Condition> {
        if let Statement::Condition(condition) = &self.statement { Some(condition) } else { None }
    }

    /// Whether the line is labelled with the rule `name`, in any spelling.
    pub fn names_rule(&self, name: &str) -> bool {
        self.rule.as_ref().is_some_and(|written| rule_names::is_same(written, name))
    }
}

impl Condition {
    /// Whether this is a true `op ∈ {…}` about the operator of `term`.
    pub fn lists_operator_of(&self, term: &Term) -> bool {
        let Condition::OperatorAmong { symbol, among } = self else { return false };
        let Kind::Binary(op, ..) = term.kind() else { return false };
        symbol == op.symbol() && among.contains(symbol)
    }
}
