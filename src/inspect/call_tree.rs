//! `trace --calls`: the calls of a run as a tree, and which of them to show.

use std::rc::Rc;

use super::backtrace::{FIRST_CALLS, names_of};
use crate::engines::map::Value;
use crate::engines::map::record::{Call, Phase, State};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::{Cause, Fault};
use crate::language::term::{Kind, Name, Term};
use crate::render::call_rows::{CallRow, RowContent};
use crate::render::messages::calls as words;
use crate::render::proof::depth_for;

/// A run of more like calls than this is folded, down to so many at each end.
const LONGEST_WHOLE_RUN: usize = 20;
const KEPT_AT_EACH_END: usize = 3;
/// Functions that call one another in turn make a run too, if there are no more of them than this.
const LONGEST_CYCLE: usize = 4;
/// A terminal gets a tree that is folded to about this many rows, unless a depth is given.
const ROWS_ON_TERMINAL: usize = 100;

pub struct CallNode {
    /// The root is the whole expression, and has none unless that expression is just one call.
    pub call: Option<Rc<Call>>,
    pub result: Option<Value>,
    pub depth: usize,
    parent: usize,
    /// The position after the last call inside it.
    end: usize,
}

pub struct CallTree {
    /// Each call is followed by those that it makes.
    pub nodes: Vec<CallNode>,
    /// Why the run has no value.
    pub fault: Option<Fault>,
    /// The innermost call that was open then.
    dead_end: Option<usize>,
}

impl CallTree {
    /// Runs `state` to its end. Unless `only` is empty, just the calls of those functions are kept.
    pub fn of_run(mut state: State, only: &[Name], budget: &Budget) -> CallTree {
        let is_one_call = is_plain_call(state.term());
        let root = CallNode { call: None, result: None, depth: 0, parent: 0, end: 0 };
        let mut tree = CallTree { nodes: vec![root], fault: None, dead_end: None };
        let mut open = vec![0];
        let outcome = tree.gather(&mut state, &mut open, only, budget);

        tree.fault = state.fault(outcome);
        if tree.fault.is_some() {
            tree.dead_end = open.last().copied();
        }
        tree.nodes[0].result = state.value().cloned();
        for index in open {
            tree.nodes[index].end = tree.nodes.len();
        }
        if is_one_call {
            tree.drop_needless_root();
        }
        tree
    }

    /// `open` holds the positions of the root and of the calls that have no result yet.
    fn gather(
        &mut self,
        state: &mut State,
        open: &mut Vec<usize>,
        only: &[Name],
        budget: &Budget,
    ) -> Result<(), Stop> {
        while !state.is_over() {
            state.advance(budget)?;
            if let Some(call) = state.new_call()
                && (only.is_empty() || only.iter().any(|name| call.is_of(name)))
            {
                budget.reserve(&mut self.nodes, 1)?;
                let parent = open[open.len() - 1];
                let call = Some(call.clone());
                self.nodes.push(CallNode { call, result: None, depth: open.len(), parent, end: 0 });
                open.push(self.nodes.len() - 1);
            } else if let Phase::Returns(value) = &state.phase {
                let still_open = state.outer_depth();
                while let Some(index) = open.pop_if(|index| self.call_depth(*index) > still_open) {
                    self.nodes[index].result = Some(value.clone());
                    self.nodes[index].end = self.nodes.len();
                }
            }
        }
        Ok(())
    }

    fn call_depth(&self, index: usize) -> u64 {
        self.nodes[index].call.as_ref().map_or(0, |call| call.depth)
    }

    /// `fact 3 ⇓ 6` need not stand above its own call.
    fn drop_needless_root(&mut self) {
        let Some(first) = self.nodes.get(1) else { return };
        let is_the_first_call = first.call.as_ref().is_some_and(|call| call.number == 0);
        if !is_the_first_call || first.end != self.nodes.len() || self.dead_end == Some(0) {
            return;
        }
        self.nodes.remove(0);
        for node in &mut self.nodes {
            node.depth -= 1;
            node.parent = node.parent.saturating_sub(1);
            node.end -= 1;
        }
        self.dead_end = self.dead_end.map(|index| index - 1);
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.nodes.iter().filter_map(|node| node.call.as_deref())
    }

    /// The rows to show. With no `max_depth`, long runs of like calls are folded, and on a terminal
    /// so is whatever lies too deep to fit. The way to a call that is stuck is never folded.
    pub fn rows(&self, max_depth: Option<usize>, is_terminal: bool) -> Vec<CallRow> {
        let jumps = if max_depth.is_none() { self.jumps() } else { vec![None; self.nodes.len()] };
        let rows = self.rows_down_to(max_depth, &jumps);
        if max_depth.is_some() || !is_terminal {
            return rows;
        }
        let beside_the_way = rows.iter().filter(|row| match row.content {
            RowContent::Call { index, .. } => !self.leads_to_failure(index),
            RowContent::Gap(_) => true,
        });
        match depth_for(beside_the_way.map(|row| row.depth), ROWS_ON_TERMINAL) {
            Some(depth) => self.rows_down_to(Some(depth.max(1)), &jumps),
            None => rows,
        }
    }

    fn leads_to_failure(&self, index: usize) -> bool {
        let is_stuck = matches!(self.fault, Some(Fault { cause: Cause::Stuck(_), .. }));
        is_stuck && self.nodes[index].result.is_none()
    }

    fn children(&self, index: usize) -> Vec<usize> {
        let mut children = Vec::new();
        let mut child = index + 1;
        while child < self.nodes[index].end {
            children.push(child);
            child = self.nodes[child].end;
        }
        children
    }

    fn rows_down_to(&self, max_depth: Option<usize>, jumps: &[Option<usize>]) -> Vec<CallRow> {
        let mut rows = Vec::new();
        // The calls still to be shown, each with its depth among the rows.
        let mut pending = vec![(0, 0)];
        while let Some((index, depth)) = pending.pop() {
            if let Some(target) = jumps[index] {
                rows.push(CallRow { depth, content: RowContent::Gap(self.gap(index, target)) });
                pending.push((target, depth + 1));
                continue;
            }
            let is_folded =
                max_depth.is_some_and(|max| depth >= max) && !self.leads_to_failure(index);
            let hidden = if is_folded { self.nodes[index].end - index - 1 } else { 0 };
            let is_dead_end = self.dead_end == Some(index);
            rows.push(CallRow { depth, content: RowContent::Call { index, hidden, is_dead_end } });
            if !is_folded {
                pending
                    .extend(self.children(index).into_iter().rev().map(|child| (child, depth + 1)));
            }
        }
        rows
    }

    /// The words for the calls from `first` on that are not inside `target`.
    fn gap(&self, first: usize, target: usize) -> String {
        let before = &self.nodes[first..target];
        let after = &self.nodes[self.nodes[target].end..self.nodes[first].end];
        let left_out = before.iter().chain(after).rev().filter_map(|node| node.call.as_deref());
        let calls: Vec<&Call> = left_out.collect();
        words::more_calls(calls.len() as u64, &names_of(&calls))
    }

    /// For the call at which the middle of a long run begins, the call at which that middle ends.
    fn jumps(&self) -> Vec<Option<usize>> {
        let successors = self.successors();
        let mut is_successor = vec![false; self.nodes.len()];
        for &successor in successors.iter().flatten() {
            is_successor[successor] = true;
        }
        let mut jumps = vec![None; self.nodes.len()];
        for first in (0..self.nodes.len()).filter(|&index| !is_successor[index]) {
            let run = std::iter::successors(Some(first), |&index| successors[index]);
            let run: Vec<usize> = run.filter(|&index| !self.leads_to_failure(index)).collect();
            if run.len() > LONGEST_WHOLE_RUN {
                let kept_first =
                    if self.nodes[first].result.is_none() { FIRST_CALLS } else { KEPT_AT_EACH_END };
                jumps[run[kept_first]] = Some(run[run.len() - KEPT_AT_EACH_END]);
            }
        }
        jumps
    }

    /// For each call, the next call of its function inside it, if there is just one. `sum` has
    /// such a successor, and `fib`, which calls itself twice, has none.
    fn successors(&self) -> Vec<Option<usize>> {
        let mut successors = vec![None; self.nodes.len()];
        let mut counts = vec![0_usize; self.nodes.len()];
        for index in 1..self.nodes.len() {
            if let Some(like) = self.like_ancestor(index) {
                counts[like] += 1;
                successors[like] = if counts[like] == 1 { Some(index) } else { None };
            }
        }
        successors
    }

    fn like_ancestor(&self, index: usize) -> Option<usize> {
        let call = self.nodes[index].call.as_ref()?;
        let mut ancestor = index;
        for _ in 0..LONGEST_CYCLE.min(self.nodes[index].depth) {
            ancestor = self.nodes[ancestor].parent;
            if self.nodes[ancestor].call.as_ref()?.is_like(call) {
                return Some(ancestor);
            }
        }
        None
    }
}

/// Whether `term` only applies names to values and to other such terms, as `map (add 1) xs` does.
fn is_plain_call(term: &Term) -> bool {
    let mut pending = vec![term];
    while let Some(part) = pending.pop() {
        match part.kind() {
            Kind::App(function, argument) if !function.is_lambda() => {
                pending.extend([function, argument]);
            }
            Kind::Var(_) => {}
            _ if part.is_value() => {}
            _ => return false,
        }
    }
    true
}
