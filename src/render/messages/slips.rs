//! The hint for each slip of syntax.

use crate::language::syntax::{Header, Language, Slip};

const LIST: &str = "`match l with | Nil -> … | h :: t -> … end`";

pub(super) fn hint(slip: &Slip, language: Language) -> String {
    let title = language.title();
    match slip {
        Slip::UnclosedComment => "this comment needs a closing `*/`".into(),
        Slip::ForeignComment => "a comment starts with `//` and runs to the end of the line".into(),
        Slip::DoubleMinus => "a comment starts with `//`, and a command's options go before its expression".into(),
        Slip::NoFun => format!("{title} has no `fun`; `:help syntax` shows how it defines functions"),
        Slip::PastedPrompt => "`λ+>` is the prompt; leave it out".into(),
        Slip::NoInfixCons => "a list is built with `cons h t` here".into(),
        Slip::NoProjection => "the parts of a pair are `fst p` and `snd p` here".into(),
        Slip::NoStrings => format!("{title} has no strings"),
        Slip::DoubleEqual => "equality is written with a single `=`".into(),
        Slip::Assignment => "a definition is written with a plain `=`".into(),
        Slip::FatArrow => "the arrow of an arm is `->`".into(),
        Slip::NoAtMost => format!("{title} has no `<=`; on integers, `a <= b` is `a < b + 1`"),
        Slip::NoAtLeast => format!("{title} has no `>=`; on integers, `a >= b` is `a + 1 > b`"),
        Slip::NoNotEqual => format!("{title} has no \"not equal\"; test with `=` and swap the branches"),
        Slip::NoAnd => "λ+ has no `&&`; write `if a then b else false`".into(),
        Slip::NoOr => "λ+ has no `||`; write `if a then true else b`".into(),
        Slip::NoDivision => format!("{title} has no division or remainder; define them by repeated subtraction"),
        Slip::NoSubtraction => "k has no subtraction; add a negative literal, as in `x + -1`".into(),
        Slip::Semicolon => "there is no `;`: a phrase ends with its line or with `;;`".into(),
        Slip::SeveralParameters => "a lambda has one parameter here; nest them, as in `lambda x. lambda y. …`".into(),
        Slip::MissingDot => "a dot comes after the parameters: `lambda x. …`".into(),
        Slip::BracketedName => "names are bound one at a time, with no parentheses around them".into(),
        Slip::LowercaseNil => "the empty list is written `Nil`, with a capital N".into(),
        Slip::BracketsForNil => "the empty list is written `Nil`".into(),
        Slip::SwappedSumArms => "the arms are swapped: `$1` comes first, then `$2`".into(),
        Slip::OtherPattern => format!("`match` takes a list or a sum apart, as in {LIST}; test other values with `if`"),
        Slip::MissingSecondArm => format!("the second arm is missing; `match` needs both, as in {LIST} or with `$1 x` and `$2 y`"),
        Slip::MissingBar => "the second arm starts with `|`".into(),
        Slip::ThirdArm => "a `match` has exactly two arms; if this arm belongs to an outer one, close this one with `end`".into(),
        Slip::NestedPattern => "the second pattern is two names around `::`, as in `h :: t`, or `$2 y` after `$1 x`; patterns do not nest".into(),
        Slip::AtForCons => "to put an element in front of a list, write `::`; `@` is for type annotations".into(),
        Slip::ColonForCons => "to put an element in front of a list, write `::`; a single `:` is for type annotations".into(),
        Slip::Fraction => "λ+ has whole numbers only".into(),
        Slip::UnknownComponent => "`p.1` and `p.2` are the two components of a pair".into(),
        Slip::BracketedList => "λ+ has no `[…]` lists; write `1 :: 2 :: Nil`, and `Nil` for the empty list".into(),
        Slip::Triple => "a pair has two components; nest pairs for more, as in `(a, (b, c))`".into(),
        Slip::OperandNotAtom => "each operand here is a name, a literal or an expression in parentheses".into(),
        Slip::UnaryMinus => "`-` needs two operands, except in a literal such as `-5`; write `0 - x`".into(),
        Slip::StrayIn => "this `in` has no `let` before it".into(),
        Slip::MissingInOrEnd => "write `in` before this to continue, or `;;` to end the definition".into(),
        Slip::MissingThen => "write `if … then … else …`".into(),
        Slip::MissingElse => "every `if` needs an `else`, because it must have a value either way".into(),
        Slip::MissingEnd => "every `match` closes with `end`".into(),
Slip::RichText => "this file is in Rich Text Format (RTF); save it as plain text. In TextEdit, that is Format, Make Plain Text".into(),
        Slip::LineContinuation => "`\\` means `lambda` here; an unfinished line continues without it".into(),
        Slip::Nameless => "the function needs a name before `with`; one without a name is `lambda x. …`".into(),
        Slip::NoAppend => format!("{title} has no `++`; `h :: t` adds one element, and appending two lists takes a recursive function"),
        Slip::NoPower => format!("{title} has no power operator; multiply, or write a recursive function"),
        Slip::OldListOperator => format!("`!l` and `#l` were the head and the tail in older editions of λ+; now write {LIST}. For \"not\", write `if b then false else true`"),
        Slip::BareOperator(function) => format!("an operator is not a value; write `{function}`"),
        Slip::WordOrder(meant) => format!("write `{meant}`"),
        Slip::InPlaceOf { written, meant } => format!("write `{meant}` in place of `{written}`"),
        Slip::Missing { word, after } => format!("a `{word}` is missing after `{after}`"),
        Slip::ForeignFunction(meant) => format!("a function is defined as {}, and its body is its result, with no `return`", header(meant)),
        Slip::OnlyComparison(kind) => format!("{title} compares with `{}` alone", language.spelling(*kind)),
        Slip::UnknownType if language == Language::Typed => "the types are `Int`, `Bool` and `Unit`, joined by `*`, `+` and `->`".into(),
        Slip::UnknownType => "the types are `Int`, `Bool`, `List[T]`, `()`, `!` and `'a`, joined by `*`, `+` and `->`".into(),
        Slip::MisspeltKeyword { written, keyword } => format!("is `{written}` meant to be `{keyword}`?"),
        Slip::KeywordAsName(word) => format!("`{word}` is a keyword, so it cannot be a name; `{word}'` or `{word}_` can"),
        Slip::LetRec(meant) => format!("λ+ has no `let rec`; a recursive function is {}", header(meant)),
        Slip::LetWithParameters(meant) => format!("`let` takes no parameters; a function is {}", header(meant)),
        Slip::MissingWith(meant) => format!("`with` comes before the parameters: {}", header(meant)),
        Slip::AnonymousFun(names) => format!("an anonymous function is `lambda {}. …`; `fun` defines a named one", names.join(", ")),
        Slip::MissingCommas(names) => format!("parameters are separated by commas: `{}`", names.join(", ")),
        Slip::SwappedListArms => format!("the arms are swapped; `Nil` comes first: {LIST}"),
        Slip::MissingNilArm => format!("the `Nil` arm is missing; `Nil` comes first: {LIST}"),
        Slip::BareArgument(word) => format!("an argument that starts with `{word}` needs parentheses around it"),
        Slip::StrayCloser(word) => format!("nothing is open that `{word}` could belong to"),
        Slip::UnclosedBracket { opener, closer } => format!("this `{opener}` needs a `{}`", language.spelling(*closer)),
        Slip::MissingIn(word) => format!("inside an expression, `{word}` needs `in` and then the expression that uses it"),
    }
}

fn header(Header { is_recursive, names }: &Header) -> String {
    let parameters = if names.len() > 1 { names[1..].join(", ") } else { "x".into() };
    let rec = if *is_recursive { "rec " } else { "" };
    format!("`fun {rec}{} with {parameters} = …`", names[0])
}
