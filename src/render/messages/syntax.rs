//! Syntax errors, and the warning about `::`.

use crate::language::syntax::{
    Expected, Extension, Language, Printer, Problem, Sources, SyntaxError, Token, TokenKind,
};
use crate::language::term::{Span, Term};
use crate::render::{Code, Diagnostic, ErrorKind, Wording, fit, listing};

pub fn syntax_error(error: &SyntaxError, sources: &Sources, language: Language) -> Diagnostic {
    let (expected, found, opener) = match &error.problem {
        Problem::Stopped(stop) => {
            return Diagnostic::from(*stop).label(error.span, "reading stopped here");
        }
        Problem::Extension(extension) => return refused_extension(extension, error.span),
        Problem::Unexpected { expected, found, opener, .. } => (expected, found, opener),
    };
    let is_symbol = found.is_some_and(|kind| {
        !kind.is_keyword()
            && !kind.is_closer()
            && !kind.is_leaf()
            && kind != TokenKind::DoubleSemicolon
    });
    // A symbol that has its place elsewhere is only misplaced.
    let is_foreign_symbol = is_symbol
        && !(expected.allows(TokenKind::Bar)
            && matches!(found, Some(TokenKind::Arrow | TokenKind::Inject2)));
    let is_number = *found == Some(TokenKind::Int);
    let wants_closer = matches!(expected, Expected::Closer(_));
    let found = describe(*found, sources.slice(error.span));
    let (message, label) = match wanted(expected, language) {
        // Few who write such a dot mean a projection.
        Some(_) if *expected == Expected::Component && is_after_number(error.span, sources) => {
            ("A number cannot have a decimal point".into(), "this cannot follow the dot".into())
        }
        Some(_) if *expected == Expected::Component && !is_number => (
            format!("Found {found} after a dot that is not part of a `lambda`"),
            "this cannot follow the dot".into(),
        ),
        // In `if a == b`, it is not the `then` that is missing.
        Some(wanted) if is_foreign_symbol && wants_closer => (
            format!("Expected an operator or {wanted}, but found {found}"),
            format!("{} has no such operator", language.title()),
        ),
        // Lines below its opener, the end of the input is seldom where the closer belongs.
        Some(wanted)
            if wants_closer
                && error.is_unfinished()
                && opener
                    .is_some_and(|opener| sources.line(opener.span) < sources.line(error.span)) =>
        {
            (
                format!("Expected {wanted}, but found {found}"),
                format!("{wanted} is missing somewhere before this"),
            )
        }
        Some(wanted) => {
            (format!("Expected {wanted}, but found {found}"), format!("expected {wanted} here"))
        }
        None => (
            format!("Expected an operator, an argument or the end, but found {found}"),
            "this cannot come here".into(),
        ),
    };
    let diagnostic =
        Diagnostic::error(ErrorKind::Syntax, Code::SyntaxError, message).label(error.span, label);
    let is_left_open = |opener: &Token| {
        (wants_closer && !is_foreign_symbol)
            || (error.is_unfinished() && opener.kind.closing_bracket().is_some())
    };
    match opener.filter(is_left_open) {
        Some(opener) => diagnostic
            .label(opener.span, format!("this `{}` is still open", sources.slice(opener.span))),
        None => diagnostic,
    }
}

/// Whether the text before `span` ends in a number and a dot, as before the `14` of `3.14`.
fn is_after_number(span: Span, sources: &Sources) -> bool {
    let before = sources.text(span.source).get(..span.start as usize).unwrap_or_default();
    let Some(number) = before.strip_suffix('.') else { return false };
    let rest = number.trim_end_matches(|c: char| c.is_ascii_digit());
    rest.len() < number.len() && !rest.ends_with(|c: char| c.is_alphanumeric() || "._'".contains(c))
}

fn refused_extension(extension: &Extension, span: Span) -> Diagnostic {
    let name = match extension {
        Extension::Unit => "the unit value `()`",
        Extension::Pair => "pairs",
        Extension::Projection => "pair projections",
        Extension::Sum => "sums",
        Extension::EmptyMatch => "a `match` on the empty type",
        Extension::Annotation => "type annotations",
    };
    let message = format!("`--strict` does not allow {name}");
    Diagnostic::error(ErrorKind::Syntax, Code::RefusedExtension, message)
        .label(span, "this is an extension, beyond the manual's grammar")
        .hint(Wording::with_shell_words(
            "",
            "run without `--strict`, or ",
            "`:set strict off` at the prompt",
        ))
}

fn wanted(expected: &Expected, language: Language) -> Option<String> {
    Some(match expected {
        Expected::Expression => "an expression".into(),
        Expected::Atom => "an operand".into(),
        Expected::Name => "a name".into(),
        Expected::Type => "a type".into(),
        Expected::Component => "`1` or `2`".into(),
        Expected::OneOf(kinds) if kinds.contains(&TokenKind::Nil) => "the pattern `Nil`".into(),
        Expected::OneOf(kinds) | Expected::Closer(kinds) => listing(
            &kinds.iter().map(|&kind| format!("`{}`", language.spelling(kind))).collect::<Vec<_>>(),
            "or",
        ),
        Expected::Continuation => return None,
    })
}

fn describe(found: Option<TokenKind>, text: &str) -> String {
    let shown = fit(text.lines().next().unwrap_or(text), 24);
    match (found, text.chars().next()) {
        (None, _) => "the end of the input".into(),
        (Some(TokenKind::UnclosedComment), _) => "a comment that never ends".into(),
        (Some(TokenKind::Name), _) => format!("the name `{shown}`"),
        (Some(TokenKind::Unknown), Some(c)) if c.is_control() => {
            format!("the control character U+{:04X}", u32::from(c))
        }
        (Some(TokenKind::Unknown), Some(c)) if !c.is_ascii() => {
            format!("the character `{shown}` (U+{:04X})", u32::from(c))
        }
        _ => format!("`{shown}`"),
    }
}

pub fn loose_cons(chain: &Term, language: Language) -> Diagnostic {
    let reading = Printer::new(language).brief(chain, 60);
    Diagnostic::warning(Code::LooseCons, "`::` binds loosest here, unlike in the manual's Figure 2")
        .label(chain.span(), format!("read as `{reading}`"))
}
