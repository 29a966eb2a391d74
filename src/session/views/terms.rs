//! `free`, `subst` and `equiv`. They take terms as they are written, and evaluate nothing.

use serde_json::json;

use super::request::{Shown, last_subject};
use crate::engines::subst::substitute;
use crate::language::syntax::{Layout, Phrase, Printer, split_substitutions};
use crate::language::term::{Name, Span, Term, first_difference};
use crate::program::reading;
use crate::render::messages::{notices, verdicts};
use crate::render::{Format, Reply};
use crate::session::work::Work;

fn only_term(work: &mut Work, text: Span, view: &str) -> Reply<Term> {
    Ok(last_subject(&reading::parse(work, text)?, view)?.1.term().clone())
}

pub fn free(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let term = only_term(work, text, "free")?;
    let mut names: Vec<&str> = term.free_variables().iter().map(Name::as_str).collect();
    names.sort_unstable();
    let is_watched = format == Format::Text && work.out.host.screen().size.is_some();
    let remark = (names.is_empty() && is_watched).then(|| notices::CLOSED.into());
    Ok(Shown { remark, ..Shown::answer(format, names.join(" "), json!({ "free": names })) })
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

const ALPHA_EQUALS: [&str; 4] = ["=α", "=_α", "≡α", "≡"];

pub fn equiv(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let written = work.session.library.sources.slice(text);
    let sign = ALPHA_EQUALS.iter().find_map(|sign| Some((written.find(sign)?, sign.len())));
    // In `x =α` and in `x =α1`, the `α` is a name.
    let sign = sign.filter(|(at, length)| {
        written[at + length..].starts_with([' ', '\n', '(', 'λ', '\\']) && !written.contains(";;")
    });
    let mut phrases = match sign.map(|(at, length)| (text.start + at as u32, length as u32)) {
        Some((at, length)) => [
            reading::parse(work, Span { end: at, ..text })?,
            reading::parse(work, Span { start: at + length, ..text })?,
        ]
        .concat(),
        None => reading::parse(work, text)?,
    };
    // Two lines are two terms here, although a program would read them as a call.
    if phrases.len() == 1 && sign.is_none() {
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
