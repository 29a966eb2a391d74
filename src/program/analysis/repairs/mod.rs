//! Hints that come from trying. A call is read another way, and the hint is given only if the
//! program then has a type or, where it was being run, a value.

mod candidates;

use super::{Analyser, needed};
use crate::engines::machine::Evaluator;
use crate::language::limits::Limits;
use crate::language::outcome::Cause;
use crate::language::syntax::{Definition, Language, Subject, edited, parse_all};
use crate::language::term::{Kind, LetForm, Span, Term, Type, TypeNode, TypeOperator};
use crate::language::types::TypeScope;
use crate::render::Diagnostic;
use crate::render::messages::{self, Mistake};
use candidates::{Candidate, candidates};

/// A larger program is not tried again for the sake of a hint.
const MAX_NODES: usize = 20_000;
const MAX_TRIALS: usize = 24;
const TRIAL_STEPS: u64 = 200_000;
/// How much of a trial's value is looked at.
const TRIAL_PARTS: usize = 200;

/// What was wrong with the program as it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symptom {
    /// The repair is only type-checked, and never run.
    IllTyped,
    Stuck,
    Endless,
    /// It has a value, but a function or a list without `Nil` where that looks unintended.
    OddValue,
}

/// The subject and the definitions that it needs, as one program.
struct Trial<'a> {
    analyser: &'a Analyser<'a>,
    definitions: Vec<&'a Definition>,
    subject: Subject<'a>,
}

impl Analyser<'_> {
    /// Replaces the hints of `diagnostic` if there is a repair. `places` are where things went wrong.
    pub(super) fn with_repair(
        &self,
        mut diagnostic: Diagnostic,
        symptom: Symptom,
        places: &[Span],
        definitions: Vec<&Definition>,
        subject: Subject,
    ) -> Diagnostic {
        if !self.tries_repairs {
            return diagnostic;
        }
        let trial = Trial {
            analyser: self,
            definitions: needed(&definitions, |own| own, subject.term())
                .into_iter()
                .copied()
                .collect(),
            subject,
        };
        if let Some(Candidate { mistake, edits, shown }) = trial.search(symptom, places) {
            let mended = edited(self.sources.text(shown.source), shown, &edits);
            diagnostic.hints = vec![messages::repair(mistake, self.sources.slice(shown), &mended)];
            diagnostic.fix = edits;
        }
        diagnostic
    }
}

impl Trial<'_> {
    fn search(&self, symptom: Symptom, places: &[Span]) -> Option<Candidate> {
        let terms = self.definitions.iter().map(|own| &own.value).chain([self.subject.term()]);
        if terms.clone().map(Term::size).fold(0, usize::saturating_add) > MAX_NODES {
            return None;
        }
        // A value that is odd but well typed was meant, unless a call looks like `f(a, b)`.
        let was_meant = symptom == Symptom::OddValue
            && self.program(None).is_some_and(|own| self.type_of(&own).is_some());
        let is_near = |own: &Candidate| places.iter().any(|&place| own.shown.overlaps(place));
        let is_plausible = |own: &Candidate| match own.mistake {
            Mistake::PairedArguments if was_meant => {
                self.analyser.sources.slice(own.edits[0].span).starts_with('(')
            }
            _ if was_meant => false,
            mistake => is_near(own) || !mistake.is_a_guess(),
        };
        let all = terms.rev().flat_map(|term| candidates(term, self.analyser.sources));
        let mut plausible: Vec<Candidate> = all.filter(is_plausible).collect();
        plausible.sort_by_key(|own| (own.mistake.is_a_guess(), !is_near(own)));
        plausible.into_iter().take(MAX_TRIALS).find(|candidate| self.cures(candidate, symptom))
    }

    fn cures(&self, candidate: &Candidate, symptom: Symptom) -> bool {
        let Some(program) = self.program(Some(candidate)) else { return false };
        // Parentheses that leave a function waiting for an argument only hide the error.
        let has_type =
            self.type_of(&program).is_some_and(|ty| arrows(&ty) <= parameters(self.subject.term()));
        if symptom == Symptom::IllTyped {
            return has_type;
        }
        let limits = Limits { steps: Some(TRIAL_STEPS), ..self.analyser.budget.limits };
        let (mut machine, budget) =
            (Evaluator::default(), self.analyser.budget.with_limits(limits));
        match machine.evaluate(&program, None, &|_| None, &budget).map_err(|fault| fault.cause) {
            Ok(value) => machine.read_back(&value, TRIAL_PARTS, &budget).is_ok_and(|value| {
                let is_ordinary = !value.is_lambda() && value.improper_tail().is_none();
                is_ordinary && (has_type || !candidate.mistake.is_a_guess())
            }),
            Err(Cause::Stopped(_)) => {
                has_type && symptom == Symptom::Stuck && !candidate.mistake.is_a_guess()
            }
            Err(Cause::Stuck(_)) => false,
        }
    }

    fn type_of(&self, program: &Term) -> Option<Type> {
        let has_types = self.analyser.dialect.language != Language::Untyped;
        has_types.then(|| {
            TypeScope::default().infer(Subject::Expression(program), self.analyser.budget).ok()
        })?
    }

    /// The program with the candidate's edits, unless it then does not parse.
    fn program(&self, candidate: Option<&Candidate>) -> Option<Term> {
        let Analyser { sources, dialect, budget, .. } = *self.analyser;
        let term = |subject: Subject| {
            let Some(candidate) = candidate.filter(|own| subject.span().contains(own.shown)) else {
                return Some(subject.term().clone());
            };
            let span = subject.span();
            // Indented, its lines stay one phrase.
            let text =
                edited(sources.text(span.source), span, &candidate.edits).replace('\n', "\n ");
            let program = parse_all(&text, span.source, dialect.language, budget);
            program.phrases.first().filter(|_| program.errors.is_empty())?.term().cloned()
        };
        self.definitions.iter().try_rfold(term(self.subject)?, |body, own| {
            let value = term(Subject::Definition(own))?;
            Some(Term::let_in(LetForm::Construct, own.binder.clone(), value, body, own.span))
        })
    }
}

/// How many arguments a value of this type takes.
fn arrows(ty: &Type) -> usize {
    let result = |&index: &usize| match ty.nodes()[index] {
        TypeNode::Binary(TypeOperator::Function, _, result) => Some(result),
        _ => None,
    };
    std::iter::successors(Some(ty.root()), result).count() - 1
}

/// How many parameters a function is written with.
fn parameters(term: &Term) -> usize {
    let term = term.as_letrec().or(term.kind().as_fixed_point()).map_or(term, |(_, body)| body);
    let (mut count, mut body) = (0, term);
    while let Kind::Lambda(_, inner) = body.kind() {
        (count, body) = (count + 1, inner);
    }
    count
}
