//! The sibling calculi's macros, `let` and `letrec`. Their expansions carry a mark, so that types,
//! messages and the compiler can treat them as what was written.

use std::rc::Rc;

use super::{Binder, Kind, Name, Span, Term};
use crate::language::limits::{Budget, Stop};

/// What `let x = a in b` is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LetForm {
    Construct,
    /// `(lambda x. b) a`
    Macro,
}

impl Term {
    /// `let binder = value in body`, which begins at `start`.
    pub fn let_in(form: LetForm, binder: Binder, value: Term, body: Term, start: Span) -> Term {
        let span = start.to(body.span());
        let kind = match form {
            LetForm::Construct => Kind::Let(binder, value, body),
            LetForm::Macro => {
                Kind::App(Term::new(Kind::Lambda(binder.for_let_macro(), body), span), value)
            }
        };
        Term::new(kind, span)
    }

    /// The name that a `let` macro binds, if this is the lambda that it made.
    pub fn let_macro_name(&self) -> Option<&Name> {
        match self.kind() {
            Kind::Lambda(binder, _) if binder.is_from_let() => Some(binder.name()),
            _ => None,
        }
    }

    /// Builds `h h`, where `h` is `lambda $x. (lambda name. function) (lambda $y. $x $x $y)`.
    pub fn letrec(name: &Binder, function: Term, span: Span) -> Term {
        let node = |kind| Term::new(kind, span);
        let x = Name::new("$x");
        let y = Name::new("$y");
        let var = |name: &Name| node(Kind::Var(name.clone()));
        let again = node(Kind::App(node(Kind::App(var(&x), var(&x))), var(&y)));
        let delayed = node(Kind::Lambda(Binder::new(y, None), again));
        let step = node(Kind::App(node(Kind::Lambda(name.for_let_macro(), function)), delayed));
        let half = node(Kind::Lambda(Binder::new(x, None), step));
        let mut whole = node(Kind::App(half.clone(), half));
        Rc::make_mut(&mut whole.0).is_letrec = true;
        whole
    }

    /// This term with each `letrec` as the `fix` that it stands for. Typing rules are about that.
    pub fn with_letrec_as_fix(&self, budget: &Budget) -> Result<Term, Stop> {
        if let Some((name, function)) = self.as_plain_letrec() {
            let function = budget.descend(|| function.with_letrec_as_fix(budget))?;
            return Ok(Term::new(Kind::Fix(name.clone(), function), self.span()));
        }
        let mut term = self.clone();
        if self.0.is_letrec {
            return Ok(term);
        }
        for (index, child) in self.kind().children().into_iter().enumerate() {
            let changed = budget.descend(|| child.with_letrec_as_fix(budget))?;
            if changed.id() != child.id() {
                term = term.with_child(index, changed);
            }
        }
        Ok(term)
    }

    /// A `letrec` whose function does not use the macro's own `$x`, and so is plain recursion.
    pub fn as_plain_letrec(&self) -> Option<(&Binder, &Term)> {
        let (name, function) = self.as_letrec()?;
        let hidden = Name::new("$x");
        let uses_hidden = *name.name() != hidden && function.free_variables().contains(&hidden);
        if uses_hidden { None } else { Some((name, function)) }
    }

    /// The name and the function that [`letrec`](Self::letrec) was given, if it made this term.
    pub fn as_letrec(&self) -> Option<(&Binder, &Term)> {
        if !self.0.is_letrec {
            return None;
        }
        let Kind::App(half, _) = self.kind() else { return None };
        let Kind::Lambda(_, step) = half.kind() else { return None };
        let (name, _, function) = step.kind().as_applied_lambda()?;
        Some((name, function))
    }
}
