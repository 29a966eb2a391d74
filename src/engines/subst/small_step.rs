//! `e → e′`. Congruence rules lead, left to right, to the first subterm whose operands are all
//! values. The rule that rewrites that redex is its big-step rule with those premises done.

use super::big_step::{Next, next};
use super::strategy::{Strategy, is_redex};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{Cause, Rule, Stuck};
use crate::language::syntax::Language;
use crate::language::term::{Kind, Term, TermId, UnaryOp};

/// How many layers that are no longer needed may pile up.
const KEPT_LAYERS: usize = 1024;

/// A use of a congruence rule: the step happens inside the child at `index` of a `rule` term.
#[derive(Clone, Copy)]
pub struct Congruence {
    pub rule: Rule,
    pub index: usize,
}

/// A term with a hole at `index`, inside further such terms.
#[derive(Clone)]
struct Layer {
    term: Term,
    index: usize,
    outer: Option<usize>,
    depth: usize,
}

impl Layer {
    /// A term that is unchanged keeps the name that it is shown by.
    fn filled(&self, child: Term) -> Term {
        let is_same = self.term.kind().children()[self.index].id() == child.id();
        if is_same { self.term.clone() } else { self.term.with_child(self.index, child) }
    }
}

/// A term, split into its next redex and what surrounds it. A step costs time for the redex
/// alone, and every earlier state stays cheap to keep.
#[derive(Clone)]
pub struct State {
    /// The redex, or the final value.
    focus: Term,
    context: Option<usize>,
    /// The fewest layers that were around the focus since the state before.
    shallowest: usize,
    is_final: bool,
}

impl State {
    pub fn is_final(&self) -> bool {
        self.is_final
    }

    pub fn redex(&self) -> &Term {
        &self.focus
    }

    /// Whether the subterm that was `depth` layers in has become a value on the way here.
    pub fn has_finished(&self, depth: usize) -> bool {
        self.is_final() || self.shallowest < depth
    }
}

/// When an application finds out that its left side is no function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    /// Before the argument, as in Figure 4.
    CheckedFirst,
    /// After it: E-App2 steps beside any value.
    CheckedLast,
}

impl Callee {
    pub fn of(language: Language) -> Callee {
        if language == Language::Untyped { Callee::CheckedLast } else { Callee::CheckedFirst }
    }
}

/// Owns the contexts of all the states of one run.
pub struct Reduction {
    layers: Vec<Layer>,
    callee: Callee,
    strategy: Strategy,
}

/// The children that must be values before the term itself can step.
fn operands(kind: &Kind, strategy: Strategy) -> impl Iterator<Item = &Term> {
    let count = match kind {
        Kind::App(..) if strategy != Strategy::Value => 1,
        Kind::Let(..) if strategy != Strategy::Value => 0,
        Kind::Build(constructor, ..) if constructor.is_lazy() => 0,
        Kind::Binary(..) | Kind::Build(..) | Kind::App(..) => 2,
        Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Nil(_) | Kind::Var(_) => 0,
        Kind::Lambda(..) | Kind::Fix(..) | Kind::Annotated(..) => 0,
        Kind::Unary(..) | Kind::If(..) | Kind::Let(..) | Kind::Case(..) => 1,
        Kind::MatchList { .. } | Kind::MatchSum { .. } => 1,
    };
    kind.children().into_iter().take(count)
}

fn is_call(term: &Term) -> bool {
    matches!(term.kind(), Kind::App(..))
}

fn contract(redex: &Term, strategy: Strategy, budget: &Budget) -> Result<(Rule, Term), Cause> {
    if let Kind::Case(sum, on_left, on_right) = redex.kind() {
        let Kind::Unary(UnaryOp::Inject(side), payload) = sum.kind() else {
            return Err(Stuck::Operand { index: 0, value: sum.clone() }.into());
        };
        let call = Kind::App(side.pick(on_left, on_right).clone(), payload.clone());
        return Ok((Rule::Case(Some(*side)), Term::new(call, redex.span())));
    }
    let values: Vec<Term> = operands(redex.kind(), strategy).cloned().collect();
    match next(redex, &values, strategy, budget)? {
        Next::Conclude(rule, term) | Next::Finally(rule, term) => Ok((rule, term)),
        Next::Premise(_) => unreachable!("a redex has all its operands"),
    }
}

impl Reduction {
    pub fn new(callee: Callee, strategy: Strategy) -> Reduction {
        // By name the argument takes no steps, so it cannot come first.
        let callee = if strategy == Strategy::Value { callee } else { Callee::CheckedFirst };
        Reduction { layers: Vec::new(), callee, strategy }
    }

    pub fn start(&mut self, term: &Term, budget: &Budget) -> Result<State, Stop> {
        self.refocus(term.clone(), None, budget)
    }

    /// Takes one step from a state that is not final.
    pub fn step(&mut self, state: &State, budget: &Budget) -> Result<(Rule, State), Cause> {
        let (rule, result) = contract(&state.focus, self.strategy, budget)?;
        Ok((rule, self.refocus(result, state.context, budget)?))
    }

    /// Like [`step`](Self::step), for a run that never goes back, and so needs no earlier state.
    pub fn advance(&mut self, state: &State, budget: &Budget) -> Result<State, Cause> {
        let (_, result) = contract(&state.focus, self.strategy, budget)?;
        // Only the layers around the redex are kept, renumbered from the outside in.
        if self.layers.len() > 2 * self.depth(state.context) + KEPT_LAYERS {
            let mut around: Vec<Layer> = self.around(state).cloned().collect();
            around.reverse();
            for layer in &mut around {
                layer.outer = layer.depth.checked_sub(2);
            }
            self.layers = around;
            return Ok(self.refocus(result, self.layers.len().checked_sub(1), budget)?);
        }
        Ok(self.refocus(result, state.context, budget)?)
    }

    /// Goes into the child of `term` at `index`.
    fn enter(
        &mut self,
        term: Term,
        index: usize,
        outer: Option<usize>,
        budget: &Budget,
    ) -> Result<(Term, Option<usize>), Stop> {
        let child = term.kind().children()[index].clone();
        let depth = self.depth(outer) + 1;
        budget.reserve(&mut self.layers, 1)?;
        self.layers.push(Layer { term, index, outer, depth });
        Ok((child, Some(self.layers.len() - 1)))
    }

    /// The leftmost outermost redex. All that comes before `focus` is in normal form, but its parent
    /// may just have become a redex.
    fn outermost(
        &mut self,
        mut focus: Term,
        mut context: Option<usize>,
        budget: &Budget,
    ) -> Result<State, Stop> {
        let mut shallowest = self.depth(context);
        let mut next_child = 0;
        if let Some(layer) = self.layer(context) {
            next_child = layer.index;
            focus = layer.filled(focus);
            context = layer.outer;
        }
        while !is_redex(&focus) {
            budget.tick()?;
            if next_child < focus.kind().children().len() {
                (focus, context) = self.enter(focus, next_child, context, budget)?;
                next_child = 0;
            } else if let Some(layer) = self.layer(context) {
                shallowest = shallowest.min(layer.depth - 1);
                next_child = layer.index + 1;
                focus = layer.filled(focus);
                context = layer.outer;
            } else {
                return Ok(State { focus, context, shallowest, is_final: true });
            }
        }
        Ok(State {
            shallowest: shallowest.min(self.depth(context)),
            focus,
            context,
            is_final: false,
        })
    }

    fn refocus(
        &mut self,
        mut focus: Term,
        mut context: Option<usize>,
        budget: &Budget,
    ) -> Result<State, Stop> {
        if self.strategy == Strategy::Normal {
            return self.outermost(focus, context, budget);
        }
        let mut shallowest = self.depth(context);
        loop {
            budget.tick()?;
            if let Some(index) = self.next_operand(&focus) {
                (focus, context) = self.enter(focus, index, context, budget)?;
            } else if focus.is_value()
                && let Some(layer) = self.layer(context)
            {
                focus = layer.term.with_child(layer.index, focus);
                context = layer.outer;
                shallowest = shallowest.min(layer.depth - 1);
            } else {
                return Ok(State { is_final: focus.is_value(), focus, context, shallowest });
            }
        }
    }

    /// The index of the first child of `term` that must take a step before `term` can.
    fn next_operand(&self, term: &Term) -> Option<usize> {
        if self.callee == Callee::CheckedFirst
            && let Kind::App(left, _) = term.kind()
            && left.is_value()
            && !matches!(left.kind(), Kind::Lambda(..))
        {
            // The application is stuck, whatever its argument is.
            return None;
        }
        operands(term.kind(), self.strategy).position(|operand| !operand.is_value())
    }

    fn layer(&self, context: Option<usize>) -> Option<&Layer> {
        context.map(|index| &self.layers[index])
    }

    fn depth(&self, context: Option<usize>) -> usize {
        self.layer(context).map_or(0, |layer| layer.depth)
    }

    /// The layers around the redex, innermost first.
    fn around(&self, state: &State) -> impl Iterator<Item = &Layer> {
        std::iter::successors(self.layer(state.context), |inner| self.layer(inner.outer))
    }

    /// The whole term, and which of its nodes is the redex.
    pub fn term(&self, state: &State) -> (Term, TermId) {
        // A copy, since the redex may also occur elsewhere in the term.
        let mut whole = state.focus.clone().at(state.focus.span());
        let redex = whole.id();
        for layer in self.around(state) {
            whole = layer.term.with_child(layer.index, whole);
        }
        (whole, redex)
    }

    /// The congruence rules that lead to the redex, outermost first.
    pub fn congruences(&self, state: &State) -> Vec<Congruence> {
        let mut rules: Vec<_> = self
            .around(state)
            .map(|layer| Congruence { rule: Rule::of(&layer.term), index: layer.index })
            .collect();
        rules.reverse();
        rules
    }

    /// How many layers in lies the call that the redex is or belongs to, or else the redex itself.
    pub fn call_depth(&self, state: &State) -> usize {
        self.depth(state.context) - self.layers_of_call(state).len()
    }

    /// If that call has an argument that is itself a call and has not begun, as in `add 2 (fact 3)`:
    /// how many layers in lies the function that waits for it.
    pub fn depth_before_inner_call(&self, state: &State) -> Option<usize> {
        if self.strategy != Strategy::Value {
            return None;
        }
        let mut layers = self.layers_of_call(state).into_iter();
        let waiting =
            layers.find(|layer| layer.index == 0 && is_call(layer.term.kind().children()[1]));
        waiting.map(|layer| layer.depth)
    }

    /// The layers between the redex and the whole of its call, innermost first.
    fn layers_of_call(&self, state: &State) -> Vec<&Layer> {
        let mut layers = Vec::new();
        for layer in self.around(state) {
            let is_own_argument = layers.is_empty() && !is_call(&state.focus);
            // In `f a b`, the call is the whole of it.
            if !is_call(&layer.term) || (layer.index == 1 && !is_own_argument) {
                break;
            }
            layers.push(layer);
        }
        layers
    }
}
