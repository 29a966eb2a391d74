//! The hints for an unbound name.

use crate::language::syntax::{Dialect, Language, Slip};
use crate::language::term::{Name, Span};

/// Why a name is unbound, as far as can be told.
pub enum Unbound {
    /// A function uses its own name.
    NotRecursive {
        binder: Span,
        is_argument: bool,
    },
    /// A definition that is no function uses its own name.
    OwnValue {
        is_argument: bool,
    },
    /// It is defined later, in terms of this function, which uses it.
    Mutual(Name),
    /// It is defined further down in the same text.
    Below {
        line: usize,
    },
    /// It was entered after the code that uses it.
    Later,
    MadeLocal,
    /// `f x = …`, with those names.
    Equation(Vec<String>),
    ForeignWord,
    Capitals(String),
    Misspelt(String),
}

pub fn unbound_hint(reason: &Unbound, name: &Name, dialect: Dialect) -> String {
    let or_in = |is_argument| if is_argument { "; or is an `in` missing before it?" } else { "" };
    let language = dialect.language;
    match reason {
        Unbound::NotRecursive { is_argument, .. } => {
            let form = recursive_form(name, language);
            format!(
                "`{name}` cannot see itself unless it is recursive: write `{form}`{}",
                or_in(*is_argument)
            )
        }
        Unbound::OwnValue { is_argument } => format!(
            "`{name}` has no value yet: a definition sees only the ones before it{}",
            or_in(*is_argument)
        ),
        Unbound::Mutual(user) => {
            let form = match language {
                Language::Plus => format!("fun rec {user} with x = fun rec {name} with y = … in …"),
                Language::K => format!("letrec {user} x = letrec {name} y = … in …"),
                _ => format!("fix (lambda {user}. lambda x. let {name} = … in …)"),
            };
            format!(
                "`{user}` and `{name}` call each other, so neither can come first; for mutual recursion, define one inside the other: `{form}`"
            )
        }
        Unbound::Below { line } => format!(
            "`{name}` is defined below, on line {line}, and code sees only earlier definitions; move `{name}` up, above this"
        ),
        Unbound::Later => format!(
            "`{name}` was defined after this code, which sees only earlier definitions; enter this code again"
        ),
        Unbound::MadeLocal => format!(
            "`in` made `{name}` local to the expression after it; to keep a definition, leave the `in` out"
        ),
        Unbound::Equation(names) => {
            let form = match (&names[..], language) {
                ([function, parameters @ ..], Language::Plus) if !parameters.is_empty() => {
                    format!("fun {function} with {} = …", parameters.join(", "))
                }
                _ => {
                    let lambdas: String =
                        names.iter().skip(1).map(|own| format!("lambda {own}. ")).collect();
                    format!("let {} = {lambdas}…", names[0])
                }
            };
            format!("`=` alone compares; to define it, write `{form}`")
        }
        Unbound::ForeignWord => foreign_word(name, dialect).unwrap_or_default(),
        Unbound::Capitals(keyword) => format!("capitals matter: write `{keyword}`"),
        Unbound::Misspelt(similar) => format!("did you mean `{similar}`?"),
    }
}

pub(super) fn recursive_form(name: &Name, language: Language) -> String {
    match language {
        Language::Plus => format!("fun rec {name} with …"),
        Language::K => format!("letrec {name} x = …"),
        Language::Untyped | Language::Typed => format!("fix (lambda {name}. …)"),
    }
}

/// Whether `name` means something in languages that students know, or in an older λ+.
pub fn is_foreign_word(name: &Name, dialect: Dialect) -> bool {
    foreign_word(name, dialect).is_some()
}

pub(super) fn foreign_word(name: &Name, Dialect { language, strict }: Dialect) -> Option<String> {
    let (title, is_plus) = (language.title(), language == Language::Plus);
    Some(match name.as_str() {
        "fst" | "snd" if is_plus && strict => {
            format!("`{name}` belongs to pairs, an extension that `--strict` leaves out")
        }
        "not" if is_plus => "λ+ has no `not`; write `if b then false else true`".into(),
        "and" | "or" if language == Language::Typed => "write `&&` for `and`, and `||` for `or`".into(),
        "and" | "or" if language != Language::Untyped => format!(
            "{title} has no `and` or `or`; write `if a then b else false`, or `if a then true else b`"
        ),
        "mod" | "div" if is_plus => super::slips::hint(&Slip::NoDivision, language),
        "help" | "quit" | "exit" => "commands start with a colon: `:help`, `:quit`".into(),
        "print" => "there is no `print`: the value of each expression is printed".into(),
        "return" => "there is no `return`: a function gives the value of its body".into(),
        "def" | "function" | "fn" if is_plus => "a function is defined as `fun f with x, y = …`".into(),
        "var" | "val" | "const" => "a name is defined as `let x = …`".into(),
        "isnil" if is_plus => {
            "this λ+ has no `isnil`; test a list with `match l with | Nil -> true | h :: t -> false end`".into()
        }
        "head" | "tail" | "hd" | "tl" if is_plus => {
            "take a list apart with `match l with | Nil -> … | h :: t -> … end`".into()
        }
        "then" | "else" => "a conditional is `if c a b` here, with no `then` or `else`".into(),
        _ => return None,
    })
}
