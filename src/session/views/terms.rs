//! `free`, `subst` and `equiv`. They take terms as they are written, and evaluate nothing.

use std::ops::Range;

use serde_json::json;

use super::request::{Shown, last_subject};
use crate::engines::subst::substitute;
use crate::language::limits::Stop;
use crate::language::syntax::{Layout, Phrase, Printer, split_substitutions};
use crate::language::term::{Name, Span, Term, first_difference};
use crate::program::reading;
use crate::render::messages::{notices, verdicts};
use crate::render::{Format, Reply};
use crate::session::work::Work;

fn only_term(work: &mut Work, text: Span, view: &str) -> Reply<Term> {
    let phrases = reading::parse(work, text)?;
    let (_, subject) = last_subject(&phrases, view)?;
    Ok(subject.term().clone())
}

pub fn free(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let term = only_term(work, text, "free")?;
    let mut names: Vec<&str> = term.free_variables().iter().map(Name::as_str).collect();
    names.sort_unstable();
    let mut shown = Shown::answer(format, names.join(" "), json!({ "free": names }));
    // On a screen, an empty line would look like no answer.
    if names.is_empty() && format == Format::Text && work.out.host.screen().size.is_some() {
        shown.remark = Some(notices::CLOSED.into());
    }
    Ok(shown)
}

pub fn subst(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let source = work.session.library.sources.text(text.source);
    let (_, substitutions) = split_substitutions(source, text, work.language());
    if substitutions.is_empty() {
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
        return Err(Stop::Nesting(MAX_NESTED_SUBSTITUTIONS).into());
    }
    let source = work.session.library.sources.text(text.source);
    let (body, substitutions) = split_substitutions(source, text, work.language());
    let mut term = only_term(work, body, "subst")?;
    for substitution in &substitutions {
        let value = substituted(work, substitution.value, depth + 1)?;
        term = substitute(&term, &substitution.name, &value, &work.budget)?;
    }
    Ok(term)
}

pub fn equiv(work: &mut Work, text: Span, format: Format) -> Reply<Shown> {
    let phrases = phrases_to_compare(work, text)?;
    let terms: Vec<&Term> = phrases
        .iter()
        .filter(|phrase| matches!(phrase, Phrase::Expression(_)))
        .filter_map(Phrase::term)
        .collect();
    let [first, second] = terms[..] else { return Err(verdicts::needs_two_terms(terms.len())) };
    let difference = first_difference(first, second, &work.budget)?;
    let is_equivalent = difference.is_none();
    let mut shown =
        Shown::answer(format, is_equivalent.to_string(), json!({ "equivalent": is_equivalent }));
    shown.note = difference.map(|parts| verdicts::difference(&parts, work.language()));
    Ok(shown)
}

/// The two terms of `equiv` may be separated by `=α`, by `;;` or by a line break.
fn phrases_to_compare(work: &mut Work, text: Span) -> Reply<Vec<Phrase>> {
    if let Some(sign) = alpha_equals_sign(work.session.library.sources.slice(text)) {
        let left = Span { end: text.start + sign.start as u32, ..text };
        let right = Span { start: text.start + sign.end as u32, ..text };
        let mut phrases = reading::parse(work, left)?;
        phrases.extend(reading::parse(work, right)?);
        return Ok(phrases);
    }
    let phrases = reading::parse(work, text)?;
    if phrases.len() == 1 {
        // Two lines are two terms here, although a program would read them as a call.
        return Ok(work.session.analyser(&work.budget).parse(text, Layout::Phrases).phrases);
    }
    Ok(phrases)
}

/// Where `written` has a sign such as `=α` between two terms.
fn alpha_equals_sign(written: &str) -> Option<Range<usize>> {
    if written.contains(";;") {
        return None;
    }
    for sign in ["=α", "=_α", "≡α", "≡"] {
        if let Some(start) = written.find(sign) {
            let end = start + sign.len();
            // In `x =α` and in `x =α1`, the `α` is a name.
            let term_follows = written[end..].starts_with([' ', '\n', '(', 'λ', '\\']);
            return if term_follows { Some(start..end) } else { None };
        }
    }
    None
}
