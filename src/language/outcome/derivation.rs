//! Derivation trees, for evaluation and for typing.

use super::Rule;
use crate::language::limits::{Budget, Stop};
use crate::language::term::Term;

/// One use of a rule: in `context`, `term` has `result`, a value or a type.
pub struct Inference<Context, Result> {
    /// The distance from the root.
    pub depth: usize,
    pub rule: Rule,
    pub context: Context,
    pub term: Term,
    /// `None` where the derivation got stuck or was cut before this point was settled.
    pub result: Option<Result>,
}

/// A tree, kept as a list in which each conclusion is followed by its premises. It can be as deep
/// as it is long, so nothing recurses over it.
pub struct Derivation<Context, Result> {
    pub inferences: Vec<Inference<Context, Result>>,
    /// The inferences that still wait for their result, outermost first.
    open: Vec<usize>,
}

impl<C, R> Default for Derivation<C, R> {
    fn default() -> Self {
        Derivation { inferences: Vec::new(), open: Vec::new() }
    }
}

impl<C, R> Derivation<C, R> {
    /// A tree that is stuck at the last inference without a result, if it has one.
    pub fn from_inferences(inferences: Vec<Inference<C, R>>) -> Self {
        let open = match inferences.iter().rposition(|inference| inference.result.is_none()) {
            Some(stuck) => vec![stuck],
            None => Vec::new(),
        };
        Derivation { inferences, open }
    }

    /// For each inference, the positions of its premises.
    pub fn premises(&self) -> Vec<Vec<usize>> {
        children(self.inferences.iter().map(|inference| inference.depth))
    }

    /// Starts on the next premise of the innermost open inference.
    pub fn open(&mut self, context: C, term: &Term, budget: &Budget) -> Result<(), Stop> {
        let limit = budget.limits.rule_uses();
        if self.inferences.len() as u64 >= limit {
            return Err(Stop::RuleUses(limit));
        }
        self.open_without_limit(context, term, budget)
    }

    /// The same, for a caller that keeps a limit of its own.
    pub fn open_without_limit(
        &mut self,
        context: C,
        term: &Term,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.reserve(&mut self.inferences, 1)?;
        let depth = self.open.len();
        let rule = Rule::of(term);
        self.open.push(self.inferences.len());
        self.inferences.push(Inference { depth, rule, context, term: term.clone(), result: None });
        Ok(())
    }

    /// The rule of the innermost inference that has no result yet.
    pub fn current_rule(&mut self) -> Option<&mut Rule> {
        self.open.last().map(|&index| &mut self.inferences[index].rule)
    }

    /// Where the derivation ended, if it is unfinished.
    pub fn unfinished(&self) -> Option<usize> {
        self.open.last().copied()
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Gives the innermost open inference its result.
    pub fn close(&mut self, result: R) {
        if let Some(index) = self.open.pop() {
            self.inferences[index].result = Some(result);
        }
    }

    /// The same tree with other contexts and results.
    pub fn try_map<C2, R2>(
        self,
        mut convert: impl FnMut(C, Option<R>) -> Result<(C2, Option<R2>), Stop>,
    ) -> Result<Derivation<C2, R2>, Stop> {
        let inferences =
            self.inferences.into_iter().map(|Inference { depth, rule, context, term, result }| {
                let (context, result) = convert(context, result)?;
                Ok(Inference { depth, rule, context, term, result })
            });
        Ok(Derivation { inferences: inferences.collect::<Result<_, Stop>>()?, open: self.open })
    }
}

/// For rows in preorder at these depths, the positions of each one's children.
pub fn children(depths: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut children: Vec<Vec<usize>> = Vec::new();
    let mut ancestors: Vec<usize> = Vec::new();
    for (row, depth) in depths.enumerate() {
        ancestors.truncate(depth);
        if let Some(&parent) = ancestors.last() {
            children[parent].push(row);
        }
        ancestors.push(row);
        children.push(Vec::new());
    }
    children
}
