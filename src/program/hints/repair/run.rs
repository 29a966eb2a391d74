//! Checks a repair on the whole program: the phrase that failed, inside a `let` for each definition
//! that it needs. The edits may lie in any of those.

use rustc_hash::FxHashSet;

use super::{RepairChecker, needed_definitions};
use crate::engines::machine::Evaluator;
use crate::language::limits::Limits;
use crate::language::syntax::{Definition, Dialect, Edit, Language, Subject, edited};
use crate::language::term::{Kind, LetForm, Name, Span, Term, Type, TypeNode, TypeOperator};
use crate::language::types::TypeScope;
use crate::program::hints::context::ErrorContext;

/// A larger program is not checked again for the sake of a hint.
const MAX_NODES: usize = 20_000;
/// A repaired program that makes more calls is taken to be endless.
const MAX_CALLS: u64 = 200_000;
/// How many parts of a repaired program's value are looked at.
const INSPECTED_PARTS: usize = 200;

/// How many plain nodes, such as a variable or a `+`, the machine evaluates in one step of a search.
const NODES_PER_STEP: u64 = 32;
/// A call, or a node that allocates, takes as long as this many plain nodes.
const NODES_PER_ALLOCATION: u64 = 24;

/// What is wrong with the program as it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symptom {
    /// It has no type. A repair is then only type-checked, and never run.
    IllTyped,
    Stuck,
    Endless,
    /// Its value looks unintended: a function, or a list that does not end in `Nil`.
    OddValue,
}

impl<'a> RepairChecker<'a> {
    /// A checker for the subject of `context`, with only the definitions that it needs.
    /// It is `None` if repairs are not wanted, or if the program is too large.
    pub fn for_program(context: &ErrorContext<'a>) -> Option<Self> {
        let ErrorContext { analyser, subject, .. } = *context;
        if !analyser.tries_repairs {
            return None;
        }
        let names: Vec<&Name> = subject.term().free_variables().iter().collect();
        let checker = RepairChecker {
            analyser,
            phrase: subject.span(),
            definitions: needed_definitions(context.earlier_definitions(), &names, analyser),
            earlier_names: FxHashSet::default(),
        };
        let sizes = checker.terms(subject).into_iter().map(Term::size);
        if sizes.fold(0, usize::saturating_add) > MAX_NODES {
            return None;
        }
        Some(checker)
    }

    /// The terms of the program: the subject's, and then the definitions' from the newest.
    pub fn terms(&self, subject: Subject<'a>) -> Vec<&'a Term> {
        let mut terms = vec![subject.term()];
        terms.extend(self.definitions.iter().rev().map(|definition| &definition.value));
        terms
    }

    /// Whether the program has a type as it stands.
    pub fn has_type(&self, subject: Subject) -> bool {
        self.program(subject, &[]).is_some_and(|program| self.type_of(&program).is_some())
    }

    /// Whether `span` lies in a definition that has a type, and so is likely to be right.
    pub fn is_in_typed_definition(&self, span: Span) -> bool {
        let holds_span = |definition: &&Definition| definition.span.contains(span);
        let Some(index) = self.definitions.iter().position(holds_span) else { return false };
        let earlier = RepairChecker {
            definitions: self.definitions[..index].to_vec(),
            earlier_names: FxHashSet::default(),
            ..*self
        };
        earlier.has_type(Subject::Definition(self.definitions[index]))
    }

    /// Whether these edits rid the program of `symptom`. It may need a type as well as a value.
    pub fn cures(
        &self,
        subject: Subject,
        edits: &[Edit],
        symptom: Symptom,
        needs_type: bool,
    ) -> bool {
        if !self.analyser.can_search() {
            return false;
        }
        let Some(program) = self.program(subject, edits) else { return false };
        // Parentheses that leave a function waiting for an argument only hide the error.
        let parameters = parameter_count(subject.term());
        let has_type = self.type_of(&program).is_some_and(|ty| arity(&ty) <= parameters);
        if symptom == Symptom::IllTyped {
            return has_type;
        }
        if needs_type && !has_type {
            return false;
        }
        self.run(&program)
            .is_some_and(|value| !value.is_lambda() && value.improper_tail().is_none())
    }

    /// The value of `program`, unless it is stuck or reaches a limit.
    fn run(&self, program: &Term) -> Option<Term> {
        // The machine counts only its calls, so each is charged as the costliest one could be.
        let call_cost = max_call_cost(program);
        // An endless run must leave steps for the repairs that are tried after it.
        let steps = self.analyser.budget.allowance_left().unwrap_or(u64::MAX) / 3;
        let calls = MAX_CALLS.min(steps.saturating_mul(NODES_PER_STEP) / call_cost);
        let limits = Limits { steps: Some(calls), ..self.analyser.budget.limits };
        let budget = self.analyser.budget.with_limits(limits);

        let mut machine = Evaluator::default();
        let outcome = machine.evaluate(program, None, &|_| None, &budget);
        self.analyser.charge((budget.steps_taken() * call_cost).div_ceil(NODES_PER_STEP) as usize);
        machine.read_back(&outcome.ok()?, INSPECTED_PARTS, &budget).ok()
    }

    fn type_of(&self, program: &Term) -> Option<Type> {
        if self.language() == Language::Untyped {
            return None;
        }
        TypeScope::default().infer(Subject::Expression(program), self.analyser.budget).ok()
    }

    /// The program with these edits made, unless it then does not parse.
    fn program(&self, subject: Subject, edits: &[Edit]) -> Option<Term> {
        let mut program = self.edited_term(subject, edits)?;
        for definition in self.definitions.iter().rev() {
            let binder = definition.binder.clone();
            let value = self.edited_term(Subject::Definition(definition), edits)?;
            program = Term::let_in(LetForm::Construct, binder, value, program, definition.span);
        }
        Some(program)
    }

    /// The term of one phrase, with those of the edits made that lie in it.
    fn edited_term(&self, phrase: Subject, edits: &[Edit]) -> Option<Term> {
        self.analyser.budget.charge(2 + edits.len() / 32).ok()?;
        let span = phrase.span();
        if !edits.iter().any(|edit| span.contains(edit.span)) {
            return Some(phrase.term().clone());
        }
        let text = edited(self.analyser.sources.text(span.source), span, edits);
        // Indented, its lines stay one phrase.
        let text = text.replace('\n', "\n ");
        let dialect = Dialect { language: self.language(), strict: false };
        let program = self.parse(&text, span.source, dialect);
        if !program.errors.is_empty() {
            return None;
        }
        program.phrases.first()?.term().cloned()
    }
}

/// The most work that one call in `program` can do before the next, counted in plain nodes.
/// A call evaluates no more than one function's body, one `fix` or one lazy part.
fn max_call_cost(program: &Term) -> u64 {
    let mut largest_body = 0;
    let mut pending = vec![program];
    while let Some(term) = pending.pop() {
        let is_delayed = match term.kind() {
            Kind::Lambda(parameter, _) => !parameter.is_from_let(),
            Kind::Build(constructor, ..) => constructor.is_lazy(),
            kind => matches!(kind, Kind::Fix(..)),
        };
        if is_delayed {
            largest_body = largest_body.max(term.subterms().map(node_cost).sum());
        } else {
            pending.extend(term.kind().children());
        }
    }
    NODES_PER_ALLOCATION + largest_body
}

fn node_cost(term: &Term) -> u64 {
    match term.kind() {
        // A curried function is one closure.
        Kind::Lambda(_, body) if body.is_lambda() => 1,
        Kind::Lambda(..) | Kind::Build(..) | Kind::Unary(..) => NODES_PER_ALLOCATION,
        _ => 1,
    }
}

/// How many arguments a value of this type takes.
fn arity(ty: &Type) -> usize {
    let mut count = 0;
    let mut index = ty.root();
    while let TypeNode::Binary(TypeOperator::Function, _, result) = ty.nodes()[index] {
        count += 1;
        index = result;
    }
    count
}

/// How many parameters a function is written with.
pub fn parameter_count(function: &Term) -> usize {
    let recursive = function.as_letrec().or(function.kind().as_fixed_point());
    let mut body = recursive.map_or(function, |(_, body)| body);
    let mut count = 0;
    while let Kind::Lambda(_, inner) = body.kind() {
        count += 1;
        body = inner;
    }
    count
}
