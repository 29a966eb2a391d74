//! The checks of a file without running them. `grade` needs their points, and refuses a file with a
//! check that nobody could pass.

use super::check::Check;
use super::judge::expected_value;
use crate::language::syntax::{Layout, Phrase};
use crate::language::term::Span;
use crate::program::expectations::{Expectation, expectations};
use crate::program::files::Text;
use crate::program::reading;
use crate::render::messages::checks;
use crate::render::{Diagnostic, ErrorKind, Reply, one_short_line};
use crate::session::runner::Runner;
use crate::session::work::Work;

/// The checks of `text`, each as one that has failed.
pub fn list(work: &mut Work, text: Text) -> Reply<Vec<Check>> {
    Ok(reading::inside(work, text, |work, whole| Ok(list_text(work, whole)?))?)
}

fn list_text(work: &mut Work, whole: Span) -> Reply<Vec<Check>> {
    let runner = work.session.runner(&work.budget);
    let program = runner.analyser().parse(whole, Layout::File);
    let (expectations, warnings) = expectations(&program.comments, runner.sources);
    if let Some(error) = runner.analyser().syntax_errors(&program).into_iter().next() {
        for warning in &warnings {
            work.report(warning);
        }
        return Err(error);
    }

    let evaluated = program.phrases.iter().filter(|phrase| phrase.term().is_some());
    let phrases: Vec<Span> = evaluated.map(Phrase::span).collect();
    let mut checks = Vec::new();
    let mut errors = Vec::new();
    for expectation in &expectations {
        match listed(expectation, &phrases, &runner) {
            Ok(check) => checks.push(check),
            Err(error) => errors.push(error.label(expectation.comment, checks::NOBODY_PASSES)),
        }
    }
    // A comment that only looks like a check would cost a whole class its points.
    errors.extend(warnings);
    for error in &mut errors {
        error.kind = Some(ErrorKind::Syntax);
    }
    errors.sort_by_key(|error| error.span().map(|span| span.start));
    work.fail_with_all(errors)?;
    Ok(checks)
}

/// The check of one comment, or why nobody could pass it.
fn listed(expectation: &Expectation, phrases: &[Span], runner: &Runner) -> Reply<Check> {
    let start = expectation.comment.start;
    let begun = &phrases[..phrases.partition_point(|phrase| phrase.start < start)];
    let Some(&phrase) = begun.last().filter(|phrase| phrase.end <= start) else {
        return Err(checks::misplaced());
    };
    if expectation.wanted_error().is_none() {
        expected_value(expectation, runner)?;
    }
    let source = one_short_line(runner.sources.slice(phrase));
    Ok(Check { source, ..Check::failed(expectation, Diagnostic::verdict()) })
}
