//! Text to tokens. The lexer never fails: what it cannot read becomes a token that no grammar
//! accepts, so the highlighter can use it on half-typed lines.

use std::borrow::Cow;
use std::ops::Range;

use super::Language;
use super::token::{LinePosition, SYMBOLS, Token, TokenKind};
use crate::language::term::{SourceId, Span};

/// The tokens of `text[range]`, comments included.
pub fn tokenize(
    text: &str,
    range: Range<usize>,
    source: SourceId,
    language: Language,
) -> impl Iterator<Item = Token> {
    let at_margin = text[..range.start].chars().next_back().is_none_or(|c| c == '\n');
    Lexer {
        text: &text[..range.end],
        offset: range.start,
        source,
        language,
        position: if at_margin { LinePosition::Margin } else { LinePosition::Later },
        unclosed_comment_seen: false,
    }
}

/// A word as it was meant: without invisible characters, and with typeset forms spelt out.
#[inline]
pub fn plain_spelling(word: &str) -> Cow<'_, str> {
    if word.bytes().all(|byte| byte.is_ascii()) { word.into() } else { spelt_out(word).into() }
}

fn spelt_out(word: &str) -> String {
    let mut plain = String::new();
    for c in word.chars().filter(|&c| !is_invisible(c)) {
        match c {
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            '’' | '′' => plain.push('\''),
            _ => plain.push(c),
        }
    }
    plain
}

/// Characters that take no room on the screen, and so mean nothing here.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn begins_name(c: char) -> bool {
    (c.is_alphabetic() || c == '_') && !matches!(c, 'λ' | '𝜆')
}

#[inline]
fn continues_name(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    }
    begins_name(c)
        || c.is_numeric()
        || matches!(c, '’' | '′')
        || is_invisible(c)
        || (!c.is_alphabetic() && c != '·' && unicode_ident::is_xid_continue(c))
}

#[inline]
fn length_while(text: &str, keep: impl Fn(char) -> bool) -> usize {
    let ascii = text.bytes().take_while(|byte| byte.is_ascii() && keep(char::from(*byte))).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|c| !keep(c)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    source: SourceId,
    language: Language,
    position: LinePosition,
    /// Saves searching the rest of the text again for each opener that has no end.
    unclosed_comment_seen: bool,
}

/// The kind and length of the token at the start of some text.
struct Lexeme(TokenKind, usize);

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let first = self.skip_space()?;
        let Lexeme(kind, length) = self.lexeme(&self.text[self.offset..], first);
        let span = Span::new(self.source, self.offset..self.offset + length);
        self.offset += length;
        let position = std::mem::replace(&mut self.position, LinePosition::Later);
        Some(Token { kind, span, position })
    }
}

impl Lexer<'_> {
    /// Moves to the next token and gives its first character.
    fn skip_space(&mut self) -> Option<char> {
        for c in self.text[self.offset..].chars() {
            match c {
                '!'..='~' => return Some(c),
                ' ' if self.position != LinePosition::Margin => {}
                '\n' => self.position = LinePosition::Margin,
                _ if is_invisible(c) => {}
                _ if !c.is_whitespace() => return Some(c),
                _ if self.position == LinePosition::Margin => {
                    self.position = LinePosition::Indented;
                }
                _ => {}
            }
            self.offset += c.len_utf8();
        }
        None
    }

    fn lexeme(&mut self, rest: &str, first: char) -> Lexeme {
        if begins_name(first) {
            return self.word(&rest[..length_while(rest, continues_name)]);
        }
        let after = &rest[first.len_utf8()..];
        let second = after.chars().next().unwrap_or(' ');
        let word = || first.len_utf8() + length_while(after, continues_name);
        match (first, second) {
            ('0'..='9', _) => Lexeme(
                TokenKind::Int,
                length_while(rest, |c| c.is_ascii_digit() || is_invisible(c)),
            ),
            ('/', '/') => Lexeme(TokenKind::Comment, line_length(rest)),
            ('#', '!') if self.offset == 0 => Lexeme(TokenKind::Comment, line_length(rest)),
            ('/', '*') if self.language == Language::K => match rest[2..].find("*/") {
                Some(end) => Lexeme(TokenKind::Comment, end + 4),
                None => Lexeme(TokenKind::UnclosedComment, rest.len()),
            },
            ('/', '*') => self.foreign_comment(rest, "*/"),
            ('(', '*') => self.foreign_comment(rest, "*)"),
            // The handouts write it as in LaTeX.
            ('\\', 'l') if &rest[..word()] == "\\lambda" => Lexeme(TokenKind::Lambda, word()),
            ('#', _) if &rest[..word()] == "#let" => Lexeme(TokenKind::Let, 4),
            ('#' | ':', 'a'..='z' | '?') if self.position != LinePosition::Later => {
                Lexeme(TokenKind::Command, line_length(rest))
            }
            ('$', _) if self.language == Language::K && begins_name(second) => {
                Lexeme(TokenKind::Name, word())
            }
            ('$', '1' | '2') if after[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                Lexeme(TokenKind::Unknown, word())
            }
            ('\'' | '’', _) if begins_name(second) => Lexeme(TokenKind::TypeVar, word()),
            ('"', _) => {
                let end = after.find(['"', '\n']).filter(|&end| after[end..].starts_with('"'));
                Lexeme(TokenKind::Unknown, end.map_or(1, |end| end + 2))
            }
            _ => symbol(rest).unwrap_or(Lexeme(TokenKind::Unknown, first.len_utf8())),
        }
    }

    fn word(&self, word: &str) -> Lexeme {
        let plain = plain_spelling(word);
        let may_be_keyword =
            plain.len() > 1 && plain.bytes().all(|byte| byte.is_ascii_alphabetic());
        let is_word = |(keyword, _): &(&str, _)| {
            keyword.as_bytes()[0] == plain.as_bytes()[0] && *keyword == plain
        };
        if may_be_keyword && let Some((_, kind)) = self.language.keywords().find(is_word) {
            return Lexeme(kind, word.len());
        }
        Lexeme(TokenKind::Name, word.len())
    }

    /// Another language's comment is one bad token, so that its contents cause no more errors.
    fn foreign_comment(&mut self, rest: &str, closer: &str) -> Lexeme {
        let end = if self.unclosed_comment_seen { None } else { rest[2..].find(closer) };
        self.unclosed_comment_seen = end.is_none();
        Lexeme(TokenKind::Unknown, end.map_or(2, |end| end + 4))
    }
}

fn symbol(rest: &str) -> Option<Lexeme> {
    let &(text, kind) = SYMBOLS
        .iter()
        .find(|(text, _)| text.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(text))?;
    let before_digit = || {
        rest[text.len()..]
            .trim_start_matches(is_invisible)
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let is_sign = kind == TokenKind::Minus && before_digit();
    Some(Lexeme(if is_sign { TokenKind::Sign } else { kind }, text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(language: Language, text: &str, expected: &str) {
        let tokens = tokenize(text, 0..text.len(), SourceId(0), language);
        let kinds: Vec<String> = tokens.map(|token| format!("{:?}", token.kind)).collect();
        assert_eq!(kinds.join(" "), expected);
    }

    #[test]
    fn a_minus_before_a_digit_may_be_a_sign() {
        check(Language::Plus, "n-1 - 2 ->", "Name Sign Int Minus Int Arrow");
    }

    #[test]
    fn a_word_is_a_keyword_only_in_its_language() {
        check(Language::Plus, "fix mu λx' ﬁx", "Fix Name Lambda Name Fix");
        check(Language::K, "fix mu $x", "Name Mu Name");
    }

    #[test]
    fn a_command_starts_its_line() {
        check(Language::Plus, "x :t\n  :type x // y\n#let", "Name Colon Name Command Let");
    }

    #[test]
    fn another_languages_comment_is_one_bad_token() {
        check(Language::Plus, "(* a ) *) /* b */ // c", "Unknown Unknown Comment");
        check(Language::K, "/* a */ /* b", "Comment UnclosedComment");
    }
}
