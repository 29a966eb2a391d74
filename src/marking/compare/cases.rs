//! Which programs are fair to ask about, and what the rules say of them.

use fastrand::Rng;

use super::annotate::annotated;
use super::printed_type::PrintedType;
use super::{Answer, Form};
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::{Language, OlderSpelling, Parentheses, Printer, Subject};
use crate::language::term::{
    Annotation, Binder, Constructor, Integer, Kind, Name, Span, Term, Type, TypeNode,
};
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
    time: None,
};
const MAX_NODES: usize = 160;
/// Of so many random programs, the one that does the most is run.
const DRAWS: usize = 4;

/// What the interpreter is supposed to handle, and how it must be asked.
#[derive(Clone, Default)]
pub struct Syllabus {
    pub compares_types: bool,
    pub discipline: Discipline,
    pub forms: Vec<Form>,
    pub only_well_typed: bool,
    /// Whether any part may be unwritten, as in the `eval` of a homework about types.
    pub is_optional: bool,
    pub has_typed_flag: bool,
    pub older: OlderSpelling,
    /// Whether it evaluates first, so that only a term under a lambda is sure to reach its checker.
    pub needs_lambda: bool,
}

#[derive(Clone)]
pub struct Case {
    pub term: Term,
    /// The program as the interpreter gets it.
    pub text: String,
    /// The same in the syntax of our manual.
    pub plain_text: String,
    pub expected: Answer,
    /// An interpreter that checks types first is right to refuse a program that has none.
    may_be_refused: bool,
    rule_uses: usize,
}

impl Case {
    pub(super) fn accepts(&self, actual: &Answer) -> bool {
        match (actual, &self.expected) {
            (Answer::Type(actual), Answer::Type(expected)) => actual.may_mean(&expected.ty),
            (Answer::IllTyped, _) if self.may_be_refused => true,
            _ => *actual == self.expected,
        }
    }
}

impl Syllabus {
    fn is_fair(&self, term: &Term) -> bool {
        let is_settled = |part: &Term| match part.kind() {
            Kind::Int(integer) => *integer >= Integer::ZERO,
            Kind::MatchList { pattern: [head, tail], .. } => head.name() != tail.name(),
            // Substitution may assume closed values.
            Kind::Lambda(..) | Kind::Fix(..) | Kind::Build(Constructor::LazyPair, ..)
                if !self.compares_types =>
            {
                !part.free_variables().iter().any(|name| term.free_variables().contains(name))
            }
            _ => true,
        };
        term.size() <= MAX_NODES
            && term.subterms().all(is_settled)
            && Form::all_in(term).all(|form| self.forms.contains(&form))
    }

    /// `term` as a case, if it is a fair one.
    pub(super) fn case(&self, term: &Term, budget: &Budget) -> Option<Case> {
        let is_annotated = self.discipline == Discipline::Annotated;
        let term = if is_annotated && term.size() <= MAX_NODES {
            annotated(term, budget)?
        } else {
            term.clone()
        };
        if !self.is_fair(&term) {
            return None;
        }
        let whole = if self.needs_lambda { under_lambda(&term) } else { term.clone() };
        let discipline =
            if self.compares_types || is_annotated { self.discipline } else { Discipline::Mono };
        let ty =
            TypeScope::default().under(discipline).infer(Subject::Expression(&whole), budget).ok();
        let may_be_refused = ty.is_none();
        if self.only_well_typed && may_be_refused {
            return None;
        }
        let plain = Printer { parentheses: Parentheses::Cautious, ..Printer::new(Language::Plus) };
        let (derivation, fault) =
            subst::derive(&term, Strategy::Value, &budget.with_limits(LIMITS));
        let value = derivation.inferences.first()?.result.as_ref();
        let expected = match (fault.map(|fault| fault.cause), value.map(Term::kind)) {
            _ if self.compares_types && may_be_refused => Answer::IllTyped,
            (Some(Cause::Stopped(_)), _) => return None,
            _ if self.compares_types => Answer::Type(PrintedType::exactly(ty?)),
            (Some(Cause::Stuck(_)), _) => Answer::Stuck,
            // An interpreter may refuse an open program before it starts.
            _ if term.free_variables().len() > 0 => return None,
            (None, Some(Kind::Int(_) | Kind::Bool(_))) => Answer::Value(plain.brief(value?, 20)),
            (None, _) => return None,
        };
        Some(Case {
            text: Printer { older: self.older, ..plain }.whole(&whole, budget).ok()?.text,
            plain_text: plain.whole(&whole, budget).ok()?.text,
            term,
            expected,
            may_be_refused,
            rule_uses: derivation.inferences.len(),
        })
    }

    pub(super) fn random_term(&self, rng: &mut Rng, budget: &Budget) -> Result<Term, Stop> {
        let has = |form| self.forms.contains(&form);
        let level = match has(Form::Lists) {
            true if has(Form::Pairs) || has(Form::Sums) => Level::Sums,
            true => Level::Lists,
            false => Level::Functions,
        };
        let has_slip = !self.only_well_typed && rng.u8(..4) == 0;
        let mut drawn = Vec::new();
        while drawn.len() < DRAWS {
            budget.poll()?;
            let choices: Vec<u16> = (0..600).map(|_| rng.u16(..)).collect();
            let mut term = generate::for_student(level, self.compares_types, &choices);
            if has_slip {
                term = generate::with_slip(&term, level, rng);
            }
            drawn.extend(self.case(&term, budget));
        }
        drawn.sort_by_key(
            |case| if self.compares_types { case.term.size() } else { case.rule_uses },
        );
        Ok(drawn.swap_remove(DRAWS - 1).term)
    }
}

fn under_lambda(term: &Term) -> Term {
    let int = Annotation { ty: Type::leaf(TypeNode::Int), span: Span::NOWHERE };
    Term::synthetic(Kind::Lambda(Binder::new(Name::new("unused"), Some(int)), term.clone()))
}
