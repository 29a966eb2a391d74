//! Recursion by self-application: the encoding behind k's `letrec` macro.

use super::{Binder, Kind, Name, Span, Term};

/// Builds `h h`, where `h` is `lambda $x. (lambda name. function) (lambda $y. $x $x $y)`.
pub fn encode(name: &Binder, function: Term, span: Span) -> Term {
    let node = |kind| Term::new(kind, span);
    let (x, y) = (Name::new("$x"), Name::new("$y"));
    let var = |name: &Name| node(Kind::Var(name.clone()));
    let again = node(Kind::App(node(Kind::App(var(&x), var(&x))), var(&y)));
    let delayed = node(Kind::Lambda(Binder::new(y, None), again));
    let step = node(Kind::App(node(Kind::Lambda(name.for_let_macro(), function)), delayed));
    let half = node(Kind::Lambda(Binder::new(x, None), step));
    node(Kind::App(half.clone(), half))
}

/// The name and the function from which [`encode`] made `term`, if it did.
pub fn decode(term: &Term) -> Option<(&Binder, &Term)> {
    let Kind::App(half, same) = term.kind() else { return None };
    let Kind::Lambda(_, step) = half.kind() else { return None };
    let Kind::App(generator, _) = step.kind() else { return None };
    let Kind::Lambda(name, function) = generator.kind() else { return None };
    (half.id() == same.id() && name.is_from_let()).then_some((name, function))
}
