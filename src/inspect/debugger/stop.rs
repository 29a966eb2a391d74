//! What the debugger shows at a stop, and on request.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Debugger;
use crate::engines::map::record::Call;
use crate::engines::map::{Env, Value, substituted};
use crate::inspect::backtrace::lines_for;
use crate::inspect::diagram::{DiagramRequest, diagram};
use crate::inspect::show::visible_locals;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Fold, Namesakes, Printer};
use crate::language::term::Name;
use crate::render::backtrace::BacktraceLine;
use crate::render::diagram::Diagram;
use crate::render::stop::{StopOutcome, StopView};

pub const MAX_LEGEND_LINES: usize = 3;
/// With the source and the variables, so many calls fit a screen.
const CALLS_AT_A_STOP: usize = 4;
/// Of a deeper recursion, `w` leaves out the middle.
const CALLS_IN_WHERE: usize = 1000;
const MAX_VARIABLES: usize = 16;

impl Debugger {
    pub fn stop(&mut self, columns: usize, budget: &Budget) -> StopView {
        let labels = self.values.label_count();
        let outcome = self.outcome(columns, budget);
        let mut variables = Vec::new();
        let env = self.env();
        let names = self.variables(&env);
        for name in names.iter().take(MAX_VARIABLES) {
            if let Some(value) = env.looked_up(name) {
                let room = if names.len() > 3 { columns / 2 } else { columns * 3 / 4 };
                variables.push(format!("{name} = {}", self.values.value(&value, room, budget)));
            }
        }
        if names.len() > MAX_VARIABLES {
            variables.push(format!("and {} more", names.len() - MAX_VARIABLES));
        }
        StopView {
            language: self.recording.language,
            step: self.step(),
            is_end: self.is_at_end(),
            span: self.span(),
            outcome,
            variables,
            calls: self.call_lines(CALLS_AT_A_STOP, budget),
            notes: self.values.legend(labels, MAX_LEGEND_LINES, &self.recording.sources, budget),
        }
    }

    fn outcome(&mut self, columns: usize, budget: &Budget) -> StopOutcome {
        if let Some(failure) = self.failure() {
            return StopOutcome::Failure(failure.message);
        }
        let Some(value) = self.value().cloned() else { return StopOutcome::Begins };
        match self.returned_call() {
            Some(call) => {
                let [call, value] = self.values.call_and_result(&call, &value, columns, budget);
                StopOutcome::Value { call: Some(call), value }
            }
            None => {
                StopOutcome::Value { call: None, value: self.values.value(&value, columns, budget) }
            }
        }
    }

    /// The local names that are not hidden, outermost first. Before them come the definitions that
    /// the marked expression uses, unless those are functions.
    fn variables(&self, env: &Env) -> Vec<Name> {
        let mut names = visible_locals(env);
        if self.returned_call().is_some() {
            return names;
        }
        let term = self.term();
        let mut defined = Vec::new();
        for name in term.free_variables().iter().take(MAX_VARIABLES) {
            if env.is_definition(name) && !matches!(env.get(name), Some(Value::Function(_))) {
                defined.push(name.clone());
            }
        }
        defined.sort_by(|a, b| a.as_str().cmp(b.as_str()));
        names.splice(..0, defined);
        names
    }

    /// How many of the state's calls are open around the marked expression.
    pub(super) fn calls_around(&self) -> usize {
        let state = self.shown_state();
        let Some(finished) = &self.position.finished else { return state.calls.len() };
        let inside = state.calls.iter().rev().take_while(|call| call.depth > finished.depth);
        state.calls.len() - inside.count()
    }

    pub(super) fn innermost_call(&self) -> Option<Rc<Call>> {
        self.position.state.calls.get(self.calls_around().checked_sub(1)?).cloned()
    }

    /// All the open calls, innermost first.
    pub fn where_lines(&mut self, budget: &Budget) -> Vec<BacktraceLine> {
        self.call_lines(CALLS_IN_WHERE, budget)
    }

    /// The innermost calls, and the outermost ones, of which there are a quarter as many.
    fn call_lines(&mut self, most: usize, budget: &Budget) -> Vec<BacktraceLine> {
        let count = self.calls_around();
        let outer_end = count.min(most / 4);
        // One more than is shown, to name the function of those that are left out.
        let inner_start = count.saturating_sub(most + 1).max(outer_end);
        let open = &self.position.state.calls;
        let indices = (0..outer_end).chain(inner_start..count);
        let calls: Vec<&Call> =
            indices.filter_map(|index| open.get(index)).map(|call| &**call).collect();
        let mut chosen: BTreeSet<usize> = (0..calls.len()).collect();
        if inner_start > outer_end {
            chosen.remove(&outer_end);
        }
        lines_for(&calls, &chosen, &mut self.values, &self.recording.sources, budget)
    }

    /// The frames that are alive.
    pub fn diagram(&mut self, budget: &Budget) -> Result<Diagram, Stop> {
        let state = self.shown_state();
        let env = self.env();
        let request = DiagramRequest {
            recording: &self.recording,
            state: &state,
            current: Some(&env),
            finished: &[],
        };
        diagram(&request, &mut self.values, &mut self.box_numbers, budget)
    }

    /// The marked expression with its environment substituted, and with functions by their names.
    pub fn substituted(&mut self, columns: usize, budget: &Budget) -> Result<String, Stop> {
        if let Some(call) = self.returned_call() {
            return Ok(self.values.call(&call, columns, budget));
        }
        let term = substituted(&self.term(), &self.env(), usize::MAX, budget)?;
        let namesakes = Namesakes::default();
        let printer = Printer {
            fold: Fold::Inside,
            namesakes: Some(&namesakes),
            ..Printer::new(self.recording.language)
        };
        printer.brief_within(&term, columns, budget)
    }
}
