//! Parses side conditions.
//!
//! ```text
//! 1 + 2 = 3       1 ≠ 2       3 > 4 does not hold       comparisons of terms
//! Γ(x) = Int      x : Int ∈ Γ                           look-ups in a context
//! Int = Int                                             an equation of types
//! + ∈ {+, -, *}                                         a list of a rule's operators
//! ```

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::Range;

use super::reader::DerivationReader;
use super::spans::{starting_at, up_to, within};
use super::text::{ReadError, ReadResult};
use crate::exercises::verify::tree::{Condition, ContextPart};
use crate::exercises::verify::verdict::Doubt;
use crate::language::syntax::TokenKind;
use crate::language::term::{Name, Span, Type};

/// Each relation with the orders in which it holds. A spelling comes before any shorter one that it
/// starts with.
const RELATIONS: [(&str, &[Ordering]); 15] = [
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    ("<>", &[Less, Greater]),
    ("=/=", &[Less, Greater]),
    ("/=", &[Less, Greater]),
    ("≠", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    ("≤", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("≥", &[Greater, Equal]),
    ("≮", &[Greater, Equal]),
    ("≯", &[Less, Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];
const AFFIRMATIONS: [&str; 2] = [" holds", " is true"];
const DENIALS: [&str; 3] = [" does not hold", " doesn't hold", " is false"];
const NEGATIONS: [&str; 3] = ["not ", "¬", "!"];
/// Taking off a wrapper needs a pass over the text, so their number is limited.
const MAX_WRAPPERS: usize = 20;

/// A condition without the `(…)`, `not …` or `… holds` around it.
struct Unwrapped {
    span: Span,
    is_denied: bool,
}

/// One of the `RELATIONS`, in a text.
struct WrittenRelation {
    range: Range<usize>,
    orders: &'static [Ordering],
}

impl DerivationReader<'_> {
    /// Returns `None` if `span` does not have the shape of a side condition.
    pub(super) fn condition(&self, span: Span) -> ReadResult<Option<Condition>> {
        let Unwrapped { span, is_denied } = self.without_wrappers(span);
        let text = self.text.slice(span);
        if !is_denied && let Some(sign) = text.find('∈') {
            let set = starting_at(span, sign + '∈'.len_utf8());
            return self.membership(up_to(span, sign), set).map(Some);
        }
        let Some(relation) = outermost_relation(text) else { return Ok(None) };
        let left = up_to(span, relation.range.start);
        let right = starting_at(span, relation.range.end);
        // A denied relation holds in exactly the other orders.
        let mut orders = vec![Less, Equal, Greater];
        orders.retain(|order| relation.orders.contains(order) != is_denied);
        if orders == [Equal]
            && let Ok(ty) = self.ty(right)
        {
            return self.equation_with_type(left, ty).map(Some);
        }
        Ok(Some(Condition::Compares { left: self.term(left)?, right: self.term(right)?, orders }))
    }

    fn without_wrappers(&self, span: Span) -> Unwrapped {
        let mut condition = Unwrapped { span, is_denied: false };
        for _ in 0..MAX_WRAPPERS {
            let text = self.text.slice(condition.span);
            let inside = if let Some(inside) = inside_denial(text) {
                condition.is_denied = !condition.is_denied;
                inside
            } else if let Some(inside) = inside_affirmation(text) {
                inside
            } else {
                break;
            };
            condition.span = self.text.trimmed(within(condition.span, inside));
        }
        condition
    }

    /// `Γ(x) = ty`, or `T = ty`
    fn equation_with_type(&self, left: Span, ty: Type) -> ReadResult<Condition> {
        if let [first, .., open, name, close] = self.text.tokens(left)[..]
            && open.kind == TokenKind::OpenParen
            && name.kind == TokenKind::Name
            && close.kind == TokenKind::CloseParen
            && let Ok(context) = self.context(Span { end: open.span.start, ..first.span })
        {
            let name = Name::new(self.text.slice(name.span));
            return Ok(Condition::LooksUp { context, name, ty });
        }
        Ok(Condition::SameType([self.ty(left)?, ty]))
    }

    /// `+ ∈ {+, -, *}`, or `x : Int ∈ Γ`
    fn membership(&self, member: Span, set: Span) -> ReadResult<Condition> {
        if let [symbol] = &self.symbols(member)[..]
            && !symbol.is_empty()
            && self.text.slice(set).trim().starts_with('{')
        {
            let among = self.symbols(set);
            return Ok(Condition::OperatorAmong { symbol: symbol.clone(), among });
        }
        let [ContextPart::Binding(binding)] = &self.context(member)?[..] else {
            return Err(ReadError::at(member, Doubt::NoJudgement));
        };
        let context = self.context(set)?;
        Ok(Condition::LooksUp { context, name: binding.name.clone(), ty: binding.ty.clone() })
    }

    /// The usual spelling of each token in `span` but the brackets. That of a name is empty.
    fn symbols(&self, span: Span) -> Vec<String> {
        let mut symbols = Vec::new();
        for token in self.text.tokens(span) {
            if !token.kind.is_closer() && token.kind.closing_bracket().is_none() {
                symbols.push(self.text.language().spelling(token.kind).to_string());
            }
        }
        symbols
    }
}

/// The bytes of `c`, if `text` is `c does not hold`, `not c` or their like.
fn inside_denial(text: &str) -> Option<Range<usize>> {
    if let Some(inside) = DENIALS.iter().find_map(|words| text.strip_suffix(words)) {
        return Some(0..inside.len());
    }
    if text.starts_with("not(") {
        return Some("not".len()..text.len());
    }
    let negation = NEGATIONS.iter().find(|&negation| text.starts_with(negation))?;
    Some(negation.len()..text.len())
}

/// The bytes of `c`, if `text` is `c holds`, `c is true` or `(c)`.
fn inside_affirmation(text: &str) -> Option<Range<usize>> {
    if let Some(inside) = AFFIRMATIONS.iter().find_map(|words| text.strip_suffix(words)) {
        return Some(0..inside.len());
    }
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0;
    for character in inside.chars() {
        depth += change_of_depth(character);
        // The first parenthesis closes early, as in `(1) = (1)`.
        if depth < 0 {
            return None;
        }
    }
    Some(1..text.len() - 1)
}

/// The last relation in `text` that is outside all brackets.
fn outermost_relation(text: &str) -> Option<WrittenRelation> {
    let mut last: Option<WrittenRelation> = None;
    let mut depth = 0;
    for (start, character) in text.char_indices() {
        depth += change_of_depth(character);
        let is_inside_last = last.as_ref().is_some_and(|last| start < last.range.end);
        // The `>` of `->` is no relation.
        let follows_dash = text[..start].ends_with(['-', '−']);
        if depth != 0 || is_inside_last || follows_dash {
            continue;
        }
        let rest = &text[start..];
        if let Some((spelling, orders)) = RELATIONS.iter().find(|(it, _)| rest.starts_with(it)) {
            last = Some(WrittenRelation { range: start..start + spelling.len(), orders });
        }
    }
    last
}

fn change_of_depth(character: char) -> isize {
    match character {
        '(' | '[' | '{' => 1,
        ')' | ']' | '}' => -1,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_relation_outside_brackets_counts() {
        let range = |text| outermost_relation(text).map(|relation| relation.range);
        assert_eq!(range("1 < 2 = true"), Some(6..7));
        assert_eq!(range("true = (1 < 2)"), Some(5..6));
        assert_eq!(range("1 =/= 2"), Some(2..5));
        assert_eq!(range("Int -> Int"), None);
    }

    #[test]
    fn a_wrapper_goes_around_the_whole_condition() {
        assert_eq!(inside_affirmation("((1) = 1)"), Some(1..8));
        assert_eq!(inside_affirmation("(1) = (1)"), None);
        assert_eq!(inside_denial("not(1 = 2)"), Some(3..10));
        assert_eq!(inside_denial("note = 2"), None);
    }
}
