//! What was found. A line is right, wrong, or such that we cannot tell.

use crate::language::term::Span;
use crate::render::messages::derivations::{Doubt, Objection};

/// A line that is not accepted.
pub struct Mark {
    pub line: Span,
    /// The place in it, where there is a particular one.
    pub at: Option<Span>,
    pub problem: LineProblem,
}

pub enum LineProblem {
    Wrong(Objection),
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
