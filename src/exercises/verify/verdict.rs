//! What `verify` finds, as data. Each line is right, has a `LineMistake`, or leaves a `Doubt`.

use crate::language::outcome::Stuck;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Span, Term, Type};
use crate::language::types::Unannotated;

#[derive(Default)]
pub struct DerivationVerdict {
    /// How many lines were checked.
    pub lines: usize,
    pub marks: Vec<Mark>,
    /// How many judgements name no rule.
    pub missing_names: usize,
    /// Whether some derivation works only if the rightmost binding of a name wins.
    pub reads_from_right: bool,
    /// What was accepted, although a grader may not accept it.
    pub shortcuts: Vec<Shortcut>,
}

pub struct NamedTerm {
    pub name: Name,
    pub term: Term,
}

/// `trace` takes these shortcuts, but so does a student who has left something out.
pub enum Shortcut {
    /// A variable stands where a function should have been substituted for it.
    Unsubstituted(NamedTerm),
    /// A defined name stands for its value, so the steps that lead there are left out.
    Evaluated { value: NamedTerm, is_fix: bool },
}

impl Shortcut {
    pub fn name(&self) -> &Name {
        match self {
            Shortcut::Unsubstituted(named) | Shortcut::Evaluated { value: named, .. } => {
                &named.name
            }
        }
    }
}

/// A line that is not accepted.
pub struct Mark {
    pub line: Span,
    /// Where reading stopped, if the line could not be read.
    pub at: Option<Span>,
    pub problem: LineProblem,
}

pub enum LineProblem {
    Wrong(LineMistake),
    CannotTell(Doubt),
}

impl Mark {
    pub fn is_wrong(&self) -> bool {
        matches!(self.problem, LineProblem::Wrong(_))
    }

    /// The most exact place that is known.
    pub fn place(&self) -> Span {
        self.at.unwrap_or(self.line)
    }
}

/// What is wrong with one line. `wanted` is what the rule asks for, and `written` is what the line
/// has. A premise's `number` counts from 1.
pub enum LineMistake {
    /// The line names the wrong rule.
    Rule { written: String, wanted: &'static str },
    /// The rule needs one more premise.
    MissingPremise { number: usize, wanted: Term },
    /// A premise is `missing` because the line's `name` abbreviates a term that takes steps.
    HiddenWork { name: Name, meaning: Term, missing: Box<LineMistake> },
    /// A premise is about the wrong term.
    WrongPremise { number: usize, mismatch: TermMismatch },
    /// A typing stands where an evaluation should, or the other way round.
    OtherJudgement { number: usize, wanted: Term },
    /// The line has more premises than its rule.
    ExtraPremises { rule: &'static str, wanted: usize, written: usize },
    /// No rule applies to the term.
    Stuck { term: Term, stuck: Stuck },
    /// The line claims the wrong value.
    Value { rule: &'static str, mismatch: TermMismatch },
    /// In `e[x ↦ v] = e' ⇓ …`, the substitution does not give `e'`.
    Substitution(TermMismatch),
    /// A side condition does not say that `operation` gives `result`.
    Calculation { rule: &'static str, operation: Term, result: Term },
    /// A side condition has nothing to do with its rule.
    ForeignCondition { rule: &'static str },
    /// The mistake is one that only a typing can have.
    Typing(TypingMistake),
}

/// A written term that is not the wanted one.
pub struct TermMismatch {
    pub wanted: Term,
    pub written: Term,
    /// The first part of `written` that does not match.
    pub written_part: Term,
    /// What `wanted` has in its place.
    pub wanted_part: Term,
}

impl TermMismatch {
    pub fn new(written: &Term, wanted: &Term, [written_part, wanted_part]: [Term; 2]) -> Self {
        TermMismatch { wanted: wanted.clone(), written: written.clone(), written_part, wanted_part }
    }
}

pub enum TypingMistake {
    /// The line claims the wrong type.
    Type { rule: &'static str, wanted: Type, written: Type },
    /// A premise has a type that the rule cannot use.
    PremiseType { rule: &'static str, wanted: Type, written: Type },
    /// A premise's context lacks a binding, or has another type in it.
    WrongBinding { number: usize, wanted: Assumption, written: Option<Assumption> },
    /// A premise assumes something about `name` that nothing gives it.
    InventedBinding { number: usize, name: Name, written: Option<Assumption> },
    /// A premise's context has a `Γ`, and its conclusion's has none.
    InventedContext { number: usize, name: Name },
    /// A binding stands behind this `Γ`, which could hide it.
    BehindAnyContext(Name),
    /// A variable has no type in the context.
    NotInContext(Name),
    /// A side condition `Γ(x) = T` has the wrong `T`.
    LookUp { found: Assumption, written: Type },
    /// A side condition `T1 = T2` is false.
    DifferentTypes([Type; 2]),
    /// `=` cannot compare values of this type.
    NoEquality(Type),
    /// `--typing annotated` needs an annotation that the term lacks.
    Unannotated(Unannotated),
    /// The language has no types.
    NoTypes,
}

/// Why nothing can be said about a line.
#[derive(Clone)]
pub enum Doubt {
    /// The text has no lines to check.
    NoDerivation,
    /// The line is neither a judgement nor a side condition.
    NoJudgement,
    /// There is not exactly one expression where one should be.
    NoExpression,
    /// A typing has no `: T`.
    NoType,
    /// The parser gave this message.
    Syntax(String),
    /// The line has a second `⇓` or `⊢`.
    SecondJudgement,
    /// Something follows the value, as in `1 ⇓ 1 stuck`.
    AfterValue,
    /// A `…` or a `?` stands for a part that was left out.
    Unfinished,
    /// A bar has no conclusion below it.
    StrayBar,
    /// A side condition has no conclusion, or has premises.
    LoneCondition,
    /// A premise seems to be there, but no bar or indentation joins it to the line.
    UnattachedPremise,
    /// This name looks like an abbreviation, and nothing defines it.
    Undefined(Name),
    /// No language has a rule of this name.
    UnknownRule(String),
    /// The line uses the rule of call by name, under call by value.
    CallByName,
}
