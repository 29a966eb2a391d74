//! What was found. A line is right, wrong, or such that we cannot tell.

use crate::language::outcome::Stuck;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Span, Term, Type};
use crate::language::types::Unannotated;

/// A line that is not accepted.
pub struct Mark {
    pub line: Span,
    /// The place in it, where there is a particular one.
    pub at: Option<Span>,
    pub problem: LineProblem,
}

pub enum LineProblem {
    Wrong(Mistake),
    CannotTell(Doubt),
}

#[derive(Default)]
pub struct Verdict {
    pub lines: usize,
    pub marks: Vec<Mark>,
    /// How many judgements name no rule.
    pub missing_names: usize,
    /// Whether some derivation works only with the rightmost binding of a name.
    pub reads_from_right: bool,
}

impl Mark {
    pub fn is_wrong(&self) -> bool {
        matches!(self.problem, LineProblem::Wrong(_))
    }
}

/// What is wrong with one line. Premises are numbered from 1, and a `difference` is the first part
/// of what is written that does not match, with its counterpart.
pub enum Mistake {
    Rule {
        written: String,
        wanted: &'static str,
    },
    MissingPremise {
        number: usize,
        wanted: Term,
    },
    /// The line is about a name that stands for more than it seems to.
    HiddenWork {
        name: Name,
        meaning: Term,
        missing: Box<Mistake>,
    },
    WrongPremise {
        number: usize,
        wanted: Term,
        written: Term,
        difference: [Term; 2],
    },
    /// A typing stands where an evaluation should, or the other way round.
    OtherJudgement {
        number: usize,
        wanted: Term,
    },
    ExtraPremises {
        rule: &'static str,
        wanted: usize,
        written: usize,
    },
    Stuck {
        term: Term,
        stuck: Stuck,
    },
    Value {
        rule: &'static str,
        wanted: Term,
        written: Term,
        difference: [Term; 2],
    },
    Calculation {
        rule: &'static str,
        operation: Term,
        result: Term,
    },
    ForeignCondition {
        rule: &'static str,
    },
    Type {
        rule: &'static str,
        wanted: Type,
        written: Type,
    },
    PremiseType {
        rule: &'static str,
        wanted: Type,
        written: Type,
    },
    Context {
        number: usize,
        name: Name,
        wanted: Option<Assumption>,
        written: Option<Assumption>,
    },
    InventedContext {
        number: usize,
        name: Name,
    },
    BehindAnyContext(Name),
    NotInContext(Name),
    LookUp {
        found: Assumption,
        written: Type,
    },
    DifferentTypes([Type; 2]),
    NoEquality(Type),
    Unannotated(Unannotated),
    NoTypes,
}

/// Why nothing can be said about a line.
#[derive(Clone)]
pub enum Doubt {
    NoDerivation,
    NoJudgement,
    NoExpression,
    NoType,
    Syntax(String),
    SecondJudgement,
    AfterValue,
    Unfinished,
    StrayBar,
    LoneCondition,
    UnattachedPremise,
    Undefined(Name),
    UnknownRule(String),
    CallByName,
}
