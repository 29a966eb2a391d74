//! What judging any line takes: its premises as the rule asks for them, and the name of its rule.

use crate::engines::subst::Strategy;
use crate::exercises::verify::abbreviations::Abbreviations;
use crate::exercises::verify::tree::{Line, WrittenTree};
use crate::exercises::verify::verdict::{Doubt, Mistake};
use crate::exercises::verify::verdict::{LineProblem, Mark};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::Language;
use crate::language::term::{Kind, Name, Term};
use crate::language::types::TypeScope;
use crate::render::rule_names;

pub struct Judge<'a> {
    pub tree: WrittenTree<'a>,
    pub names: &'a Abbreviations<'a>,
    pub language: Language,
    pub strategy: Strategy,
    pub types: Option<&'a TypeScope>,
    pub budget: &'a Budget,
}

/// Why a line is not accepted.
pub enum Rejection {
    Problem(LineProblem),
    /// The fault is another line's, which has its own mark.
    Elsewhere,
    Stopped(Stop),
}

impl From<Mistake> for Rejection {
    fn from(mistake: Mistake) -> Rejection {
        Rejection::Problem(LineProblem::Wrong(mistake))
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

/// What came of judging one tree in one way.
#[derive(Default)]
pub struct Findings {
    pub marks: Vec<Mark>,
    /// The judgements that their conclusion's rule did not take, to be judged by themselves.
    pub orphans: Vec<usize>,
}

impl Findings {
    /// Marks `line` if it was refused, and gives what it was accepted with.
    pub fn note<T>(
        &mut self,
        line: &Line,
        outcome: Result<T, Rejection>,
    ) -> Result<Option<T>, Stop> {
        match outcome {
            Ok(accepted) => return Ok(Some(accepted)),
            Err(Rejection::Stopped(stop)) => return Err(stop),
            Err(Rejection::Elsewhere) => {}
            Err(Rejection::Problem(problem)) => {
                self.marks.push(Mark { line: line.span, at: None, problem })
            }
        }
        Ok(None)
    }
}

/// What stands above one bar.
pub struct Above<'a> {
    pub judgements: Vec<usize>,
    pub conditions: Vec<&'a Line>,
    /// How many of the judgements the rule has accepted as its premises.
    pub taken: usize,
    has_unreadable: bool,
}

impl<'a> Judge<'a> {
    pub(super) fn above(&self, conclusion: usize) -> Above<'a> {
        let (all, lines) = (&self.tree.premises[conclusion], self.tree.lines);
        let judgements: Vec<usize> =
            all.iter().copied().filter(|&at| lines[at].is_judgement()).collect();
        let conditions: Vec<&Line> =
            all.iter().map(|&at| &lines[at]).filter(|line| line.condition().is_some()).collect();
        Above {
            has_unreadable: judgements.len() + conditions.len() < all.len(),
            judgements,
            conditions,
            taken: 0,
        }
    }

    /// Refuses a line that cannot be judged: it has a premise that was not read, or a rule that we lack.
    pub(super) fn can_judge(&self, line: &Line, above: &Above) -> Result<(), Rejection> {
        match &line.rule {
            Some(rule)
                if rule_names::is_same(rule, "App-Alt2") && self.strategy == Strategy::Value =>
            {
                Err(Doubt::CallByName.into())
            }
            Some(rule) if !rule_names::is_known(rule) => {
                Err(Doubt::UnknownRule(rule.clone()).into())
            }
            _ if above.has_unreadable => Err(Rejection::Elsewhere),
            _ => Ok(()),
        }
    }

    /// A name with a capital that nothing defines is more likely an abbreviation than a variable.
    pub(super) fn unless_undefined(&self, part: &Term, mistake: Mistake) -> Rejection {
        match part.kind() {
            Kind::Var(name) if self.is_undefined_abbreviation(name) => {
                Doubt::Undefined(name.clone()).into()
            }
            _ => mistake.into(),
        }
    }

    fn is_undefined_abbreviation(&self, name: &Name) -> bool {
        name.as_str().starts_with(char::is_uppercase) && !self.names.defines(name)
    }
}

impl Above<'_> {
    /// The position of the line that should be about `wanted`.
    pub fn next(&self, wanted: &Term) -> Result<usize, Mistake> {
        let missing = || Mistake::MissingPremise { number: self.taken + 1, wanted: wanted.clone() };
        self.judgements.get(self.taken).copied().ok_or_else(missing)
    }

    pub fn finish(&self, rule: &'static str) -> Result<(), Mistake> {
        match self.judgements.len() {
            written if written > self.taken => {
                Err(Mistake::ExtraPremises { rule, wanted: self.taken, written })
            }
            _ => Ok(()),
        }
    }
}

/// A name may be left out. One that is written must be `wanted`, or one of its `other_names`.
pub fn check_name(line: &Line, wanted: &'static str, other_names: &[&str]) -> Result<(), Mistake> {
    let is_right = |written: &&String| {
        other_names.iter().chain([&wanted]).any(|name| rule_names::is_same(written, name))
    };
    match line.rule.iter().find(|written| !is_right(written)) {
        Some(written) => Err(Mistake::Rule { written: written.clone(), wanted }),
        None => Ok(()),
    }
}
