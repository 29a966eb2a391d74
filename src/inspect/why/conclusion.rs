//! Whom the answers blame.

use super::tree::NodeId;
use super::{Verdict, Why};
use crate::engines::map::record::{Call, Phase, State};
use crate::inspect::show::{ValuePrinter, visible_locals};
use crate::language::limits::{Budget, Stop};
use crate::language::term::Kind;
use crate::render::why::{Conclusion, Culprit, WrongJudgement};

const MAX_VARIABLES: usize = 10;
const VARIABLE_COLUMNS: usize = 30;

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
        let branch = call.map(|call| branch_taken(call, budget)).transpose()?;
        let place = match (&branch, self.tree.owner(wrong)) {
            (Some(branch), _) => branch.term().span(),
            (None, Some(definition)) => definition.span,
            (None, None) => self.tree.expression.span(),
        };
        let mut printer = ValuePrinter::new(self.tree.language, &self.tree.start.env);
        let variables =
            branch.as_ref().map_or(Vec::new(), |state| variables_at(state, &mut printer, budget));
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
            is_branch: call.is_some_and(|call| call.body().span() != place),
            variables,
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

fn variables_at(state: &State, printer: &mut ValuePrinter, budget: &Budget) -> Vec<String> {
    let mut variables = Vec::new();
    for name in visible_locals(state.env()).iter().take(MAX_VARIABLES) {
        if let Some(value) = state.env().looked_up(name) {
            variables.push(format!("{name} = {}", printer.value(&value, VARIABLE_COLUMNS, budget)));
        }
    }
    variables
}

/// The start of the last branch of an `if` or a `match` that gives the call its value, or else of its body.
fn branch_taken(call: &Call, budget: &Budget) -> Result<State, Stop> {
    let mut state = State::aside(&call.env(), call.body());
    let mut branch = state.clone();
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
            branch = state.clone();
        }
        outermost = state.term().clone();
    }
    Ok(branch)
}
