//! Which binder each use of a name refers to.

use super::Analyser;
use crate::limits::Stop;
use crate::syntax::{TokenKind, tokenize};
use crate::term::{Binder, Kind, Name, Scopes, Span, Term};

pub struct Use {
    pub name: Name,
    pub span: Span,
    /// The place of its binder, unless nothing in the text binds it.
    pub binder: Option<Span>,
}

/// A binder, and the part of the text in which it can be used.
pub struct Declared {
    pub binder: Binder,
    pub scope: Span,
}

#[derive(Default)]
pub struct Names {
    pub uses: Vec<Use>,
    pub declared: Vec<Declared>,
    in_scope: Scopes<Span>,
}

impl Names {
    /// Brings `binder` into scope for what is resolved from now on.
    pub(super) fn declare(&mut self, binder: &Binder, scope: Span) {
        self.in_scope.bind(binder.name(), binder.span());
        self.declared.push(Declared { binder: binder.clone(), scope });
    }

    pub(super) fn resolve(&mut self, term: &Term, analyser: &Analyser) -> Result<(), Stop> {
        if let Kind::Var(name) = term.kind() {
            let (span, binder) = (name_in(term.span(), analyser), self.in_scope.get(name).copied());
            self.uses.push(Use { name: name.clone(), span, binder });
        } else if let Some((name, function)) = term.as_letrec() {
            // The rest of the macro's expansion stands nowhere in the text.
            self.resolve_under(std::slice::from_ref(name), function, analyser)?;
        } else {
            for (index, child) in term.kind().children().into_iter().enumerate() {
                self.resolve_under(term.kind().binders(index), child, analyser)?;
            }
        }
        Ok(())
    }

    fn resolve_under(
        &mut self,
        binders: &[Binder],
        body: &Term,
        analyser: &Analyser,
    ) -> Result<(), Stop> {
        let outer = self.in_scope.len();
        binders.iter().rev().for_each(|binder| self.declare(binder, body.span()));
        analyser.budget.descend(|| self.resolve(body, analyser))?;
        self.in_scope.truncate(outer);
        Ok(())
    }
}

/// The name in a variable's span, which takes in any parentheses around it.
pub(super) fn name_in(span: Span, analyser: &Analyser) -> Span {
    let text = analyser.sources.text(span.source);
    let mut tokens = tokenize(text, span.range(), span.source, analyser.dialect.language);
    tokens.find(|token| token.kind == TokenKind::Name).map_or(span, |token| token.span)
}
