//! Warnings about what is legal, but probably not what was meant.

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
/// How many parts of a value are searched for a pair.
const MAX_PARTS_SEARCHED: usize = 1000;

/// Which unbound names are worth a warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scrutiny {
    /// Those in definitions. An expression is about to run, and will report its own.
    Definitions,
    /// Also those in an expression's outermost chain, since that stays defined.
    Links,
    Everything,
}

/// The warnings about the names of one phrase, as its definitions are gone through in order.
struct NameWarnings<'a> {
    analyser: &'a Analyser<'a>,
    scrutiny: Scrutiny,
    /// The names that the phrase has defined so far.
    defined: FxHashSet<&'a Name>,
    found: Vec<Diagnostic>,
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
        Some(self.with_unbound_hint(warnings::self_reference(name), &used, &[], subject))
    }

    /// Warnings about the names that `phrase` uses: unbound ones, and a function's own name where
    /// that means an earlier function.
    pub fn name_warnings(&self, phrase: &Phrase, scrutiny: Scrutiny) -> Vec<Diagnostic> {
        let mut warnings = NameWarnings {
            analyser: self,
            scrutiny,
            defined: FxHashSet::default(),
            found: Vec::new(),
        };
        let definitions = phrase.definitions();
        let reports_unbound =
            matches!(phrase, Phrase::Definition(_)) || scrutiny >= Scrutiny::Links;
        for (index, definition) in definitions.iter().enumerate() {
            warnings.check(Subject::Definition(definition), &definitions[..index], reports_unbound);
            warnings.defined.insert(definition.binder.name());
            if scrutiny < Scrutiny::Everything && warnings.found.len() >= MAX_PER_DEFINITION {
                warnings.found.truncate(MAX_PER_DEFINITION);
                break;
            }
        }
        if let Phrase::Expression(expression) = phrase
            && scrutiny == Scrutiny::Everything
        {
            warnings.check(Subject::Expression(&expression.body), definitions, true);
        }
        warnings.found
    }

    fn with_unbound_hint(
        &self,
        warning: Diagnostic,
        used: &Use,
        earlier: &[Definition],
        subject: Subject,
    ) -> Diagnostic {
        if self.tries_repairs && !self.wants_hints() {
            return warning;
        }
        let advice = self.search(|analyser| {
            let context = ErrorContext::new(analyser, earlier, subject);
            hints::for_unbound(&used.name, used.span, &context)
        });
        warning.advised(advice)
    }

    /// The first use of each free name, in the order of the text.
    fn free_uses(&self, subject: Subject) -> Vec<Use> {
        let mut names = Names::default();
        // Past a limit, the uses found so far will do.
        let _ = self.resolve(subject.term(), &mut names);
        let mut uses = names.uses;
        uses.sort_by_key(|used| used.span.start);
        let mut seen = FxHashSet::default();
        uses.retain(|used| used.binder.is_none() && seen.insert(used.name.clone()));
        uses
    }

    /// The warning for `λxy.x` or `λx.xx`, which give no error as long as nothing is applied.
    pub fn letters_run_together(&self, whole: &Term) -> Option<Diagnostic> {
        if whole.free_variables().iter().all(|name| self.known.defines(name)) {
            return None;
        }
        let subject = Subject::Expression(whole);
        self.search(|analyser| {
            let context = ErrorContext::new(analyser, &[], subject);
            let uses = self.free_uses(subject);
            let unbound = uses.iter().filter(|used| !self.known.defines(&used.name));
            unbound.take(MAX_PER_DEFINITION).find_map(|used| {
                let advice = hints::for_letters(&used.name, used.span, &context)?;
                Some(warnings::free_variable(&used.name, used.span).advised(Some(advice)))
            })
        })
    }

    /// The warning for `c = c + 1` as a whole phrase.
    pub fn assignment(&self, whole: &Term) -> Option<Diagnostic> {
        let Kind::Binary(op, left, right) = whole.kind() else { return None };
        let Kind::Var(name) = left.kind() else { return None };
        let Kind::Binary(..) = right.kind() else { return None };
        if op.symbol() != "=" || !right.free_variables().contains(name) {
            return None;
        }
        Some(warnings::assignment(name, whole.span(), self.sources.slice(right.span())))
    }

    /// The warning for a `value` that suggests a mistake in the phrase that gave it: a list that does
    /// not end in `Nil`, or a function that came from a call such as `add(1, 2)`.
    pub fn odd_value(&self, subject: Subject, value: &Term) -> Option<Diagnostic> {
        let find_repair = || {
            self.search(|analyser| {
                let context = ErrorContext::new(analyser, &[], subject);
                hints::for_calls(Symptom::OddValue, &[], &context)
            })
        };
        if let Some(tail) = value.improper_tail() {
            let warning = warnings::improper_list(tail, self.dialect.language);
            return Some(warning.advised_instead(find_repair()));
        }
        let mut last = subject.term();
        while let Kind::Let(_, _, body) = last.kind() {
            last = body;
        }
        let is_call = matches!(last.kind(), Kind::App(..));
        if !value.is_lambda() || !is_call || !may_have_passed_a_pair(last, value) {
            return None;
        }
        // A function is odd only if the call has a likelier reading.
        let repair = find_repair()?;
        Some(warnings::still_a_function().advised_instead(Some(repair)))
    }
}

impl NameWarnings<'_> {
    /// Adds the warnings about `subject`. `earlier` are the phrase's definitions before it.
    fn check(&mut self, subject: Subject, earlier: &[Definition], reports_unbound: bool) {
        let analyser = self.analyser;
        let own_name = match subject {
            Subject::Definition(definition) => Some(definition.binder.name()),
            Subject::Expression(_) => None,
        };
        let is_bound = |name: &Name| self.defined.contains(name) || analyser.known.defines(name);
        let deserves_warning = |name: &Name| {
            if is_bound(name) {
                own_name == Some(name) && subject.term().is_lambda()
            } else {
                reports_unbound && !analyser.known.may_define(name)
            }
        };
        // Finding the places takes longer than asking whether there are any.
        if !subject.term().free_variables().iter().any(deserves_warning) {
            return;
        }
        let mut uses = analyser.free_uses(subject);
        uses.retain(|used| deserves_warning(&used.name));
        let wants_hints = self.scrutiny < Scrutiny::Everything || analyser.tries_repairs;
        for used in uses.iter().take(MAX_PER_DEFINITION) {
            if is_bound(&used.name) {
                let language = analyser.dialect.language;
                self.found.push(warnings::earlier_namesake(&used.name, used.span, language));
                continue;
            }
            let mut warning = warnings::unbound(own_name, &used.name, used.span);
            if wants_hints && self.found.len() < MAX_PER_DEFINITION {
                warning = analyser.with_unbound_hint(warning, used, earlier, subject);
            }
            self.found.push(warning);
        }
    }
}

/// Whether `call` builds a pair or a list, or its `value` holds a pair. The mistake may be inside
/// the function that was called, and then only the value shows it.
fn may_have_passed_a_pair(call: &Term, value: &Term) -> bool {
    let is_pair = |term: &Term| matches!(term.kind(), Kind::Build(Constructor::LazyPair, ..));
    call.subterms().any(|term| matches!(term.kind(), Kind::Build(..)))
        || value.subterms().take(MAX_PARTS_SEARCHED).any(is_pair)
}
