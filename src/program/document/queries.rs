//! Questions about a place in a document. An offset counts bytes of the document's own text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Document;
use crate::language::syntax::{Class, EXPECT, Phrase, Token, TokenKind, tokenize};
use crate::language::term::{Span, Type, TypeNode, TypeOperator};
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

/// A name that completion may offer.
struct NameInScope<'a> {
    name: &'a str,
    ty: Option<&'a Type>,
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
        if let Some(name) = self.name_at(offset) {
            return name.binder;
        }
        let load = self.loads.iter().find(|load| self.touches(load.line, offset))?;
        Some(Span::new(load.source, 0..0))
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
        match self.name_at(offset) {
            Some(name) => self.hover_on_name(name),
            None => self.hover_on_expression(offset),
        }
    }

    /// The type of the smallest expression around the token at `offset`.
    fn hover_on_expression(&self, offset: usize) -> Option<Hover> {
        let token = self.tokens().find(|token| token.span.range().contains(&offset))?;
        if token.kind == TokenKind::Comment {
            return None;
        }
        let around = self.analysis.types.iter().rev().filter(|part| part.span.contains(token.span));
        let part = around.min_by_key(|part| part.span.range().len())?;
        Some(Hover { span: part.span, signature: self.show(&part.ty), comment: String::new() })
    }

    fn hover_on_name(&self, Mention { span, binder }: Mention) -> Option<Hover> {
        let types = self.types();
        let name = self.sources.slice(span);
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
        let mut candidates = self.names_in_scope(offset, anchor);
        candidates.extend(self.names_in_unparsed_phrase(offset, anchor));
        let mut seen = FxHashSet::default();
        candidates.retain(|candidate| seen.insert(candidate.name));

        let mut completions = Vec::new();
        for NameInScope { name, ty } in candidates {
            let sort = sort_of(ty);
            completions.push(Completion {
                word: name.into(),
                sort,
                ty: ty.map(|ty| self.show(ty)),
            });
        }
        for (keyword, _) in self.language.keywords() {
            completions.push(Completion {
                word: keyword.into(),
                sort: WordKind::Keyword,
                ty: None,
            });
        }
        completions
    }

    /// The names in scope at the cursor, or, unless that starts a line, at the token before it.
    fn names_in_scope(&self, offset: usize, anchor: usize) -> Vec<NameInScope<'_>> {
        let is_at_margin = self.text()[..offset].ends_with('\n');
        let types = self.types();
        let mut names = Vec::new();
        for declared in self.analysis.names.declared.iter().rev() {
            if self.touches(declared.scope, offset)
                || (!is_at_margin && self.touches(declared.scope, anchor))
            {
                let ty = types.get(&declared.binder.span()).copied();
                names.push(NameInScope { name: declared.binder.name().as_str(), ty });
            }
        }
        names
    }

    /// In a phrase that does not parse yet, any name before the cursor may be a parameter.
    fn names_in_unparsed_phrase(&self, offset: usize, anchor: usize) -> Vec<NameInScope<'_>> {
        let mut names = Vec::new();
        for item in &self.items {
            let Item::Phrase(Phrase::Unparsed(unparsed)) = item else { continue };
            let with_its_in = Span { end: unparsed.span.end + " in".len() as u32, ..unparsed.span };
            if !self.touches(with_its_in, anchor) {
                continue;
            }
            for token in self.tokens() {
                if token.kind == TokenKind::Name
                    && unparsed.span.contains(token.span)
                    && (token.span.end as usize) < offset
                {
                    names.push(NameInScope { name: self.sources.slice(token.span), ty: None });
                }
            }
        }
        names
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
        self.tokens().filter_map(move |token| {
            let mut class = Class::of(token, self.text())?;
            if functions.contains(&token.span) {
                class = Class::Function;
            }
            Some((token.span, class))
        })
    }

    /// The document's definitions, and the links of its outermost chains.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.all_symbols().into_iter().filter(|symbol| self.whole.contains(symbol.name)).collect()
    }

    fn all_symbols(&self) -> Vec<Symbol> {
        let types = self.types();
        let mut symbols = Vec::new();
        for item in &self.items {
            let definitions = match item {
                Item::Phrase(Phrase::Unparsed(unparsed)) => {
                    if let Some(binder) = &unparsed.binder {
                        symbols.push(Symbol {
                            name: binder.span(),
                            whole: unparsed.span,
                            sort: WordKind::Value,
                            ty: None,
                        });
                    }
                    continue;
                }
                Item::Phrase(phrase) => phrase.definitions(),
                Item::Start(predefined) => predefined,
                Item::EndOfText | Item::Shown(_) | Item::Unknown => continue,
            };
            for definition in definitions {
                let name = definition.binder.span();
                let ty = types.get(&name).copied();
                let sort = if definition.is_function() { WordKind::Function } else { sort_of(ty) };
                symbols.push(Symbol {
                    name,
                    whole: definition.span,
                    sort,
                    ty: ty.map(|ty| self.show(ty)),
                });
            }
        }
        symbols
    }
}
