//! `synth` and `verify`, whose input is no program and whose exit code is a verdict.

use serde_json::json;

use super::request::{Shown, prepare};
use crate::engines::subst::Strategy;
use crate::exercises::synth::{Synthesis, synthesise};
use crate::exercises::verify::{Mark, Meanings, Verifier, derivation_start};
use crate::language::limits::Limits;
use crate::language::syntax::{Language, Printer, Sugar, TokenKind, code_tokens, parse_type};
use crate::language::term::{Name, Span, TypeNode, TypeOperator};
use crate::program::options::View;
use crate::program::reading;
use crate::render::messages::{self, commands, verdicts};
use crate::render::{Diagnostic, Format, Reply, Style, fit, harmless};
use crate::session::runner::Runner;
use crate::session::work::Work;

/// The steps of a search, unless `--max-steps` is given: some seconds' worth.
const SEARCH_STEPS: u64 = 10_000_000;

pub fn synth(runner: &Runner, text: Span, format: Format) -> Reply<Shown> {
    let language = runner.language();
    if language == Language::Untyped {
        return Err(commands::no_type_system());
    }
    // The handouts ask for a term by `name : T`.
    let text = match code_tokens(runner.sources.text(text.source), text, language)[..] {
        [name, colon, ..] if [name.kind, colon.kind] == [TokenKind::Name, TokenKind::Colon] => {
            Span { start: colon.span.end, ..text }
        }
        _ => text,
    };
    let written =
        parse_type(runner.sources.text(text.source), text, language.of_types(), runner.budget);
    let ty = written.map_err(|error| messages::syntax_error(&error, runner.sources, language))?.ty;
    let is_in_k = |node: &TypeNode| {
        matches!(
            node,
            TypeNode::Int
                | TypeNode::Bool
                | TypeNode::Var(_)
                | TypeNode::Binary(TypeOperator::Function, ..)
        )
    };
    if language == Language::K && !ty.nodes().iter().all(is_in_k) {
        return Err(verdicts::functions_only(language));
    }
    let limits = runner.budget.limits;
    let budget =
        runner.budget.with_limits(Limits { steps: limits.steps.or(Some(SEARCH_STEPS)), ..limits });
    let (text, object) = match synthesise(&ty, language, &budget)? {
        Synthesis::Found(term) => {
            let text = Printer { sugar: Sugar::Restored, ..Printer::new(language) }
                .whole(&term, &budget)?
                .text;
            return Ok(Shown::answer(format, text.clone(), json!({ "term": text })));
        }
        Synthesis::False(assignment) => {
            let values: serde_json::Map<_, _> =
                assignment.iter().map(|(name, truth)| (name.to_string(), json!(truth))).collect();
            (
                verdicts::falsified(&assignment),
                json!({ "term": null, "classical": false, "assignment": values }),
            )
        }
        Synthesis::OnlyClassical => (
            verdicts::ONLY_CLASSICAL.into(),
            json!({ "term": null, "classical": true, "assignment": null }),
        ),
    };
    Ok(Shown { failure: Some(Diagnostic::verdict()), ..Shown::answer(format, text, object) })
}

pub fn verify(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    if work.session.options.strategy == Strategy::Normal {
        return Err(verdicts::no_big_steps("verify"));
    }
    let start =
        derivation_start(work.session.library.sources.text(text.source), text, work.language());
    let definitions = reading::parse(work, Span { end: start, ..text })?;
    prepare(work, View::Verify, &definitions)?;

    let runner = &mut work.session.runner(&work.budget);
    let types =
        (runner.language() != Language::Untyped).then(|| runner.type_scope()).transpose()?;
    let look_up = |name: &Name| {
        runner
            .workspace
            .engines
            .bindings
            .get(name)
            .map(|value| runner.term_of(value, usize::MAX))
            .transpose()
    };
    let Runner { sources, options, budget, .. } = *runner;
    let meanings = &Meanings::new(&look_up, budget);
    let verifier = Verifier {
        sources,
        dialect: options.dialect,
        strategy: options.strategy,
        meanings,
        types,
        budget,
    };
    let verdict = verifier.verify(Span { start, ..text })?;

    let (screen, line) = (work.out.host.screen(), |mark: &Mark| sources.line(mark.span));
    let mut report = String::new();
    for mark in &verdict.marks {
        let message = harmless(&format!("  {}", mark.message));
        let message = screen
            .size
            .map_or_else(|| message.clone(), |size| size.wrap(&message, "  ").join("\n"));
        let place = screen.palette.paint(Style::Error, &format!("line {}:", line(mark)));
        report += &format!(
            "{place} {}\n{message}\n",
            harmless(&fit(sources.slice(mark.span), screen.columns() - 11))
        );
    }
    report += &verdicts::tally(verdict.lines, verdict.marks.len());
    let errors: Vec<_> = verdict
        .marks
        .iter()
        .map(|mark| json!({ "line": line(mark), "message": mark.message }))
        .collect();
    let answer =
        Shown::answer(format, report, json!({ "correct": errors.is_empty(), "errors": errors }));
    Ok(Shown { failure: (!errors.is_empty()).then(Diagnostic::verdict), ..answer })
}
