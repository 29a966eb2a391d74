//! Renaming a binder with its uses, unless that would change what any name means.

use super::Document;
use crate::language::syntax::{Phrase, TokenKind, plain_spelling, tokenize};
use crate::language::term::{Name, SourceId, Span};
use crate::program::analysis::Item;
use crate::render::messages::editing::RenameRefusal;

impl Document {
    /// The places at which to write `new`, in the document and in what it loads.
    pub fn rename(&self, binder: Span, new: &str) -> Result<Vec<Span>, RenameRefusal> {
        let old = self.sources.slice(binder);
        let first_token = tokenize(new, 0..new.len(), SourceId(0), self.language).next();
        let is_one_name = first_token.is_some_and(|token| {
            token.kind == TokenKind::Name && token.span.range() == (0..new.len())
        });
        if !is_one_name {
            return Err(RenameRefusal::NotAName(new.into()));
        }
        if binder.source != self.whole.source && self.path_of(binder.source).is_none() {
            return Err(RenameRefusal::Predefined(old.into()));
        }
        if let Some(name) = [old, new].into_iter().find(|name| name.starts_with('$')) {
            return Err(RenameRefusal::OfMacros(name.into()));
        }
        let place = |span| self.sources.place(span).unwrap_or_default();
        for item in &self.items {
            // Names in these are not resolved, so nobody knows which they mean.
            let span = match item {
                Item::Phrase(Phrase::Unparsed(unparsed)) => unparsed.span,
                Item::Phrase(Phrase::Command(line)) => Span { start: line.start + 1, ..*line },
                _ => continue,
            };
            let mut words =
                tokenize(self.sources.text(span.source), span.range(), span.source, self.language);
            if let Some(word) =
                words.find(|word| [old, new].contains(&self.sources.slice(word.span)))
            {
                return Err(RenameRefusal::Unread {
                    name: self.sources.slice(word.span).into(),
                    place: place(word.span),
                });
            }
        }
        match self.analysis.names.captured_by_renaming(binder, &Name::new(&plain_spelling(new))) {
            Some(used) => Err(RenameRefusal::Captures {
                name: used.name.as_str().into(),
                place: place(used.span),
            }),
            None => Ok(self.uses_of(binder).chain([binder]).collect()),
        }
    }
}
