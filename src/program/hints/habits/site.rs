//! The tokens around a slip, and the questions that rows ask about them. Places are indices of tokens.

use std::ops::Range;

use super::idea::Idea;
use crate::language::syntax::TokenKind::{self, *};
use crate::language::syntax::{Edit, Expected, Language, LinePosition, Token};
use crate::language::term::Span;
use crate::program::hints::hint::Hint;

pub type Habit = Hint<fn(&Site) -> Option<Idea>>;

/// The place where a phrase stops making sense, or a word in it from another language.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub text: &'a str,
    pub language: Language,
    pub tokens: &'a [Token],
    /// It is past the last token at the end of the phrase.
    pub here: usize,
    /// `None` at a foreign word.
    pub expected: Option<&'a Expected>,
    pub opener: Option<Token>,
    pub is_defined: &'a dyn Fn(&str) -> bool,
}

/// How much an operand takes in, from the most to the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reach {
    Whole,
    Or,
    And,
    Comparison,
    Call,
}

impl<'a> Site<'a> {
    pub fn is_plus(&self) -> bool {
        self.language == Language::Plus
    }

    /// "λ+ has no `what`"
    pub fn lacks(&self, what: &str) -> String {
        format!("{} has no {what}", self.language.title())
    }

    pub fn has_operator(&self, kind: TokenKind) -> bool {
        self.language.operators().iter().any(|op| op.token() == kind)
    }

    /// The token at `index` as it is written, or nothing if there is none.
    pub fn spelt(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    pub fn has(&self, index: usize, kind: TokenKind) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == kind)
    }

    /// The place `count` tokens back. Before the first one, no token is there.
    pub fn back(&self, count: usize) -> usize {
        self.here.checked_sub(count).unwrap_or(self.tokens.len())
    }

    pub fn word(&self) -> &'a str {
        self.spelt(self.here)
    }

    pub fn is(&self, words: &[&str]) -> bool {
        words.contains(&self.word())
    }

    /// Whether it is one of these words, and nothing binds that.
    pub fn is_foreign(&self, words: &[&str]) -> bool {
        self.expected.is_none() && self.is(words)
    }

    pub fn is_at_end(&self) -> bool {
        self.here == self.tokens.len()
    }

    pub fn wants(&self, expected: &Expected) -> bool {
        self.expected == Some(expected)
    }

    pub fn allows(&self, kind: TokenKind) -> bool {
        self.expected.is_some_and(|expected| expected.allows(kind))
    }

    /// Whether the tokens from here on start with these.
    pub fn finds(&self, kinds: &[TokenKind]) -> bool {
        (self.here..).zip(kinds).all(|(index, &kind)| self.has(index, kind))
    }

    /// Whether the tokens before here end with these.
    pub fn follows(&self, kinds: &[TokenKind]) -> bool {
        (self.back(kinds.len())..).zip(kinds).all(|(index, &kind)| self.has(index, kind))
    }

    pub fn follows_operand(&self) -> bool {
        self.ends_operand(self.back(1))
    }

    /// Whether nothing is here that could have gone on with the expression.
    pub fn is_over(&self) -> bool {
        self.follows_operand()
            && self.tokens.get(self.here).is_none_or(|next| {
                (next.kind.is_closer() && !self.is_stray())
                    || next.kind.begins_definition()
                    || next.kind == DoubleSemicolon
            })
    }

    /// Whether this is the comma of `1,000`.
    pub fn is_in_number(&self) -> bool {
        self.follows(&[Int])
            && self.finds(&[Comma, Int])
            && self.touches(self.here + 1)
            && self.spelt(self.here + 1).len() == 3
    }

    /// Whether the phrase has fewer of `scarce` than of `other`.
    pub fn is_short_of(&self, scarce: TokenKind, other: TokenKind) -> bool {
        let count = |kind| self.tokens.iter().filter(|token| token.kind == kind).count();
        count(scarce) < count(other)
    }

    /// Whether this closes or continues a construct that was never begun.
    pub fn is_stray(&self) -> bool {
        let Some(&Token { kind, .. }) = self.tokens.get(self.here) else { return false };
        let begins = |other: TokenKind| match kind {
            Then | Else => other == If,
            In => other.begins_definition(),
            With => matches!(other, Match | Fun),
            _ => other.closing_bracket() == Some(kind),
        };
        let before = || self.tokens[..self.here].iter().map(|token| token.kind);
        kind.is_closer()
            && !matches!(kind, Bar | Comma | End)
            && before().filter(|&other| begins(other)).count()
                <= before().filter(|&other| other == kind).count()
    }

    pub fn ends_operand(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind.can_end_phrase())
    }

    /// Whether no space parts the token at `index` from the one before.
    pub fn touches(&self, index: usize) -> bool {
        matches!(self.tokens.get(index.saturating_sub(1)..=index), Some([before, after]) if before.span.end == after.span.start)
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self.tokens.get(index).is_some_and(|token| token.position != LinePosition::Later)
    }

    /// The tokens that spell `symbol` with no space between them, if this one is among them.
    pub fn symbol(&self, symbol: &str) -> Option<Range<usize>> {
        let places = (self.here.saturating_sub(2)..=self.here)
            .flat_map(|start| (self.here + 1..=start + 3).map(move |end| start..end));
        places
            .filter(|place| place.end <= self.tokens.len())
            .find(|place| self.source(place.clone()) == symbol)
    }

    pub fn any_symbol(&self, symbols: &[&str]) -> Option<Range<usize>> {
        symbols.iter().find_map(|symbol| self.symbol(symbol))
    }

    pub fn opened_by(&self, kind: TokenKind) -> bool {
        self.opener.is_some_and(|opener| opener.kind == kind)
    }

    pub fn opener_place(&self) -> Option<usize> {
        self.tokens.iter().position(|token| Some(*token) == self.opener)
    }

    pub fn span(&self, tokens: Range<usize>) -> Span {
        match self.tokens.get(tokens.clone()) {
            Some([first, .., last]) => first.span.to(last.span),
            Some([only]) => only.span,
            _ => self
                .tokens
                .iter()
                .take(tokens.start.max(1))
                .next_back()
                .map_or(Span::NOWHERE, |last| last.span.after()),
        }
    }

    pub fn source(&self, tokens: Range<usize>) -> &'a str {
        &self.text[self.span(tokens).range()]
    }

    pub fn put(&self, tokens: Range<usize>, text: impl Into<String>) -> Edit {
        Edit::replace(self.span(tokens), text)
    }

    /// A word in place of the token at `index`, with a space on each side.
    pub fn put_word(&self, index: usize, word: &str) -> Edit {
        let space = |index| if self.touches(index) { " " } else { "" };
        self.put(
            index..index + 1,
            format!("{}{word}{}", if word == "." { "" } else { space(index) }, space(index + 1)),
        )
    }

    /// `text` straight after the token before `index`.
    pub fn insert(&self, index: usize, text: &str) -> Edit {
        self.put(index..index, text)
    }

    /// Takes tokens away, with the space after them.
    pub fn remove(&self, tokens: Range<usize>) -> Edit {
        let span = self.span(tokens.clone());
        Edit::replace(
            Span {
                end: self.tokens.get(tokens.end).map_or(span.end, |next| next.span.start),
                ..span
            },
            "",
        )
    }

    /// Like [`put`](Self::put), in parentheses unless it stands by itself.
    pub fn put_apart(&self, tokens: Range<usize>, text: String) -> Edit {
        let starts_body = tokens.start == 0
            || self.has(tokens.start - 1, OpenParen)
            || self.is_header_end(tokens.start - 1);
        let is_last = tokens.end == self.tokens.len()
            || [CloseParen, In].iter().any(|&kind| self.has(tokens.end, kind));
        self.put(tokens, if starts_body && is_last { text } else { format!("({text})") })
    }

    /// The text of `tokens` as an argument.
    pub fn atom(&self, tokens: Range<usize>) -> String {
        let is_atom = tokens.len() == 1 || self.partner(tokens.start) == tokens.end.checked_sub(1);
        if is_atom { self.source(tokens).into() } else { format!("({})", self.source(tokens)) }
    }

    /// The bracket that goes with the one at `index`.
    pub fn partner(&self, index: usize) -> Option<usize> {
        let step = |at: usize| {
            i32::from(self.tokens[at].kind.closing_bracket().is_some())
                - i32::from(self.tokens[at].kind.is_closing_bracket())
        };
        let mut depth = 0;
        let balances = |&at: &usize| {
            depth += step(at);
            depth == 0
        };
        match self.tokens.get(index).map(|_| step(index))? {
            1 => (index..self.tokens.len()).find(balances),
            -1 => (0..=index).rev().find(balances),
            _ => None,
        }
    }

    /// The places from `start` on that lie in no bracket opened since, up to the end of the one around them.
    pub fn outside_brackets(&self, start: usize) -> impl Iterator<Item = usize> {
        let next =
            |&at: &usize| Some(self.partner(at).filter(|&close| close > at).unwrap_or(at) + 1);
        std::iter::successors(Some(start), next).take_while(|&at| {
            self.tokens.get(at).is_some_and(|token| !token.kind.is_closing_bracket())
        })
    }

    /// The first of `words` from `start` on, outside brackets.
    pub fn next(&self, start: usize, words: &[&str]) -> Option<usize> {
        self.outside_brackets(start).find(|&at| words.contains(&self.spelt(at)))
    }

    /// What stands between the separators in the bracket that opens at `open`.
    pub fn items(&self, open: usize) -> Option<Vec<Range<usize>>> {
        let separators =
            self.outside_brackets(open + 1).filter(|&at| [",", ";"].contains(&self.spelt(at)));
        let ends: Vec<usize> =
            [open].into_iter().chain(separators).chain([self.partner(open)?]).collect();
        Some(
            ends.windows(2)
                .map(|pair| pair[0] + 1..pair[1])
                .filter(|item| !item.is_empty())
                .collect(),
        )
    }

    /// Whether the token at `index` is the `=` of a definition or the dot of a lambda.
    pub fn is_header_end(&self, index: usize) -> bool {
        let Some(&Token { kind: kind @ (Equal | Dot), .. }) = self.tokens.get(index) else {
            return false;
        };
        let opens = |other: TokenKind| {
            if kind == Equal { other.begins_definition() } else { matches!(other, Lambda | Mu) }
        };
        self.tokens[..index]
            .iter()
            .map(|token| token.kind)
            .rfind(|&other| other == kind || opens(other))
            .is_some_and(opens)
    }

    /// Whether an operand of this reach ends at the token at `index`.
    fn is_boundary(&self, index: usize, reach: Reach) -> bool {
        let kind = self.tokens[index].kind;
        let level = match self.spelt(index) {
            "||" | "or" | "orelse" => Reach::Or,
            "&&" | "&" | "and" | "andalso" => Reach::And,
            _ if self.is_header_end(index) => Reach::Whole,
            "=" | "==" | "<" | ">" | "<=" | ">=" | "<>" | "≤" | "≥" | "≠" => {
                Reach::Comparison
            }
            "!" if self.has(index + 1, Equal) => Reach::Comparison,
            "not" => Reach::Comparison,
            "+" | "-" | "*" | "::" | "@" | "/" | "%" => Reach::Call,
            "," | ";" | ";;" | ":" | "?" | "|" | "->" | "=>" | "{" | "return" | "where"
            | "elif" | "of" => Reach::Whole,
            _ if (kind.is_keyword() && !kind.is_leaf()) || kind == Command => Reach::Whole,
            _ => return false,
        };
        level <= reach
    }

    /// The operand that ends before `end`.
    pub fn left(&self, end: usize, reach: Reach) -> Option<Range<usize>> {
        let mut start = end;
        while start > 0
            && self.tokens[start - 1].kind.closing_bracket().is_none()
            && !self.is_boundary(start - 1, reach)
        {
            start = if self.tokens[start - 1].kind.is_closing_bracket() {
                self.partner(start - 1)?
            } else {
                start - 1
            };
        }
        (start < end).then_some(start..end)
    }

    /// The operand that starts at `start`.
    pub fn right(&self, start: usize, reach: Reach) -> Option<Range<usize>> {
        let is_next_line = |at: usize| {
            self.starts_line(at) && self.ends_operand(at - 1) && self.tokens[at].kind.is_leaf()
        };
        let is_start = |at| at == start && (self.has(at, Sign) || self.spelt(at) == "not");
        let inside = self.outside_brackets(start).take_while(|&at| {
            is_start(at) || !(self.is_boundary(at, reach) || (at > start && is_next_line(at)))
        });
        inside.last().map(|last| start..self.partner(last).unwrap_or(last) + 1)
    }

    /// Where the expression that starts at `start` ends, if it is read as far as it can be.
    pub fn far_end(&self, start: usize) -> usize {
        let (mut open, mut end) = (Vec::new(), start);
        for at in self.outside_brackets(start) {
            match self.tokens[at].kind {
                Let | Fun => open.push(In),
                If => open.push(Else),
                Match => open.push(End),
                closer @ (In | Else | End)
                    if open.pop_if(|awaited| *awaited == closer).is_some() => {}
                In | Else | End | DoubleSemicolon => break,
                Then | Bar | With if open.is_empty() => break,
                _ => {}
            }
            end = self.partner(at).unwrap_or(at) + 1;
        }
        end
    }

    /// Rewrites the operator at `operator` with its two operands.
    pub fn infix(
        &self,
        operator: Range<usize>,
        reach: Reach,
        form: impl Fn(Range<usize>, Range<usize>) -> String,
    ) -> Option<Vec<Edit>> {
        let (left, right) = (self.left(operator.start, reach)?, self.right(operator.end, reach)?);
        Some(vec![self.put_apart(left.start..right.end, form(left, right))])
    }
}
