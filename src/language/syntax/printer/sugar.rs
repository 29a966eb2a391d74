//! Writing a term with the sugar that a person would use.

use smallvec::smallvec;

use super::notation::{Piece, Pieces, Surroundings};
use crate::language::syntax::Language;
use crate::language::term::{Binder, Kind, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sugar {
    /// As the rules have it.
    Removed,
    /// With `fun`, `lambda x, y`, and the macros `let` and `letrec`.
    Restored,
}

/// The pieces of `term`, if it can be written with sugar. Each such form reaches as far right as it can.
pub fn pieces(term: &Term, language: Language) -> Option<Pieces<'_>> {
    use Piece::Text;
    let (name, value, body) = match term.kind() {
        Kind::Lambda(..) if language == Language::Plus => {
            return Some(function(smallvec![Text("lambda ")], term, ". "));
        }
        Kind::Let(name, value, body) => (name, value, body),
        kind => kind.as_applied_lambda().filter(|(name, ..)| name.is_from_let())?,
    };
    let is_same_name =
        |binder: &Binder| binder.name() == name.name() && binder.annotation().is_none();
    let may_be_fun = language == Language::Plus && name.annotation().is_none();
    let head = |word, after| smallvec![Text(word), Piece::Binder(name), Text(after)];
    let mut pieces = match (value.kind(), value.as_letrec()) {
        (_, Some((inner, lambda)))
            if is_same_name(inner)
                && let Kind::Lambda(parameter, inner) = lambda.kind() =>
        {
            let mut pieces: Pieces = head("letrec ", " ");
            pieces.extend([Piece::Binder(parameter), Text(" = "), open(inner)]);
            pieces
        }
        (Kind::Lambda(..), _) if may_be_fun => function(head("fun ", " with "), value, " = "),
        (Kind::Fix(inner, lambda), _)
            if may_be_fun && is_same_name(inner) && lambda.is_lambda() =>
        {
            function(head("fun rec ", " with "), lambda, " = ")
        }
        _ => {
            let mut pieces: Pieces = head("let ", " = ");
            pieces.push(open(value));
            pieces
        }
    };
    pieces.extend([Text(" in "), open(body)]);
    Some(pieces)
}

fn open(term: &Term) -> Piece<'_> {
    Piece::Term(term, Surroundings::OPEN, &[])
}

/// Adds the parameters of `lambda` with commas between them, then `separator`, then its body.
fn function<'t>(mut pieces: Pieces<'t>, mut lambda: &'t Term, separator: &'t str) -> Pieces<'t> {
    while let Kind::Lambda(parameter, body) = lambda.kind() {
        let after = if body.is_lambda() { ", " } else { separator };
        pieces.extend([Piece::Binder(parameter), Piece::Text(after)]);
        lambda = body;
    }
    pieces.push(open(lambda));
    pieces
}
