//! `trace` and `trace --env`, and the drawing of any derivation.

use super::request::{Request, Shown};
use crate::engines::map::{self, Value};
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{MAX_PRINTED_BYTES, Stop};
use crate::language::outcome::{Derivation, Inference};
use crate::language::term::Term;
use crate::render::messages::{notices, verdicts};
use crate::render::proof::{ContextEntry, Judgement, Proof, Relation, comfortable_depth};
use crate::render::values::Closures;
use crate::render::{Diagnostic, Format, Reply, rule_names};
use crate::session::runner::Runner;
use crate::session::save::source_of;

/// How many closures deep `--env --unfold` shows a value.
const UNFOLDED_CLOSURES: usize = 3;

pub fn by_substitution(runner: &Runner, request: &Request) -> Reply<Shown> {
    let strategy = runner.options.strategy;
    let options = request.options;
    if strategy == Strategy::Normal {
        return Err(verdicts::no_big_steps("trace"));
    }
    let (derivation, fault) = subst::derive(&request.closed_term(runner)?, strategy, runner.budget);
    let failure = request.failure(fault, runner)?;
    let print = |term: &Term| request.text_of(term, runner);
    let mut shown =
        draw(&derivation, Relation::Evaluates, failure, runner, request, |inference| {
            Ok(Judgement {
                rule: rule_names::big_step(inference.rule, runner.language()),
                context: None,
                term: print(&inference.term)?,
                result: inference.result.as_ref().map(print).transpose()?,
            })
        })?;
    if request.format == Format::Outline && !options.unfold {
        let mut definitions = String::new();
        for entry in request.definitions_used(runner) {
            definitions += &format!("{};;\n", source_of(entry, runner)?);
        }
        shown.text.insert_str(0, &definitions);
    }
    Ok(shown)
}

pub fn with_environments(runner: &Runner, request: &Request) -> Reply<Shown> {
    let term = request.subject.term();
    let budget = runner.budget;
    if runner.options.strategy != Strategy::Value {
        return Err(verdicts::options_clash("--env", "--strategy"));
    }
    let env = runner.workspace.engines.environment(term, budget);
    let env = env.map_err(|fault| runner.analyser().explain_fault(&fault, request.subject))?;
    let (derivation, fault) = map::derive(&env, term, budget);
    let failure = request.failure(fault, runner)?;

    let max_parts = request.screen.size.map_or(usize::MAX, |size| size.columns);
    let print = |term: &Term| request.text_of(term, runner);
    let closures = Closures { print: &print, max_parts, budget };
    let show = |value: &Value, depth: usize| match request.format {
        Format::Json => print(&map::read_back(&value.as_looked_up(), usize::MAX, budget)?),
        _ => closures.show(value, if request.options.unfold { UNFOLDED_CLOSURES } else { depth }),
    };
    draw(&derivation, Relation::Evaluates, failure, runner, request, |inference| {
        let entries = inference.context.entries_for(&inference.term).into_iter();
        let entries = entries.map(|(name, value)| {
            Ok(ContextEntry { name: name.to_string(), meaning: show(value, 0)? })
        });
        Ok(Judgement {
            rule: rule_names::big_step(inference.rule, runner.language()),
            context: Some(entries.collect::<Result<Vec<_>, Stop>>()?.into()),
            term: print(&inference.term)?,
            result: inference.result.as_ref().map(|value| show(value, 1)).transpose()?,
        })
    })
}

/// Prints a derivation, and on a terminal folds it to a depth that fits.
pub fn draw<C, R>(
    derivation: &Derivation<C, R>,
    relation: Relation,
    mut failure: Option<Diagnostic>,
    runner: &Runner,
    request: &Request,
    print: impl FnMut(&Inference<C, R>) -> Result<Judgement, Stop>,
) -> Reply<Shown> {
    let is_free_to_fold = request.screen.size.is_some() && request.options.depth.is_none();
    let folded_to = if is_free_to_fold { comfortable_depth(derivation) } else { None };
    let depth = request.options.depth.or(folded_to);
    let mut proof = Proof::new(
        derivation,
        runner.language(),
        relation,
        request.format,
        depth,
        runner.budget,
        print,
    )?;
    if request.format == Format::Outline && proof.indentation() > MAX_PRINTED_BYTES {
        return Err(Stop::ViewSize.into());
    }
    if failure.is_none() && proof.is_too_long {
        failure = Some(Stop::ViewSize.into());
    }
    proof.failure = failure.as_ref().map(|failure| failure.message.clone());
    Ok(Shown {
        text: proof.render(request.form(), request.screen),
        remark: folded_to
            .map(|depth| notices::folded(derivation.inferences.len(), relation.noun(), depth)),
        failure,
        note: None,
    })
}
