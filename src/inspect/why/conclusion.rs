//! Whom the answers blame.

use super::tree::NodeId;
use super::{Verdict, Why};
use crate::engines::map::record::{Call, Phase, State};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Kind, Span};
use crate::render::why::{Conclusion, Culprit, WrongJudgement};

impl Why {
    /// `suspects` are those that could not be asked about, or of which the person was unsure.
    pub(super) fn conclusion(
        &mut self,
        suspects: &[NodeId],
        budget: &Budget,
    ) -> Result<Conclusion, Stop> {
        let wrong = self.knowledge.wrong;
        let mut remaining = vec![wrong];
        remaining.extend(suspects);
        let mut unsure = self.tree.definitions_used_by(&remaining);
        unsure.extend(suspects);
        unsure.retain(|node| self.knowledge.by_node.get(node) == Some(&Verdict::Unsure));

        let mut culprits = vec![self.culprit(wrong)];
        for &node in &unsure {
            let culprit = self.culprit(node);
            if !culprits.contains(&culprit) {
                culprits.push(culprit);
            }
        }
        let question = self.tree.question(wrong, budget)?;
        let call = self.tree.call(wrong);
        let place = match (call, self.tree.owner(wrong)) {
            (Some(call), _) => branch_taken(call, budget)?,
            (None, Some(definition)) => definition.span,
            (None, None) => self.tree.expression.span(),
        };
        Ok(Conclusion {
            language: self.tree.language,
            sources: self.tree.sources.clone(),
            culprits,
            judgement: WrongJudgement {
                call: question.call,
                value: question.value,
                is_call: call.is_some(),
            },
            place,
            has_unsure_answers: !unsure.is_empty(),
        })
    }

    fn culprit(&self, node: NodeId) -> Culprit {
        match self.tree.owner(node) {
            Some(definition) => Culprit::Definition(definition.name.clone()),
            None => Culprit::Expression,
        }
    }
}

/// The last branch of an `if` or a `match` that gives the call its value, or else its whole body.
fn branch_taken(call: &Call, budget: &Budget) -> Result<Span, Stop> {
    let mut state = State::aside(&call.env(), call.body());
    let mut branch = call.body().span();
    let mut outermost = call.body().clone();
    while !state.is_over() {
        state.advance(budget)?;
        if state.height() > 0 || !matches!(state.phase, Phase::Begins) {
            continue;
        }
        // A tail call leaves the body.
        if state.new_call().is_some() {
            break;
        }
        if matches!(outermost.kind(), Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. })
        {
            branch = state.term().span();
        }
        outermost = state.term().clone();
    }
    Ok(branch)
}
