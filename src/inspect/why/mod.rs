//! `:why`: finding the function at fault by asking whether calls are right (algorithmic debugging).
//!
//! A call that is wrong, although every call that it made is right, has the mistake in its own body.
//! The search keeps the innermost call that is known to be wrong. The suspects are the calls under
//! that one, without those under a call that is known to be right. Each question halves them.

mod conclusion;
mod forcing;
mod question;
mod tree;

use rustc_hash::{FxHashMap, FxHashSet};

use super::replay::Replay;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::Language;
use crate::language::term::{Term, TermId};
use crate::render::why::Conclusion;
use question::Question;
use tree::{NodeId, WhyTree};

/// Among suspects that halve equally well, so many are compared for their size.
const EQUALS_COMPARED: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    Unsure,
}

#[derive(Clone, Copy)]
pub enum WhyAnswer {
    Verdict(Verdict),
    /// The function of the call has no mistake, though a function that it calls may have one.
    Trust,
    /// Takes back the last answer.
    Back,
}

impl WhyAnswer {
    pub fn named(word: &str) -> Option<WhyAnswer> {
        Some(match word {
            "y" | "yes" => WhyAnswer::Verdict(Verdict::Right),
            "n" | "no" => WhyAnswer::Verdict(Verdict::Wrong),
            "?" => WhyAnswer::Verdict(Verdict::Unsure),
            "t" | "trust" => WhyAnswer::Trust,
            "b" | "back" => WhyAnswer::Back,
            _ => return None,
        })
    }
}

pub enum WhyStep {
    Ask(Question),
    Conclude(Conclusion),
}

/// An expression with an `// expect:` comment that gives its value.
#[derive(Clone)]
pub struct ValueCheck {
    pub expression: Term,
    pub expected: Term,
}

/// Whether the value that a check has found is the one that it expects.
pub type CheckJudge<'a> = &'a dyn Fn(&ValueCheck, &Term, &Budget) -> bool;

pub struct Why {
    tree: WhyTree,
    knowledge: Knowledge,
    /// What was known before each answer.
    earlier: Vec<Knowledge>,
    /// The question that waits for its answer.
    asked: Option<Question>,
}

#[derive(Clone)]
struct Knowledge {
    /// The innermost node that is known to be wrong.
    wrong: NodeId,
    by_node: FxHashMap<NodeId, Verdict>,
    /// By the words of the question, so that an equal call is not asked about again.
    by_words: FxHashMap<String, Verdict>,
    /// The bodies of the functions that are trusted.
    trusted: FxHashSet<TermId>,
}

impl Why {
    /// Runs the phrase of `replay`, whose value is taken to be wrong.
    pub fn new(
        replay: &Replay,
        checks: &[ValueCheck],
        judge: CheckJudge,
        budget: &Budget,
    ) -> Result<Why, Stop> {
        let mut tree = WhyTree::of_run(replay, checks, budget)?;
        let mut by_words = FxHashMap::default();
        for check in checks {
            if let Some(question) = tree.question_answered_by(check, judge, budget)? {
                by_words.insert(question.words(), Verdict::Right);
            }
        }
        let knowledge = Knowledge {
            wrong: tree.root,
            by_node: FxHashMap::default(),
            by_words,
            trusted: FxHashSet::default(),
        };
        Ok(Why { tree, knowledge, earlier: Vec::new(), asked: None })
    }

    pub fn language(&self) -> Language {
        self.tree.language
    }

    /// The next question whose answer is not known yet, or else the conclusion.
    pub fn next(&mut self, budget: &Budget) -> Result<WhyStep, Stop> {
        loop {
            let suspects = self.suspects(budget)?;
            let question = match self.best_suspect(&suspects, budget)? {
                Some(node) => self.tree.question(node, budget)?,
                None => match self.last_doubt(&suspects, budget)? {
                    Some(question) => question,
                    None => return self.conclusion(&suspects, budget).map(WhyStep::Conclude),
                },
            };
            match self.knowledge.by_words.get(&question.words()) {
                Some(&verdict) => self.knowledge.learn(&question, verdict),
                None => {
                    self.asked = Some(question.clone());
                    return Ok(WhyStep::Ask(question));
                }
            }
        }
    }

    /// Gives `false` for going back from the first question.
    pub fn answer(&mut self, answer: WhyAnswer) -> bool {
        if matches!(answer, WhyAnswer::Back) {
            let Some(earlier) = self.earlier.pop() else { return false };
            self.knowledge = earlier;
            return true;
        }
        let Some(question) = self.asked.take() else { return false };
        self.earlier.push(self.knowledge.clone());
        match (answer, self.tree.body_of(question.node)) {
            (WhyAnswer::Verdict(verdict), _) => self.knowledge.learn(&question, verdict),
            (_, Some(body)) => {
                self.knowledge.trusted.insert(body);
            }
            // Trusting a definition that is no function can only mean that its value is right.
            (_, None) => self.knowledge.learn(&question, Verdict::Right),
        }
        true
    }

    /// Whether an answer about the node would tell anything new.
    fn can_ask_about(&self, node: NodeId) -> bool {
        let is_trusted =
            self.tree.body_of(node).is_some_and(|body| self.knowledge.trusted.contains(&body));
        self.tree.is_askable(node) && !is_trusted && !self.knowledge.by_node.contains_key(&node)
    }

    /// The nodes under the wrong one that no answer has cleared, each after its parent.
    fn suspects(&mut self, budget: &Budget) -> Result<Vec<NodeId>, Stop> {
        let wrong = self.knowledge.wrong;
        self.tree.expand(wrong, budget)?;
        let mut is_open = FxHashSet::from_iter([wrong]);
        let mut suspects = Vec::new();
        // Expanding a node adds more at the end, so the bound is read afresh each time.
        let mut node = wrong + 1;
        while node < self.tree.len() {
            budget.tick()?;
            let is_cleared = self.knowledge.by_node.get(&node) == Some(&Verdict::Right);
            if !is_cleared && self.tree.parent(node).is_some_and(|parent| is_open.contains(&parent))
            {
                is_open.insert(node);
                suspects.push(node);
                if !self.can_ask_about(node) {
                    self.tree.expand(node, budget)?;
                }
            }
            node += 1;
        }
        Ok(suspects)
    }

    /// The suspect with the nearest to half of the suspects under it. Among equals, the smallest.
    fn best_suspect(&self, suspects: &[NodeId], budget: &Budget) -> Result<Option<NodeId>, Stop> {
        let mut weights = vec![0; self.tree.len()];
        for &node in suspects.iter().rev() {
            weights[node] += self.tree.calls_not_kept(node) + u64::from(self.can_ask_about(node));
            if let Some(parent) = self.tree.parent(node) {
                weights[parent] += weights[node];
            }
        }
        // The wrong node is a suspect too.
        let total = weights[self.knowledge.wrong] + 1;
        let imbalance = |node: NodeId| (2 * weights[node]).abs_diff(total);
        let askable: Vec<NodeId> =
            suspects.iter().copied().filter(|&node| self.can_ask_about(node)).collect();
        let Some(least) = askable.iter().map(|&node| imbalance(node)).min() else {
            return Ok(None);
        };
        let mut equals = Vec::new();
        for node in
            askable.into_iter().filter(|&node| imbalance(node) == least).take(EQUALS_COMPARED)
        {
            equals.push((self.tree.size_of_question(node, budget)?, node));
        }
        Ok(equals.into_iter().min().map(|(_, node)| node))
    }

    /// What must still be asked before a function is blamed.
    fn last_doubt(
        &mut self,
        suspects: &[NodeId],
        budget: &Budget,
    ) -> Result<Option<Question>, Stop> {
        let mut remaining = suspects.to_vec();
        remaining.push(self.knowledge.wrong);

        // More of a stream may have been evaluated since a call was judged by its start.
        let mut cleared: Vec<NodeId> = self.knowledge.nodes_with(Verdict::Right);
        cleared.retain(|&node| {
            self.tree.parent(node).is_some_and(|parent| remaining.contains(&parent))
        });
        for node in cleared {
            let question = self.tree.question(node, budget)?;
            if self.knowledge.by_words.get(&question.words()) != Some(&Verdict::Right) {
                return Ok(Some(question));
            }
        }

        // A function is right to give a wrong result if it was given a wrong definition.
        for definition in self.tree.definitions_used_by(&remaining) {
            if !self.knowledge.by_node.contains_key(&definition) {
                return self.tree.question(definition, budget).map(Some);
            }
        }
        Ok(None)
    }
}

impl Knowledge {
    fn learn(&mut self, question: &Question, verdict: Verdict) {
        self.by_node.insert(question.node, verdict);
        self.by_words.insert(question.words(), verdict);
        if verdict == Verdict::Wrong {
            self.wrong = question.node;
        }
    }

    /// In the order of the run.
    fn nodes_with(&self, verdict: Verdict) -> Vec<NodeId> {
        let judged = self.by_node.iter().filter(|(_, its_verdict)| **its_verdict == verdict);
        let mut nodes: Vec<NodeId> = judged.map(|(node, _)| *node).collect();
        nodes.sort_unstable();
        nodes
    }
}
