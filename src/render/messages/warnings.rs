//! Warnings about programs that run, or would.

use crate::language::syntax::Language;
use crate::language::term::{Name, Span, Term};
use crate::render::values::one_line;
use crate::render::{Code, Diagnostic, QUOTE_WIDTH, fit, one_short_line};

pub fn self_reference(name: &Name) -> Diagnostic {
    let message = format!("The definition of `{name}` uses `{name}`, which is unbound there");
    Diagnostic::warning(Code::UnboundName, message)
}

/// `user` is the definition that `name` stands in, if it stands in one.
pub fn unbound(user: Option<&Name>, name: &Name, span: Span) -> Diagnostic {
    let name = fit(name.as_str(), 80);
    let message = match user {
        Some(user) => format!("The definition of `{user}` uses `{name}`, which is unbound there"),
        None => format!("`{name}` is unbound here"),
    };
    Diagnostic::warning(Code::UnboundName, message).label(span, "a run that gets here will fail")
}

pub fn earlier_namesake(name: &Name, span: Span, language: Language) -> Diagnostic {
    let message = format!("This `{name}` is the earlier `{name}`, not the one being defined");
    Diagnostic::warning(Code::EarlierNamesake, message)
        .label(span, "this is not a recursive call")
        .hint(format!(
            "for a function that calls itself, write `{}`",
            recursive_form(name, language)
        ))
}

pub fn assignment(name: &Name, span: Span, value: &str) -> Diagnostic {
    let message = format!("`=` compares, so this does not change `{name}`");
    // A later line may have been meant as a phrase of its own.
    let value = if value.contains('\n') { "…".into() } else { one_short_line(value) };
    Diagnostic::warning(Code::ComparisonAsAssignment, message)
        .label(span, "this is a comparison")
        .hint(format!("to define a new `{name}`, write `let {name} = {value}`"))
}

pub fn improper_list(tail: &Term, language: Language) -> Diagnostic {
    let tail = one_line(tail, language, QUOTE_WIDTH);
    let message = format!("A list in this value ends in `{tail}`, and not in `Nil`");
    Diagnostic::warning(Code::OddValue, message)
        .hint("`::` takes an element on its left and a list on its right")
}

pub fn free_variable(name: &Name, span: Span) -> Diagnostic {
    Diagnostic::warning(Code::UnboundName, format!("`{name}` is a free variable"))
        .label(span, "nothing binds this name")
}

pub fn still_a_function() -> Diagnostic {
    Diagnostic::warning(Code::OddValue, "This is a function that still waits for an argument")
}

pub fn recursive_form(name: &Name, language: Language) -> String {
    match language {
        Language::Plus => format!("fun rec {name} with …"),
        Language::K => format!("letrec {name} x = …"),
        Language::Untyped | Language::Typed => format!("fix (lambda {name}. …)"),
    }
}
