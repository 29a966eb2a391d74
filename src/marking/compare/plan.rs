//! Decides which programs are fair to test an interpreter on, and what the rules say of each.

use fastrand::Rng;

use super::annotate::annotated;
use super::answer::Answer;
use super::features::Feature;
use super::printed_type::PrintedType;
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::{Language, OlderSpelling, Parentheses, Printer, Subject};
use crate::language::term::{
    Annotation, Binder, Constructor, Integer, Kind, Name, Side, Span, Term, Type, TypeNode, UnaryOp,
};
use crate::language::types::{Discipline, TypeScope};
use crate::marking::generate::{self, Level};

/// A test must end at once in any interpreter, and have no integer that is near to overflowing.
const LIMITS: Limits = Limits {
    steps: Some(1500),
    view_steps: 1500,
    depth: 200,
    digits: 9,
    memory_mib: usize::MAX,
    // A student's interpreter remembers no lazy part, so a program must be quick without that.
    cache_bytes: 0,
    syntax_errors: 1,
};
const MAX_NODES: usize = 160;
/// Of this many random programs, the one that does the most is run.
const CANDIDATES: usize = 4;
/// How many choices the generator gets for one program.
const CHOICES: usize = 600;

/// What the interpreter is expected to handle, and how it must be called.
#[derive(Clone, Default)]
pub struct TestPlan {
    /// Whether types are compared, or else values.
    pub compares_types: bool,
    pub discipline: Discipline,
    pub features: Vec<Feature>,
    pub only_well_typed: bool,
    /// Whether any part may be unwritten, as in the `eval` of a homework about types.
    pub may_be_unwritten: bool,
    /// Whether the interpreter is given `-typed`.
    pub has_typed_flag: bool,
    pub has_poly_flag: bool,
    pub older_spelling: OlderSpelling,
    /// The projections of pairs that the student has not written.
    pub unwritten_projections: Vec<Side>,
    /// Whether it evaluates first, and its checker cannot do the lambda that would prevent that.
    pub may_not_reach_checker: bool,
    /// Whether it evaluates first, so that only a term under a lambda is sure to reach its checker.
    pub needs_lambda: bool,
}

#[derive(Clone)]
pub struct TestCase {
    pub term: Term,
    /// The program as the interpreter gets it.
    pub text: String,
    /// The same program in the spelling of the manual.
    pub standard_text: String,
    pub expected: Answer,
    is_ill_typed: bool,
    /// How many rules its evaluation uses.
    rule_uses: usize,
}

impl TestCase {
    pub fn accepts(&self, actual: &Answer) -> bool {
        match (actual, &self.expected) {
            (Answer::Type(actual), Answer::Type(expected)) => actual.may_mean(&expected.ty),
            // An interpreter that checks types first is right to refuse a program that has none.
            (Answer::IllTyped, _) if self.is_ill_typed => true,
            _ => *actual == self.expected,
        }
    }
}

impl TestPlan {
    /// `term` as a test case, if it is fair and the rules give it an answer that can be compared.
    pub fn test_case(&self, term: &Term, budget: &Budget) -> Option<TestCase> {
        let needs_annotations = self.discipline == Discipline::Annotated;
        let term = if needs_annotations && term.size() <= MAX_NODES {
            annotated(term, budget)?
        } else {
            term.clone()
        };
        if !self.is_fair(&term) {
            return None;
        }
        let program = if self.needs_lambda { under_lambda(&term) } else { term.clone() };
        let ty = self.type_of(&program, budget);
        let is_ill_typed = ty.is_none();
        if self.only_well_typed && is_ill_typed {
            return None;
        }

        let (derivation, fault) =
            subst::derive(&term, Strategy::Value, &budget.with_limits(LIMITS));
        let value = derivation.inferences.first()?.result.as_ref();
        let cause = fault.map(|fault| fault.cause);
        let expected = if self.compares_types {
            expected_type(ty, cause)?
        } else {
            expected_value(&term, value, cause)?
        };
        let own_printer = Printer { older: self.older_spelling, ..standard_printer() };
        Some(TestCase {
            text: own_printer.whole(&program, budget).ok()?.text,
            standard_text: standard_printer().whole(&program, budget).ok()?.text,
            term,
            expected,
            is_ill_typed,
            rule_uses: derivation.inferences.len(),
        })
    }

    fn type_of(&self, program: &Term, budget: &Budget) -> Option<Type> {
        let has_own_rules = self.compares_types || self.discipline == Discipline::Annotated;
        let discipline = if has_own_rules { self.discipline } else { Discipline::Mono };
        TypeScope::default().under(discipline).infer(Subject::Expression(program), budget).ok()
    }

    fn is_fair(&self, term: &Term) -> bool {
        term.size() <= MAX_NODES
            && term.subterms().all(|part| self.is_specified(part, term))
            && Feature::all_in(term).all(|feature| self.features.contains(&feature))
    }

    /// Whether the course says how to treat `part`, which is a subterm of `whole`.
    fn is_specified(&self, part: &Term, whole: &Term) -> bool {
        match part.kind() {
            Kind::Int(integer) => *integer >= Integer::ZERO,
            Kind::Unary(UnaryOp::Project(side), _) => !self.unwritten_projections.contains(side),
            Kind::MatchList { pattern: [head, tail], .. } => head.name() != tail.name(),
            // Substitution may assume that values are closed, so no value may hold an unbound name.
            Kind::Lambda(..) | Kind::Fix(..) | Kind::Build(Constructor::LazyPair, ..)
                if !self.compares_types =>
            {
                !part.free_variables().iter().any(|name| whole.free_variables().contains(name))
            }
            _ => true,
        }
    }

    /// A random program that makes a test case. One in four has a wrong operand on purpose.
    pub fn random_term(&self, rng: &mut Rng, budget: &Budget) -> Result<Term, Stop> {
        let level = self.level();
        let has_wrong_operand = !self.only_well_typed && rng.u8(..4) == 0;
        let mut candidates = Vec::new();
        while candidates.len() < CANDIDATES {
            budget.poll()?;
            let choices: Vec<u16> = (0..CHOICES).map(|_| rng.u16(..)).collect();
            let mut term = generate::for_student(level, self.compares_types, &choices);
            if has_wrong_operand {
                term = generate::with_wrong_operand(&term, level, rng);
            }
            if let Some(case) = self.test_case(&term, budget) {
                candidates.push(case);
            }
        }
        candidates.sort_by_key(|case| self.work_for(case));
        Ok(candidates.swap_remove(CANDIDATES - 1).term)
    }

    /// How much `case` gives the interpreter to do.
    fn work_for(&self, case: &TestCase) -> usize {
        if self.compares_types { case.term.size() } else { case.rule_uses }
    }

    fn level(&self) -> Level {
        let has = |feature| self.features.contains(&feature);
        if !has(Feature::Lists) {
            Level::Functions
        } else if has(Feature::Pairs) || has(Feature::Sums) {
            Level::Sums
        } else {
            Level::Lists
        }
    }
}

/// The answer of a right checker. `cause` is why the program has no value, if it has none.
fn expected_type(ty: Option<Type>, cause: Option<Cause>) -> Option<Answer> {
    let Some(ty) = ty else { return Some(Answer::IllTyped) };
    // The interpreter may go on to run a well-typed program, so that must end.
    if let Some(Cause::Stopped(_)) = cause {
        return None;
    }
    Some(Answer::Type(PrintedType::exactly(ty)))
}

/// The answer of a right evaluator. Only integers and booleans are printed alike by all of them.
fn expected_value(term: &Term, value: Option<&Term>, cause: Option<Cause>) -> Option<Answer> {
    match cause {
        Some(Cause::Stopped(_)) => None,
        Some(Cause::Stuck(_)) => Some(Answer::Stuck),
        // An interpreter may refuse an open program before it starts.
        None if is_open(term) => None,
        None => {
            let value =
                value.filter(|value| matches!(value.kind(), Kind::Int(_) | Kind::Bool(_)))?;
            Some(Answer::Value(standard_printer().brief(value, 20)))
        }
    }
}

/// Whether `term` has an unbound variable.
pub fn is_open(term: &Term) -> bool {
    term.free_variables().len() > 0
}

/// The course's parsers differ on precedence, so this writes parentheses wherever they might.
fn standard_printer() -> Printer<'static> {
    Printer { parentheses: Parentheses::Cautious, ..Printer::new(Language::Plus) }
}

/// `lambda unused: Int. term`
fn under_lambda(term: &Term) -> Term {
    let int = Annotation { ty: Type::leaf(TypeNode::Int), span: Span::NOWHERE };
    Term::synthetic(Kind::Lambda(Binder::new(Name::new("unused"), Some(int)), term.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::syntax::expression;

    fn expected(program: &str) -> Option<Answer> {
        let plan = TestPlan { features: vec![Feature::Lists], ..TestPlan::default() };
        Some(plan.test_case(&expression(program), &Budget::default())?.expected)
    }

    #[test]
    fn a_program_is_a_test_only_if_every_right_interpreter_answers_alike() {
        assert_eq!(expected("1 - 2"), Some(Answer::Value("-1".into())));
        assert_eq!(expected("1 + y"), Some(Answer::Stuck));
        for unfair in [
            "lambda x. x",
            "fix x is x",
            "(1, 2).1",
            "if true then 1 else y",
            "(lambda f. f 1) (lambda x. y)",
            "match 1 :: Nil with Nil -> 0 | x :: x -> x end",
        ] {
            assert_eq!(expected(unfair), None, "{unfair}");
        }
    }

    #[test]
    fn a_seed_always_gives_the_same_programs() {
        let features = vec![Feature::Lists, Feature::Pairs, Feature::Sums];
        let plan = TestPlan { features, ..TestPlan::default() };
        let budget = Budget::default();
        let mut rng = Rng::with_seed(1);
        let mut lengths = Vec::new();
        for _ in 0..16 {
            let term = plan.random_term(&mut rng, &budget).unwrap();
            lengths.push(plan.test_case(&term, &budget).unwrap().text.len());
        }
        assert_eq!(
            lengths,
            [99, 558, 425, 353, 253, 226, 324, 454, 100, 301, 98, 209, 252, 329, 83, 94]
        );
    }
}
