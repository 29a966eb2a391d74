//! `synth` and `verify`, whose input is no program and whose exit code is a verdict.

use serde_json::json;

use super::request::{Shown, prepare};
use crate::engines::subst::Strategy;
use crate::exercises::synth::{Synthesis, synthesise};
use crate::exercises::verify::{DerivationText, VerdictReport, Verifier, Wording};
use crate::language::limits::{Limits, SEARCH_STEPS};
use crate::language::syntax::{Language, Printer, Sugar, TokenKind, code_tokens, parse_type};
use crate::language::term::{Span, TypeNode, TypeOperator};
use crate::language::types::TypeScope;
use crate::program::Known;
use crate::program::options::{Options, View};
use crate::render::messages::{self, commands, verdicts};
use crate::render::{Diagnostic, Format, Reply};
use crate::session::host::{LineMark, Standing};
use crate::session::runner::Runner;
use crate::session::work::Work;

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
    let Options { dialect, strategy, typing, .. } = work.session.options;
    // Loading adds to the sources, so the hand-in gets a copy of its own to point into.
    let sources = &work.session.library.sources.clone();
    let handin = DerivationText::read(sources, text, dialect, &work.budget)?;
    prepare(work, View::Verify, &handin.definitions)?;
    let Runner { workspace, budget, .. } = work.session.runner(&work.budget);
    let predefined = workspace.predefined();
    let types = (dialect.language != Language::Untyped)
        .then(|| TypeScope::starting_with(predefined, typing, budget));
    let verifier = Verifier {
        strategy,
        definitions: &workspace.definitions(),
        predefined: predefined.len(),
        types,
        budget,
    };
    let verdict = verifier.verify(&handin)?;
    let report = VerdictReport {
        verdict: &verdict,
        sources,
        wording: Wording::of(sources.slice(text), dialect.language),
    };
    if let Some(file) = work.session.library.open.last() {
        let marks = verdict.marks.iter().map(|mark| LineMark {
            line: sources.line(mark.at.unwrap_or(mark.line)),
            standing: if mark.is_wrong() { Standing::Wrong } else { Standing::Unread },
            message: report.message(mark),
        });
        work.out.host.mark(file, &marks.collect::<Vec<_>>());
    }
    let answer = Shown::answer(format, report.text(work.out.host.screen()), report.json());
    Ok(Shown { failure: (!verdict.marks.is_empty()).then(Diagnostic::verdict), ..answer })
}
