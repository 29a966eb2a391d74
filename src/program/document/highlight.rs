//! What each token is, for colouring.

use rustc_hash::FxHashSet;

use super::{Document, Sort};
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Literal,
    Comment,
    Operator,
    Command,
    Type,
    Variable,
    Function,
}

/// The classes that the tokens alone tell. Punctuation has none.
pub fn highlights(text: &str, span: Span, language: Language) -> Vec<(Span, Class)> {
    use TokenKind::*;
    let classify = |token: crate::language::syntax::Token| {
        let class = match token.kind {
            Int | True | False | Nil => Class::Literal,
            Comment | UnclosedComment => Class::Comment,
            Command => Class::Command,
            TypeVar => Class::Type,
            Name if ["Int", "Bool", "List", "Unit"].contains(&&text[token.span.range()]) => {
                Class::Type
            }
            Name => Class::Variable,
            Inject1 | Inject2 => Class::Keyword,
            kind if kind.is_keyword() => Class::Keyword,
            kind if kind.closing_bracket().is_some() || kind.is_closing_bracket() => return None,
            Unknown | Comma | Dot | Colon | DoubleSemicolon => return None,
            _ => Class::Operator,
        };
        Some((token.span, class))
    };
    tokenize(text, span.range(), span.source, language).filter_map(classify).collect()
}

impl Document {
    /// The same, and the names of defined functions stand out from other names.
    pub fn highlights(&self) -> Vec<(Span, Class)> {
        let is_function = |symbol: &super::queries::Symbol| symbol.sort == Sort::Function;
        let mut functions: FxHashSet<Span> =
            self.all_symbols().into_iter().filter(is_function).map(|symbol| symbol.name).collect();
        for used in &self.analysis.names.uses {
            if used.binder.is_some_and(|binder| functions.contains(&binder)) {
                functions.insert(used.span);
            }
        }
        let mut classes = highlights(self.text(), self.whole, self.language);
        classes
            .iter_mut()
            .filter(|(span, _)| functions.contains(span))
            .for_each(|(_, class)| *class = Class::Function);
        classes
    }
}
