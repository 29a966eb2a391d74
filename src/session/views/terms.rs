//! `free`, `subst` and `equiv`. They take terms as they are written, and evaluate nothing.

use serde_json::json;

use super::request::{Shown, last_subject};
use crate::engines::subst::substitute;
use crate::language::syntax::{Layout, Phrase, Printer, split_substitutions};
use crate::language::term::{Name, Span, Term, first_difference};
use crate::program::reading;
use crate::render::messages::verdicts;
use crate::render::{Format, Reply};
use crate::session::work::Work;

fn only_term(work: &mut Work, text: Span, view: &str) -> Reply<Term> {
    Ok(last_subject(&reading::parse(work, text)?, view)?.1.term().clone())
}

pub fn free(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let term = only_term(work, text, "free")?;
    let mut names: Vec<&str> = term.free_variables().iter().map(Name::as_str).collect();
    names.sort_unstable();
    Ok(Shown::answer(format, names.join(" "), json!({ "free": names })))
}

pub fn subst(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    if split_substitutions(work.session.library.sources.text(text.source), text, work.language())
        .1
        .is_empty()
    {
        return Err(verdicts::needs_substitution());
    }
    let term = substituted(work, text, 0)?;
    let printed = Printer::new(work.language()).whole(&term, &work.budget)?.text;
    Ok(Shown::answer(format, printed.clone(), json!({ "term": printed })))
}

/// The value that is put in may have substitutions of its own, up to this many deep.
const MAX_NESTED_SUBSTITUTIONS: usize = 32;

fn substituted(work: &mut Work, text: Span, depth: usize) -> Reply<Term> {
    if depth > MAX_NESTED_SUBSTITUTIONS {
        return Err(crate::language::limits::Stop::Nesting(MAX_NESTED_SUBSTITUTIONS).into());
    }
    let (term, substitutions) =
        split_substitutions(work.session.library.sources.text(text.source), text, work.language());
    substitutions.iter().try_fold(only_term(work, term, "subst")?, |term, substitution| {
        Ok(substitute(
            &term,
            &substitution.name,
            &substituted(work, substitution.value, depth + 1)?,
            &work.budget,
        )?)
    })
}

pub fn equiv(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let mut phrases = reading::parse(work, text)?;
    // Two lines are two terms here, although a program would read them as a call.
    if phrases.len() == 1 {
        phrases = work.session.runner(&work.budget).analyser().parse(text, Layout::Phrases).phrases;
    }
    let terms: Vec<&Term> = phrases
        .iter()
        .filter(|phrase| matches!(phrase, Phrase::Expression(_)))
        .filter_map(Phrase::term)
        .collect();
    let [first, second] = terms[..] else { return Err(verdicts::needs_two_terms(terms.len())) };
    let difference = first_difference(first, second, &work.budget)?;
    let answer = Shown::answer(
        format,
        difference.is_none().to_string(),
        json!({ "equivalent": difference.is_none() }),
    );
    Ok(Shown {
        note: difference.map(|parts| verdicts::difference(&parts, work.language())),
        ..answer
    })
}
