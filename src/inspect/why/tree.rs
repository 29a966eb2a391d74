//! The calls of a run, each under the call whose body has its application.
//!
//! That is the caller, except inside a lazy part: there it is the call that built the pair, however
//! much later the part is evaluated. A call's frame is tagged with its node, so the parent is found
//! in the environment of the application.
//!
//! Of a long run only the top of the tree is kept. A small call that has no lazy part in it forgets
//! the calls under it, and is run again if they are needed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ValueCheck;
use crate::engines::map::record::{Call, LazyPart, Phase, Start, State};
use crate::engines::map::{Closure, Value};
use crate::inspect::replay::{EarlierDefinition, Replay};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Language, Sources, Subject};
use crate::language::term::{Name, Side, Span, Term, TermId};

/// About how many nodes a run keeps each time that its length doubles.
const NODES_KEPT: u64 = 20_000;

pub type NodeId = usize;

pub struct WhyTree {
    pub language: Language,
    pub sources: Sources,
    pub(super) start: Start,
    pub(super) nodes: Vec<WhyNode>,
    pub(super) definitions: Vec<DefinitionInTree>,
    /// For a definition that is written as a function: its position, by the id of its `lambda`.
    pub(super) functions: FxHashMap<TermId, usize>,
    /// Each part is kept, so that its address stays its own.
    pub(super) stuck_parts: FxHashMap<(*const Closure, Side), LazyPart>,
    /// The node of the whole expression.
    pub root: NodeId,
    pub(super) expression: Term,
}

pub(super) struct WhyNode {
    pub what: NodeKind,
    pub outcome: NodeOutcome,
    parent: Option<NodeId>,
    calls_not_kept: u64,
    /// Whether it was made by evaluating a lazy part only to show it.
    pub is_only_shown: bool,
}

pub(super) enum NodeKind {
    Expression,
    /// A position in the tree's definitions.
    Definition(usize),
    Call(Rc<Call>),
}

#[derive(Clone)]
pub(super) enum NodeOutcome {
    Value(Value),
    Stuck,
    /// It was given up, as too slow to show.
    Unknown,
}

pub(super) struct DefinitionInTree {
    pub name: Name,
    pub span: Span,
    pub node: NodeId,
    pub is_function: bool,
    pub is_written: bool,
    /// Whether a later definition has its name.
    pub is_hidden: bool,
    /// The positions of the definitions that it mentions.
    pub uses: Vec<usize>,
}

/// A call that has no value yet, with the counts at its start.
struct OpenNode {
    node: NodeId,
    depth: u64,
    calls_before: u64,
    lazy_values_before: u64,
}

impl WhyTree {
    pub fn of_run(
        replay: &Replay,
        checks: &[ValueCheck],
        budget: &Budget,
    ) -> Result<WhyTree, Stop> {
        let mut tree = WhyTree {
            language: replay.language,
            sources: replay.sources.clone(),
            start: Start::default(),
            nodes: Vec::new(),
            definitions: Vec::new(),
            functions: FxHashMap::default(),
            stuck_parts: FxHashMap::default(),
            root: 0,
            expression: replay.term.clone(),
        };
        let mut newest = FxHashMap::default();
        for earlier in &replay.definitions {
            newest.insert(earlier.definition.binder.name(), earlier.definition.value.id());
        }
        let checked = checks.iter().map(|check| &check.expression);
        for earlier in replay.needed_by(checked.chain([&replay.term])) {
            let is_hidden =
                newest[earlier.definition.binder.name()] != earlier.definition.value.id();
            tree.add_definition(earlier, is_hidden, budget)?;
        }
        let mut state =
            tree.start.state(Subject::Expression(&replay.term), budget)?.sharing_lazy_parts();
        tree.root = tree.add_top_node(NodeKind::Expression, &mut state, budget)?;
        tree.force_for_root(budget)?;
        Ok(tree)
    }

    fn add_definition(
        &mut self,
        earlier: &EarlierDefinition,
        is_hidden: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let definition = &earlier.definition;
        let position = self.definitions.len();
        let mut state =
            self.start.state(Subject::Definition(definition), budget)?.sharing_lazy_parts();
        let term = state.term().clone();
        let node = self.add_top_node(NodeKind::Definition(position), &mut state, budget)?;
        let is_function = definition.is_function();
        self.definitions.push(DefinitionInTree {
            name: definition.binder.name().clone(),
            span: definition.span,
            node,
            is_function,
            is_written: earlier.is_written,
            is_hidden,
            uses: self.definitions_mentioned_in(&term),
        });
        if let Some(value) = state.value() {
            if is_function && let Value::Function(function) = value {
                self.functions.insert(function.term.id(), position);
            }
            self.start.define(definition, term, value.clone(), state.frames_made);
        }
        Ok(())
    }

    fn definitions_mentioned_in(&self, term: &Term) -> Vec<usize> {
        let position =
            |name: &Name| self.definitions.iter().rposition(|definition| definition.name == *name);
        let mut positions: Vec<usize> = term.free_variables().iter().filter_map(position).collect();
        positions.sort_unstable();
        positions
    }

    fn add_top_node(
        &mut self,
        what: NodeKind,
        state: &mut State,
        budget: &Budget,
    ) -> Result<NodeId, Stop> {
        let node = self.nodes.len();
        let outcome = NodeOutcome::Stuck;
        self.nodes.push(WhyNode {
            what,
            outcome,
            parent: None,
            calls_not_kept: 0,
            is_only_shown: false,
        });
        self.record(state, node, false, budget)?;
        if let Some(value) = state.value() {
            self.nodes[node].outcome = NodeOutcome::Value(value.clone());
        }
        Ok(node)
    }

    /// A node for the calls of a check, which are no suspects.
    pub(super) fn add_check_node(&mut self) -> NodeId {
        let what = NodeKind::Expression;
        self.nodes.push(WhyNode {
            what,
            outcome: NodeOutcome::Unknown,
            parent: None,
            calls_not_kept: 0,
            is_only_shown: false,
        });
        self.nodes.len() - 1
    }

    /// Runs `state` to its end and adds its calls. One whose place is in no definition and in no call
    /// goes under `top`.
    pub(super) fn record(
        &mut self,
        state: &mut State,
        top: NodeId,
        is_only_shown: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut open: Vec<OpenNode> = Vec::new();
        let mut lazy_values = 0;
        while !state.is_over() {
            state.advance(budget)?;
            if let Some(call) = state.new_call() {
                budget.reserve(&mut self.nodes, 1)?;
                let node = self.nodes.len();
                let parent = Some(self.parent_for(call, top));
                call.frame.tag.set(node as u64 + 1);
                let what = NodeKind::Call(call.clone());
                self.nodes.push(WhyNode {
                    what,
                    outcome: NodeOutcome::Unknown,
                    parent,
                    calls_not_kept: 0,
                    is_only_shown,
                });
                open.push(OpenNode {
                    node,
                    depth: call.depth,
                    calls_before: state.calls_made,
                    lazy_values_before: lazy_values,
                });
            } else if let Phase::Returns(value) = &state.phase {
                if matches!(value, Value::Lazy(..)) {
                    lazy_values += 1;
                }
                let still_open = state.outer_depth();
                while let Some(done) = open.pop_if(|call| call.depth > still_open) {
                    self.nodes[done.node].outcome = NodeOutcome::Value(value.clone());
                    let calls_inside = state.calls_made - done.calls_before;
                    let is_small = calls_inside < state.calls_made / NODES_KEPT;
                    if is_small && lazy_values == done.lazy_values_before {
                        self.nodes.truncate(done.node + 1);
                        self.nodes[done.node].calls_not_kept = calls_inside;
                    }
                }
            }
        }
        if matches!(state.phase, Phase::Stuck(_)) {
            for call in open {
                self.nodes[call.node].outcome = NodeOutcome::Stuck;
            }
            for part in state.parts_in_progress() {
                self.note_stuck(part);
            }
        }
        Ok(())
    }

    pub(super) fn note_stuck(&mut self, part: LazyPart) {
        self.stuck_parts.insert((Rc::as_ptr(&part.lazy), part.side), part);
    }

    pub(super) fn is_stuck(&self, lazy: &Rc<Closure>, side: Side) -> bool {
        self.stuck_parts.contains_key(&(Rc::as_ptr(lazy), side))
    }

    fn parent_for(&self, call: &Call, top: NodeId) -> NodeId {
        for frame in call.site_env.frames().take_while(|frame| !frame.is_definition()) {
            if let Some(node) = frame.tag.get().checked_sub(1) {
                return node as NodeId;
            }
        }
        self.definition_around(call.site).map_or(top, |definition| definition.node)
    }

    /// The definition in whose source `span` lies.
    pub(super) fn definition_around(&self, span: Span) -> Option<&DefinitionInTree> {
        self.definitions.iter().rfind(|definition| definition.span.contains(span))
    }

    /// Runs a call again if it has forgotten the calls under it.
    pub fn expand(&mut self, node: NodeId, budget: &Budget) -> Result<(), Stop> {
        let WhyNode { what: NodeKind::Call(call), calls_not_kept: 1.., is_only_shown, .. } =
            &self.nodes[node]
        else {
            return Ok(());
        };
        let is_only_shown = *is_only_shown;
        let mut state = State::aside(&call.env(), call.body());
        let nodes_before = self.nodes.len();
        if let Err(stop) = self.record(&mut state, node, is_only_shown, budget) {
            self.nodes.truncate(nodes_before);
            return Err(stop);
        }
        self.nodes[node].calls_not_kept = 0;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node].parent
    }

    pub fn calls_not_kept(&self, node: NodeId) -> u64 {
        self.nodes[node].calls_not_kept
    }

    pub fn call(&self, node: NodeId) -> Option<&Rc<Call>> {
        match &self.nodes[node].what {
            NodeKind::Call(call) => Some(call),
            NodeKind::Expression | NodeKind::Definition(_) => None,
        }
    }

    pub fn body_of(&self, node: NodeId) -> Option<TermId> {
        self.call(node).map(|call| call.body().id())
    }

    /// The definition whose source the node runs, unless that is the expression's own.
    pub(super) fn owner(&self, node: NodeId) -> Option<&DefinitionInTree> {
        match &self.nodes[node].what {
            NodeKind::Expression => None,
            NodeKind::Definition(position) => Some(&self.definitions[*position]),
            NodeKind::Call(call) => self.definition_around(call.body().span()),
        }
    }

    /// A predefined function, such as `fst`, is right, and a call with no result cannot be judged.
    pub fn is_askable(&self, node: NodeId) -> bool {
        let is_predefined = self.call(node).is_some_and(|call| {
            let position = self.functions.get(&call.function.term.id());
            position.is_some_and(|&position| !self.definitions[position].is_written)
        });
        !is_predefined && !matches!(self.nodes[node].outcome, NodeOutcome::Unknown)
    }

    /// The nodes of the definitions that are no functions, and that the source of `nodes` mentions.
    pub fn definitions_used_by(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        let mut positions = Vec::new();
        for &node in nodes {
            match self.owner(node) {
                Some(owner) => positions.extend(&owner.uses),
                None => positions.extend(self.definitions_mentioned_in(&self.expression)),
            }
        }
        positions.sort_unstable();
        positions.dedup();
        let used = positions.into_iter().map(|position| &self.definitions[position]);
        used.filter(|definition| !definition.is_function)
            .map(|definition| definition.node)
            .collect()
    }
}
