//! Parses typing contexts, and spells out the named ones.
//!
//! ```text
//! ∅                     no bindings
//! x : Int, y : Bool     bindings, perhaps in brackets
//! x : Int, Γ1           `Γ1` is defined in a row such as `Γ1 = y : Bool`
//! x : Int, Γ            `Γ` is any context, unless it is defined
//! ```

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::reader::DerivationReader;
use super::text::{DerivationText, ReadError, ReadResult};
use crate::exercises::verify::tree::{ContextPart, WrittenContext};
use crate::exercises::verify::verdict::Doubt;
use crate::language::syntax::{Token, TokenKind, parse_context};
use crate::language::term::{Name, Span};

/// Spellings of the empty context, beside those that `parse_context` knows.
const EMPTY_CONTEXTS: [&str; 5] = ["empty", "Ø", "ø", "ε", "⋅"];
/// A context with more parts than this is large enough to count against the memory limit.
const LARGE_CONTEXT: usize = 10_000;

/// Whether `word` is `Γ`, `Γ1`, `G'`, `Gamma_2` or their like.
pub fn is_context_name(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| c.is_numeric() || "_'’′".contains(c));
    ["Γ", "Δ", "G", "Gamma"].contains(&stem)
}

/// Gives `Γ1` for each of `Γ₁`, `Γ_1`, `G1` and `Gamma1`, since they are one name.
fn normal_name(word: &str) -> String {
    let word = word.replace("Gamma", "Γ").replace('G', "Γ").replace('_', "");
    word.chars().map(without_subscript).collect()
}

fn without_subscript(character: char) -> char {
    let mut digits = ('₀'..='₉').zip('0'..='9');
    match digits.find(|&(subscript, _)| subscript == character) {
        Some((_, digit)) => digit,
        None => character,
    }
}

/// For each name of a context, the indices of its definitions in `text.contexts`.
pub fn index_contexts(text: &DerivationText) -> FxHashMap<String, Vec<usize>> {
    let mut indices = FxHashMap::<String, Vec<usize>>::default();
    for (index, equation) in text.contexts.iter().enumerate() {
        indices.entry(normal_name(text.slice(equation.name))).or_default().push(index);
    }
    indices
}

impl DerivationReader<'_> {
    pub(super) fn context(&self, span: Span) -> ReadResult<WrittenContext> {
        let tokens = self.text.tokens(span);
        let mut parts = Vec::new();
        // No type has a comma in it, so each comma ends an item.
        for item in without_brackets(&tokens).split(|token| token.kind == TokenKind::Comma) {
            if let (Some(first), Some(last)) = (item.first(), item.last()) {
                self.add_item(first.span.to(last.span), &mut parts)?;
            }
        }
        // Contexts that each name the one before them twice double in size with each row. Sharing
        // the parts copies them once more.
        let is_large = parts.len() > LARGE_CONTEXT;
        self.budget.afford(if is_large { 2 * size_of_val(&parts[..]) } else { 0 })?;
        Ok(parts.into())
    }

    fn add_item(&self, item: Span, parts: &mut Vec<ContextPart>) -> ReadResult<()> {
        let word = self.text.slice(item);
        if EMPTY_CONTEXTS.contains(&word) {
            return Ok(());
        }
        // LaTeX writes `\Gamma`.
        let name = word.trim_start_matches('\\');
        if is_context_name(name) {
            parts.extend_from_slice(&self.named_context(&normal_name(name), item)?);
            return Ok(());
        }
        let language = self.text.language().of_types();
        match parse_context(&self.text.code, item, language, self.budget) {
            Ok(bindings) => parts.extend(bindings.into_iter().map(ContextPart::Binding)),
            Err(error) => return Err(self.text.read_error(&error)),
        }
        Ok(())
    }

    /// The context that `name` stands for, where it is written at `usage`.
    fn named_context(&self, name: &str, usage: Span) -> ReadResult<WrittenContext> {
        let as_written = Name::new(self.text.slice(usage));
        let Some(index) = self.nearest_definition(name, usage) else {
            // A plain `Γ` is any context, but `Γ3` must have been meant as a particular one.
            if name.chars().count() == 1 {
                return Ok(Rc::new([ContextPart::Any(as_written)]));
            }
            return Err(ReadError::at(usage, Doubt::Undefined(as_written)));
        };
        if let Some(context) = self.read_contexts.borrow().get(&index) {
            return context.clone();
        }
        // A definition that leads back to itself finds this error, and so does not loop.
        let undefined = ReadError::at(usage, Doubt::Undefined(as_written));
        self.read_contexts.borrow_mut().insert(index, Err(undefined));
        let context = self.budget.descend(|| self.context(self.text.contexts[index].right));
        self.read_contexts.borrow_mut().insert(index, context.clone());
        context
    }

    /// The index of the definition that `name` refers to at `usage`. Each exercise in a text may
    /// define `Γ1` anew, so the nearest one counts, on the side where the writer puts definitions.
    fn nearest_definition(&self, name: &str, usage: Span) -> Option<usize> {
        let equations = &self.text.contexts;
        let indices = self.context_indices.get(name)?;
        let ended = indices.partition_point(|&index| equations[index].right.end <= usage.start);
        let started = indices.partition_point(|&index| equations[index].name.start < usage.start);
        let above = indices[..ended].last().copied();
        let below = indices.get(started).copied();
        if self.is_inside_named_context(usage) || self.contexts_come_first() {
            above.or(below)
        } else {
            below.or(above)
        }
    }

    fn is_inside_named_context(&self, usage: Span) -> bool {
        let equations = &self.text.contexts;
        let next = equations.partition_point(|equation| equation.right.end < usage.end);
        equations.get(next).is_some_and(|equation| equation.right.contains(usage))
    }

    /// Whether the text names a context before its first derivation.
    fn contexts_come_first(&self) -> bool {
        let Some(first_context) = self.text.contexts.first() else { return false };
        let first_row = self.text.paragraphs.iter().flatten().next();
        first_row.is_some_and(|row| first_context.name.start < row.start)
    }
}

fn without_brackets(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inside @ .., close] if open.kind.closing_bracket() == Some(close.kind) => inside,
        _ => tokens,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spellings_of_a_name_are_one_name() {
        for word in ["Γ90", "Γ₉₀", "Γ_90", "G90", "Gamma_90"] {
            assert!(is_context_name(word), "{word}");
            assert_eq!(normal_name(word), "Γ90");
        }
    }
}
