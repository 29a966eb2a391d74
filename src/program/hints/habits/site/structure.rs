//! Finding brackets, operands and the ends of expressions in tokens that do not parse.
//!
//! These are estimates, and they also know the operators of other languages. A wrong estimate does
//! no harm in a repair, because a repair is tried before it is shown.

use std::ops::Range;

use super::Site;
use crate::language::syntax::TokenKind::{self, *};

/// Where an operand ends. Each variant also stops at all those above it.
///
/// Before the `?` of `if a || b < c + f x ?`, the operand is `f x` for `AnyOperator`, `c + f x` for
/// `Comparison`, `b < c + f x` for `And` and `Or`, and all that follows `if` for `Separator`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum StopAt {
    /// A keyword, or punctuation such as `,` and `->`.
    Separator,
    Or,
    And,
    Comparison,
    /// What remains is an atom or a call.
    AnyOperator,
}

impl Site<'_> {
    /// The index of the bracket that closes or opens the one at `index`. Their shapes may differ.
    pub fn matching_bracket(&self, index: usize) -> Option<usize> {
        let kind = self.kind_at(index)?;
        if is_opening_bracket(kind) {
            self.where_brackets_balance(index..self.tokens.len())
        } else if kind.is_closing_bracket() {
            self.where_brackets_balance((0..=index).rev())
        } else {
            None
        }
    }

    /// The first of `indices` by which as many brackets have closed as have opened.
    fn where_brackets_balance(&self, indices: impl Iterator<Item = usize>) -> Option<usize> {
        let mut depth = 0;
        for index in indices {
            let kind = self.tokens[index].kind;
            if is_opening_bracket(kind) {
                depth += 1;
            } else if kind.is_closing_bracket() {
                depth -= 1;
            }
            if depth == 0 {
                return Some(index);
            }
        }
        None
    }

    /// The index after the token at `index`. If that opens a bracket, it is after the closing one.
    pub fn skip_group(&self, index: usize) -> usize {
        match self.matching_bracket(index) {
            Some(close) if close > index => close + 1,
            _ => index + 1,
        }
    }

    /// The indices from `start` to the end of the enclosing bracket, skipping what inner brackets
    /// hold. From the `f` of `(f (a b) c) d`, they are those of `f`, `(` and `c`.
    pub fn indices_at_same_depth(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&index| Some(self.skip_group(index)))
            .take_while(|&index| self.kind_at(index).is_some_and(|kind| !kind.is_closing_bracket()))
    }

    /// The first token from `start` on, at the same depth, that is written as one of `texts`.
    pub fn find_next(&self, start: usize, texts: &[&str]) -> Option<usize> {
        self.indices_at_same_depth(start).find(|&index| self.is_text(index, texts))
    }

    /// The items that `,` or `;` separate in the bracket that opens at `open`, if it is closed.
    pub fn bracket_items(&self, open: usize) -> Option<Vec<Range<usize>>> {
        let close = self.matching_bracket(open)?;
        let mut items = Vec::new();
        let mut start = open + 1;
        for index in self.indices_at_same_depth(open + 1) {
            if self.is_text(index, &[",", ";"]) {
                items.push(start..index);
                start = index + 1;
            }
        }
        items.push(start..close);
        items.retain(|item| !item.is_empty());
        Some(items)
    }

    /// Whether the token at `index` is the `=` of a definition or the dot of a lambda, and not a
    /// comparison or a projection.
    pub fn is_header_end(&self, index: usize) -> bool {
        let Some(mark @ (Equal | Dot)) = self.kind_at(index) else { return false };
        for token in self.tokens[..index].iter().rev() {
            if token.kind == mark {
                return false;
            }
            let begins_header = match mark {
                Equal => token.kind.begins_definition(),
                _ => matches!(token.kind, Lambda | Mu),
            };
            if begins_header {
                return true;
            }
        }
        false
    }

    /// The first `=` of a definition or dot of a lambda among `tokens`.
    pub fn find_header_end(&self, mut tokens: Range<usize>) -> Option<usize> {
        tokens.find(|&index| self.is_header_end(index))
    }

    /// The operand that ends just before `end`.
    pub fn operand_before(&self, end: usize, stop_at: StopAt) -> Option<Range<usize>> {
        let mut start = end;
        while start > 0 {
            let previous = start - 1;
            let kind = self.tokens[previous].kind;
            if is_opening_bracket(kind) || self.stops_operand(previous, stop_at) {
                break;
            }
            start =
                if kind.is_closing_bracket() { self.matching_bracket(previous)? } else { previous };
        }
        if start == end { None } else { Some(start..end) }
    }

    /// The operand that begins at `start`.
    pub fn operand_from(&self, start: usize, stop_at: StopAt) -> Option<Range<usize>> {
        let mut end = start;
        for index in self.indices_at_same_depth(start) {
            let is_outside = if index == start {
                let is_prefix = self.is_kind(index, Sign) || self.text_at(index) == "not";
                !is_prefix && self.stops_operand(index, stop_at)
            } else {
                self.stops_operand(index, stop_at) || self.starts_expression_on_new_line(index)
            };
            if is_outside {
                break;
            }
            end = self.skip_group(index);
        }
        if start == end { None } else { Some(start..end) }
    }

    fn starts_expression_on_new_line(&self, index: usize) -> bool {
        self.starts_line(index) && self.ends_operand(index - 1) && self.tokens[index].kind.is_leaf()
    }

    fn stops_operand(&self, index: usize, stop_at: StopAt) -> bool {
        let kind = self.tokens[index].kind;
        let level = match self.text_at(index) {
            "||" | "or" | "orelse" => StopAt::Or,
            "&&" | "&" | "and" | "andalso" => StopAt::And,
            _ if self.is_header_end(index) => StopAt::Separator,
            "=" | "==" | "<" | ">" | "<=" | ">=" | "<>" => StopAt::Comparison,
            "≤" | "≥" | "≠" | "not" => StopAt::Comparison,
            "!" if self.is_kind(index + 1, Equal) => StopAt::Comparison,
            "+" | "-" | "*" | "::" | "@" | "/" | "%" => StopAt::AnyOperator,
            "," | ";" | ";;" | ":" | "?" | "|" | "->" | "=>" | "{" => StopAt::Separator,
            "return" | "where" | "elif" | "of" => StopAt::Separator,
            _ if (kind.is_keyword() && !kind.is_leaf()) || kind == Command => StopAt::Separator,
            _ => return false,
        };
        level <= stop_at
    }

    /// The index after the longest expression that begins at `start`. Unlike an operand, it may
    /// hold a whole `let`, `if` or `match`.
    pub fn expression_end(&self, start: usize) -> usize {
        let mut awaited_closers = Vec::new();
        let mut end = start;
        for index in self.indices_at_same_depth(start) {
            let kind = self.tokens[index].kind;
            match kind {
                Let | Fun => awaited_closers.push(In),
                If => awaited_closers.push(Else),
                Match => awaited_closers.push(End),
                In | Else | End if awaited_closers.last() == Some(&kind) => {
                    awaited_closers.pop();
                }
                In | Else | End | DoubleSemicolon => break,
                Then | Bar | With if awaited_closers.is_empty() => break,
                _ => {}
            }
            end = self.skip_group(index);
        }
        end
    }
}

fn is_opening_bracket(kind: TokenKind) -> bool {
    kind.closing_bracket().is_some()
}
