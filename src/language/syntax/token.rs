//! Tokens, shared by all four languages.

use crate::language::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub position: LinePosition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinePosition {
    /// First on its line, with no indentation.
    Margin,
    /// First on its line, after indentation.
    Indented,
    Later,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Int,
    /// `'a`
    TypeVar,
    /// A whole line such as `:load file` or `#print`.
    Command,
    Comment,
    UnclosedComment,
    /// Text that belongs to none of the languages.
    Unknown,

    Let,
    LetRec,
    In,
    Fun,
    Rec,
    With,
    Lambda,
    Fix,
    Is,
    Mu,
    If,
    Then,
    Else,
    Match,
    End,
    Nil,
    True,
    False,
    Cons,
    IsNil,
    Head,
    Tail,
    Left,
    Right,
    Case,
    Not,
    Fst,
    Snd,

    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Comma,
    Dot,
    Colon,
    At,
    DoubleColon,
    Arrow,
    Bar,
    Equal,
    Less,
    Greater,
    AtMost,
    Plus,
    Minus,
    /// A `-` with a digit straight after it: a minus, or the start of a negative literal.
    Sign,
    Star,
    Slash,
    Tilde,
    Bang,
    And,
    Or,
    Inject1,
    Inject2,
    DoubleSemicolon,
}

/// Each symbol's spellings: longer before shorter, and plain before typeset.
pub const SYMBOLS: &[(&str, TokenKind)] = {
    use TokenKind::*;
    &[
        ("(", OpenParen),
        (")", CloseParen),
        ("==", Unknown),
        ("=>", Unknown),
        ("=", Equal),
        ("+", Plus),
        ("->", Arrow),
        ("-", Minus),
        ("*", Star),
        ("::", DoubleColon),
        (":=", Unknown),
        (":", Colon),
        (",", Comma),
        (".", Dot),
        (";;", DoubleSemicolon),
        ("||", Or),
        ("|", Bar),
        ("<=", AtMost),
        ("<>", Unknown),
        ("<", Less),
        (">=", Unknown),
        (">", Greater),
        ("{", OpenBrace),
        ("}", CloseBrace),
        ("[", OpenBracket),
        ("]", CloseBracket),
        ("@", At),
        ("/", Slash),
        ("~", Tilde),
        ("!", Bang),
        ("&&", And),
        ("$1", Inject1),
        ("$2", Inject2),
        ("\\", Lambda),
        ("λ", Lambda),
        ("𝜆", Lambda),
        ("→", Arrow),
        ("−>", Arrow),
        ("−", Minus),
        ("–", Minus),
        ("∗", Star),
        ("∷", DoubleColon),
        ("∣", Bar),
        ("≤", AtMost),
        ("∼", Tilde),
    ]
};

impl TokenKind {
    pub fn is_keyword(self) -> bool {
        (TokenKind::Let as u8..=TokenKind::Snd as u8).contains(&(self as u8))
    }

    /// The bracket that closes this one, if this opens one.
    pub fn closing_bracket(self) -> Option<TokenKind> {
        match self {
            TokenKind::OpenParen => Some(TokenKind::CloseParen),
            TokenKind::OpenBrace => Some(TokenKind::CloseBrace),
            TokenKind::OpenBracket => Some(TokenKind::CloseBracket),
            _ => None,
        }
    }

    /// The token that ends the bracket, the `match` or the head of a prefix that this one opens.
    pub fn closed_by(self) -> Option<TokenKind> {
        match self {
            TokenKind::Lambda | TokenKind::Mu => Some(TokenKind::Dot),
            TokenKind::Fix => Some(TokenKind::Is),
            TokenKind::If => Some(TokenKind::Else),
            TokenKind::Match => Some(TokenKind::End),
            _ => self.closing_bracket(),
        }
    }

    pub fn is_closing_bracket(self) -> bool {
        matches!(self, TokenKind::CloseParen | TokenKind::CloseBrace | TokenKind::CloseBracket)
    }

    /// Whether this only makes sense after something that it closes or continues.
    pub fn is_closer(self) -> bool {
        use TokenKind::*;
        self.is_closing_bracket() || matches!(self, In | Then | Else | End | Bar | With | Comma)
    }

    /// Whether this is a whole atom by itself.
    pub fn is_leaf(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | Int | True | False | Nil)
    }

    pub fn begins_definition(self) -> bool {
        matches!(self, TokenKind::Let | TokenKind::LetRec | TokenKind::Fun)
    }

    pub fn can_end_phrase(self) -> bool {
        use TokenKind::*;
        self.is_leaf() || self.is_closing_bracket() || matches!(self, End | Bang | TypeVar)
    }
}

/// A set of token kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TokenSet(u128);

impl TokenSet {
    pub fn of(kinds: impl IntoIterator<Item = TokenKind>) -> TokenSet {
        TokenSet(kinds.into_iter().fold(0, |bits, kind| bits | 1 << kind as u8))
    }

    pub fn contains(self, kind: TokenKind) -> bool {
        self.0 & 1 << kind as u8 != 0
    }

    pub fn union(self, other: TokenSet) -> TokenSet {
        TokenSet(self.0 | other.0)
    }
}
