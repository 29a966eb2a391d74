//! The answers of `equiv` and `synth`, and the errors for a command or an option that has no meaning
//! where it is used.

use crate::language::syntax::{Language, Printer};
use crate::language::term::{Name, Term};
use crate::render::{Code, Diagnostic};

pub const ONLY_CLASSICAL: &str =
    "none: the proposition holds only classically, by the excluded middle, and no term proves that";

/// The note for two terms that are not equivalent. `parts` are their first parts that differ.
pub fn difference(parts: &[Term; 2], language: Language) -> Diagnostic {
    let [first, second] = parts.each_ref().map(|part| Printer::new(language).brief(part, 40));
    let message = if first == second {
        format!("These two `{first}` do not refer to the same binder")
    } else {
        format!("They first differ at `{first}` and `{second}`")
    };
    Diagnostic::note(Code::TermsDiffer, message)
        .label(parts[0].span(), "in the first term")
        .label(parts[1].span(), "in the second")
}

/// The answer for a proposition that `assignment` makes false.
pub fn falsified(assignment: &[(Name, bool)]) -> String {
    if assignment.is_empty() {
        return "none: the proposition is false".into();
    }
    let values: Vec<String> =
        assignment.iter().map(|(name, truth)| format!("{name} = {truth}")).collect();
    format!("none: the proposition is false when {}", values.join(", "))
}

pub fn needs_substitution() -> Diagnostic {
    Diagnostic::usage(Code::WrongArgument, "`subst` needs a term with a substitution after it")
        .hint("for example `(lambda y. x y)[x := y]`, which substitutes in the whole term")
}

pub fn needs_two_terms(found: usize) -> Diagnostic {
    let message = format!("`equiv` needs two expressions, but has {found}");
    Diagnostic::usage(Code::WrongArgument, message)
        .hint("put `;;` between them, as in `lambda x. x ;; lambda y. y`")
}

/// An error such as "`--env` has no meaning with `--calls`".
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
    let title = language.title();
    let circumstances =
        format!("for this type in {title}, which has only `Int`, `Bool` and functions");
    meaningless("synth", &circumstances)
}
