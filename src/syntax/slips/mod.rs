//! The slips that people make, recognised from the tokens around a syntax error.

mod site;

pub(super) use site::Site;

use super::TokenKind;

/// What the writer probably meant. `render/messages/slips.rs` words each one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slip {
    UnclosedComment,
    ForeignComment,
    DoubleMinus,
    NoFun,
    PastedPrompt,
    NoInfixCons,
    /// A comparison other than this one, which is the language's only one.
    OnlyComparison(TokenKind),
    NoProjection,
    NoStrings,
    DoubleEqual,
    Assignment,
    FatArrow,
    NoAtMost,
    NoAtLeast,
    NoNotEqual,
    NoAnd,
    NoOr,
    NoDivision,
    NoSubtraction,
    Semicolon,
    MisspeltKeyword {
        written: String,
        keyword: &'static str,
    },
    KeywordAsName(String),

    LetRec(Header),
    LetWithParameters(Header),
    MissingWith(Header),
    /// `fun x y -> …`, with those names.
    AnonymousFun(Vec<String>),
    MissingCommas(Vec<String>),
    SeveralParameters,
    MissingDot,
    BracketedName,

    BracketsForNil,
    LowercaseNil,
    SwappedSumArms,
    SwappedListArms,
    MissingNilArm,
    OtherPattern,
    MissingSecondArm,
    MissingBar,
    ThirdArm,
    NestedPattern,

    AtForCons,
    ColonForCons,
    UnknownType,
    Fraction,
    UnknownComponent,
    BracketedList,
    Triple,

    OperandNotAtom,
    UnaryMinus,
    /// An argument that starts with this word.
    BareArgument(String),
    StrayIn,
    MissingInOrEnd,
    StrayCloser(String),
    UnclosedBracket {
        opener: String,
        closer: TokenKind,
    },
    /// A definition that starts with this word, inside an expression.
    MissingIn(String),
    MissingThen,
    MissingElse,
    MissingEnd,
}

/// The start of a `fun` definition, as it was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub is_recursive: bool,
    /// The function's name, and then its parameters.
    pub names: Vec<String>,
}
