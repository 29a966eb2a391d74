//! Breakpoints on functions and on lines, with conditions.

use rustc_hash::FxHashSet;

use super::{Arrival, Debugger};
use crate::engines::map::Value;
use crate::engines::map::record::{Phase, State};
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::syntax::Sources;
use crate::language::term::{Kind, Name, SourceId, Span, Term, TermId};
use crate::render::messages::debugging;
use crate::render::{ErrorKind, Reply, closest, one_short_line};

/// A condition that takes more steps is taken not to end.
const CONDITION_STEPS: u64 = 100_000;

pub struct Breakpoint {
    pub target: Target,
    pub condition: Option<Term>,
}

pub enum Target {
    Function(Name),
    /// A line, and the expressions on it at which the run stops.
    Line {
        source: SourceId,
        line: usize,
        terms: FxHashSet<TermId>,
    },
}

impl Breakpoint {
    /// `fact if n = 0`, or `line 12 of sums.lp`
    pub fn describe(&self, sources: &Sources) -> String {
        let place = match &self.target {
            Target::Function(name) => name.to_string(),
            Target::Line { source, line, .. } => {
                format!("line {line} of {}", sources.get(*source).map_or("", |source| &source.name))
            }
        };
        match &self.condition {
            Some(condition) => {
                format!("{place} if {}", one_short_line(sources.text(condition.span().source)))
            }
            None => place,
        }
    }

    #[cfg(feature = "cli")]
    pub fn is_on_line(&self) -> bool {
        matches!(self.target, Target::Line { .. })
    }

    pub fn is_on_function(&self, name: &str) -> bool {
        matches!(&self.target, Target::Function(function) if function.as_str() == name)
    }
}

impl Target {
    fn is_at(&self, state: &State) -> bool {
        match self {
            Target::Function(name) => state.new_call().is_some_and(|call| call.is_of(name)),
            Target::Line { terms, .. } => terms.contains(&state.term().id()),
        }
    }
}

impl Debugger {
    /// The calls of the functions that the program gives this name.
    pub fn function_target(&self, name: &str) -> Reply<Target> {
        let mut names: Vec<&Name> = Vec::new();
        for made in &self.recording.start.definitions {
            if matches!(made.frame.bindings[0].value, Value::Function(_)) {
                names.push(made.definition.binder.name());
            }
        }
        for term in self.recording.terms().flat_map(Term::subterms) {
            names.extend(name_given_by(term));
        }
        match names.iter().find(|known| known.as_str() == name) {
            Some(&name) => Ok(Target::Function(name.clone())),
            None => Err(debugging::no_such_function(
                name,
                closest(name, names.iter().map(|name| name.as_str())),
            )),
        }
    }

    /// The expressions that start on a line, if they are a function's body or the expression around
    /// them starts on another line. So a run stops once each time that it comes to the line.
    pub fn line_target(&self, source: SourceId, line: usize) -> Reply<Target> {
        let bytes = self.recording.sources.get(source).and_then(|source| source.line_range(line));
        let bytes = bytes.unwrap_or_default();
        let is_on_line = |term: &Term| {
            let Span { source: its_source, start, .. } = term.span();
            its_source == source && bytes.contains(&(start as usize))
        };
        let mut terms = FxHashSet::default();
        // A definition has been evaluated before the run, so only the run's own root can be reached.
        if is_on_line(self.recording.first.term()) {
            terms.insert(self.recording.first.term().id());
        }
        for parent in self.recording.terms().flat_map(Term::subterms) {
            let is_function = parent.is_lambda() && parent.let_macro_name().is_none();
            for child in parent.kind().children() {
                let is_body_of_call = is_function && !child.is_lambda();
                if is_on_line(child) && (is_body_of_call || !is_on_line(parent)) {
                    terms.insert(child.id());
                }
            }
        }
        if terms.is_empty() {
            return Err(debugging::nothing_on_line(line, self.recording.sources.get(source)));
        }
        Ok(Target::Line { source, line, terms })
    }

    /// The source that a line's number means: the file with this name, or else the current file. At
    /// an expression that was typed, that is the file of the newest definition.
    pub fn source_named(&self, name: Option<&str>) -> Reply<SourceId> {
        let sources = &self.recording.sources;
        let current = self.span().source;
        let mut candidates = [current].into_iter().chain(self.source_ids());
        let Some(name) = name else {
            let is_file =
                |id: &SourceId| sources.get(*id).is_some_and(|source| source.path.is_some());
            return Ok(candidates.find(is_file).unwrap_or(current));
        };
        let has_name = |id: &SourceId| {
            sources.get(*id).is_some_and(|source| {
                source.name == name || source.path.as_ref().is_some_and(|path| path.ends_with(name))
            })
        };
        candidates.find(has_name).ok_or_else(|| debugging::no_such_file(name))
    }

    /// The sources that the run has code from, the newest first.
    pub fn source_ids(&self) -> Vec<SourceId> {
        let mut ids: Vec<SourceId> =
            self.recording.terms().map(|term| term.span().source).collect();
        ids.reverse();
        ids.dedup();
        ids
    }

    /// The breakpoint at this very stop. A move never ends where it starts, so a walk asks this first.
    #[cfg(feature = "cli")]
    pub fn breakpoint_here(&self, budget: &Budget) -> Result<Option<Arrival>, Stop> {
        self.breakpoint_at(&self.position.state, budget)
    }

    /// The first breakpoint that stops the run at `state`. A return never stops it.
    pub(super) fn breakpoint_at(
        &self,
        state: &State,
        budget: &Budget,
    ) -> Result<Option<Arrival>, Stop> {
        if !matches!(state.phase, Phase::Begins) {
            return Ok(None);
        }
        for (index, breakpoint) in self.breakpoints.iter().enumerate() {
            if !breakpoint.target.is_at(state) {
                continue;
            }
            let Some(condition) = &breakpoint.condition else {
                return Ok(Some(Arrival::Breakpoint(index)));
            };
            let limited =
                budget.with_limits(Limits { steps: Some(CONDITION_STEPS), ..budget.limits });
            let error = match self.evaluate(condition, state.env(), &limited) {
                Ok(Value::Bool(true)) => return Ok(Some(Arrival::Breakpoint(index))),
                Ok(Value::Bool(false)) => continue,
                Ok(_) => debugging::condition_is_no_boolean(condition.span()),
                Err(error) if error.kind == Some(ErrorKind::Interrupted) => {
                    return Err(Stop::Interrupted);
                }
                Err(error) => error,
            };
            return Ok(Some(Arrival::BadCondition(index, Box::new(error))));
        }
        Ok(None)
    }
}

/// The name that a `let` or a `fix` may give to a function.
fn name_given_by(term: &Term) -> Option<&Name> {
    match term.kind() {
        Kind::Let(binder, ..) => Some(binder.name()),
        Kind::Lambda(..) => term.let_macro_name(),
        kind => kind.as_fixed_point().map(|(binder, _)| binder.name()),
    }
}
