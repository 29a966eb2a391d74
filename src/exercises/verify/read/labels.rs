//! Finds the name of a rule, which is written as a label: `[App]`, `(App)`, `App`, `by App` or `-- App`.
//!
//! A label stands beside a bar or at the end of a cell. There it can look like a part of the
//! judgement:
//!
//! ```text
//! Nil ⇓ Nil Nil                          the last word is a label
//! lambda f. f Nil ⇓ lambda f. f Nil      the last word is an argument
//! ⊢ Nil[Int] : List[Int]                 the last bracket is a part of the type
//! ```

use super::reader::DerivationReader;
use super::spans::{starting_at, up_to};
use super::symbols::{JudgementKind, has_judgement, judgement_symbol};
use crate::language::syntax::{Token, TokenKind};
use crate::language::term::{Name, Span};
use crate::render::rule_names;

/// The longest label is one like `by [T Match Sum]`.
const MAX_LABEL_WORDS: usize = 4;

/// The name in `text`, if `text` is one label and no more.
pub fn as_label(text: &str) -> Option<&str> {
    let text = text.trim();
    let text = text.strip_prefix("by ").or(text.strip_prefix("-- ")).unwrap_or(text).trim_start();
    let in_square_brackets = between(text, '[', ']');
    let name = in_square_brackets.or(between(text, '(', ')')).unwrap_or(text).trim();
    let may_have_spaces = in_square_brackets.is_some();
    let is_allowed =
        |c: char| c.is_alphanumeric() || "-_‐–".contains(c) || (may_have_spaces && c == ' ');
    if name.starts_with(char::is_alphabetic) && name.chars().all(is_allowed) {
        Some(name)
    } else {
        None
    }
}

fn between(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// Whether a word without square brackets is more likely a rule's name than a part of a term.
pub fn looks_like_rule(word: &str) -> bool {
    let letters = word.chars().filter(|c| c.is_alphabetic()).count();
    rule_names::is_known(word) || (word.starts_with(char::is_uppercase) && letters > 2)
}

/// The name in the label that `text` starts with, and the offset at which that label ends.
pub fn leading_label(text: &str) -> Option<(&str, usize)> {
    let spaces = text.match_indices(char::is_whitespace).map(|(offset, _)| offset);
    let word_ends =
        spaces.chain([text.len()]).filter(|&end| !text[..end].ends_with(char::is_whitespace));
    for end in word_ends.take(MAX_LABEL_WORDS) {
        let (start, rest) = text.split_at(end);
        // In `Int = Int` and in `Nil ⇓ Nil`, the first word starts a statement.
        let starts_statement = rest.trim_start().starts_with(['=', '⇓', '↓', '⊢', ':']);
        if starts_statement || start.trim() == "by" {
            continue;
        }
        if let Some(name) = as_label(start) {
            return Some((name, end));
        }
    }
    None
}

/// The name in `Int: 3 ⇓ 3`. In `Nil: List[Int] ⇓ Nil`, the colon starts an annotation.
fn label_before_colon(text: &str) -> Option<&str> {
    let (name, rest) = text.split_once(':')?;
    let is_rule = name.starts_with(char::is_uppercase)
        && as_label(name) == Some(name)
        && rule_names::is_known(name);
    let is_statement = (has_judgement(rest) || rest.contains(':'))
        && !rest.starts_with(':')
        && !rest.trim_start().starts_with("List");
    if is_rule && is_statement { Some(name) } else { None }
}

/// The offset of the last word or bracket of `text`, or of a `by` or `--` before that.
fn start_of_last_word(text: &str) -> Option<usize> {
    let start = match text.chars().next_back()? {
        ']' => text.rfind('[')?,
        ')' => text.rfind('(')?,
        _ => text.trim_end_matches(|c: char| !c.is_whitespace()).len(),
    };
    let has_lead_in = text[..start].ends_with(" by ") || text[..start].ends_with(" -- ");
    if has_lead_in { Some(start - "by ".len()) } else { Some(start) }
}

impl DerivationReader<'_> {
    /// Splits a cell that has a label into its statement and the rule's name.
    pub(super) fn split_off_label(&self, cell: Span) -> Option<(Span, &str)> {
        let text = self.text.slice(cell);
        if let Some(name) = label_before_colon(text) {
            return Some((starting_at(cell, name.len() + ":".len()), name));
        }
        let start = start_of_last_word(text)?;
        let name = as_label(&text[start..])?;
        let statement = up_to(cell, start);
        let is_label = if text.ends_with(']') {
            !is_element_type(self.text.slice(statement), name)
        } else {
            self.is_bare_label(statement, name)
        };
        if is_label { Some((statement, name)) } else { None }
    }

    /// Whether `name`, which has no square brackets, is a label and not the end of `statement`.
    fn is_bare_label(&self, statement: Span, name: &str) -> bool {
        let text = self.text.slice(statement);
        let tokens = self.text.tokens(statement);
        let has_colon = tokens.iter().any(|token| token.kind == TokenKind::Colon);
        let is_judgement = has_judgement(text) || (has_colon && !text.contains('='));
        let is_finished = tokens.last().is_some_and(|last| last.kind.can_end_phrase())
            && text.ends_with(char::is_whitespace);
        if !is_judgement || !is_finished || !looks_like_rule(name) {
            return false;
        }
        if !self.can_take_argument(statement) {
            return true;
        }
        // The name could be an argument, as `Nil` is in `… ⇓ lambda f. f Nil`.
        let mut keywords = self.text.language().keywords();
        if let Some((_, kind)) = keywords.find(|(keyword, _)| *keyword == name) {
            return !kind.is_leaf();
        }
        let is_variable = tokens.iter().any(|token| self.text.slice(token.span) == name)
            || self.names.defines(&Name::new(name));
        !is_variable && (text.ends_with("  ") || name.starts_with(char::is_uppercase))
    }

    /// Whether `statement` is an evaluation whose value could go on with an argument.
    fn can_take_argument(&self, statement: Span) -> bool {
        let Some(symbol) = judgement_symbol(self.text.slice(statement)) else { return false };
        if symbol.kind == JudgementKind::Typing {
            return false;
        }
        let value = self.text.tokens(starting_at(statement, symbol.range.end));
        if !ends_in_function_or_list(&value) {
            return false;
        }
        // No argument can follow an annotation, as in `lambda x. x : Int`.
        let Some(colon) = value.iter().rfind(|token| token.kind == TokenKind::Colon) else {
            return true;
        };
        self.ty(Span { start: colon.span.end, ..statement }).is_err()
    }
}

/// Whether `[name]` after `before` is the bracket of `List[Int]` or of `Nil[Int]`.
fn is_element_type(before: &str, name: &str) -> bool {
    before.trim_end().ends_with("List")
        || (before.ends_with("Nil") && ["Int", "Bool"].contains(&name))
}

/// Whether `value` has a `lambda` or a `::` outside all parentheses. No other value can end in an
/// application.
fn ends_in_function_or_list(value: &[Token]) -> bool {
    let mut depth = 0;
    for token in value {
        match token.kind {
            TokenKind::OpenParen => depth += 1,
            TokenKind::CloseParen => depth -= 1,
            TokenKind::Lambda | TokenKind::Cons if depth == 0 => return true,
            _ => {}
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_square_brackets_allow_spaces_in_a_name() {
        assert_eq!(as_label(" by ( T-App ) "), Some("T-App"));
        assert_eq!(as_label("[T App]"), Some("T App"));
        assert_eq!(as_label("(f x)"), None);
    }

    #[test]
    fn the_first_word_of_a_statement_is_no_label() {
        assert_eq!(leading_label(" by Arith  1 + 2 = 3"), Some(("Arith", 9)));
        assert_eq!(leading_label("  Int = Int"), None);
        assert_eq!(leading_label("  Nil ⇓ Nil"), None);
    }
}
