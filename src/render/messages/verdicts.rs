//! What `verify`, `equiv` and `synth` say.

use super::runtime::stuck_message;
use super::types::annotation_wanted;
use crate::language::outcome::Stuck;
use crate::language::syntax::{Fold, Language, Printer};
use crate::language::term::{Name, Term, Type};
use crate::language::types::Unannotated;
use crate::render::values::brief_type;
use crate::render::{Code, Diagnostic, count, fit};

const WIDTH: usize = 100;
pub const NO_DERIVATION: &str =
    "there is no derivation here; each line is `e => v  [Rule]` or `x: T |- e : T  [Rule]`";
pub const ONLY_CLASSICAL: &str =
    "none: the proposition holds only classically, by the excluded middle, and no term proves that";

/// What is wrong with one line of a derivation. Premises are numbered from 1.
pub enum Objection {
    Rule { written: Option<String>, wanted: &'static str },
    MissingPremise { number: usize, wanted: Term },
    WrongPremise { number: usize, wanted: Term, written: Term },
    ExtraPremises { rule: &'static str, wanted: usize, written: usize },
    Stuck { term: Term, stuck: Stuck },
    Value { rule: &'static str, wanted: Term, written: Term },
    Type { rule: &'static str, wanted: Type, written: Type },
    PremiseType { rule: &'static str, wanted: Type, written: Type },
    Context { number: usize, name: Name, wanted: Option<Type>, written: Option<Type> },
    NotInContext(Name),
    NoEquality(Type),
    Unannotated(Unannotated),
    NoTypes,
}

pub fn objection(objection: &Objection, language: Language) -> String {
    let term =
        |term| Printer { fold: Fold::Everywhere, ..Printer::new(language) }.brief(term, WIDTH);
    let ty = |ty| brief_type(ty, language, WIDTH);
    match objection {
        Objection::Rule { written: Some(written), wanted } => {
            format!("the rule here is {wanted}, not {}", fit(written, 30))
        }
        Objection::Rule { written: None, wanted } => {
            format!("the rule's name is missing; end the line with `[{wanted}]`")
        }
        Objection::MissingPremise { number, wanted } => {
            format!("premise {number} is missing; the rule wants one about `{}`", term(wanted))
        }
        Objection::WrongPremise { number, wanted, written } => format!(
            "the rule wants premise {number} to be about `{}`, but it is about `{}`",
            term(wanted),
            term(written)
        ),
        Objection::ExtraPremises { rule, wanted, written } => {
            format!("{rule} has {} here, not {written}", count(*wanted, "premise"))
        }
        Objection::Stuck { term, stuck } => {
            format!("no rule applies: {}", stuck_message(term, stuck, language))
        }
        Objection::Value { rule, wanted, written } => {
            format!("{rule} gives `{}` here, not `{}`", term(wanted), term(written))
        }
        Objection::Type { rule, wanted, written } => {
            format!("{rule} gives the type `{}` here, not `{}`", ty(wanted), ty(written))
        }
        Objection::PremiseType { rule, wanted, written } => {
            format!("{rule} wants the type `{}` where a premise has `{}`", ty(wanted), ty(written))
        }
        Objection::Context { number, name, wanted: Some(wanted), written } => {
            let written = written
                .as_ref()
                .map_or("lacks it".into(), |own| format!("has `{name}: {}`", ty(own)));
            format!(
                "the rule wants `{name}: {}` in the context of premise {number}, which {written}",
                ty(wanted)
            )
        }
        Objection::Context { number, name, wanted: None, .. } => {
            format!("premise {number} assumes a type for `{name}`, which this line's context lacks")
        }
        Objection::NotInContext(name) => format!("the rule wants `{name}` in the context"),
        Objection::NoEquality(compared) => {
            format!("`=` compares `Int` or `Bool`, not `{}`", ty(compared))
        }
        Objection::Unannotated(missing) => annotation_wanted(missing).message,
        Objection::NoTypes => format!("the language {} has no type system", language.title()),
    }
}

/// `reason` is the syntax error, if the line has the shape of a judgement.
pub fn unreadable(reason: Option<String>) -> String {
    let shape = || "a judgement is `e => v  [Rule]` or `x: T |- e : T  [Rule]`, on one line".into();
    format!("cannot read this line: {}", reason.unwrap_or_else(shape))
}

pub fn tally(lines: usize, errors: usize) -> String {
    match errors {
        0 => format!("Correct: {} checked.", count(lines, "line")),
        _ => format!("Not correct: {} in {}.", count(errors, "error"), count(lines, "line")),
    }
}

/// `parts` are the first two that differ.
pub fn difference(parts: &[Term; 2], language: Language) -> Diagnostic {
    let [first, second] = parts.each_ref().map(|part| Printer::new(language).brief(part, 40));
    let message = match first == second {
        true => format!("These two `{first}` do not refer to the same binder"),
        false => format!("They first differ at `{first}` and `{second}`"),
    };
    Diagnostic::note(Code::TermsDiffer, message)
        .label(parts[0].span(), "in the first term")
        .label(parts[1].span(), "in the second")
}

pub fn falsified(assignment: &[(Name, bool)]) -> String {
    let values: Vec<String> =
        assignment.iter().map(|(name, truth)| format!("{name} = {truth}")).collect();
    match &values[..] {
        [] => "none: the proposition is false".into(),
        _ => format!("none: the proposition is false when {}", values.join(", ")),
    }
}

pub fn needs_substitution() -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, "`subst` needs a term with a substitution after it")
        .hint("for example `(lambda y. x y)[x := y]`, which substitutes in the whole term")
}

pub fn needs_two_terms(found: usize) -> Diagnostic {
    Diagnostic::usage(
        Code::WrongArgument,
        format!("`equiv` needs two expressions, but has {found}"),
    )
    .hint("put `;;` between them, as in `lambda x. x ;; lambda y. y`")
}

/// `what` has no meaning `circumstances`.
pub fn meaningless(what: &str, circumstances: &str) -> Diagnostic {
    Diagnostic::usage(Code::WrongOption, format!("`{what}` has no meaning {circumstances}"))
}

pub fn no_big_steps(view: &str) -> Diagnostic {
    meaningless("--strategy normal", &format!("for `{view}`, since it has no big-step rules"))
        .hint("`step --strategy normal` shows its reductions")
}

pub fn options_clash(first: &str, second: &str) -> Diagnostic {
    meaningless(first, &format!("with `{second}`"))
}

pub fn no_annotations(language: Language) -> Diagnostic {
    meaningless("--typing annotated", &format!("in {}, which has no annotations", language.title()))
}

pub fn functions_only(language: Language) -> Diagnostic {
    meaningless(
        "synth",
        &format!(
            "for this type in {}, which has only `Int`, `Bool` and functions",
            language.title()
        ),
    )
}
