//! Running a text: parse it, check types if that is asked for, then run and show each phrase.

use super::engines::Computed;
use super::output::Voice;
use super::runner::{Halt, Leaves};
use super::{Reply, Work, commands};
use crate::syntax::{Layout, Phrase};
use crate::term::{Span, Type};

/// Parses a text. All its errors but the last are reported here, and that one is returned.
pub fn parse(work: &mut Work, text: Span) -> Reply<Vec<Phrase>> {
    let runner = work.session.runner(&work.budget);
    let analyser = runner.analyser();
    let program = analyser.parse(text, Layout::File);
    let mut findings = analyser.syntax_errors(&program);
    let last_error = findings.pop();
    if last_error.is_none() {
        findings.extend(analyser.loose_cons(&program));
    }
    findings.iter().for_each(|finding| work.report(finding));
    last_error.map_or(Ok(program.phrases), Err)
}

/// Runs phrases in order, up to the first that fails.
pub fn phrases(work: &mut Work, phrases: &[Phrase]) -> Result<(), Halt> {
    let is_command = |phrase: &Phrase| matches!(phrase, Phrase::Command(_));
    let mut left = phrases.iter().filter(|phrase| !is_command(phrase)).count();
    // A command can bring definitions, so types are checked as far as the next one.
    for stretch in phrases.split_inclusive(is_command) {
        let types = work.session.runner(&work.budget).check_types(stretch, work.policy)?;
        for (phrase, ty) in stretch.iter().zip(types) {
            left -= usize::from(!is_command(phrase));
            // Nothing after the last definition will call it and fail, so only now can it be told.
            let warning = match phrase {
                Phrase::Definition(definition) if left == 0 => {
                    work.session.runner(&work.budget).analyser().self_reference(definition)
                }
                _ => None,
            };
            let leaves =
                Leaves { chain: left == 0 && work.policy.keeps_chain, it: work.policy.binds_it };
            if let Some(value) = one(work, phrase, leaves)? {
                warning.iter().for_each(|warning| work.report(warning));
                show(work, phrase, &value, ty.as_ref())?;
            }
        }
    }
    Ok(())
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
