//! Which binder each use of a name refers to.

use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::{Binder, Kind, Name, Scopes, Span, Term};

pub struct Use {
    pub name: Name,
    pub span: Span,
    /// The place of its binder, unless nothing in the text binds it.
    pub binder: Option<Span>,
    /// The innermost binder around it, as an index of [`Names::declared`].
    within: Option<usize>,
}

/// A binder, and the part of the text in which it can be used.
pub struct Declared {
    pub binder: Binder,
    pub scope: Span,
    /// The next binder outwards.
    outer: Option<usize>,
}

#[derive(Default)]
pub struct Names {
    pub uses: Vec<Use>,
    pub declared: Vec<Declared>,
    in_scope: Scopes<Span>,
    innermost: Option<usize>,
}

impl Names {
    /// Brings `binder` into scope for what is resolved from now on.
    pub fn declare(&mut self, binder: &Binder, scope: Span) {
        self.in_scope.bind(binder.name(), binder.span());
        let outer = self.innermost.replace(self.declared.len());
        self.declared.push(Declared { binder: binder.clone(), scope, outer });
    }

    pub fn leave_all_scopes(&mut self) {
        self.in_scope.truncate(0);
        self.innermost = None;
    }

    /// Adds the uses and binders of `term`, whose source is `text`.
    pub fn resolve(
        &mut self,
        term: &Term,
        text: &str,
        language: Language,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if let Kind::Var(name) = term.kind() {
            let span = name_in(text, term.span(), language);
            let binder = self.in_scope.get(name).copied();
            self.uses.push(Use { name: name.clone(), span, binder, within: self.innermost });
        } else if let Some((name, function)) = term.as_letrec() {
            // The rest of the macro's expansion stands nowhere in the text.
            self.resolve_under(std::slice::from_ref(name), function, text, language, budget)?;
        } else {
            for (index, child) in term.kind().children().into_iter().enumerate() {
                self.resolve_under(term.kind().binders(index), child, text, language, budget)?;
            }
        }
        Ok(())
    }

    fn resolve_under(
        &mut self,
        binders: &[Binder],
        body: &Term,
        text: &str,
        language: Language,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let outer = self.in_scope.len();
        let innermost = self.innermost;
        for binder in binders.iter().rev() {
            self.declare(binder, body.span());
        }
        let outcome = budget.descend(|| self.resolve(body, text, language, budget));
        self.in_scope.truncate(outer);
        self.innermost = innermost;
        outcome
    }

    /// A use that would get another binder if the one at `binder` were called `new`.
    pub fn captured_by_renaming(&self, binder: Span, new: &Name) -> Option<&Use> {
        // For each binder, the innermost one from there outwards that would be called `new`.
        let mut namesakes: Vec<Option<Span>> = Vec::new();
        for declared in &self.declared {
            if declared.binder.span() == binder || declared.binder.name() == new {
                namesakes.push(Some(declared.binder.span()));
            } else {
                namesakes.push(declared.outer.and_then(|outer| namesakes[outer]));
            }
        }
        self.uses.iter().find(|used| {
            let would_be_called_new = used.binder == Some(binder) || used.name == *new;
            let binder_afterwards = used.within.and_then(|within| namesakes[within]);
            would_be_called_new && binder_afterwards != used.binder
        })
    }
}

/// The name in a variable's span, which takes in any parentheses around it.
pub fn name_in(text: &str, span: Span, language: Language) -> Span {
    if text.get(span.range()).is_none() {
        return span;
    }
    let mut tokens = tokenize(text, span.range(), span.source, language);
    tokens.find(|token| token.kind == TokenKind::Name).map_or(span, |token| token.span)
}
