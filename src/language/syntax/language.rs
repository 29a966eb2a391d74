//! The four languages, and the tables that their lexer, parser and printer share.

use std::path::Path;

use super::token::{SYMBOLS, TokenKind, TokenSet};
use crate::language::term::{BinaryOp, LetForm, Rounding, Side, UnaryOp};

/// One of the languages that `lambdaplus` runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// λ+, the course's language.
    #[default]
    Plus,
    /// LAMBDA, from the K framework's tutorial.
    K,
    /// The untyped λ-calculus with integers, booleans and lazy lists.
    Untyped,
    /// The simply typed λ-calculus with pairs and sums.
    Typed,
}

/// A language, and how much of it is accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    pub language: Language,
    /// For λ+, accept the manual's grammar alone.
    pub strict: bool,
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Annotation,
    /// `::` at the end of a mixed chain.
    LooseCons,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Cons,
    Negation,
    Application,
    Atom,
}

/// The sort of form that a token opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// A whole atom by itself: `x`, `1`
    Leaf,
    /// An atom that ends with a token of its own: `(…)`, `match … end`
    Enclosed,
    /// `let x = e`, which `in` may follow
    Definition,
    /// Any other form that reaches as far right as it can: `lambda x. …`
    Prefix,
    /// A word and this many atoms: `cons h t`
    Word(u8),
    /// The `-` of `-5`, and of `-e` where that exists
    Negation,
}

impl BinaryOp {
    pub(super) fn level(self) -> Precedence {
        match self {
            BinaryOp::Or => Precedence::Or,
            BinaryOp::And => Precedence::And,
            BinaryOp::Add | BinaryOp::Subtract => Precedence::Sum,
            BinaryOp::Multiply | BinaryOp::Divide(_) => Precedence::Product,
            BinaryOp::Less
            | BinaryOp::Greater
            | BinaryOp::AtMost
            | BinaryOp::IntEqual
            | BinaryOp::ScalarEqual
            | BinaryOp::AlphaEqual => Precedence::Comparison,
        }
    }

    pub fn token(self) -> TokenKind {
        match self {
            BinaryOp::Add => TokenKind::Plus,
            BinaryOp::Subtract => TokenKind::Minus,
            BinaryOp::Multiply => TokenKind::Star,
            BinaryOp::Divide(_) => TokenKind::Slash,
            BinaryOp::Less => TokenKind::Less,
            BinaryOp::Greater => TokenKind::Greater,
            BinaryOp::AtMost => TokenKind::AtMost,
            BinaryOp::IntEqual | BinaryOp::ScalarEqual | BinaryOp::AlphaEqual => TokenKind::Equal,
            BinaryOp::And => TokenKind::And,
            BinaryOp::Or => TokenKind::Or,
        }
    }

    pub fn symbol(self) -> &'static str {
        Language::Plus.spelling(self.token())
    }
}

impl Language {
    pub(crate) const ALL: [Language; 4] =
        [Language::Plus, Language::K, Language::Untyped, Language::Typed];

    /// The name that `--lang` and `:lang` take.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Language::Plus => "plus",
            Language::K => "k",
            Language::Untyped => "untyped",
            Language::Typed => "typed",
        }
    }

    /// The name in the prompt and in messages.
    pub(crate) fn title(self) -> &'static str {
        if self == Language::Plus { "λ+" } else { self.name() }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Language::Plus => "lp",
            Language::K => "lambda",
            Language::Untyped => "ulc",
            Language::Typed => "tlc",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Language> {
        Language::ALL
            .into_iter()
            .find(|language| [language.name(), language.title()].contains(&name))
    }

    /// The language that a file's extension names.
    pub(crate) fn of_path(path: &Path) -> Option<Language> {
        let extension = path.extension()?;
        Language::ALL
            .into_iter()
            .find(|language| extension.eq_ignore_ascii_case(language.extension()))
    }

    pub(crate) fn keywords(self) -> impl Iterator<Item = (&'static str, TokenKind)> {
        use TokenKind::*;
        #[rustfmt::skip]
        const PLUS: &[(&str, TokenKind)] = &[
            ("let", Let), ("in", In), ("lambda", Lambda), ("if", If), ("true", True), ("false", False),
            ("then", Then), ("else", Else), ("fun", Fun), ("rec", Rec), ("with", With),
            ("fix", Fix), ("is", Is), ("match", Match), ("end", End), ("Nil", Nil),
        ];
        #[rustfmt::skip]
        const K: &[(&str, TokenKind)] = &[
            ("let", Let), ("in", In), ("lambda", Lambda), ("if", If), ("true", True), ("false", False),
            ("then", Then), ("else", Else), ("letrec", LetRec), ("mu", Mu),
        ];
        #[rustfmt::skip]
        const UNTYPED: &[(&str, TokenKind)] = &[
            ("let", Let), ("in", In), ("lambda", Lambda), ("if", If), ("true", True), ("false", False),
            ("nil", Nil), ("cons", Cons), ("isnil", IsNil), ("head", Head), ("tail", Tail), ("fix", Fix),
        ];
        #[rustfmt::skip]
        const TYPED: &[(&str, TokenKind)] = &[
            ("let", Let), ("in", In), ("lambda", Lambda), ("if", If), ("true", True), ("false", False),
            ("then", Then), ("else", Else), ("left", Left), ("right", Right), ("case", Case),
            ("fix", Fix), ("not", Not), ("fst", Fst), ("snd", Snd),
        ];
        let keywords = match self {
            Language::Plus => PLUS,
            Language::K => K,
            Language::Untyped => UNTYPED,
            Language::Typed => TYPED,
        };
        keywords.iter().copied()
    }

    /// The infix operators, apart from `::`.
    pub(crate) fn operators(self) -> &'static [BinaryOp] {
        use BinaryOp::*;
        match self {
            Language::Plus => &[Add, Subtract, Multiply, IntEqual, Less, Greater],
            Language::K => &[Add, Multiply, Divide(Rounding::TowardZero), AtMost],
            Language::Untyped => &[Add, Subtract, Multiply, AlphaEqual, Less, Greater],
            Language::Typed => {
                &[Add, Subtract, Multiply, Divide(Rounding::Down), ScalarEqual, And, Or]
            }
        }
    }

    /// The operators that are written as a word before one atom.
    pub(crate) fn unary_words(self) -> &'static [(TokenKind, UnaryOp)] {
        match self {
            Language::Plus | Language::K => &[],
            Language::Untyped => &[
                (TokenKind::Tilde, UnaryOp::Not),
                (TokenKind::IsNil, UnaryOp::IsNil),
                (TokenKind::Head, UnaryOp::ListPart(Side::Left)),
                (TokenKind::Tail, UnaryOp::ListPart(Side::Right)),
                (TokenKind::Fix, UnaryOp::Fix),
            ],
            Language::Typed => &[
                (TokenKind::Not, UnaryOp::Not),
                (TokenKind::Fst, UnaryOp::Project(Side::Left)),
                (TokenKind::Snd, UnaryOp::Project(Side::Right)),
                (TokenKind::Left, UnaryOp::Inject(Side::Left)),
                (TokenKind::Right, UnaryOp::Inject(Side::Right)),
                (TokenKind::Fix, UnaryOp::Fix),
            ],
        }
    }

    /// The word for a unary operator, if the language writes it with one.
    pub(crate) fn unary_word(self, op: UnaryOp) -> Option<&'static str> {
        let (token, _) = self.unary_words().iter().find(|(_, other)| *other == op)?;
        Some(self.spelling(*token))
    }

    /// The one table of the tokens that open a form.
    pub(crate) fn opening(self, kind: TokenKind) -> Option<Opening> {
        use TokenKind::*;
        Some(match (self, kind) {
            (Language::Untyped, If) | (_, Case) => Opening::Word(3),
            (_, Cons) => Opening::Word(2),
            _ if kind.is_leaf() => Opening::Leaf,
            _ if kind.begins_definition() => Opening::Definition,
            _ if self.unary_words().iter().any(|(word, _)| *word == kind) => Opening::Word(1),
            (_, OpenParen | OpenBrace | Match) => Opening::Enclosed,
            (_, Lambda | Fix | Mu | If | Inject1 | Inject2) => Opening::Prefix,
            (_, Sign) | (Language::Typed, Minus) => Opening::Negation,
            _ => return None,
        })
    }

    /// The tokens that open a form of one of these sorts.
    pub(super) fn openers(self, sorts: &[Opening]) -> TokenSet {
        let spelt = self.keywords().chain(SYMBOLS.iter().copied()).map(|(_, kind)| kind);
        let kinds = spelt.chain([TokenKind::Name, TokenKind::Int]);
        TokenSet::of(
            kinds.filter(|&kind| self.opening(kind).is_some_and(|sort| sorts.contains(&sort))),
        )
    }

    pub(crate) fn can_begin_phrase(self, kind: TokenKind) -> bool {
        kind == TokenKind::Command || self.opening(kind).is_some()
    }

    /// The language whose way of writing types this one uses. k and untyped have none of their own.
    pub(crate) fn of_types(self) -> Language {
        if self == Language::Typed { self } else { Language::Plus }
    }

    /// What `let … in` is in the core.
    pub(crate) fn let_form(self) -> LetForm {
        if self == Language::Plus { LetForm::Construct } else { LetForm::Macro }
    }

    /// How a keyword or symbol is written.
    pub(crate) fn spelling(self, kind: TokenKind) -> &'static str {
        let mut spellings = self.keywords().chain(SYMBOLS.iter().copied());
        spellings.find(|(_, other)| *other == kind).map_or("", |(text, _)| text)
    }

    /// The source of the definitions that every program starts with.
    pub(crate) fn prelude(self) -> &'static str {
        match self {
            Language::Plus => "let fst = lambda p. p.1\nlet snd = lambda p. p.2\n",
            _ => "",
        }
    }
}
