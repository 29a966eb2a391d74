//! Reading typing contexts, which may have names.

use std::rc::Rc;

use super::statements::{Read, StatementReader, unreadable};
use super::text::is_context_name;
use crate::exercises::verify::tree::{ContextPart, WrittenContext};
use crate::exercises::verify::verdict::Doubt;
use crate::language::syntax::{TokenKind, parse_context};
use crate::language::term::{Name, Span};

/// `Γ₁`, `Γ_1` and `G1` are one name.
pub fn context_key(word: &str) -> String {
    let digit = |c| {
        "₀₁₂₃₄₅₆₇₈₉"
            .chars()
            .position(|small| small == c)
            .and_then(|at| char::from_digit(at as u32, 10))
    };
    let word = word.replace("Gamma", "Γ").replace('G', "Γ").replace('_', "");
    word.chars().map(|c| digit(c).unwrap_or(c)).collect()
}

impl StatementReader<'_> {
    pub(super) fn context(&self, span: Span) -> Read<WrittenContext> {
        let tokens = self.handin.tokens(span);
        let tokens = match &tokens[..] {
            [open, inside @ .., close] if open.kind.closing_bracket() == Some(close.kind) => inside,
            all => all,
        };
        let mut parts = Vec::new();
        // No type has a comma in it.
        for item in tokens.split(|token| token.kind == TokenKind::Comma) {
            let Some(item) =
                item.first().zip(item.last()).map(|(first, last)| first.span.to(last.span))
            else {
                continue;
            };
            match self.handin.slice(item) {
                "empty" | "Ø" | "ø" | "ε" | "⋅" => {}
                word if is_context_name(word.trim_start_matches('\\')) => {
                    parts.extend_from_slice(&self.named_context(item)?)
                }
                _ => {
                    let bindings =
                        parse_context(&self.handin.text, item, self.type_language(), self.budget);
                    parts.extend(self.parsed(bindings)?.into_iter().map(ContextPart::Binding));
                }
            }
        }
        // Contexts that each name the one before twice would double without end.
        self.budget.afford(
            2 * parts.len() * size_of::<ContextPart>() * usize::from(parts.len() > 10_000),
        )?;
        Ok(parts.into())
    }

    /// Of several definitions of the name, the nearest counts: above if the text starts with its
    /// definitions, and else below.
    fn named_context(&self, word: Span) -> Read<WrittenContext> {
        let name = context_key(self.handin.slice(word).trim_start_matches('\\'));
        let all = self.context_positions.get(&name).map_or(&[][..], |all| all);
        let equation = |position: &usize| &self.handin.contexts[*position];
        let above =
            &all[..all.partition_point(|position| equation(position).right.end <= word.start)];
        let below =
            &all[all.partition_point(|position| equation(position).name.start < word.start)..];
        let first_row = self.handin.paragraphs.iter().flatten().next();
        let is_in_definition = self
            .handin
            .contexts
            .get(self.handin.contexts.partition_point(|other| other.right.end < word.end))
            .is_some_and(|around| around.right.contains(word));
        let prefers_above = is_in_definition
            || first_row
                .zip(self.handin.contexts.first())
                .is_some_and(|(row, first)| first.name.start < row.start);
        let chosen = if prefers_above {
            above.last().or(below.first())
        } else {
            below.first().or(above.last())
        };
        let undefined = || unreadable(word, Doubt::Undefined(Name::new(self.handin.slice(word))));
        let Some(&position) = chosen else {
            let is_plain = name.chars().count() == 1;
            return if is_plain {
                Ok(Rc::new([ContextPart::Any(Name::new(self.handin.slice(word)))]))
            } else {
                Err(undefined())
            };
        };
        if let Some(known) = self.contexts.borrow().get(&position) {
            return known.clone();
        }
        // Meanwhile, a definition that leads back to itself finds this.
        self.contexts.borrow_mut().insert(position, Err(undefined()));
        let context = self.budget.descend(|| self.context(equation(&position).right));
        self.contexts.borrow_mut().insert(position, context.clone());
        context
    }
}
