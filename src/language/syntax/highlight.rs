//! What each token is, for colouring: in a terminal, in an editor and in the page.

use super::token::{Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Literal,
    Comment,
    Operator,
    Command,
    Type,
    Variable,
    Function,
}

impl Class {
    /// What the token alone tells, so never [`Class::Function`]. Punctuation has no class.
    pub fn of(token: Token, text: &str) -> Option<Class> {
        use TokenKind::*;
        Some(match token.kind {
            Int | True | False | Nil => Class::Literal,
            Sign if !text[..token.span.start as usize].ends_with(char::is_alphanumeric) => {
                Class::Literal
            }
            Comment | UnclosedComment => Class::Comment,
            Command => Class::Command,
            TypeVar => Class::Type,
            Name if ["Int", "Bool", "List", "Unit"].contains(&&text[token.span.range()]) => {
                Class::Type
            }
            Name => Class::Variable,
            Inject1 | Inject2 => Class::Keyword,
            kind if kind.is_keyword() => Class::Keyword,
            kind if kind.closing_bracket().is_some() || kind.is_closing_bracket() => return None,
            Unknown | Comma | Dot | Colon | DoubleSemicolon => return None,
            _ => Class::Operator,
        })
    }
}
