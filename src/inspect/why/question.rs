//! The words of a question: `CALL ⇓ VALUE`, where `CALL` is valid input.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tree::{NodeId, NodeKind, NodeOutcome, WhyTree};
use super::{CheckJudge, ValueCheck};
use crate::engines::map::record::{Application, State};
use crate::engines::map::{Closure, Value, read_back};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{EXPECT, Language, Printer, Sources, Sugar};
use crate::language::term::{Binder, Kind, Name, Side, Span, Term, UnaryOp, close};
use crate::render::messages::why as words;
use crate::render::short_place;

/// Nobody could judge a longer call, so its text is cut there.
const MAX_BYTES: usize = 1 << 20;
/// The moves that repeating one check may take.
const MOVES_FOR_A_CHECK: u64 = 200_000;

#[derive(Clone)]
pub struct Question {
    pub(super) node: NodeId,
    pub call: String,
    pub value: String,
    /// What `t` would trust.
    pub function: String,
    /// What a person must know to understand the call.
    pub remark: Option<String>,
    /// What helps a person to judge it, such as the comment above the function.
    pub advice: Vec<String>,
}

impl Question {
    /// Two questions with the same words have the same answer.
    pub(super) fn words(&self) -> String {
        format!("{} ⇓ {} {}", self.call, self.value, self.remark.as_deref().unwrap_or_default())
    }
}

impl WhyTree {
    pub fn question(&mut self, node: NodeId, budget: &Budget) -> Result<Question, Stop> {
        self.force_for(node, budget)?;
        let [call, value] = self.terms_of(node, budget)?;
        let printer = Printer { sugar: Sugar::Restored, ..Printer::new(self.language) };
        let defined = match &self.nodes[node].what {
            NodeKind::Expression => None,
            NodeKind::Definition(position) => Some(&self.definitions[*position]),
            NodeKind::Call(call) => {
                let position = self.functions.get(&call.full_application().function.term.id());
                position.map(|&position| &self.definitions[position])
            }
        };
        let hidden = defined.filter(|definition| definition.is_hidden);
        let mut advice = Vec::new();
        if let Some(definition) = defined {
            advice.extend(
                comment_above(definition.span, &self.sources)
                    .map(|text| words::comment(&definition.name, &text)),
            );
            if !definition.is_function {
                advice.push(words::defined_at(
                    &definition.name,
                    &short_place(definition.span, &self.sources),
                ));
            }
        }
        if matches!(self.nodes[node].outcome, NodeOutcome::Stuck) {
            advice.push(words::JUDGING_AN_ERROR.into());
        }
        if call.size() <= MAX_BYTES && call.subterms().any(Term::is_lambda) {
            advice.push(words::JUDGING_A_LAMBDA.into());
        }
        Ok(Question {
            node,
            advice,
            call: printer.brief_within(&call, MAX_BYTES, budget)?,
            value: printer.brief_within(&value, MAX_BYTES, budget)?,
            function: defined
                .map_or(words::THIS_FUNCTION.into(), |definition| definition.name.to_string()),
            remark: hidden.map(|hidden| {
                words::hidden_definition(&hidden.name, &short_place(hidden.span, &self.sources))
            }),
        })
    }

    pub fn size_of_question(&self, node: NodeId, budget: &Budget) -> Result<usize, Stop> {
        let [call, value] = self.terms_of(node, budget)?;
        Ok(call.size() + value.size())
    }

    fn terms_of(&self, node: NodeId, budget: &Budget) -> Result<[Term; 2], Stop> {
        let mut writer = TermWriter { tree: self, known: FxHashMap::default(), budget };
        let call = match &self.nodes[node].what {
            NodeKind::Expression => self.expression.clone(),
            NodeKind::Definition(position) => variable(&self.definitions[*position].name),
            NodeKind::Call(call) => writer.application(&call.full_application())?,
        };
        let value = match &self.nodes[node].outcome {
            NodeOutcome::Value(value) => writer.value(value, Role::Result)?,
            NodeOutcome::Stuck => error(),
            NodeOutcome::Unknown => Term::ellipsis(),
        };
        Ok([call, value])
    }

    /// If `check` passes, and its expression is just one call: the question about that call.
    pub fn question_answered_by(
        &mut self,
        check: &ValueCheck,
        judge: CheckJudge,
        budget: &Budget,
    ) -> Result<Option<Question>, Stop> {
        let top = self.add_check_node();
        let mut state =
            State::aside(&self.start.env, &check.expression.with_letrec_as_fix(budget)?);
        let has_passed = budget.search(MOVES_FOR_A_CHECK, budget.limits, |search| {
            self.record(&mut state, top, false, search).ok()?;
            let value = read_back(state.value()?, usize::MAX, search).ok()?;
            Some(judge(check, &value, search))
        });
        budget.poll()?;
        let made: Vec<NodeId> =
            (top..self.len()).filter(|&node| self.parent(node) == Some(top)).collect();
        match made[..] {
            [only]
                if has_passed == Some(true)
                    && self.call(only).is_some_and(|call| call.site == check.expression.span()) =>
            {
                self.question(only, budget).map(Some)
            }
            _ => Ok(None),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// A lazy part that has not been evaluated is written as its term, so that the call can be typed.
    Argument,
    /// Such a part is `…`.
    Result,
}

struct TermWriter<'a> {
    tree: &'a WhyTree,
    /// Each value is written once, and is kept so that its address stays its own.
    known: FxHashMap<(*const (), Role), (Term, Value)>,
    budget: &'a Budget,
}

impl TermWriter<'_> {
    fn value(&mut self, value: &Value, role: Role) -> Result<Term, Stop> {
        let key = value.address().map(|address| (address, role));
        if let Some((term, _)) = key.and_then(|key| self.known.get(&key)) {
            return Ok(term.clone());
        }
        let term = self.budget.descend(|| self.spell_out(value, role))?;
        if let Some(key) = key {
            self.known.insert(key, (term.clone(), value.clone()));
        }
        Ok(term)
    }

    fn spell_out(&mut self, value: &Value, role: Role) -> Result<Term, Stop> {
        let kind = match value {
            Value::Int(_) | Value::Bool(_) | Value::Unit | Value::Nil => {
                return read_back(value, 1, self.budget);
            }
            Value::Function(function) => {
                return self.application(&Application::of(function, |_| false));
            }
            Value::Fix(fix) => return self.closed(&fix.term, fix),
            Value::Built(constructor, parts) => Kind::Build(
                *constructor,
                self.value(&parts.first, role)?,
                self.value(&parts.second, role)?,
            ),
            Value::Injected(side, parts) => {
                Kind::Unary(UnaryOp::Inject(*side), self.value(&parts.first, role)?)
            }
            Value::Lazy(constructor, lazy) => Kind::Build(
                *constructor,
                self.part(lazy, Side::Left, role)?,
                self.part(lazy, Side::Right, role)?,
            ),
        };
        Ok(Term::synthetic(kind))
    }

    fn part(&mut self, lazy: &Rc<Closure>, side: Side, role: Role) -> Result<Term, Stop> {
        match lazy.known_part(side) {
            Some(value) => self.value(value, role),
            None if self.tree.is_stuck(lazy, side) => Ok(error()),
            None if role == Role::Argument => self.closed(lazy.part(side), lazy),
            None => Ok(Term::ellipsis()),
        }
    }

    fn application(&mut self, application: &Application) -> Result<Term, Stop> {
        let mut term = self.function(&application.function)?;
        for argument in &application.arguments {
            term = Term::synthetic(Kind::App(term, self.value(argument, Role::Argument)?));
        }
        Ok(term)
    }

    /// A defined function by its name, and any other as its term.
    fn function(&mut self, function: &Rc<Closure>) -> Result<Term, Stop> {
        let tree = self.tree;
        let defined =
            tree.functions.get(&function.term.id()).map(|&position| &tree.definitions[position]);
        if let Some(definition) = defined.filter(|definition| !definition.is_hidden) {
            return Ok(variable(&definition.name));
        }
        let whole = function.enclosing_fix().unwrap_or(function);
        let term = self.closed(&whole.term, whole)?;
        let Some(hidden) = defined else { return Ok(term) };
        // Its name means another function now, so it is bound again.
        let binder = Binder::new(hidden.name.clone(), None);
        Ok(Term::let_in(
            tree.language.let_form(),
            binder,
            term,
            variable(&hidden.name),
            Span::NOWHERE,
        ))
    }

    /// A term of `closure`, with the values that it has captured put in.
    fn closed(&mut self, term: &Term, closure: &Closure) -> Result<Term, Stop> {
        let budget = self.budget;
        let meaning = |name: &Name| {
            closure.env.looked_up(name).map(|value| self.value(&value, Role::Argument)).transpose()
        };
        close(term, meaning, budget)
    }
}

/// The last few lines of the comment that stands right above `definition`, unless that is a check.
fn comment_above(definition: Span, sources: &Sources) -> Option<String> {
    const MAX_LINES: usize = 3;
    let before = sources.text(definition.source).get(..definition.start as usize)?;
    let (earlier_lines, _) = before.rsplit_once('\n')?;
    let comments = earlier_lines.rsplit('\n').map_while(|line| line.trim().strip_prefix("//"));
    let mut lines: Vec<&str> = comments
        .map(str::trim)
        .take_while(|line| !line.starts_with(EXPECT) && !is_file_name(line))
        .take(MAX_LINES)
        .collect();
    lines.reverse();
    if lines.is_empty() { None } else { Some(lines.join(" ")) }
}

/// A file often starts with its own name, which says nothing of its first function.
fn is_file_name(comment: &str) -> bool {
    !comment.contains(' ') && Language::of_path(Path::new(comment)).is_some()
}

fn variable(name: &Name) -> Term {
    Term::synthetic(Kind::Var(name.clone()))
}

/// What stands for a result that is stuck. As input it is an unbound name, and so is stuck too.
fn error() -> Term {
    variable(&Name::new("error"))
}
