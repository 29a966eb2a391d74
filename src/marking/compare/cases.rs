//! Which programs are fair to ask about, and what the rules say of them.

use fastrand::Rng;

use super::Answer;
use super::annotate::annotated;
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::{Language, Parentheses, Printer, Subject};
use crate::language::term::{Integer, Kind, Term, Type};
use crate::language::types::{Discipline, TypeScope};
use crate::marking::generate::{self, Level};

/// Small enough to end at once in any interpreter, and with no integer near to wrapping.
const LIMITS: Limits = Limits {
    steps: Some(1500),
    view_steps: 1500,
    depth: 200,
    digits: 9,
    memory_mib: usize::MAX,
    syntax_errors: 1,
};
const MAX_NODES: usize = 160;
/// Of so many random programs, the one that does the most is run.
const DRAWS: usize = 4;

/// What the interpreter is supposed to handle.
#[derive(Clone, Copy, Default)]
pub struct Syllabus {
    pub level: Level,
    pub discipline: Discipline,
    pub only_well_typed: bool,
    pub compares_types: bool,
}

#[derive(Clone)]
pub struct Case {
    pub term: Term,
    /// The program in the syntax that every edition's parser takes.
    pub text: String,
    pub expected: Answer,
    /// Whether homework 5's rules, which have no let-polymorphism, give it a type.
    pub has_simple_type: bool,
    rule_uses: usize,
}

impl Case {
    /// An interpreter that checks types first is right to refuse a program that has none.
    pub(super) fn accepts(&self, actual: &Answer) -> bool {
        let may_refuse = !self.has_simple_type && !matches!(self.expected, Answer::Type(_));
        *actual == self.expected || (may_refuse && *actual == Answer::IllTyped)
    }
}

impl Syllabus {
    /// `term` as a case, if it is a fair one.
    pub(super) fn case(&self, term: &Term, budget: &Budget) -> Option<Case> {
        let is_about_types = self.compares_types || self.only_well_typed;
        let is_fair = |part: &Term| match part.kind() {
            Kind::Int(integer) => *integer >= Integer::ZERO,
            // No typing rule of the course says which of the two names counts.
            Kind::MatchList { pattern: [head, tail], .. }
                if is_about_types && head.name() == tail.name() =>
            {
                false
            }
            kind => Level::of(kind) <= self.level,
        };
        if term.size() > MAX_NODES
            || term.free_variables().len() > 0
            || !term.subterms().all(is_fair)
        {
            return None;
        }
        let term = if self.discipline == Discipline::Annotated {
            annotated(term, budget)?
        } else {
            term.clone()
        };
        let type_under = |discipline| -> Option<Type> {
            TypeScope::default().under(discipline).infer(Subject::Expression(&term), budget).ok()
        };
        let (ty, has_simple_type) =
            (type_under(self.discipline), type_under(Discipline::Mono).is_some());
        let is_typed_enough = if self.compares_types { ty.is_some() } else { has_simple_type };
        if self.only_well_typed && !is_typed_enough {
            return None;
        }
        let printer =
            Printer { parentheses: Parentheses::Cautious, ..Printer::new(Language::Plus) };
        let (derivation, fault) =
            subst::derive(&term, Strategy::Value, &budget.with_limits(LIMITS));
        let value = derivation.inferences.first()?.result.as_ref();
        let expected = match (fault.map(|fault| fault.cause), value.map(Term::kind)) {
            _ if self.compares_types && ty.is_none() => Answer::IllTyped,
            (Some(Cause::Stopped(_)), _) => return None,
            _ if self.compares_types => Answer::Type(ty?),
            (Some(Cause::Stuck(_)), _) => Answer::Stuck,
            (None, Some(Kind::Int(_) | Kind::Bool(_))) => Answer::Value(printer.brief(value?, 20)),
            (None, _) => return None,
        };
        let text = printer.whole(&term, budget).ok()?.text;
        Some(Case { term, text, expected, has_simple_type, rule_uses: derivation.inferences.len() })
    }

    pub(super) fn random_case(&self, rng: &mut Rng, budget: &Budget) -> Result<Case, Stop> {
        let has_slip = !self.only_well_typed && rng.u8(..4) == 0;
        let mut drawn = Vec::new();
        while drawn.len() < DRAWS {
            budget.poll()?;
            let choices: Vec<u16> = (0..600).map(|_| rng.u16(..)).collect();
            let mut term = generate::for_student(self.level, self.compares_types, &choices);
            if has_slip {
                term = generate::with_slip(&term, self.level, rng);
            }
            drawn.extend(self.case(&term, budget));
        }
        drawn.sort_by_key(
            |case| if self.compares_types { case.term.size() } else { case.rule_uses },
        );
        Ok(drawn.swap_remove(DRAWS - 1))
    }
}
