//! The slips that people make, recognised from the tokens around a syntax error.

mod repairs;
mod site;

pub use repairs::Repair;
use site::Site;

use super::{Edit, Language, Problem, SyntaxError, TokenKind, code_tokens, edited, parse_all};
use crate::language::limits::Budget;

/// How a file in Rich Text Format starts.
pub(super) const RICH_TEXT: &str = "{\\rtf";
/// No repair is tried on a longer phrase.
const LONGEST_REPAIRED: usize = 30_000;

/// The slip behind an error in `text`, with the edits that mend it if those are known.
pub fn diagnose(
    error: &SyntaxError,
    text: &str,
    language: Language,
    budget: &Budget,
) -> Option<Repair> {
    let Problem::Unexpected { expected, opener, phrase, .. } = &error.problem else { return None };
    let tokens = code_tokens(text, *phrase, language);
    let (before, rest) =
        tokens.split_at(tokens.partition_point(|own| own.span.start < error.span.start));
    let site = Site { text, language, before, rest, expected, opener: *opener };

    let errors_with = |edits: &[Edit]| {
        parse_all(&edited(text, *phrase, edits), phrase.source, language, budget).errors
    };
    let is_short = phrase.range().len() <= LONGEST_REPAIRED;
    let errors_before = if is_short { errors_with(&[]).len() } else { 0 };
    // A long chain can have other errors, which this repair need not mend.
    let mends = |edits: &[Edit]| errors_with(edits).len() < errors_before;
    let repair = is_short.then(|| site.repair(&mends)).flatten();

    let unmended = |slip| Repair { slip, edits: Vec::new() };
    match (site.certain_slip(), repair) {
        (Some(slip), Some(Repair { edits, .. })) if slip.is_one_token() => {
            Some(Repair { slip, edits })
        }
        (Some(slip), _) => Some(unmended(slip)),
        (None, repair) => repair.or_else(|| site.likely_slip().map(unmended)),
    }
}

impl Slip {
    /// Whether its hint describes a change of one token, which is then the one that a repair makes.
    fn is_one_token(&self) -> bool {
        matches!(
            self,
            Slip::DoubleEqual | Slip::Assignment | Slip::FatArrow | Slip::MissingCommas(_)
        )
    }
}

/// What the writer probably meant. `render/messages/slips.rs` words each one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slip {
    RichText,
    LineContinuation,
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
    NoAppend,
    NoPower,
    /// `!l`, `#l`
    OldListOperator,
    /// `(+)`, with the function that it stands for.
    BareOperator(String),
    Semicolon,
    InPlaceOf {
        written: String,
        meant: &'static str,
    },
    /// Two words that should be this.
    WordOrder(String),
    Missing {
        word: &'static str,
        after: String,
    },
    MisspeltKeyword {
        written: String,
        keyword: &'static str,
    },
    KeywordAsName(String),

    /// `def f(x):`
    ForeignFunction(Header),
    Nameless,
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
