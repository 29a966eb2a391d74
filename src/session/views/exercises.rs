//! The commands `synth` and `verify`. Their input is a type or a derivation and not a program, and
//! their exit code says whether the answer is yes.

use serde_json::json;

use super::request::{Shown, prepare};
use crate::engines::subst::Strategy;
use crate::exercises::synth::{Synthesis, synthesise};
use crate::exercises::verify::{
    DerivationText, DerivationVerdict, VerdictReport, VerdictWording, Verifier,
};
use crate::language::limits::{Limits, SEARCH_STEPS};
use crate::language::syntax::{Language, Printer, Sugar, TokenKind, code_tokens, parse_type};
use crate::language::term::{Name, Span, Type, TypeNode, TypeOperator};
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
    let ty = read_goal(runner, text)?;
    let limits = runner.budget.limits;
    let steps = limits.steps.or(Some(SEARCH_STEPS));
    let budget = runner.budget.with_limits(Limits { steps, ..limits });
    match synthesise(&ty, language, &budget)? {
        Synthesis::Found(term) => {
            let printer = Printer { sugar: Sugar::Restored, ..Printer::new(language) };
            let text = printer.whole(&term, &budget)?.text;
            let json = json!({ "term": text });
            Ok(Shown::answer(format, text, json))
        }
        Synthesis::False(assignment) => {
            let values = assignment_as_json(&assignment);
            let json = json!({ "term": null, "classical": false, "assignment": values });
            Ok(negative(Shown::answer(format, verdicts::falsified(&assignment), json)))
        }
        Synthesis::OnlyClassical => {
            let json = json!({ "term": null, "classical": true, "assignment": null });
            Ok(negative(Shown::answer(format, verdicts::ONLY_CLASSICAL.into(), json)))
        }
    }
}

/// The type for which `synth` should find a term.
fn read_goal(runner: &Runner, mut text: Span) -> Reply<Type> {
    let language = runner.language();
    if language == Language::Untyped {
        return Err(commands::no_type_system());
    }
    let source = runner.sources.text(text.source);
    // The handouts ask for a term with `name : T`.
    if let [name, colon, ..] = code_tokens(source, text, language)[..]
        && name.kind == TokenKind::Name
        && colon.kind == TokenKind::Colon
    {
        text.start = colon.span.end;
    }
    let written = parse_type(source, text, language.of_types(), runner.budget)
        .map_err(|error| messages::syntax_error(&error, runner.sources, language))?;
    if language == Language::K && !written.ty.nodes().iter().all(exists_in_k) {
        return Err(verdicts::functions_only(language));
    }
    Ok(written.ty)
}

fn exists_in_k(node: &TypeNode) -> bool {
    match node {
        TypeNode::Int | TypeNode::Bool | TypeNode::Var(_) => true,
        TypeNode::Binary(operator, ..) => *operator == TypeOperator::Function,
        TypeNode::Unit | TypeNode::Empty | TypeNode::List(_) => false,
    }
}

fn assignment_as_json(assignment: &[(Name, bool)]) -> serde_json::Value {
    assignment.iter().map(|(name, truth)| (name.to_string(), *truth)).collect()
}

/// `answer`, with the exit code for a no.
fn negative(answer: Shown) -> Shown {
    Shown { failure: Some(Diagnostic::verdict()), ..answer }
}

pub fn verify(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    if work.session.options.strategy == Strategy::Normal {
        return Err(verdicts::no_big_steps("verify"));
    }
    // The text's definitions may load files. That adds to the sources, so the text borrows a copy.
    let sources = &work.session.library.sources.clone();
    let dialect = work.session.options.dialect;
    let derivation = DerivationText::read(sources, text, dialect, &work.budget)?;
    let verdict = judge(work, &derivation)?;
    let wording = VerdictWording::of(sources.slice(text), dialect.language);
    let report = VerdictReport { verdict: &verdict, sources, wording };
    if let Some(file) = work.session.library.open.last() {
        work.out.host.mark(file, &line_marks(&report));
    }
    let answer = Shown::answer(format, report.text(work.out.host.screen()), report.json());
    if verdict.marks.is_empty() { Ok(answer) } else { Ok(negative(answer)) }
}

/// Makes the definitions in `derivation`, and then judges the rest of it.
fn judge(work: &mut Work, derivation: &DerivationText) -> Reply<DerivationVerdict> {
    let Options { strategy, typing, .. } = work.session.options;
    prepare(work, View::Verify, &derivation.definitions)?;
    let Runner { workspace, budget, .. } = work.session.runner(&work.budget);
    let predefined = workspace.predefined();
    let types = if derivation.language() == Language::Untyped {
        None
    } else {
        Some(TypeScope::starting_with(predefined, typing, budget))
    };
    let definitions = &workspace.definitions();
    let verifier = Verifier { strategy, definitions, predefined: predefined.len(), types, budget };
    Ok(verifier.verify(derivation)?)
}

/// The marks for an editor that shows the derivation's file.
fn line_marks(report: &VerdictReport) -> Vec<LineMark> {
    let mut marks = Vec::new();
    for mark in &report.verdict.marks {
        marks.push(LineMark {
            line: report.sources.line(mark.place()),
            standing: if mark.is_wrong() { Standing::Wrong } else { Standing::Unread },
            message: report.message(mark),
            can_debug: false,
        });
    }
    marks
}
