//! Collects the marks of one derivation.
//!
//! Checking a line gives a `Result`, so that `?` stops at its first problem. `Findings::record`
//! turns that problem into a mark, and judging goes on with the next line.

use crate::exercises::verify::tree::Line;
use crate::exercises::verify::verdict::{
    Doubt, LineMistake, LineProblem, Mark, Shortcut, TypingMistake,
};
use crate::language::limits::Stop;

/// Why a line is not accepted.
pub enum Rejection {
    Problem(LineProblem),
    /// Another line is at fault, and gets the mark.
    Elsewhere,
    /// A limit was reached, which ends the whole command.
    Stopped(Stop),
}

impl From<LineMistake> for Rejection {
    fn from(mistake: LineMistake) -> Rejection {
        Rejection::Problem(LineProblem::Wrong(mistake))
    }
}

impl From<TypingMistake> for Rejection {
    fn from(mistake: TypingMistake) -> Rejection {
        LineMistake::Typing(mistake).into()
    }
}

impl From<Doubt> for Rejection {
    fn from(doubt: Doubt) -> Rejection {
        Rejection::Problem(LineProblem::CannotTell(doubt))
    }
}

impl From<Stop> for Rejection {
    fn from(stop: Stop) -> Rejection {
        Rejection::Stopped(stop)
    }
}

#[derive(Default)]
pub struct Findings {
    /// A premise's mark comes before that of its conclusion.
    pub marks: Vec<Mark>,
    /// The judgements that their conclusion's rule did not take. Each is judged by itself later.
    pub orphans: Vec<usize>,
    pub shortcuts: Vec<Shortcut>,
}

impl Findings {
    /// Marks `line`, if the `rejection` is its own fault.
    pub fn record(&mut self, line: &Line, rejection: Rejection) -> Result<(), Stop> {
        match rejection {
            Rejection::Problem(problem) => {
                self.marks.push(Mark { line: line.span, at: None, problem });
                Ok(())
            }
            Rejection::Elsewhere => Ok(()),
            Rejection::Stopped(stop) => Err(stop),
        }
    }
}
