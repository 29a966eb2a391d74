//! Running phrases: check their types if that is asked for, then run and show each.

use super::engines::Computed;
use super::output::Verbosity;
use super::runner::Keep;
use super::work::Work;
use crate::language::syntax::{Phrase, Subject};
use crate::language::term::{Span, Type};
use crate::program::analysis::Scrutiny;
use crate::program::reading::{self, PhraseError, Reader};
use crate::render::{Diagnostic, Reply};

/// How many parts of a value are searched for signs of a mistake.
const INSPECTED_PARTS: usize = 2000;

/// Runs phrases and commands as one input, which changes nothing if it fails.
pub fn all_or_nothing(work: &mut Work, input: &[Phrase]) -> Reply {
    let before = work.session.workspace().checkpoint();
    if let Err(failure) = reading::follow(work, input, Work::take) {
        work.session.workspace().restore(before);
        return Err(failure.diagnostic);
    }
    Ok(())
}

/// Checks the types of all the phrases, and then runs them up to the first that fails. A load at the
/// prompt goes on after an expression that fails.
pub fn phrases(work: &mut Work, phrases: &[Phrase], ends_text: bool) -> Result<(), PhraseError> {
    let policy = work.policy;
    let last = if ends_text { phrases.last() } else { None };
    let mut to_run = Vec::new();
    for phrase in phrases {
        if !work.left_to_test.contains(&phrase.span()) {
            to_run.push(phrase);
        }
    }
    let types = work.session.runner(&work.budget).check_types(&to_run, policy.binds_it)?;
    for (phrase, ty) in to_run.into_iter().zip(types) {
        let is_last = last.is_some_and(|last| std::ptr::eq(last, phrase));
        let keep = Keep { chain: policy.keeps_chain && is_last, it: policy.binds_it };
        let Err(PhraseError { diagnostic, at }) = run_and_show(work, phrase, ty.as_ref(), keep)
        else {
            continue;
        };
        if is_at_definition(at, phrase, keep) {
            return Err(PhraseError { diagnostic, at });
        }
        work.go_on_if_loading(diagnostic).map_err(|diagnostic| PhraseError { diagnostic, at })?;
    }
    // A final expression that is left to `:test` still makes the definitions of its chain.
    if let Some(last @ Phrase::Expression(_)) = last
        && work.left_to_test.contains(&last.span())
    {
        definitions(work, std::slice::from_ref(last), true)?;
    }
    Ok(())
}

/// Whether what failed `at` that place in `phrase` is a definition that was meant to stay.
fn is_at_definition(at: Span, phrase: &Phrase, keep: Keep) -> bool {
    match phrase {
        Phrase::Expression(expression) => keep.chain && at != expression.body.span(),
        Phrase::Definition(_) | Phrase::Command(_) | Phrase::Unparsed(_) => true,
    }
}

/// Makes the definitions and, if they end their text, those of a final expression's `let` chain.
pub fn definitions(
    work: &mut Work,
    phrases: &[Phrase],
    ends_text: bool,
) -> Result<(), PhraseError> {
    for phrase in phrases {
        if matches!(phrase, Phrase::Definition(_)) {
            alone(work, phrase)?;
        }
    }
    if ends_text && let Some(Phrase::Expression(last)) = phrases.last() {
        let links = work.session.runner(&work.budget).links_to_keep(last);
        for link in links.iter() {
            alone(work, &Phrase::Definition(link.clone()))?;
        }
    }
    Ok(())
}

/// Checks and runs one phrase by itself, and gives its value without showing it.
pub fn alone(work: &mut Work, phrase: &Phrase) -> Reply<Option<Computed>> {
    let mut runner = work.session.runner(&work.budget);
    runner.check_types(&[phrase], work.policy.binds_it)?;
    Ok(value_of(work, phrase, Keep::default())?)
}

fn run_and_show(
    work: &mut Work,
    phrase: &Phrase,
    ty: Option<&Type>,
    keep: Keep,
) -> Result<(), PhraseError> {
    let warnings = name_warnings(work, phrase, keep);
    let outcome = value_of(work, phrase, keep);
    for warning in &warnings {
        let is_redundant = match &outcome {
            Ok(_) => false,
            Err(failure) => is_covered_by(&failure.diagnostic, warning),
        };
        if !is_redundant {
            work.warn(warning);
        }
    }
    let Some(value) = outcome? else { return Ok(()) };
    show(work, phrase, &value, ty)?;
    if let Some(warning) = value_warning(work, phrase, &value) {
        work.warn(&warning);
    }
    Ok(())
}

/// Whether `error` makes `warning` needless: the warning has no place, or lies within the error's.
fn is_covered_by(error: &Diagnostic, warning: &Diagnostic) -> bool {
    match warning.span() {
        Some(span) => error.span().is_some_and(|failed| failed.contains(span)),
        None => true,
    }
}

/// Evaluates a phrase. A command has no value.
fn value_of(work: &mut Work, phrase: &Phrase, keep: Keep) -> Result<Option<Computed>, PhraseError> {
    work.budget.reset_steps();
    let mut runner = work.session.runner(&work.budget);
    match phrase {
        Phrase::Definition(definition) => runner.define(definition).map(Some),
        Phrase::Expression(expression) => runner.evaluate(expression, keep).map(Some),
        Phrase::Command(_) | Phrase::Unparsed(_) => Ok(None),
    }
}

fn show(
    work: &mut Work,
    phrase: &Phrase,
    value: &Computed,
    ty: Option<&Type>,
) -> Result<(), PhraseError> {
    let runner = work.session.runner(&work.budget);
    let out = &mut work.out;
    let shows_types = runner.options.typed && out.verbosity >= Verbosity::Notices;
    let ty = if shows_types { ty } else { None };
    match phrase {
        Phrase::Definition(definition) if out.verbosity == Verbosity::Echoes => {
            Ok(out.echo(definition.binder.name(), value, ty, &runner)?)
        }
        Phrase::Expression(expression) => {
            let at = expression.body.span();
            out.value(value, ty, &runner).map_err(|diagnostic| PhraseError { diagnostic, at })?;
            if out.host.screen().size.is_some()
                && let Some(remark) = runner.missing_arguments(&expression.whole)
            {
                out.notice(&remark)?;
            }
            Ok(())
        }
        Phrase::Definition(_) | Phrase::Command(_) | Phrase::Unparsed(_) => Ok(()),
    }
}

/// Warnings about the names in a phrase, which are found before it runs.
fn name_warnings(work: &mut Work, phrase: &Phrase, keep: Keep) -> Vec<Diagnostic> {
    let runner = work.session.runner(&work.budget);
    if work.out.verbosity >= Verbosity::Notices {
        let scrutiny = if keep.chain { Scrutiny::Links } else { Scrutiny::Definitions };
        return runner.analyser().name_warnings(phrase, scrutiny);
    }
    // Nothing calls a script's last definition, so no error would reveal a missing `rec`.
    if keep.chain
        && let Phrase::Definition(definition) = phrase
        && let Some(warning) = runner.analyser().self_reference(definition)
    {
        return vec![warning];
    }
    Vec::new()
}

/// A warning that a phrase ran, but probably does not give what its writer meant.
fn value_warning(work: &mut Work, phrase: &Phrase, value: &Computed) -> Option<Diagnostic> {
    let subject = Subject::of(phrase)?;
    let least_verbosity = match subject {
        Subject::Expression(_) if work.out.host.is_watched() => Verbosity::Values,
        Subject::Expression(_) => Verbosity::Notices,
        Subject::Definition(_) => Verbosity::Echoes,
    };
    if work.out.verbosity < least_verbosity {
        return None;
    }
    let runner = work.session.runner(&work.budget);
    if let Subject::Expression(whole) = subject
        && let Some(warning) = runner
            .analyser()
            .assignment(whole)
            .or_else(|| runner.analyser().letters_run_together(whole))
    {
        return Some(warning);
    }
    let value = runner.term_of(value, INSPECTED_PARTS).ok()?;
    runner.analyser().odd_value(subject, &value)
}
