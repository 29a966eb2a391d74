//! Questions about a place in a document. An offset counts bytes of the document's own text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Document;
use crate::language::syntax::{Class, EXPECT, Phrase, Token, TokenKind, tokenize};
use crate::language::term::{Binder, Span, Type, TypeNode, TypeOperator};
use crate::program::analysis::Item;
use crate::render::values::brief_type;

/// How much of a type is shown.
const TYPE_COLUMNS: usize = 400;

/// A name in the text, as a use or as a binder.
pub struct Mention {
    pub span: Span,
    pub binder: Option<Span>,
}

pub struct Hover {
    pub span: Span,
    /// `name: Type`, or as much of that as is known.
    pub signature: String,
    /// The comment above the definition.
    pub comment: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    Function,
    Value,
    Keyword,
}

pub struct Completion {
    pub word: String,
    pub sort: WordKind,
    pub ty: Option<String>,
}

pub struct Symbol {
    pub name: Span,
    pub whole: Span,
    pub sort: WordKind,
    pub ty: Option<String>,
}

fn sort_of(ty: Option<&Type>) -> WordKind {
    match ty.map(|ty| &ty.nodes()[ty.root()]) {
        Some(TypeNode::Binary(TypeOperator::Function, ..)) => WordKind::Function,
        _ => WordKind::Value,
    }
}

impl Document {
    fn touches(&self, span: Span, offset: usize) -> bool {
        span.source == self.whole.source
            && (span.start as usize..=span.end as usize).contains(&offset)
    }

    pub fn name_at(&self, offset: usize) -> Option<Mention> {
        let names = &self.analysis.names;
        let binders = names.declared.iter().map(|declared| Mention {
            span: declared.binder.span(),
            binder: Some(declared.binder.span()),
        });
        let uses = names.uses.iter().map(|used| Mention { span: used.span, binder: used.binder });
        uses.chain(binders).find(|name| self.touches(name.span, offset))
    }

    /// The binder of the name at `offset`, or the start of the file that its line loads.
    pub fn definition(&self, offset: usize) -> Option<Span> {
        let loaded = || {
            let load = self.loads.iter().find(|load| self.touches(load.line, offset))?;
            Some(Span::new(load.source, 0..0))
        };
        self.name_at(offset).map_or_else(loaded, |name| name.binder)
    }

    pub fn uses_of(&self, binder: Span) -> impl Iterator<Item = Span> {
        let uses = self.analysis.names.uses.iter();
        uses.filter(move |used| used.binder == Some(binder)).map(|used| used.span)
    }

    /// Where a part was inferred more than once, the last is the most complete.
    fn types(&self) -> FxHashMap<Span, &Type> {
        self.analysis.types.iter().map(|part| (part.span, &part.ty)).collect()
    }

    fn show(&self, ty: &Type) -> String {
        brief_type(ty, self.language, TYPE_COLUMNS)
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let smallest_around = |span: Span| {
            let around = self.analysis.types.iter().rev().filter(|part| part.span.contains(span));
            around.min_by_key(|part| part.span.range().len())
        };
        let Some(Mention { span, binder }) = self.name_at(offset) else {
            let token = self.tokens().find(|token| token.span.range().contains(&offset));
            let part =
                smallest_around(token.filter(|token| token.kind != TokenKind::Comment)?.span)?;
            return Some(Hover {
                span: part.span,
                signature: self.show(&part.ty),
                comment: String::new(),
            });
        };
        let (types, name) = (self.types(), self.sources.slice(span));
        let ty = binder.and_then(|binder| types.get(&binder)).or(types.get(&span));
        let comment = binder.map(|binder| self.comment_above(binder)).unwrap_or_default();
        let signature = match ty {
            Some(ty) => format!("{name}: {}", self.show(ty)),
            None if comment.is_empty() => return None,
            None => name.into(),
        };
        Some(Hover { span, signature, comment })
    }

    /// The `//` lines straight above a definition that starts its line.
    fn comment_above(&self, binder: Span) -> String {
        let mut lines = self.sources.text(binder.source)[..binder.start as usize].rsplit('\n');
        let header = lines.next().unwrap_or_default();
        if !header
            .split_whitespace()
            .all(|word| ["let", "#let", "fun", "rec", "letrec"].contains(&word))
        {
            return String::new();
        }
        let above = lines.map_while(|line| line.trim().strip_prefix("//")).map(str::trim);
        let mut above: Vec<&str> = above.take_while(|line| !line.starts_with(EXPECT)).collect();
        above.reverse();
        above.join("\n")
    }

    fn tokens(&self) -> impl Iterator<Item = Token> {
        tokenize(self.text(), self.whole.range(), self.whole.source, self.language)
    }

    /// The names in scope at `offset`, innermost first, and the keywords.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        let before = self.tokens().take_while(|token| (token.span.start as usize) < offset).last();
        let is_prose =
            |token: &Token| matches!(token.kind, TokenKind::Comment | TokenKind::Command);
        if before.is_some_and(|token| is_prose(&token) && self.touches(token.span, offset)) {
            return Vec::new();
        }
        // What is about to be written continues what stands before it.
        let anchor = before.map_or(offset, |token| offset.min(token.span.end as usize));
        let is_at_margin = self.text()[..offset].ends_with('\n');
        let types = self.types();
        let in_scope = self.analysis.names.declared.iter().rev();
        let in_scope = in_scope.filter(|declared| {
            self.touches(declared.scope, offset)
                || (!is_at_margin && self.touches(declared.scope, anchor))
        });
        let mut words: Vec<_> = in_scope
            .map(|declared| {
                (declared.binder.name().as_str(), types.get(&declared.binder.span()).copied())
            })
            .collect();
        // In a phrase that does not parse yet, any name before the cursor may be a parameter.
        for part in &self.items {
            if let Item::Phrase(Phrase::Unparsed(unparsed)) = part
                && unparsed.span.source == self.whole.source
                && (unparsed.span.start as usize..=unparsed.span.end as usize + " in".len())
                    .contains(&anchor)
            {
                let names = self.tokens().filter(|token| {
                    token.kind == TokenKind::Name && unparsed.span.contains(token.span)
                });
                let earlier = names.filter(|token| (token.span.end as usize) < offset);
                words.extend(earlier.map(|token| (self.sources.slice(token.span), None)));
            }
        }
        let mut seen = FxHashSet::default();
        words.retain(|(word, _)| seen.insert(*word));
        let names = words.into_iter().map(|(word, ty)| Completion {
            word: word.into(),
            sort: sort_of(ty),
            ty: ty.map(|ty| self.show(ty)),
        });
        let keyword = |(word, _): (&str, _)| Completion {
            word: word.into(),
            sort: WordKind::Keyword,
            ty: None,
        };
        names.chain(self.language.keywords().map(keyword)).collect()
    }

    /// The class of each token. The names of defined functions stand out from other names.
    pub fn highlights(&self) -> impl Iterator<Item = (Span, Class)> {
        let is_function = |symbol: &Symbol| symbol.sort == WordKind::Function;
        let mut functions: FxHashSet<Span> =
            self.all_symbols().into_iter().filter(is_function).map(|symbol| symbol.name).collect();
        for used in &self.analysis.names.uses {
            if used.binder.is_some_and(|binder| functions.contains(&binder)) {
                functions.insert(used.span);
            }
        }
        let classify = move |token: Token| {
            let class = Class::of(token, self.text())?;
            Some((
                token.span,
                if functions.contains(&token.span) { Class::Function } else { class },
            ))
        };
        self.tokens().filter_map(classify)
    }

    /// The document's definitions, and the links of its outermost chains.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.all_symbols().into_iter().filter(|symbol| self.whole.contains(symbol.name)).collect()
    }

    fn all_symbols(&self) -> Vec<Symbol> {
        let (types, mut symbols) = (self.types(), Vec::new());
        for part in &self.items {
            let definitions = match part {
                Item::Phrase(Phrase::Unparsed(unparsed)) => {
                    let unknown = |binder: &Binder| Symbol {
                        name: binder.span(),
                        whole: unparsed.span,
                        sort: WordKind::Value,
                        ty: None,
                    };
                    symbols.extend(unparsed.binder.as_ref().map(unknown));
                    continue;
                }
                Item::Phrase(phrase) => phrase.definitions(),
                Item::Start(predefined) => predefined,
                _ => continue,
            };
            symbols.extend(definitions.iter().map(|definition| {
                let name = definition.binder.span();
                let ty = types.get(&name).copied();
                let sort = if definition.is_function() { WordKind::Function } else { sort_of(ty) };
                Symbol { name, whole: definition.span, sort, ty: ty.map(|ty| self.show(ty)) }
            }));
        }
        symbols
    }
}
