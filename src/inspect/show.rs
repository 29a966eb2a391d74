//! Values and calls as a person reads them: functions by their labels, lazy parts by their values,
//! and long values cut to fit.
//!
//! A value is turned into a term, with a variable in place of each label and each `…`, and the
//! ordinary printer prints that. To fit a width, fewer and fewer elements of each list are taken.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::labels::{FunctionLabel, Labels};
use crate::engines::map::record::{Application, Call, State};
use crate::engines::map::{Closure, Env, Frame, Value};
use crate::language::limits::{Budget, Limits};
use crate::language::syntax::{Language, Printer, Sources, Sugar};
use crate::language::term::{Constructor, Integer, Kind, Name, Side, Term, UnaryOp, close};
use crate::render::{fit, short_place};

/// The moves that one lazy part may take. One that needs more is shown as `…`.
const MOVES_FOR_A_PART: u64 = 50_000;
/// The moves that lazy parts share, and what each shown value adds to them.
const MOVES_AT_FIRST: u64 = 300_000;
const MOVES_FOR_A_VALUE: u64 = 500;
/// An anonymous function of this many nodes is spelt out even where room is short.
const SMALL_FUNCTION: usize = 8;
/// Writing out a longer integer would take too long.
const MAX_INTEGER_WORDS: usize = 200;
const CAPTURED_EXPLAINED: usize = 3;

pub struct ValuePrinter {
    pub language: Language,
    /// They decide which of two namesakes has the plain name.
    definitions: Env,
    pub(super) labels: Labels,
    moves_left: u64,
    /// The lazy parts that are stuck or slow. Each closure is kept, so that its address stays its own.
    failed_parts: FxHashMap<(*const Closure, Side), Rc<Closure>>,
    /// How many more nodes the term that is being built may have.
    nodes_left: usize,
}

impl ValuePrinter {
    pub fn new(language: Language, definitions: &Env) -> ValuePrinter {
        ValuePrinter {
            language,
            definitions: definitions.clone(),
            labels: Labels::default(),
            moves_left: MOVES_AT_FIRST,
            failed_parts: FxHashMap::default(),
            nodes_left: 0,
        }
    }

    pub fn value(&mut self, value: &Value, columns: usize, budget: &Budget) -> String {
        self.fitted(columns, |printer, length| printer.term(value, length, budget))
    }

    /// `merge (1 :: Nil) (2 :: …)`
    pub fn call(&mut self, call: &Call, columns: usize, budget: &Budget) -> String {
        let application = call.application();
        self.fitted(columns, |printer, length| printer.application(&application, length, budget))
    }

    /// The application that made `frame`, which may still lack arguments.
    pub fn applied(&mut self, frame: &Frame, columns: usize, budget: &Budget) -> Option<String> {
        let mut application =
            Application::of(frame.function()?, |function| function.name.is_some());
        application.arguments.push(frame.bindings[0].value.clone());
        Some(
            self.fitted(columns, |printer, length| {
                printer.application(&application, length, budget)
            }),
        )
    }

    /// A call and its result, which share `columns`.
    pub fn call_and_result(
        &mut self,
        call: &Call,
        result: &Value,
        columns: usize,
        budget: &Budget,
    ) -> [String; 2] {
        let mut call_text = self.call(call, columns * 3 / 5, budget);
        let result_text = self.value(result, columns.saturating_sub(call_text.width()), budget);
        if call_text.contains('…') {
            call_text = self.call(call, columns.saturating_sub(result_text.width()), budget);
        }
        [call_text, result_text]
    }

    /// The label of a function, whether it has a name or not.
    pub fn label(&mut self, function: &Rc<Closure>, budget: &Budget) -> String {
        self.labels.of(function, &self.definitions, budget)
    }

    /// How many labels have been given. [`legend`](Self::legend) can start from there.
    pub fn label_count(&self) -> usize {
        self.labels.given().len()
    }

    /// The labels from the `first` on of which a reader must be told which function they are.
    pub fn unclear_labels(&self, first: usize) -> Vec<FunctionLabel> {
        let labels = self.labels.given()[first..].iter();
        labels.filter(|label| self.labels.needs_explaining(label)).cloned().collect()
    }

    /// A line for each label from the `first` on that does not explain itself, such as
    /// `add#2 is the function at sums.lp:3, with n = 5`. At most `max_lines` are made.
    pub fn legend(
        &mut self,
        first: usize,
        max_lines: usize,
        sources: &Sources,
        budget: &Budget,
    ) -> Vec<String> {
        let unclear = self.unclear_labels(first);
        let shown = if unclear.len() > max_lines { max_lines - 1 } else { unclear.len() };
        let mut lines = Vec::new();
        for FunctionLabel { text, function, .. } in &unclear[..shown] {
            let place = short_place(function.term.span(), sources);
            let captured = self.captured(function, budget);
            lines.push(format!("{text} is the function at {place}{captured}"));
        }
        if shown < unclear.len() {
            lines.push(format!("… and {} more such functions", unclear.len() - shown));
        }
        lines
    }

    /// `, with n = 5` for the local variables that a function uses.
    fn captured(&mut self, function: &Closure, budget: &Budget) -> String {
        let mut bindings = Vec::new();
        for name in locals_used(&function.term, &function.env).iter().take(CAPTURED_EXPLAINED) {
            if let Some(value) = function.env.looked_up(name) {
                bindings.push(format!("{name} = {}", self.value(&value, 24, budget)));
            }
        }
        if bindings.is_empty() { String::new() } else { format!(", with {}", bindings.join(", ")) }
    }

    /// The text of `build`'s term for the greatest length of lists at which it fits `columns`.
    fn fitted(&mut self, columns: usize, build: impl Fn(&mut Self, usize) -> Term) -> String {
        self.moves_left += MOVES_FOR_A_VALUE;
        let labels = self.label_count();
        let attempt = |printer: &mut Self, length: usize| {
            printer.labels.truncate(labels);
            printer.nodes_left = columns + 1;
            let term = build(printer, length);
            Printer { sugar: Sugar::Restored, ..Printer::new(printer.language) }
                .brief(&term, columns + 1)
        };
        // An element takes at least four columns, so no longer list could fit.
        let mut too_long = columns / 4 + 1;
        let whole = attempt(self, too_long);
        if whole.width() <= columns {
            return whole;
        }
        let mut fitting = 0;
        while fitting + 1 < too_long {
            let middle = fitting.midpoint(too_long);
            if attempt(self, middle).width() <= columns {
                fitting = middle;
            } else {
                too_long = middle;
            }
        }
        fit(&attempt(self, fitting), columns).into()
    }

    /// `value` with at most `length` elements of a list, and fewer of a list inside it.
    fn term(&mut self, value: &Value, length: usize, budget: &Budget) -> Term {
        let Some(nodes_left) = self.nodes_left.checked_sub(1) else { return Term::ellipsis() };
        self.nodes_left = nodes_left;
        let inner = length * 2 / 3;
        Term::synthetic(match value {
            Value::Int(integer) => return integer_term(integer, length),
            Value::Bool(truth) => Kind::Bool(*truth),
            Value::Unit => Kind::Unit,
            Value::Nil => Kind::Nil(None),
            Value::Function(function) => {
                let application = Application::of(function, |function| function.name.is_some());
                return self.application(&application, length, budget);
            }
            Value::Fix(fix) => return variable(&self.label(fix, budget)),
            Value::Built(..) | Value::Injected(..) | Value::Lazy(..) if length == 0 => {
                return Term::ellipsis();
            }
            Value::Built(constructor, parts) => {
                let first = if *constructor == Constructor::Cons { inner } else { length - 1 };
                Kind::Build(
                    *constructor,
                    self.term(&parts.first, first, budget),
                    self.term(&parts.second, length - 1, budget),
                )
            }
            Value::Injected(side, parts) => {
                Kind::Unary(UnaryOp::Inject(*side), self.term(&parts.first, length, budget))
            }
            Value::Lazy(constructor, lazy) => Kind::Build(
                *constructor,
                self.lazy_part(lazy, Side::Left, length - 1, budget),
                self.lazy_part(lazy, Side::Right, length - 1, budget),
            ),
        })
    }

    fn application(&mut self, application: &Application, length: usize, budget: &Budget) -> Term {
        let function = &application.function;
        let is_spelt_out =
            function.name.is_none() && function.term.size() <= SMALL_FUNCTION + 2 * length;
        let mut term = if is_spelt_out {
            self.closed_term(&function.term, &function.env, length, budget)
        } else {
            variable(&self.label(function, budget))
        };
        for argument in &application.arguments {
            term = Term::synthetic(Kind::App(term, self.term(argument, length, budget)));
        }
        term
    }

    fn closed_term(&mut self, term: &Term, env: &Env, length: usize, budget: &Budget) -> Term {
        let meaning =
            |name: &Name| Ok(env.looked_up(name).map(|value| self.term(&value, length, budget)));
        close(term, meaning, budget).unwrap_or_else(|_| Term::ellipsis())
    }

    fn lazy_part(
        &mut self,
        lazy: &Rc<Closure>,
        side: Side,
        length: usize,
        budget: &Budget,
    ) -> Term {
        if self.nodes_left == 0 {
            return Term::ellipsis();
        }
        match self.force(lazy, side, budget) {
            Some(value) => self.term(&value, length, budget),
            None => Term::ellipsis(),
        }
    }

    /// The value of a lazy part, unless it is stuck or takes too long. Nothing here can fail a run.
    pub(super) fn force(
        &mut self,
        lazy: &Rc<Closure>,
        side: Side,
        budget: &Budget,
    ) -> Option<Value> {
        if let Some(value) = lazy.known_part(side) {
            return Some(value.clone());
        }
        let key = (Rc::as_ptr(lazy), side);
        if self.moves_left == 0 || self.failed_parts.contains_key(&key) {
            return None;
        }
        let mut state = State::aside(&lazy.env, lazy.part(side));
        let limits =
            Limits { steps: None, digits: budget.limits.digits.min(10_000), ..budget.limits };
        let moves = MOVES_FOR_A_PART.min(self.moves_left);
        let _ = budget.search(moves, limits, |search| state.finish(search));
        self.moves_left = self.moves_left.saturating_sub(state.time);
        match state.value() {
            Some(value) => lazy.remember_part(side, value),
            None => {
                self.failed_parts.insert(key, lazy.clone());
            }
        }
        state.value().cloned()
    }
}

/// The local names of `env` that are not hidden, outermost first. A function's own name is not among them.
pub fn visible_locals(env: &Env) -> Vec<Name> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut names = Vec::new();
    for name in env.local_names() {
        if seen.insert(name) && !matches!(env.get(name), Some(Value::Fix(_))) {
            names.push(name.clone());
        }
    }
    names.reverse();
    names
}

/// The local variables that `term` uses, outermost first. A function's own name is not among them.
pub fn locals_used(term: &Term, env: &Env) -> Vec<Name> {
    let mut used: Vec<Name> = Vec::new();
    for name in env.local_names() {
        let is_own_name = matches!(env.get(name), Some(Value::Fix(_)));
        if term.free_variables().contains(name) && !is_own_name && !used.contains(name) {
            used.push(name.clone());
        }
    }
    used.reverse();
    used
}

fn variable(text: &str) -> Term {
    Term::synthetic(Kind::Var(Name::new(text)))
}

/// A long integer keeps its first digits and its last.
fn integer_term(integer: &Integer, length: usize) -> Term {
    let whole = Term::synthetic(Kind::Int(integer.clone()));
    if matches!(integer, Integer::Small(_)) {
        return whole;
    }
    if integer.words() > MAX_INTEGER_WORDS {
        return Term::ellipsis();
    }
    let digits = integer.to_string();
    let kept = 4 + 2 * length;
    if digits.len() <= 2 * kept {
        return whole;
    }
    let text = format!("{}…{}", &digits[..kept], &digits[digits.len() - kept..]);
    variable(&if integer.is_negative() { format!("({text})") } else { text })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::map::record::tests::value_of;

    fn shown(program: &str, columns: usize) -> String {
        let mut printer = ValuePrinter::new(Language::Plus, &Env::default());
        printer.value(&value_of(program), columns, &Budget::default())
    }

    #[test]
    fn a_long_list_loses_whole_elements() {
        let list = "10 :: 20 :: 30 :: 40 :: 50 :: Nil";
        assert_eq!(shown(list, 40), list);
        assert_eq!(shown(list, 20), "10 :: 20 :: 30 :: …");
    }

    #[test]
    fn a_lazy_part_shows_its_value_unless_it_has_none() {
        assert_eq!(shown("(1 + 1, (true + 1, fix x is x))", 40), "(2, (…, …))");
        assert_eq!(shown("(fix from is lambda n. (n, from (n + 1))) 0", 18), "(0, (1, (2, …)))");
    }

    #[test]
    fn different_functions_never_look_alike() {
        let makers = "fun make with n = (fun add with x = x + n in add) in";
        let adders = format!("{makers} make 1 :: make 2 :: make 1 :: Nil");
        assert_eq!(shown(&adders, 60), "add :: add#2 :: add :: Nil");
        assert_eq!(shown("fun add with a, b = a + b in add 1", 60), "add 1");
        assert_eq!(shown("let n = 5 in lambda x. x + n", 60), "lambda x. x + 5");
    }
}
