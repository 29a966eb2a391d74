//! `trace --calls`.

use super::derivations::draw;
use super::request::{Request, Shown};
use crate::engines::subst::{self, Strategy};
use crate::inspect::{CallTree, ValuePrinter};
use crate::language::limits::{Budget, Limits};
use crate::language::outcome::{Derivation, Inference, Rule};
use crate::language::term::{Name, Term};
use crate::render::call_rows::{RowContent, call_rows};
use crate::render::messages::{calls as words, verdicts};
use crate::render::proof::{Judgement, Relation};
use crate::render::{Diagnostic, Format, Reply, closest, fit, harmless};
use crate::session::runner::Runner;

/// The width of a judgement in a page or a handout.
const COLUMNS_IN_A_FILE: usize = 120;
const MAX_LEGEND_LINES: usize = 8;

pub fn show(runner: &Runner, request: &Request) -> Reply<Shown> {
    if request.options.env {
        return Err(verdicts::options_clash("--env", "--calls"));
    }
    let only = request.options.only_names();
    // Here, as in a run, the limit is on steps, however many rule uses they take.
    let limits = runner.budget.limits;
    let budget = runner.budget.with_limits(Limits { steps: Some(limits.rule_uses()), ..limits });
    let wants_whole_terms = request.format == Format::Json || request.options.unfold;
    if wants_whole_terms || runner.options.strategy != Strategy::Value {
        return by_substitution(runner, request, &only, &budget);
    }

    let start = runner.start_of(request.subject)?;
    let mut tree = CallTree::of_run(start.state(request.subject, &budget)?, &only, &budget);
    let rows = tree.rows(request.options.depth, request.screen.size.is_some());
    let failure = request.failure(tree.fault.take(), runner)?;
    let mut printer = ValuePrinter::new(runner.language(), &start.env);
    let mut judgement =
        |index, columns| judgement(&tree, index, columns, &mut printer, runner, request);
    if request.format != Format::Text {
        return as_derivation(&tree, judgement, failure, runner, request);
    }

    let message = failure.as_ref().map(|failure| failure.message.as_str());
    let language = runner.language();
    let mut text = call_rows(&rows, &mut judgement, message, language, request.screen, &budget)?;
    for line in printer.legend(0, MAX_LEGEND_LINES, runner.sources, &budget) {
        text += &format!("{line}\n");
    }
    let is_folded =
        rows.iter().any(|row| !matches!(row.content, RowContent::Call { hidden: 0, .. }));
    let uncalled = only.iter().find(|name| !tree.calls().any(|call| call.is_of(name)));
    let remark = match uncalled {
        Some(name) if failure.is_none() => {
            let defined =
                start.definitions.iter().map(|made| made.definition.binder.name().as_str());
            Some(words::never_called(name, closest(name.as_str(), defined)))
        }
        _ if is_folded && request.options.depth.is_none() => {
            Some(words::folded(tree.calls().count()))
        }
        _ if only.is_empty() && request.screen.size.is_some_and(|size| rows.len() >= size.rows) => {
            Some(words::too_many_rows(tree.calls().count()))
        }
        _ => None,
    };
    Ok(Shown { text, remark, note: None, failure })
}

/// The call at `index` and its result, which share `columns`.
fn judgement(
    tree: &CallTree,
    index: usize,
    columns: usize,
    printer: &mut ValuePrinter,
    runner: &Runner,
    request: &Request,
) -> [String; 2] {
    let budget = runner.budget;
    let node = &tree.nodes[index];
    match (&node.call, &node.result) {
        (Some(call), Some(result)) => printer.call_and_result(call, result, columns, budget),
        (Some(call), None) => [printer.call(call, columns - 1, budget), "?".into()],
        (None, result) => {
            let result = match result {
                Some(result) => printer.value(result, columns / 2, budget),
                None => "?".into(),
            };
            let written = runner.sources.slice(request.subject.span()).split_whitespace();
            let written = harmless(&written.take(columns).collect::<Vec<_>>().join(" "));
            [fit(&written, columns - result.chars().count()).into(), result]
        }
    }
}

/// The tree in the formats that derivations have.
fn as_derivation(
    tree: &CallTree,
    mut judgement: impl FnMut(usize, usize) -> [String; 2],
    failure: Option<Diagnostic>,
    runner: &Runner,
    request: &Request,
) -> Reply<Shown> {
    let inferences = tree.nodes.iter().enumerate().map(|(index, node)| Inference {
        depth: node.depth,
        rule: Rule::App,
        context: index,
        term: request.subject.term().clone(),
        result: node.result.clone(),
    });
    let derivation = Derivation::from_inferences(inferences.collect());
    draw(&derivation, Relation::Calls, failure, runner, request, |inference| {
        let [term, result] = judgement(inference.context, COLUMNS_IN_A_FILE);
        let result = inference.result.as_ref().map(|_| result);
        Ok(Judgement { rule: "Call", context: None, term, result })
    })
}

/// The calls of named functions, picked out of a derivation by the rules, with their terms exact.
fn by_substitution(
    runner: &Runner,
    request: &Request,
    only: &[Name],
    budget: &Budget,
) -> Reply<Shown> {
    let strategy = runner.options.strategy;
    let term = request.closed_term(runner)?;
    let (derivation, fault) = match strategy {
        Strategy::Value => subst::derive_for_calls(&term, budget),
        Strategy::Name => subst::derive(&term, strategy, runner.budget),
        Strategy::Normal => return Err(verdicts::no_big_steps("trace")),
    };
    let failure = request.failure(fault, runner)?;
    let calls = subst::calls(&derivation, strategy, only);
    let print = |term: &Term| request.text_of(term, runner);
    draw(&calls, Relation::Calls, failure, runner, request, |inference| {
        Ok(Judgement {
            rule: "Call",
            context: None,
            term: print(&inference.term)?,
            result: inference.result.as_ref().map(print).transpose()?,
        })
    })
}
