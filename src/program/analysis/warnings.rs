//! What is legal, but probably not what was meant.

use rustc_hash::FxHashSet;

use crate::language::syntax::{Definition, Phrase, Program, Subject};
use crate::language::term::{Constructor, Kind, Name, Term};
use crate::program::Analyser;
use crate::program::hints::{self, ErrorContext, Symptom};
use crate::program::names::{Names, Use};
use crate::render::Diagnostic;
use crate::render::messages::{self, warnings};

/// More warnings about the names of one definition would not be read.
const MAX_PER_DEFINITION: usize = 10;
const MAX_PARTS_SEARCHED: usize = 1000;

/// Which unbound names are worth a warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scrutiny {
    /// Those of definitions. An expression is about to run, and will tell for itself.
    Definitions,
    /// Those of an expression's outermost chain too, since it is kept.
    Links,
    Everything,
}

impl Analyser<'_> {
    /// The warnings for a `::` that is not read as the manual says.
    pub fn loose_cons(&self, program: &Program) -> impl Iterator<Item = Diagnostic> {
        program.loose_cons.iter().map(|chain| messages::loose_cons(chain, self.dialect.language))
    }

    /// The warning for a definition that mentions its own name, which nothing binds.
    pub fn self_reference(&self, definition: &Definition) -> Option<Diagnostic> {
        let name = definition.binder.name();
        if !definition.value.free_variables().contains(name) || self.known.defines(name) {
            return None;
        }
        let subject = Subject::Definition(definition);
        let used = self.free_uses(subject).into_iter().find(|used| used.name == *name)?;
        let warning = warnings::self_reference(name);
        Some(self.with_unbound_hint(warning, &used, &[], subject))
    }

    /// Warnings about the names that `phrase` uses: unbound ones, and a function's own name where
    /// that means an earlier function.
    pub fn name_warnings(&self, phrase: &Phrase, scrutiny: Scrutiny) -> Vec<Diagnostic> {
        let definitions = phrase.definitions();
        let body = match phrase {
            Phrase::Expression(expression) => Some(Subject::Expression(&expression.body)),
            _ => None,
        };
        let (mut found, mut linked) = (Vec::new(), FxHashSet::<&Name>::default());
        for (index, subject) in definitions.iter().map(Subject::Definition).chain(body).enumerate()
        {
            let user = definitions.get(index).map(|definition| definition.binder.name());
            let wants_unbound = match (user, body) {
                (Some(_), None) => true,
                (Some(_), Some(_)) => scrutiny >= Scrutiny::Links,
                (None, _) => scrutiny == Scrutiny::Everything,
            };
            let is_bound = |name: &Name| linked.contains(name) || self.known.defines(name);
            let is_suspect = |name: &Name| match is_bound(name) {
                true => user == Some(name) && subject.term().is_lambda(),
                false => wants_unbound && !self.known.may_define(name),
            };
            if subject.term().free_variables().iter().any(is_suspect) {
                let suspects =
                    self.free_uses(subject).into_iter().filter(|used| is_suspect(&used.name));
                for used in suspects.take(MAX_PER_DEFINITION) {
                    let (name, span) = (&used.name, used.span);
                    found.push(if is_bound(name) {
                        warnings::earlier_namesake(name, span, self.dialect.language)
                    } else if found.len() >= MAX_PER_DEFINITION
                        || (scrutiny == Scrutiny::Everything && !self.tries_repairs)
                    {
                        warnings::unbound(user, name, span)
                    } else {
                        self.with_unbound_hint(
                            warnings::unbound(user, name, span),
                            &used,
                            &definitions[..index],
                            subject,
                        )
                    });
                }
            }
            linked.extend(user);
            if scrutiny < Scrutiny::Everything && found.len() >= MAX_PER_DEFINITION {
                found.truncate(MAX_PER_DEFINITION);
                break;
            }
        }
        found
    }

    fn with_unbound_hint(
        &self,
        warning: Diagnostic,
        used: &Use,
        earlier: &[Definition],
        subject: Subject,
    ) -> Diagnostic {
        self.search(|analyser| {
            warning.advised(hints::for_unbound(
                &used.name,
                used.span,
                &ErrorContext::new(analyser, earlier, subject),
            ))
        })
    }

    /// The first use of each free name, in the order of the text.
    fn free_uses(&self, subject: Subject) -> Vec<Use> {
        let mut names = Names::default();
        // Past a limit, the uses found so far will do.
        let _ = self.resolve(subject.term(), &mut names);
        let (mut uses, mut seen) = (names.uses, FxHashSet::default());
        uses.sort_by_key(|used| used.span.start);
        uses.retain(|used| used.binder.is_none() && seen.insert(used.name.clone()));
        uses
    }

    /// The warning for `c = c + 1` as a whole phrase.
    pub fn assignment(&self, whole: &Term) -> Option<Diagnostic> {
        let Kind::Binary(op, left, right) = whole.kind() else { return None };
        let Kind::Var(name) = left.kind() else { return None };
        let is_update =
            matches!(right.kind(), Kind::Binary(..)) && right.free_variables().contains(name);
        (op.symbol() == "=" && is_update)
            .then(|| warnings::assignment(name, whole.span(), self.sources.slice(right.span())))
    }

    /// The warning for a `value` that suggests a slip in the phrase that gave it.
    pub fn odd_value(&self, subject: Subject, value: &Term) -> Option<Diagnostic> {
        let is_call = matches!(subject.term().kind(), Kind::App(..));
        let is_pair = |term: &Term| matches!(term.kind(), Kind::Build(Constructor::LazyPair, ..));
        // The slip may be inside the function, and then the value still has it.
        let has_pair = || {
            subject.term().subterms().any(|term| matches!(term.kind(), Kind::Build(..)))
                || value.subterms().take(MAX_PARTS_SEARCHED).any(is_pair)
        };
        let warning = match value.improper_tail() {
            Some(tail) => warnings::improper_list(tail, self.dialect.language),
            None => {
                (value.is_lambda() && is_call && has_pair()).then(warnings::still_a_function)?
            }
        };
        let warning = self.search(|analyser| {
            warning.advised_instead(hints::for_calls(
                Symptom::OddValue,
                &[],
                &ErrorContext::new(analyser, &[], subject),
            ))
        });
        // A function is odd only if it has a likelier reading.
        (!warning.hints.is_empty()).then_some(warning)
    }
}
