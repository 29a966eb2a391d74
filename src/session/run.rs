//! Running a text: parse it, check types if that is asked for, then run and show each phrase.

use super::engines::Computed;
use super::output::Voice;
use super::runner::{Halt, Leaves};
use super::{Reply, Work, commands};
use crate::language::syntax::{Layout, Phrase, Subject};
use crate::language::term::{Span, Type};
use crate::program::analysis::Scrutiny;
use crate::render::{Diagnostic, ErrorKind};

/// How much of a value is searched for signs of a slip.
const INSPECTED_PARTS: usize = 2000;

/// Parses a text. All its errors but the last are reported here, and that one is returned.
pub fn parse(work: &mut Work, text: Span) -> Reply<Vec<Phrase>> {
    let runner = work.session.runner(&work.budget);
    let analyser = runner.analyser();
    let program = analyser.parse(text, Layout::File);
    let mut findings = analyser.syntax_errors(&program);
    let last_error = findings.pop();
    let warning = analyser.loose_cons(&program).next().filter(|_| last_error.is_none());
    findings.iter().for_each(|finding| work.report(finding));
    warning.iter().for_each(|warning| work.warn(warning));
    last_error.map_or(Ok(program.phrases), Err)
}

/// Runs phrases in order, up to the first that fails.
pub fn phrases(work: &mut Work, phrases: &[Phrase]) -> Result<(), Halt> {
    if work.policy.is_forgiving {
        return Ok(definitions_only(work, phrases)?);
    }
    let is_command = |phrase: &Phrase| matches!(phrase, Phrase::Command(_));
    let mut left = phrases.iter().filter(|phrase| !is_command(phrase)).count();
    // A command can bring definitions, so types are checked as far as the next one.
    for stretch in phrases.split_inclusive(is_command) {
        let types = work.session.runner(&work.budget).check_types(stretch, work.policy)?;
        for (phrase, ty) in stretch.iter().zip(types) {
            left -= usize::from(!is_command(phrase));
            let leaves =
                Leaves { chain: left == 0 && work.policy.keeps_chain, it: work.policy.binds_it };
            let warnings = warnings_before(work, phrase, leaves);
            let outcome = one(work, phrase, leaves);
            // An error at the same place says it all.
            let failed_at = outcome.as_ref().err().and_then(|halt| halt.diagnostic.span());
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
    }
    Ok(())
}

/// Makes the definitions and the links of a final expression, each for itself.
fn definitions_only(work: &mut Work, phrases: &[Phrase]) -> Reply {
    let last = phrases.iter().rposition(|phrase| phrase.term().is_some());
    for (index, phrase) in phrases.iter().enumerate() {
        let links: Vec<Phrase> = match phrase {
            Phrase::Expression(expression) if last == Some(index) => {
                let links = work.session.runner(&work.budget).links_to_keep(expression);
                links.iter().cloned().map(Phrase::Definition).collect()
            }
            _ => Vec::new(),
        };
        for own in links.iter().chain([phrase]).filter(|own| !matches!(own, Phrase::Expression(_)))
        {
            match alone(work, own) {
                Err(error) if error.kind == Some(ErrorKind::Interrupted) => return Err(error),
                outcome => outcome.err().iter().for_each(|error| work.report(error)),
            }
        }
    }
    Ok(())
}

fn warnings_before(work: &mut Work, phrase: &Phrase, leaves: Leaves) -> Vec<Diagnostic> {
    let runner = work.session.runner(&work.budget);
    let scrutiny = if leaves.chain { Scrutiny::Links } else { Scrutiny::Definitions };
    match phrase {
        _ if work.out.voice >= Voice::Notices => runner.analyser().name_warnings(phrase, scrutiny),
        // Nothing after a script's last definition will call it and fail, so only now can it be told.
        Phrase::Definition(definition) if leaves.chain => {
            runner.analyser().self_reference(definition).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

fn warnings_after(work: &mut Work, phrase: &Phrase, value: &Computed) -> Option<Diagnostic> {
    let subject = Subject::of(phrase).filter(|_| {
        work.out.voice == Voice::Echoes
            || (work.out.voice == Voice::Notices && matches!(phrase, Phrase::Expression(_)))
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

/// Runs phrases as one input, which changes nothing if it fails.
pub fn all_or_nothing(work: &mut Work, input: &[Phrase]) -> Reply {
    let before = work.session.workspace().checkpoint();
    phrases(work, input).map_err(|halt| {
        work.session.workspace().restore(before);
        halt.diagnostic
    })
}

/// Checks and runs one phrase by itself, and gives its value without showing it.
pub fn alone(work: &mut Work, phrase: &Phrase) -> Reply<Option<Computed>> {
    let mut runner = work.session.runner(&work.budget);
    runner.check_types(std::slice::from_ref(phrase), work.policy)?;
    one(work, phrase, Leaves::default()).map_err(|halt| halt.diagnostic)
}

/// A command has no value.
fn one(work: &mut Work, phrase: &Phrase, leaves: Leaves) -> Result<Option<Computed>, Halt> {
    work.budget.reset_steps();
    let mut runner = work.session.runner(&work.budget);
    match phrase {
        Phrase::Definition(definition) => runner.define(definition).map(Some),
        Phrase::Expression(expression) => runner.evaluate(expression, leaves).map(Some),
        &Phrase::Command(at) => {
            commands::run(work, at).map(|()| None).map_err(|diagnostic| Halt { diagnostic, at })
        }
    }
}

fn show(work: &mut Work, phrase: &Phrase, value: &Computed, ty: Option<&Type>) -> Result<(), Halt> {
    let (out, runner) = (&mut work.out, work.session.runner(&work.budget));
    let ty = ty.filter(|_| runner.options.typed && out.voice >= Voice::Notices);
    match phrase {
        Phrase::Definition(definition) if out.voice == Voice::Echoes => {
            Ok(out.echo(definition.binder.name(), value, ty, &runner)?)
        }
        Phrase::Expression(expression) => {
            let at = expression.body.span();
            out.value(value, ty, &runner).map_err(|diagnostic| Halt { diagnostic, at })
        }
        _ => Ok(()),
    }
}
