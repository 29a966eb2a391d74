//! Checking a derivation that someone wrote. Each line is judged against its own premises, by the
//! rules that `trace` and `type --constraints` follow.

mod evaluation;
mod read;
mod typing;

pub use evaluation::Meanings;
pub use read::derivation_start;

use crate::engines::subst::Strategy;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Dialect, Sources};
use crate::language::term::{Span, Term};
use crate::language::types::TypeScope;
use crate::render::messages::verdicts::{self, Objection};
use read::{Claim, Line};

/// A line that is wrong, or cannot be read.
pub struct Mark {
    pub span: Span,
    pub message: String,
}

pub struct Verdict {
    pub lines: usize,
    pub marks: Vec<Mark>,
}

pub struct Verifier<'a> {
    pub sources: &'a Sources,
    pub dialect: Dialect,
    pub strategy: Strategy,
    pub meanings: &'a Meanings<'a>,
    /// The types of the definitions, unless the language has none.
    pub types: Option<TypeScope>,
    pub budget: &'a Budget,
}

/// Why a line is not accepted.
enum Refusal {
    Objection(Objection),
    Stopped(Stop),
}

impl From<Objection> for Refusal {
    fn from(objection: Objection) -> Refusal {
        Refusal::Objection(objection)
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

impl Verifier<'_> {
    /// Indentation can be read in several ways, and the one with the fewest errors is taken.
    pub fn verify(&self, text: Span) -> Result<Verdict, Stop> {
        let lines = self.read(text)?;
        let mut best = vec![Mark { span: text.after(), message: verdicts::NO_DERIVATION.into() }];
        for (attempt, premises) in read::trees(&lines, self.sources).iter().enumerate() {
            let marks = self.marks(&lines, premises)?;
            if attempt == 0 || marks.len() < best.len() {
                best = marks;
            }
            if best.is_empty() {
                break;
            }
        }
        Ok(Verdict { lines: lines.len(), marks: best })
    }

    fn marks(&self, lines: &[Line], premises: &[Vec<usize>]) -> Result<Vec<Mark>, Stop> {
        let mut marks = Vec::new();
        for (line, premises) in lines.iter().zip(premises) {
            self.budget.reset_steps();
            // A premise that cannot be read is marked itself, and says nothing about this line.
            let premises: Option<Vec<&Claim>> =
                premises.iter().map(|&own| lines[own].claim.as_ref().ok()).collect();
            let message = match (&line.claim, premises) {
                (Err(message), _) => message.clone(),
                (Ok(claim), Some(premises)) => match self.judge(claim, &premises) {
                    Ok(()) => continue,
                    Err(Refusal::Stopped(stop)) => return Err(stop),
                    Err(Refusal::Objection(own)) => {
                        verdicts::objection(&own, self.dialect.language)
                    }
                },
                (Ok(_), None) => continue,
            };
            marks.push(Mark { span: line.span, message });
        }
        Ok(marks)
    }

    fn judge(&self, claim: &Claim, premises: &[&Claim]) -> Result<(), Refusal> {
        match &claim.says {
            read::Says::Value(value) => self.evaluation(claim, value, premises),
            read::Says::Type(typed) => self.typing(claim, typed, premises),
        }
    }
}

impl Claim {
    fn names_rule(&self, name: &str) -> bool {
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        self.rule.as_deref().is_some_and(|written| letters(written) == letters(name))
    }

    fn check_rule(&self, wanted: &'static str) -> Result<(), Objection> {
        if self.names_rule(wanted) {
            Ok(())
        } else {
            Err(Objection::Rule { written: self.rule.clone(), wanted })
        }
    }
}

/// The premises of one line, as its rule asks for them.
struct Written<'c> {
    premises: &'c [&'c Claim],
    taken: usize,
}

impl<'c> Written<'c> {
    fn next(&mut self, wanted: &Term) -> Result<&'c Claim, Objection> {
        self.taken += 1;
        let missing = || Objection::MissingPremise { number: self.taken, wanted: wanted.clone() };
        self.premises.get(self.taken - 1).copied().ok_or_else(missing)
    }

    fn wrong(&self, wanted: &Term, written: &Claim) -> Objection {
        Objection::WrongPremise {
            number: self.taken,
            wanted: wanted.clone(),
            written: written.term.clone(),
        }
    }

    fn finish(&self, rule: &'static str) -> Result<(), Objection> {
        match self.premises.len() {
            written if written > self.taken => {
                Err(Objection::ExtraPremises { rule, wanted: self.taken, written })
            }
            _ => Ok(()),
        }
    }
}
