//! What is likely where a `match` does not parse, and no repair works.

use super::hint::{hint, when};
use super::site::{ErrorSite, SyntaxHint};
use crate::language::syntax::TokenKind::*;

const LIST: &str = "`match l with | Nil -> … | h :: t -> … end`";
pub const OLD_LIST_OPERATORS: &str = "`!l` and `#l` were the head and the tail in older editions of λ+; now write `match l with | Nil -> … | h :: t -> … end`. For \"not\", write `if b then false else true`";
pub const CAPITAL_NIL: &str = "the empty list is written `Nil`, with a capital N";
pub const MISSING_BAR: &str = "the second arm starts with `|`";
pub const MISSING_END: &str = "every `match` closes with `end`";

#[rustfmt::skip]
pub const HINTS: &[SyntaxHint] = &[
    hint(&["match l with [] -> 0 | h :: t -> 1 end => written `Nil`"], |at| {
        when(is_at_first_arm(at) && at.finds(&[OpenBracket]), "the empty list is written `Nil`")
    }),
    hint(&["match l with nil -> 0 end => a capital N"], |at| {
        when(is_at_first_arm(at) && at.word().eq_ignore_ascii_case("nil"), CAPITAL_NIL)
    }),
    hint(&["match s with $2 y -> 0 | $1 x -> 1 end => `$1` comes first"], |at| {
        when(is_at_first_arm(at) && at.finds(&[Inject2]), "the arms are swapped: `$1` comes first, then `$2`")
    }),
    hint(&["match l with h :: t -> 1 | Nil -> 0 end => swapped", "match l with h :: t -> 1 end => is missing"], |at| {
        let has_nil_arm = at.rest.windows(2).any(|pair| [pair[0].kind, pair[1].kind] == [Bar, Nil]);
        let fault = if has_nil_arm { "the arms are swapped" } else { "the `Nil` arm is missing" };
        when(is_at_first_arm(at) && at.finds(&[Name, DoubleColon]), format!("{fault}; `Nil` comes first: {LIST}"))
    }),
    hint(&["match n with 0 -> 1 | m -> 2 end => other values with `if`"], |at| {
        when(is_at_first_arm(at), format!("`match` takes a list or a sum apart, as in {LIST}; test other values with `if`"))
    }),
    hint(&["match l with Nil -> 0 end => second arm is missing"], |at| {
        when(at.opened_by(Match) && at.finds(&[End]) && at.expected.allows(Bar), format!("the second arm is missing; `match` needs both, as in {LIST} or with `$1 x` and `$2 y`"))
    }),
    hint(&["match l with Nil -> 0 h :: t -> 1 => starts with `|`"], |at| {
        when(at.opened_by(Match) && at.finds(&[Arrow]) && at.expected.allows(Bar), MISSING_BAR)
    }),
    hint(&["match l with Nil -> 0 | h :: t -> 1 | x -> 2 end => exactly two arms"], |at| {
        when(at.opened_by(Match) && at.finds(&[Bar]) && at.expected.allows(End), "a `match` has exactly two arms; if this arm belongs to an outer one, close this one with `end`")
    }),
    hint(&["match l with Nil -> 0 | a :: b :: t -> 1 end => do not nest"], |at| {
        let found = at.rest.first()?.kind;
        let is_in_pattern = (1..=4).any(|length| at.follows(&[Bar, Name, DoubleColon, Name][..length]));
        when(at.opened_by(Match) && is_in_pattern && (found == Nil || !found.is_keyword()), "the second pattern is two names around `::`, as in `h :: t`, or `$2 y` after `$1 x`; patterns do not nest")
    }),
];

fn is_at_first_arm(at: &ErrorSite) -> bool {
    at.opened_by(Match) && !at.rest.is_empty() && (at.follows(&[With]) || at.follows(&[With, Bar]))
}
