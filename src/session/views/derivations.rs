//! `trace`, and the drawing of any derivation.

use super::request::{Request, Shown};
use crate::engines::subst::{self, Strategy};
use crate::language::limits::{MAX_PRINTED_BYTES, Stop};
use crate::language::outcome::{Derivation, Inference};
use crate::language::term::Term;
use crate::render::messages::{notices, verdicts};
use crate::render::proof::{Judgement, Proof, Relation, comfortable_depth};
use crate::render::{Diagnostic, Format, Reply, rule_names};
use crate::session::runner::Runner;
use crate::session::save::source_of;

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

/// Prints a derivation, and on a terminal folds it to a depth that fits.
pub fn draw<C, R>(
    derivation: &Derivation<C, R>,
    relation: Relation,
    failure: Option<Diagnostic>,
    runner: &Runner,
    request: &Request,
    print: impl FnMut(&Inference<C, R>) -> Result<Judgement, Stop>,
) -> Reply<Shown> {
    Drawing::new(derivation, relation, runner, request, print)?.finish(failure, request)
}

/// A derivation whose judgements have been printed.
pub struct Drawing {
    pub proof: Proof,
    /// How it was folded to fit a terminal.
    remark: Option<String>,
}

impl Drawing {
    pub fn new<C, R>(
        derivation: &Derivation<C, R>,
        relation: Relation,
        runner: &Runner,
        request: &Request,
        print: impl FnMut(&Inference<C, R>) -> Result<Judgement, Stop>,
    ) -> Result<Drawing, Stop> {
        let is_free_to_fold = request.screen.size.is_some() && request.options.depth.is_none();
        let folded_to = if is_free_to_fold { comfortable_depth(derivation) } else { None };
        let depth = request.options.depth.or(folded_to);
        let language = runner.language();
        let proof = Proof::new(
            derivation,
            language,
            relation,
            request.format,
            depth,
            runner.budget,
            print,
        )?;
        if request.format == Format::Outline && proof.indentation() > MAX_PRINTED_BYTES {
            return Err(Stop::ViewSize);
        }
        let rows = derivation.inferences.len();
        let remark = folded_to.map(|depth| notices::folded(rows, relation.noun(), depth));
        Ok(Drawing { proof, remark })
    }

    pub fn finish(self, mut failure: Option<Diagnostic>, request: &Request) -> Reply<Shown> {
        let Drawing { mut proof, remark } = self;
        if failure.is_none() && proof.is_too_long {
            failure = Some(Stop::ViewSize.into());
        }
        proof.failure = failure.as_ref().map(|failure| failure.message.clone());
        Ok(Shown {
            text: proof.render(request.form(), request.screen),
            remark,
            failure,
            note: None,
        })
    }
}
