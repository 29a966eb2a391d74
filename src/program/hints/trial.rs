//! Trying a repaired program, to see whether the repair cures it.

use super::scene::Scene;
use crate::engines::machine::Evaluator;
use crate::language::limits::Limits;
use crate::language::syntax::{Definition, Edit, Language, Subject, edited, parse_all};
use crate::language::term::{Kind, LetForm, Term, Type, TypeNode, TypeOperator};
use crate::language::types::TypeScope;
use crate::program::{Analyser, needed};

/// A larger program is not tried again for the sake of a hint.
const MAX_NODES: usize = 20_000;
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
pub struct Trial<'a> {
    analyser: &'a Analyser<'a>,
    definitions: Vec<&'a Definition>,
    subject: Subject<'a>,
}

impl<'a> Trial<'a> {
    /// Gives `None` where no time should go into trials.
    pub fn new(subject: Subject<'a>, scene: &Scene<'a>) -> Option<Self> {
        let analyser = Some(scene.analyser).filter(|analyser| analyser.tries_repairs)?;
        // A definition is the last of its scene.
        let earlier =
            &scene.definitions[..scene.definitions.len() - usize::from(scene.expression.is_none())];
        let definitions =
            needed(earlier, |definition| definition, subject.term()).into_iter().copied().collect();
        let trial = Trial { analyser, definitions, subject };
        (trial.phrases().map(Term::size).fold(0, usize::saturating_add) <= MAX_NODES)
            .then_some(trial)
    }

    pub fn phrases(&self) -> impl DoubleEndedIterator<Item = &'a Term> {
        self.definitions.iter().map(|definition| &definition.value).chain([self.subject.term()])
    }

    pub fn has_type(&self) -> bool {
        self.program(&[]).is_some_and(|program| self.type_of(&program).is_some())
    }

    pub fn is_cured_by(&self, edits: &[Edit], symptom: Symptom, is_guess: bool) -> bool {
        let Some(program) = self.analyser.budget.poll().ok().and_then(|()| self.program(edits))
        else {
            return false;
        };
        // Parentheses that leave a function waiting for an argument only hide the error.
        let has_type =
            self.type_of(&program).is_some_and(|ty| arrows(&ty) <= parameters(self.subject.term()));
        if symptom == Symptom::IllTyped {
            return has_type;
        }
        let shared = self.analyser.budget;
        let time = shared.limits.time.map(|time| time.saturating_sub(shared.elapsed()));
        let limits = Limits { steps: Some(TRIAL_STEPS), time, ..shared.limits };
        let (mut machine, budget) =
            (Evaluator::default(), self.analyser.budget.with_limits(limits));
        // A repair that meets a limit may never end.
        let Ok(value) = machine.evaluate(&program, None, &|_| None, &budget) else { return false };
        machine.read_back(&value, TRIAL_PARTS, &budget).is_ok_and(|value| {
            let is_ordinary = !value.is_lambda() && value.improper_tail().is_none();
            is_ordinary && (has_type || !is_guess)
        })
    }

    fn type_of(&self, program: &Term) -> Option<Type> {
        let has_types = self.analyser.dialect.language != Language::Untyped;
        has_types.then(|| {
            TypeScope::default().infer(Subject::Expression(program), self.analyser.budget).ok()
        })?
    }

    /// The program with those edits, unless it then does not parse.
    fn program(&self, edits: &[Edit]) -> Option<Term> {
        let Analyser { sources, dialect, budget, .. } = *self.analyser;
        let term = |subject: Subject| {
            if !edits.iter().any(|edit| subject.span().contains(edit.span)) {
                return Some(subject.term().clone());
            }
            let span = subject.span();
            // Indented, its lines stay one phrase.
            let text = edited(sources.text(span.source), span, edits).replace('\n', "\n ");
            let program = parse_all(&text, span.source, dialect.language, budget);
            program.phrases.first().filter(|_| program.errors.is_empty())?.term().cloned()
        };
        self.definitions.iter().try_rfold(term(self.subject)?, |body, definition| {
            let value = term(Subject::Definition(definition))?;
            Some(Term::let_in(
                LetForm::Construct,
                definition.binder.clone(),
                value,
                body,
                definition.span,
            ))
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
pub fn parameters(term: &Term) -> usize {
    let term = term.as_letrec().or(term.kind().as_fixed_point()).map_or(term, |(_, body)| body);
    let (mut count, mut body) = (0, term);
    while let Kind::Lambda(_, inner) = body.kind() {
        (count, body) = (count + 1, inner);
    }
    count
}
