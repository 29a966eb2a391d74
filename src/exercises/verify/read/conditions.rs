//! Reading side conditions.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::statements::{Read, StatementReader, unreadable};
use crate::exercises::verify::tree::{Condition, ContextPart};
use crate::exercises::verify::verdict::Doubt;
use crate::language::syntax::{Assumption, TokenKind};
use crate::language::term::{Name, Span};

/// Each relation, longer spellings first, with the orders in which it holds.
#[rustfmt::skip]
const RELATIONS: [(&str, &[Ordering]); 15] = [
    ("==", &[Equal]), ("!=", &[Less, Greater]), ("<>", &[Less, Greater]), ("=/=", &[Less, Greater]),
    ("/=", &[Less, Greater]), ("≠", &[Less, Greater]), ("<=", &[Less, Equal]), ("≤", &[Less, Equal]),
    (">=", &[Greater, Equal]), ("≥", &[Greater, Equal]), ("≮", &[Greater, Equal]), ("≯", &[Less, Equal]),
    ("=", &[Equal]), ("<", &[Less]), (">", &[Greater]),
];
/// Each takes a pass over the text.
const MAX_WRAPPINGS: usize = 20;
const AFFIRMATIONS: [&str; 2] = [" holds", " is true"];
const DENIALS: [&str; 3] = [" does not hold", " doesn't hold", " is false"];

impl StatementReader<'_> {
    /// Gives `None` if the text has not the shape of one.
    pub(super) fn condition(&self, span: Span) -> Read<Option<Condition>> {
        let (span, is_denied) = self.without_words(span);
        let text = self.handin.slice(span);
        let split = |at: usize, length: usize| {
            let at = span.start + at as u32;
            [Span { end: at, ..span }, Span { start: at + length as u32, ..span }]
        };
        if let Some(at) = text.find('∈').filter(|_| !is_denied) {
            return self.membership(split(at, '∈'.len_utf8())).map(Some);
        }
        let Some((at, symbol, orders)) = outermost_relation(text) else { return Ok(None) };
        let [left, right] = split(at, symbol.len());
        let orders: Vec<_> = [Less, Equal, Greater]
            .into_iter()
            .filter(|order| orders.contains(order) != is_denied)
            .collect();
        if let (Ok(ty), [Equal]) = (self.ty(right), &orders[..]) {
            if let [first, .., open, name, close] = self.handin.tokens(left)[..]
                && [open.kind, name.kind, close.kind]
                    == [TokenKind::OpenParen, TokenKind::Name, TokenKind::CloseParen]
                && let Ok(context) = self.context(Span { end: open.span.start, ..first.span })
            {
                return Ok(Some(Condition::LooksUp {
                    context,
                    name: Name::new(self.handin.slice(name.span)),
                    ty,
                }));
            }
            return Ok(Some(Condition::SameType([self.ty(left)?, ty])));
        }
        Ok(Some(Condition::Compares { left: self.term(left)?, right: self.term(right)?, orders }))
    }

    /// What is inside `(…)`, `not …` and `… does not hold`, and whether it is denied.
    fn without_words(&self, mut span: Span) -> (Span, bool) {
        let mut is_denied = false;
        for _ in 0..MAX_WRAPPINGS {
            let text = self.handin.slice(span);
            let ending =
                |endings: &[&str]| endings.iter().find_map(|ending| text.strip_suffix(ending));
            let denied = ending(&DENIALS).map(|rest| (0, rest)).or_else(|| {
                ["not ", "not", "¬", "!"]
                    .iter()
                    .find_map(|word| Some((word.len(), text.strip_prefix(word)?)))
                    .filter(|(skipped, rest)| *skipped != 3 || rest.starts_with('('))
            });
            let enclosed = text
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')'))
                .filter(|inside| depths(inside).all(|(_, depth)| depth >= 0));
            let Some((skipped, rest)) = denied
                .or(ending(&AFFIRMATIONS).map(|rest| (0, rest)))
                .or(enclosed.map(|inside| (1, inside)))
            else {
                break;
            };
            is_denied ^= denied.is_some();
            let start = span.start as usize + skipped + rest.len() - rest.trim_start().len();
            span = Span::new(span.source, start..start + rest.trim().len());
        }
        (span, is_denied)
    }

    /// `x : Int ∈ Γ`, or `+ ∈ {+, -, *}`
    fn membership(&self, [member, set]: [Span; 2]) -> Read<Condition> {
        let symbols = |span| {
            let kinds = self.handin.tokens(span).into_iter().map(|token| token.kind);
            let operators =
                kinds.filter(|&kind| !kind.is_closer() && kind.closing_bracket().is_none());
            operators
                .map(|kind| self.handin.dialect.language.spelling(kind).to_string())
                .collect::<Vec<_>>()
        };
        if let [symbol] = &symbols(member)[..]
            && !symbol.is_empty()
            && self.handin.slice(set).trim().starts_with('{')
        {
            return Ok(Condition::OperatorAmong { symbol: symbol.clone(), among: symbols(set) });
        }
        match &self.context(member)?[..] {
            [ContextPart::Binding(Assumption { name, ty, .. })] => Ok(Condition::LooksUp {
                context: self.context(set)?,
                name: name.clone(),
                ty: ty.clone(),
            }),
            _ => Err(unreadable(member, Doubt::NoJudgement)),
        }
    }
}

/// The place of each character, and how many brackets are open after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, isize)> {
    text.char_indices().scan(0, |depth, (at, c)| {
        *depth += isize::from("([{".contains(c)) - isize::from(")]}".contains(c));
        Some((at, *depth))
    })
}

/// The last relation outside all brackets: its place, its spelling and its orders.
fn outermost_relation(text: &str) -> Option<(usize, &'static str, &'static [Ordering])> {
    let (mut found, mut end) = (None, 0);
    for (at, _) in
        depths(text).filter(|&(at, depth)| depth == 0 && !text[..at].ends_with(['-', '−']))
    {
        if let Some(&(symbol, orders)) =
            RELATIONS.iter().find(|(symbol, _)| at >= end && text[at..].starts_with(symbol))
        {
            (found, end) = (Some((at, symbol, orders)), at + symbol.len());
        }
    }
    found
}
