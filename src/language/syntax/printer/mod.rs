//! Terms to text that parses back to the same term, with no needless parentheses.

mod namesakes;
mod notation;
mod sugar;

use std::fmt::Write;
use std::ops::Range;

pub use namesakes::Namesakes;
use notation::{Piece, Surroundings};
pub use sugar::Sugar;

use super::Language;
use super::type_printer::print_type_with;
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::term::{Binder, Kind, Name, Scopes, Term, TermId};

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub language: Language,
    pub fold: Fold,
    pub sugar: Sugar,
    pub parentheses: Parentheses,
    pub older: OlderSpelling,
    /// With this, a second function of the name `f` is folded to `f#2`, which no name can be.
    pub namesakes: Option<&'a Namesakes>,
    /// With this, a term is folded to its name only if the test passes.
    pub may_fold: Option<FoldTest<'a>>,
    /// A subterm whose place in the text is wanted.
    pub mark: Option<TermId>,
}

pub type FoldTest<'a> = &'a dyn Fn(&Name, &Term) -> bool;

/// Where a function is printed as the name it was defined with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Nowhere,
    /// Everywhere but at the root.
    Inside,
    Everywhere,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parentheses {
    Fewest,
    /// Also wherever a parser might group otherwise than ours.
    Cautious,
}

/// Which forms are written as the course's earlier parsers want them. It goes with cautious parentheses.
#[derive(Clone, Copy, Debug, Default)]
pub struct OlderSpelling {
    /// `{a, b}` and `fst p`
    pub pairs: bool,
    /// `(e @ T)`
    pub annotations: bool,
}

#[derive(Default)]
pub struct Printed {
    pub text: String,
    /// Whether the text stops short of the term's end.
    pub is_cut: bool,
    pub mark: Option<Range<usize>>,
}

impl Printer<'_> {
    pub fn new(language: Language) -> Self {
        Printer {
            language,
            fold: Fold::Nowhere,
            sugar: Sugar::Removed,
            parentheses: Parentheses::Fewest,
            older: OlderSpelling::default(),
            namesakes: None,
            may_fold: None,
            mark: None,
        }
    }

    /// All of `term`, or an error if that is more than may be printed.
    pub fn whole(&self, term: &Term, budget: &Budget) -> Result<Printed, Stop> {
        if self.fold == Fold::Nowhere && term.size() > MAX_PRINTED_BYTES {
            return Err(Stop::PrintedSize);
        }
        let printed = self.prefix(term, MAX_PRINTED_BYTES, budget)?;
        if printed.is_cut { Err(Stop::PrintedSize) } else { Ok(printed) }
    }

    /// The start of `term` for a message, ending in `…` if there is more than `max_chars`.
    pub fn brief(&self, term: &Term, max_chars: usize) -> String {
        self.brief_within(term, max_chars, &Budget::default()).unwrap_or_default()
    }

    /// [`brief`](Self::brief) with a budget, which telling namesakes apart needs.
    pub fn brief_within(
        &self,
        term: &Term,
        max_chars: usize,
        budget: &Budget,
    ) -> Result<String, Stop> {
        let Printed { mut text, is_cut, .. } = self.prefix(term, 4 * max_chars, budget)?;
        let end = text.char_indices().nth(max_chars).map(|(end, _)| end);
        if is_cut || end.is_some() {
            text.truncate(end.unwrap_or(text.len()));
            text.pop();
            text.push('…');
        }
        Ok(text)
    }

    /// Prints until the text is longer than `max_bytes`.
    pub fn prefix(&self, term: &Term, max_bytes: usize, budget: &Budget) -> Result<Printed, Stop> {
        let mut out = Printed::default();
        // The next term that must be spelt out although it has a name.
        let mut spelt_out = if self.fold == Fold::Inside { Some(term.id()) } else { None };
        let mut pending = vec![Piece::Term(term, Surroundings::OPEN, &[])];
        let mut bound = Scopes::default();
        while let Some(piece) = pending.pop() {
            budget.tick()?;
            match piece {
                Piece::Text(text) => out.text.push_str(text),
                Piece::Integer(integer) => {
                    // `- 5` negates a literal, and `-5` is one.
                    if out.text.ends_with('-') && !integer.is_negative() {
                        out.text.push(' ');
                    }
                    let start = out.text.len();
                    let _ = write!(out.text, "{integer}");
                    if out.text.len() - start > 1000 {
                        budget.poll()?;
                    }
                }
                Piece::Binder(binder) => self.binder(binder, max_bytes, &mut out.text),
                Piece::Type(ty) => {
                    print_type_with(ty, self.language, self.parentheses, max_bytes, &mut out.text);
                }
                Piece::EndOfScope(len) => bound.truncate(len),
                Piece::EndOfMark(start) => out.mark = Some(start..out.text.len()),
                Piece::Term(term, place, binders) => {
                    if self.mark == Some(term.id()) {
                        pending.push(Piece::EndOfMark(out.text.len()));
                    }
                    if self.fold != Fold::Nowhere && !binders.is_empty() {
                        pending.push(Piece::EndOfScope(bound.len()));
                        for binder in binders {
                            bound.bind(binder.name(), ());
                        }
                    }
                    match self.shown_name(term, &bound, &mut spelt_out, budget)? {
                        Some((name, 1)) => out.text.push_str(name.as_str()),
                        Some((name, number)) => out.text.push_str(&format!("{name}#{number}")),
                        None => {
                            budget.reserve(&mut pending, notation::MAX_PIECES)?;
                            pending.extend(notation::pieces(term, place, self).into_iter().rev());
                        }
                    }
                }
            }
            if out.text.len() > max_bytes {
                out.is_cut = true;
                break;
            }
        }
        Ok(out)
    }

    /// The name to print in place of `term`, and its number among its namesakes. There is none if
    /// a binder around it has taken that name, or if `term` is the one to be `spelt_out`.
    fn shown_name<'t>(
        &self,
        term: &'t Term,
        bound: &Scopes<()>,
        spelt_out: &mut Option<TermId>,
        budget: &Budget,
    ) -> Result<Option<(&'t Name, usize)>, Stop> {
        // `let f = f in …` would say nothing.
        if let Kind::Let(binder, value, _) = term.kind() {
            *spelt_out = if value.label() == Some(binder.name()) { Some(value.id()) } else { None };
        }
        let Some(name) = term.label() else { return Ok(None) };
        if self.fold == Fold::Nowhere
            || bound.get(name).is_some()
            || spelt_out.take() == Some(term.id())
            || self.may_fold.is_some_and(|may_fold| !may_fold(name, term))
        {
            return Ok(None);
        }
        let number = match self.namesakes {
            Some(namesakes) => namesakes.number(name, term, budget)?,
            None => Some(1),
        };
        Ok(number.map(|number| (name, number)))
    }

    fn binder(&self, binder: &Binder, max_bytes: usize, out: &mut String) {
        out.push_str(binder.name().as_str());
        if let Some(annotation) = binder.annotation() {
            out.push_str(": ");
            print_type_with(&annotation.ty, self.language, self.parentheses, max_bytes, out);
        }
    }
}
