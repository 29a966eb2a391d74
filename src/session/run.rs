//! Running phrases: check their types if that is asked for, then run and show each.

use super::engines::Computed;
use super::output::Verbosity;
use super::runner::Keep;
use super::work::{Policy, Work};
use crate::language::syntax::{Phrase, Subject};
use crate::language::term::Type;
use crate::program::analysis::Scrutiny;
use crate::program::reading::PhraseError;
use crate::render::{Diagnostic, Reply};

/// How much of a value is searched for signs of a slip.
const INSPECTED_PARTS: usize = 2000;

/// Checks the types of all the phrases, and then runs them up to the first that fails.
pub fn phrases(work: &mut Work, phrases: &[Phrase], ends_text: bool) -> Result<(), PhraseError> {
    let Policy { keeps_chain, binds_it, .. } = work.policy;
    let types = work.session.runner(&work.budget).check_types(phrases, binds_it)?;
    for (index, (phrase, ty)) in phrases.iter().zip(types).enumerate() {
        let keep =
            Keep { chain: keeps_chain && ends_text && index + 1 == phrases.len(), it: binds_it };
        let warnings = warnings_before(work, phrase, keep);
        let outcome = one(work, phrase, keep);
        // An error at the same place says it all.
        let failed_at = outcome.as_ref().err().and_then(|failure| failure.diagnostic.span());
        let is_news = |warning: &&Diagnostic| match warning.span() {
            Some(span) => failed_at.is_none_or(|failed| !failed.contains(span)),
            None => outcome.is_ok(),
        };
        warnings.iter().filter(is_news).for_each(|warning| work.warn(warning));
        if let Some(value) = outcome? {
            show(work, phrase, &value, ty.as_ref())?;
            warnings_after(work, phrase, &value).iter().for_each(|warning| work.warn(warning));
        }
    }
    Ok(())
}

/// Makes the definitions and, if they end their text, the links of a final expression.
pub fn definitions(
    work: &mut Work,
    phrases: &[Phrase],
    ends_text: bool,
) -> Result<(), PhraseError> {
    let is_definition = |phrase: &&Phrase| matches!(phrase, Phrase::Definition(_));
    phrases.iter().filter(is_definition).try_for_each(|phrase| alone(work, phrase).map(drop))?;
    let Some(Phrase::Expression(last)) = phrases.last().filter(|_| ends_text) else {
        return Ok(());
    };
    let links = work.session.runner(&work.budget).links_to_keep(last);
    Ok(links
        .iter()
        .try_for_each(|link| alone(work, &Phrase::Definition(link.clone())).map(drop))?)
}

fn warnings_before(work: &mut Work, phrase: &Phrase, keep: Keep) -> Vec<Diagnostic> {
    let runner = work.session.runner(&work.budget);
    let scrutiny = if keep.chain { Scrutiny::Links } else { Scrutiny::Definitions };
    match phrase {
        _ if work.out.verbosity >= Verbosity::Notices => {
            runner.analyser().name_warnings(phrase, scrutiny)
        }
        // Nothing after a script's last definition will call it and fail, so only now can it be told.
        Phrase::Definition(definition) if keep.chain => {
            runner.analyser().self_reference(definition).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

fn warnings_after(work: &mut Work, phrase: &Phrase, value: &Computed) -> Option<Diagnostic> {
    let subject = Subject::of(phrase).filter(|_| {
        work.out.verbosity == Verbosity::Echoes
            || (work.out.verbosity == Verbosity::Notices && matches!(phrase, Phrase::Expression(_)))
    })?;
    let runner = work.session.runner(&work.budget);
    let assignment = match subject {
        Subject::Expression(whole) => runner.analyser().assignment(whole),
        Subject::Definition(_) => None,
    };
    assignment.or_else(|| {
        runner.analyser().odd_value(subject, &runner.term_of(value, INSPECTED_PARTS).ok()?)
    })
}

/// Checks and runs one phrase by itself, and gives its value without showing it.
pub fn alone(work: &mut Work, phrase: &Phrase) -> Reply<Option<Computed>> {
    let mut runner = work.session.runner(&work.budget);
    runner.check_types(std::slice::from_ref(phrase), work.policy.binds_it)?;
    Ok(one(work, phrase, Keep::default())?)
}

/// A command has no value.
fn one(work: &mut Work, phrase: &Phrase, keep: Keep) -> Result<Option<Computed>, PhraseError> {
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
    let (out, runner) = (&mut work.out, work.session.runner(&work.budget));
    let ty = ty.filter(|_| runner.options.typed && out.verbosity >= Verbosity::Notices);
    match phrase {
        Phrase::Definition(definition) if out.verbosity == Verbosity::Echoes => {
            Ok(out.echo(definition.binder.name(), value, ty, &runner)?)
        }
        Phrase::Expression(expression) => {
            let at = expression.body.span();
            out.value(value, ty, &runner).map_err(|diagnostic| PhraseError { diagnostic, at })
        }
        _ => Ok(()),
    }
}
